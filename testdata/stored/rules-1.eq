# Each statement and spelling of a problem with rules.
fold numbers
rule shift: ?x * 2 ⇒ ?x << 1
rule regroup: (?x * ?y) / ?z <=> ?x * (?y / ?z)
rule cancel: ?x / ?x => 1 if nonzero(?x) and number(?x)
rule pair: f(?x) and g(?y) => ?y if ?x = ?y
unit: ?x * 1 = ?x
f(0.5) = c
g(1/2) = d
goal (a * 2) / 2 = a
goal c = 1 + -1/2

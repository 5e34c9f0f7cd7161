# Saturation finds that (a * 2) / 2 is a, past a rewrite that leads nowhere.
fold numbers
rule shift: ?x * 2 => ?x << 1
rule regroup: (?x * ?y) / ?z => ?x * (?y / ?z)
rule unit: ?x * 1 => ?x
term (a * 2) / 2

# Rewriting a * 2 to a shift would hide the cancellation. An e-graph keeps both.
fold numbers
rule shift: ?x * 2 => ?x << 1
rule regroup: (?x * ?y) / ?z => ?x * (?y / ?z) if nonzero(?z)
rule unit: ?x * 1 => ?x

term (a * 2) / 2

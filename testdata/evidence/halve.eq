fold numbers
rule regroup: (?x * ?y) / ?z => ?x * (?y / ?z)
rule unit: ?x * 1 => ?x
goal (a * 2) / 2 = a

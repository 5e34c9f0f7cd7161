# Associativity and commutativity saturate, so a goal can be refuted too.
commute: ?x + ?y = ?y + ?x
regroup: (?x + ?y) + ?z = ?x + (?y + ?z)
goal a + b + c + d = d + (c + (b + a))
goal a + b != a + c

# Every way to add up seven things: 127 classes and 1,939 nodes.
rule commute: ?a + ?b => ?b + ?a
rule associate: ?a + (?b + ?c) => (?a + ?b) + ?c

term g + (f + (e + (d + (c + (b + a)))))

# The later terms contain what the first one taught.
fold numbers
rule commute: ?a * ?b => ?b * ?a
rule factor: ?a * ?b + ?a * ?c => ?a * (?b + ?c)
rule cancel: ?a - ?a => 0

term 2 * x + x * 3
term sin(x * 2 + 3 * x)
term (x * 3 + x * 2) - 5 * x

package workload

const acRules = `rule ?a + ?b => ?b + ?a
rule ?a + (?b + ?c) => (?a + ?b) + ?c
`

// ringRules and sumAndProductRules are common to Math and Algebra. Quoted, -1 is
// one constant with or without folding.
const ringRules = acRules + `rule ?a * ?b => ?b * ?a
rule ?a * (?b * ?c) => (?a * ?b) * ?c
rule ?a - ?b => ?a + "-1" * ?b
rule ?a - ?a => 0
rule ?a + 0 => ?a
rule ?a * 0 => 0
rule ?a * 1 => ?a
rule ?a * (?b + ?c) <=> ?a * ?b + ?a * ?c
rule ?a ^ ?b * ?a ^ ?c => ?a ^ (?b + ?c)
rule ?a ^ 1 => ?a
rule ?a ^ 2 => ?a * ?a
`

const sumAndProductRules = `rule d(?x, ?a + ?b) => d(?x, ?a) + d(?x, ?b)
rule d(?x, ?a * ?b) => ?a * d(?x, ?b) + ?b * d(?x, ?a)
rule integral(1, ?x) => ?x
rule integral(cos(?x), ?x) => sin(?x)
rule integral(sin(?x), ?x) => "-1" * cos(?x)
rule integral(?a + ?b, ?x) => integral(?a, ?x) + integral(?b, ?x)
rule integral(?a - ?b, ?x) => integral(?a, ?x) - integral(?b, ?x)
`

const mathRules = ringRules + sumAndProductRules + `rule d(?x, sin(?x)) => cos(?x)
rule d(?x, cos(?x)) => "-1" * sin(?x)
rule integral(?a * ?b, ?x) => ?a * integral(?b, ?x) - integral(d(?x, ?a) * integral(?b, ?x), ?x)
`

const mathTerms = `term integral(ln(x), x)
term integral(x + cos(x), x)
term integral(cos(x) * x, x)
term d(x, 1 + 2 * x)
term d(x, x ^ 3 - 7 * x ^ 2)
term y * (x + y) + ((x + 2) - (x + x))
term 1 / ((1 + sqrt(five)) / 2 - (1 - sqrt(five)) / 2)
`

// algebraRules integrate by parts only where a factor is the variable. In general
// that holds only up to a constant, which folding would find to be a contradiction.
const algebraRules = "fold numbers\n" + ringRules + sumAndProductRules + `rule ?a + ?a => 2 * ?a
rule ?a + ?a * ?b => ?a * (1 + ?b)
rule ?a * ?a => ?a ^ 2
rule ?a / ?c => ?a * (1 / ?c) if nonzero(?c)
rule exp(?a) * exp(?b) <=> exp(?a + ?b)
rule exp(0) => 1
rule sin(0) => 0
rule cos(0) => 1
rule d(?x, ?x) => 1
rule d(?x, ?c) => 0 if number(?c)
rule d(?x, ?a ^ ?c) => ?c * ?a ^ (?c - 1) * d(?x, ?a) if nonzero(?c)
rule d(?x, sin(?a)) => cos(?a) * d(?x, ?a)
rule d(?x, cos(?a)) => -1 * sin(?a) * d(?x, ?a)
rule d(?x, exp(?a)) => exp(?a) * d(?x, ?a)
rule d(?x, integral(?a, ?x)) => ?a
rule integral(?x, ?x) => 1/2 * ?x ^ 2
rule integral(exp(?x), ?x) => exp(?x)
rule integral(?c, ?x) => ?c * ?x if number(?c)
rule integral(?c * ?a, ?x) => ?c * integral(?a, ?x) if number(?c)
rule integral(?x * ?a, ?x) => ?x * integral(?a, ?x) - integral(integral(?a, ?x), ?x)
`

const algebraTerms = `term x + (x + (x + x))
term 1 + (a - (2 - 1) * a)
term (x + 3) * (x + 1)
term (a * 2) / 2
term 2 ^ x * 2 ^ y
term d(x, 1 + 2 * x)
term d(x, x ^ 3 - 7 * x ^ 2)
term d(x, sin(x) * exp(3 * x))
term integral(x * cos(x), x)
term integral(3 * x + sin(x), x)
term (x + y) * (x - y) + y * y
term (a + b + 1) ^ 2 - (a + b) ^ 2
`

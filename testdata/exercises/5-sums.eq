# How many classes does saturation end with, and how many e-nodes?
# Find a formula for a sum of n constants.
rule swap: ?x + ?y => ?y + ?x
rule regroup: (?x + ?y) + ?z <=> ?x + (?y + ?z)
term a + b + c + d

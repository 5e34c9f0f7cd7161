# The tutorial, parts 2 and 3: the last equation reaches into an earlier rule.
f(a) = c
g(f(b), c) = d
b = a
goal g(c, c) = d

# The default order turns this into g(g(a)) -> f(a).
# Find two different orders that give f(a) -> g(g(a)).
f(a) = g(g(a))

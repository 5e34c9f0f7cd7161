# Each statement and spelling of a ground problem.
% A comment of another kind.
order kbo
precedence g > f; weight big 5
let twice = f(f(a))
three: f(twice) ≈ a, five: f(f(f(twice))) == a.
{big → g(a, f(b)), f(b) -> b}
"two words" = x' + 1.5 · −c ^ 2 = (α << 1) /
  d()                            // a chain, over two lines
h(g(a, b), c) = c
h(big, c) = e
cost a 2
goal short: f(a) = a
goal a ≠ b
c != big
term h(big, e)

# f swaps two elements.
f(a) = b
f(b) = a
goal f(f(a)) = a
goal a != b

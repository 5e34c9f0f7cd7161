# Two loops on one chain collapse it.
three: f(f(f(a))) = a
five: f(f(f(f(f(a))))) = a
g(a, b) = b
goal f(a) = a
goal a != b

# Loops of length 3 and 5 on one chain collapse it.
three: f(f(f(a))) = a
five: f(f(f(f(f(a))))) = a
goal f(a) = a
goal f(a) != b

# Going round 6 times, or 4 times, leads back to a.
# Predict the one rule that is left, then find it by hand in the REPL.
# Which algorithm of antiquity have you just run?
f(f(f(f(f(f(a)))))) = a
f(f(f(f(a)))) = a

# Equal arguments give equal results. Do equal results need equal arguments?
# If not, give a model with as few elements as you can.
f(a) = f(b)
goal a != b

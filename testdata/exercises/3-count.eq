# Draw the e-graph on paper, and count its e-nodes and classes.
# How many rules must the reduced system have? Read them off your drawing.
f(a) = b
f(b) = a
g(a, f(a)) = c
g(f(b), b) = f(c)

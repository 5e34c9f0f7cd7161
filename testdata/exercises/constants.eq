# The tutorial, part 1: with constants alone, completion is union-find.
d = c
b = a
d = b
goal c = a

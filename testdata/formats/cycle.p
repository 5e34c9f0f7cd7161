% Loops of three and of five steps on one chain collapse it.
cnf(three, axiom, f(f(f(a))) = a).
cnf(five, axiom, f(f(f(f(f(a))))) = a).
fof(collapse, conjecture, f(a) = a).

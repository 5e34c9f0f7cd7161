% A group in which every element is its own inverse is commutative.
include('Axioms/group.ax').
fof(squares, hypothesis, ! [X] : mult(X, X) = e).
fof(commutative, conjecture, ! [X, Y] : mult(X, Y) = mult(Y, X)).

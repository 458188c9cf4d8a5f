% A knight's moves on a square board. A Hamiltonian cycle is a closed knight's tour.

#const size = 6.

node((1..size, 1..size)).
leap(1, 2; 2, 1; 1, -2; 2, -1).
edge((X, Y), (X + Right, Y + Up)) :- node((X, Y)), leap(Right, Up), node((X + Right, Y + Up)).

% Hamiltonian cycles of a directed graph: one answer set for each.

{ in(U,V) } :- edge(U,V).
:- node(U), not 1 { in(U,V) : edge(U,V) } 1.
:- node(V), not 1 { in(U,V) : edge(U,V) } 1.

% Separate cycles are ruled out: every vertex is reached from the start.
reached(V) :- start(V).
reached(V) :- reached(U), in(U,V).
:- node(V), not reached(V).

#show in/2.
#defined edge/2.

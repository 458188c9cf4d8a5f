% Hamiltonian cycles of an undirected graph that lists each edge once.
% The edges get no direction, so each cycle is one answer set.

{ in(U,V) } :- edge(U,V).
:- node(V), not 2 { in(U,V) : edge(U,V); in(V,W) : edge(V,W) } 2.

% Separate cycles are ruled out: every vertex is reached from the start.
reached(V) :- start(V).
reached(V) :- reached(U), in(U,V).
reached(U) :- reached(V), in(U,V).
:- node(V), not reached(V).

#show in/2.
#defined edge/2.

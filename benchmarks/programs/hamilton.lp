% The textbook encoding of Hamiltonian cycles: at most one arc into and out of each vertex, and all reached.
arc(U,V; V,U) :- edge(U,V).
{ in(U,V) } :- arc(U,V).
:- node(U), 2 { in(U,V) : arc(U,V) }.
:- node(V), 2 { in(U,V) : arc(U,V) }.
reached(V) :- in(1,V).
reached(V) :- reached(U), in(U,V).
:- node(V), not reached(V).
#show in/2.

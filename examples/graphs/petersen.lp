% The Petersen graph: a pentagon, a pentagram, and a spoke from each corner of one to the other.
% It needs three colours and has no Hamiltonian cycle.

node(0..9).
edge(V, (V + 1) \ 5) :- V = 0..4.
edge(V + 5, (V + 2) \ 5 + 5) :- V = 0..4.
edge(V, V + 5) :- V = 0..4.

% Find a largest set of vertices that are all neighbours of each other.
%
%   anset solve examples/clique.lp examples/graphs/house.lp

adjacent(U, V) :- edge(U, V).
adjacent(V, U) :- edge(U, V).

{ member(V) } :- node(V).
:- member(U), member(V), U < V, not adjacent(U, V).

% Each member counts 1. Costs are always minimised, so a clique of three costs -3.
#maximize { 1, V : member(V) }.

#show member/1.

% Colour a graph's vertices so that no edge joins two of the same colour.
%
%   anset solve examples/coloring.lp examples/graphs/petersen.lp
%   anset solve examples/coloring.lp examples/graphs/petersen.lp -c colors=2

#const colors = 3.

% Guess: each vertex gets exactly one colour.
1 { color(V, 1..colors) } 1 :- node(V).

% Check: reject a guess in which neighbours agree.
:- edge(U, V), color(U, C), color(V, C).

#show color/2.

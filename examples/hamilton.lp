% Find a round trip that visits every vertex once. Each cycle comes in both directions.
%
%   anset solve examples/hamilton.lp examples/graphs/knight.lp

arc(U, V) :- edge(U, V).
arc(V, U) :- edge(U, V).

% The trip leaves and enters each vertex exactly once.
1 { in(U, V) : arc(U, V) } 1 :- node(U).
1 { in(U, V) : arc(U, V) } 1 :- node(V).

% That alone would allow several small cycles, so all must be reached from one start.
% An atom cannot be its own reason: vertices that only reach each other do not count as reached.
reached(Start) :- Start = #min { V : node(V) }.
reached(V) :- reached(U), in(U, V).
:- node(V), not reached(V).

#show in/2.

% Tabling: the left-recursive closure of a graph with cycles.

:- table path/2.

top :- abolish_all_tables, aggregate_all(count, path(_, _), 22500).

path(X, Y) :- edge(X, Y).
path(X, Z) :- path(X, Y), edge(Y, Z).

edge(X, Y) :- between(1, 150, X), ( Y is X mod 150 + 1 ; Y is X * 7 mod 150 + 1 ).

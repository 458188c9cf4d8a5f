% The transitive closure of a directed graph, and how many vertices lie on cycles.
path(U,V) :- edge(U,V).
path(U,W) :- path(U,V), edge(V,W).
cyclic(N) :- N = #count { V : path(V,V) }.
#show cyclic/1.

% The textbook encoding of graph colouring, with k colours.
1 { color(V,1..k) } 1 :- node(V).
:- edge(U,V), color(U,C), color(V,C).
#show color/2.

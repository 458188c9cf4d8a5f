% Triangles and squares of a graph whose edges run from the lesser vertex to the greater.
link(U,V; V,U) :- edge(U,V).
triangle(A,B,C) :- edge(A,B), edge(B,C), edge(A,C).
square(A,B,C,D) :- edge(A,B), link(B,C), link(C,D), edge(A,D), A < C, B < D.
triangles(N) :- N = #count { A,B,C : triangle(A,B,C) }.
squares(N) :- N = #count { A,B,C,D : square(A,B,C,D) }.
#show triangles/1. #show squares/1.

% Graph colouring: one answer set for each way to split the vertices into colour classes.

1 { color(V,C) : palette(C) } 1 :- node(V).
:- edge(U,V), color(U,C), color(V,C).

#show color/2.

% The rest is for speed, and takes all colours to be alike.
% Delete it if a rule of yours tells them apart.

% The vertices of a large clique all differ, so their colours can be fixed.
:- fixed(V,C), not color(V,C).

% The other colours come into use in order, along the chain next/2.
spare(C) :- palette(C), not fixed(_,C).
used(V,C) :- color(V,C), spare(C).
used(V,C) :- next(U,V), used(U,C).
:- next(U,V), spare(C), color(V,C+1), not used(U,C).

% A clique with as many vertices as there are colours shows every colour.
full(Q) :- member(Q,_).
:- full(Q), palette(C), not color(V,C) : member(Q,V).

#defined edge/2. #defined next/2. #defined member/2.

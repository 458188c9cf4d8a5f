% Divide the numbers up to n into k parts, none of which holds two numbers and their sum.
1 { in(X,1..k) } 1 :- X = 1..n.
:- in(X,P), in(Y,P), in(X+Y,P), X <= Y.

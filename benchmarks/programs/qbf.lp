% Is there a choice for the outer variables under which some term holds, whatever the inner ones are?
% Saturation: `valid` makes all inner values true, and that is minimal only if no choice of them avoids `valid`.
1 { value(X,0..1) } 1 :- outer(X).
value(Y,0); value(Y,1) :- inner(Y).
valid :- term(A,P,B,Q,C,R,D,S), value(A,P), value(B,Q), value(C,R), value(D,S).
value(Y,0..1) :- inner(Y), valid.
:- not valid.
#show.

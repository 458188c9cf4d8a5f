% The longest Collatz chain, with lengths remembered in the database.

:- dynamic known/2.

top :- retractall(known(_, _)), aggregate_all(max(Length), ( between(1, 3000, N), chain(N, Length) ), 217).

chain(1, 1) :- !.
chain(N, Length) :- known(N, Found), !, Length = Found.
chain(N, Length) :-
    ( N mod 2 =:= 0 -> Next is N // 2 ; Next is 3 * N + 1 ),
    chain(Next, Rest), Length is Rest + 1,
    assertz(known(N, Length)).

% Counts pseudo-random numbers in a balanced tree, and checks the counts by sorting.

:- use_module(library(assoc)).

top :-
    numbers(5000, 1, Numbers),
    empty_assoc(Empty), foldl(count, Numbers, Empty, Map), assoc_to_list(Map, Counts),
    msort(Numbers, Sorted), clumped(Sorted, Counts).

numbers(0, _, []) :- !.
numbers(N, Seed, [X|Xs]) :- Next is Seed * 48271 mod 2147483647, X is Next mod 1000, M is N - 1, numbers(M, Next, Xs).

count(Key, Before, After) :-
    ( get_assoc(Key, Before, Old) -> New is Old + 1 ; New = 1 ),
    put_assoc(Key, Before, New, After).

% Tabling: edit distance, with a table for each pair of positions.

:- table distance/3.

top :- abolish_all_tables, distance(60, 60, D), D > 0.

distance(0, J, J).
distance(I, 0, I) :- I > 0.
distance(I, J, D) :-
    I > 0, J > 0, PI is I - 1, PJ is J - 1,
    distance(PI, J, Deleted), distance(I, PJ, Inserted), distance(PI, PJ, Kept),
    ( I * I mod 5 =:= J * 3 mod 5 -> Cost = 0 ; Cost = 1 ),
    D is min(min(Deleted, Inserted) + 1, Kept + Cost).

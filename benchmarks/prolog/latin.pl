% Coroutines and all-solutions predicates: the Latin squares of order four, grouped by their first row.

top :- findall(First-Count, ( setof(Rest, square([First|Rest]), All), length(All, Count) ), Groups), length(Groups, 24).

square(Rows) :-
    Rows = [A, B, C, D], maplist(line, Rows), maplist(column, A, B, C, D),
    append(Rows, Cells), maplist(between(1, 4), Cells).

line(Cells) :- length(Cells, 4), distinct_values(Cells).
column(A, B, C, D) :- distinct_values([A, B, C, D]).
distinct_values([]).
distinct_values([X|Xs]) :- maplist(dif(X), Xs), distinct_values(Xs).

% Lists, pairs, and predicates that apply a goal to each item.

length(List, N) :-
    '$list_prefix'(List, Known, End),
    (   End == [], var(N) -> N = Known
    ;   nonvar(N), \+ integer(N) -> type_error(integer, N)
    ;   End == [] -> N = Known
    ;   nonvar(End) -> type_error(list, List)
    ;   var(N) -> End \== N, '$grow'(End, Known, N)
    ;   N < 0, Known =:= 0 -> domain_error(not_less_than_zero, N)
    ;   Missing is N - Known, Missing >= 0, '$fresh_list'(Missing, End)
    ).
'$grow'([], N, N).
'$grow'([_|Xs], N0, N) :- N1 is N0 + 1, '$grow'(Xs, N1, N).

append([], Ys, Ys).
append([X|Xs], Ys, [X|Zs]) :- append(Xs, Ys, Zs).
append([], []).
append([Xs|Xss], All) :- append(Xs, Rest, All), append(Xss, Rest).
prefix(Part, Whole) :- append(Part, _, Whole).

% Looking one item ahead leaves no choice point at the last.
member(X, [Y|Ys]) :- '$member'(Ys, Y, X).
'$member'(_, X, X).
'$member'([Y|Ys], _, X) :- '$member'(Ys, Y, X).
memberchk(X, [Y|Ys]) :- ( X = Y -> true ; memberchk(X, Ys) ).

select(X, [X|Xs], Xs).
select(X, [Y|Xs], [Y|Ys]) :- select(X, Xs, Ys).
select(X, [X|Xs], Y, [Y|Xs]).
select(X, [Z|Xs], Y, [Z|Ys]) :- select(X, Xs, Y, Ys).
selectchk(X, Xs, Rest) :- select(X, Xs, Rest), !.
nextto(X, Y, [X, Y|_]).
nextto(X, Y, [_|Zs]) :- nextto(X, Y, Zs).
same_length([], []).
same_length([_|Xs], [_|Ys]) :- same_length(Xs, Ys).
permutation(Xs, Ys) :- same_length(Xs, Ys), '$permute'(Xs, Ys).
'$permute'([], []).
'$permute'([X|Xs], [Y|Ys]) :- select(Y, [X|Xs], Rest), '$permute'(Rest, Ys).

reverse(Xs, Ys) :- '$reverse'(Xs, [], Ys).
'$reverse'([], Ys, Ys).
'$reverse'([X|Xs], Done, Ys) :- '$reverse'(Xs, [X|Done], Ys).
last([X|Xs], Last) :- '$last'(Xs, X, Last).
'$last'([], X, X).
'$last'([X|Xs], _, Last) :- '$last'(Xs, X, Last).

nth0(Index, List, X) :- '$nth'(0, Index, List, X).
nth1(Index, List, X) :- '$nth'(1, Index, List, X).
'$nth'(Base, Index, List, X) :-
    (   var(Index) -> List = [Y|Ys], '$positions'(Ys, Y, X, Base, Index)
    ;   integer(Index), Index >= Base -> '$item_at'(Base, Index, List, X)
    ;   must_be(nonneg, Index), fail
    ).
'$item_at'(Here, Index, [Y|Ys], X) :- ( Here =:= Index -> X = Y ; Next is Here + 1, '$item_at'(Next, Index, Ys, X) ).
'$positions'(_, X, X, Index, Index).
'$positions'([Y|Ys], _, X, Here, Index) :- Next is Here + 1, '$positions'(Ys, Y, X, Next, Index).
nth0(Index, List, X, Rest) :-
    ( var(Index) -> true ; length(Front, Index) ),
    append(Front, [X|Back], List), append(Front, Back, Rest), length(Front, Index).
nth1(Index, List, X, Rest) :-
    ( var(Index) -> nth0(Before, List, X, Rest), Index is Before + 1 ; succ(Before, Index), nth0(Before, List, X, Rest) ).

flatten(Nested, Flat) :- '$flatten'(Nested, Items, []), Flat = Items.
'$flatten'(X, Items, Rest) :-
    (   var(X) -> Items = [X|Rest]
    ;   X == [] -> Items = Rest
    ;   X = [Y|Ys] -> '$flatten'(Y, Items, Middle), '$flatten'(Ys, Middle, Rest)
    ;   Items = [X|Rest]
    ).

numlist(Low, High, List) :- must_be(integer, Low), must_be(integer, High), Low =< High, '$numbers'(Low, High, List).
'$numbers'(Low, High, [Low|Rest]) :- ( Low =:= High -> Rest = [] ; Next is Low + 1, '$numbers'(Next, High, Rest) ).
sum_list(Xs, Sum) :- '$sum'(Xs, 0, Sum).
sumlist(Xs, Sum) :- '$sum'(Xs, 0, Sum).
'$sum'([], Sum, Sum).
'$sum'([X|Xs], Sum0, Sum) :- Sum1 is Sum0 + X, '$sum'(Xs, Sum1, Sum).
max_list([X|Xs], Max) :- foldl('$larger', Xs, X, Max).
min_list([X|Xs], Min) :- foldl('$smaller', Xs, X, Min).
'$larger'(X, Y, Z) :- Z is max(Y, X).
'$smaller'(X, Y, Z) :- Z is min(Y, X).
max_member(Max, Xs) :- sort(0, @>=, Xs, [Max|_]).
min_member(Min, Xs) :- msort(Xs, [Min|_]).

delete([], _, []).
delete([X|Xs], Unwanted, Kept) :- ( X \= Unwanted -> Kept = [X|Rest] ; Kept = Rest ), delete(Xs, Unwanted, Rest).
subtract([], _, []).
subtract([X|Xs], Ys, Kept) :- ( memberchk(X, Ys) -> Kept = Rest ; Kept = [X|Rest] ), subtract(Xs, Ys, Rest).
intersection([], _, []).
intersection([X|Xs], Ys, Kept) :- ( memberchk(X, Ys) -> Kept = [X|Rest] ; Kept = Rest ), intersection(Xs, Ys, Rest).
union(Xs, Ys, All) :- subtract(Xs, Ys, Own), append(Own, Ys, All).
subset([], _).
subset([X|Xs], Ys) :- memberchk(X, Ys), subset(Xs, Ys).
is_set(Xs) :- is_list(Xs), sort(Xs, Set), same_length(Xs, Set).
list_to_set(List, Set) :-
    must_be(list, List),
    foldl('$numbered', List, Numbered, 0, _),
    sort(1, @<, Numbered, Firsts), sort(2, @<, Firsts, InOrder), pairs_keys(InOrder, Set).
'$numbered'(X, X-N, N, Next) :- Next is N + 1.
clumped([], []).
clumped([X|Xs], [X-N|Runs]) :- '$run'(Xs, X, 1, N, Rest), clumped(Rest, Runs).
'$run'([Y|Ys], X, N0, N, Rest) :- X == Y, !, N1 is N0 + 1, '$run'(Ys, X, N1, N, Rest).
'$run'(Rest, _, N, N, Rest).

% Items that the order calls equal are dropped.
predsort(Order, List, Sorted) :- length(List, N), '$merge_sort'(N, Order, List, _, Result), Sorted = Result.
'$merge_sort'(0, _, Rest, Rest, []) :- !.
'$merge_sort'(1, _, [X|Rest], Rest, [X]) :- !.
'$merge_sort'(N, Order, List, Rest, Sorted) :-
    Half is N // 2, Other is N - Half,
    '$merge_sort'(Half, Order, List, Middle, Xs), '$merge_sort'(Other, Order, Middle, Rest, Ys),
    '$merge'(Xs, Ys, Order, Sorted).
'$merge'([], Ys, _, Ys) :- !.
'$merge'(Xs, [], _, Xs) :- !.
'$merge'([X|Xs], [Y|Ys], Order, Sorted) :-
    call(Order, Result, X, Y), !,
    (   Result == (<) -> Sorted = [X|Rest], '$merge'(Xs, [Y|Ys], Order, Rest)
    ;   Result == (>) -> Sorted = [Y|Rest], '$merge'([X|Xs], Ys, Order, Rest)
    ;   Result == (=), '$merge'([X|Xs], Ys, Order, Sorted)
    ).

pairs_keys_values([], [], []).
pairs_keys_values([K-V|Pairs], [K|Ks], [V|Vs]) :- pairs_keys_values(Pairs, Ks, Vs).
pairs_keys(Pairs, Keys) :- pairs_keys_values(Pairs, Keys, _).
pairs_values(Pairs, Values) :- pairs_keys_values(Pairs, _, Values).
transpose_pairs(Pairs, Sorted) :- pairs_keys_values(Pairs, Ks, Vs), pairs_keys_values(Flipped, Vs, Ks), keysort(Flipped, Sorted).
map_list_to_pairs(G, Values, Pairs) :- maplist(G, Values, Keys), pairs_keys_values(Pairs, Keys, Values).
group_pairs_by_key([], []).
group_pairs_by_key([K-V|Pairs], [K-[V|Vs]|Groups]) :- '$same_key'(Pairs, K, Vs, Rest), group_pairs_by_key(Rest, Groups).
'$same_key'([K-V|Pairs], Key, Values, Rest) :- K == Key, !, Values = [V|Vs], '$same_key'(Pairs, Key, Vs, Rest).
'$same_key'(Rest, _, [], Rest).

maplist(_, []).
maplist(G, [A|As]) :- call(G, A), maplist(G, As).
maplist(_, [], []).
maplist(G, [A|As], [B|Bs]) :- call(G, A, B), maplist(G, As, Bs).
maplist(_, [], [], []).
maplist(G, [A|As], [B|Bs], [C|Cs]) :- call(G, A, B, C), maplist(G, As, Bs, Cs).
maplist(_, [], [], [], []).
maplist(G, [A|As], [B|Bs], [C|Cs], [D|Ds]) :- call(G, A, B, C, D), maplist(G, As, Bs, Cs, Ds).
foldl(_, [], V, V).
foldl(G, [A|As], V0, V) :- call(G, A, V0, V1), foldl(G, As, V1, V).
foldl(_, [], [], V, V).
foldl(G, [A|As], [B|Bs], V0, V) :- call(G, A, B, V0, V1), foldl(G, As, Bs, V1, V).
foldl(_, [], [], [], V, V).
foldl(G, [A|As], [B|Bs], [C|Cs], V0, V) :- call(G, A, B, C, V0, V1), foldl(G, As, Bs, Cs, V1, V).
include(G, Xs, Kept) :- partition(G, Xs, Kept, _).
exclude(G, Xs, Kept) :- partition(G, Xs, _, Kept).
partition(_, [], [], []).
partition(G, [X|Xs], Yes, No) :-
    (   call(G, X) -> Yes = [X|Rest], partition(G, Xs, Rest, No)
    ;   No = [X|Rest], partition(G, Xs, Yes, Rest)
    ).
convlist(_, [], []).
convlist(G, [X|Xs], Ys) :- ( call(G, X, Y) -> Ys = [Y|Rest] ; Ys = Rest ), convlist(G, Xs, Rest).

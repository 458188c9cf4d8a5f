% Ordered sets, and maps as balanced trees.

list_to_ord_set(List, Set) :- sort(List, Set).
ord_empty([]).
ord_memberchk(X, [Y|Ys]) :- ( X @> Y -> ord_memberchk(X, Ys) ; X == Y ).
ord_union(Xs, Ys, Set) :- append(Xs, Ys, All), sort(All, Set).
ord_union(Sets, Set) :- append(Sets, All), sort(All, Set).
ord_add_element(Xs, X, Set) :- sort([X|Xs], Set).
ord_del_element(Xs, X, Set) :- ord_subtract(Xs, [X], Set).
ord_subtract(Xs, Ys, Set) :- '$ord_split'(Xs, Ys, _, Set).
ord_intersection(Xs, Ys, Set) :- '$ord_split'(Xs, Ys, Set, _).
ord_subset(Xs, Ys) :- ord_subtract(Xs, Ys, []).
ord_disjoint(Xs, Ys) :- ord_intersection(Xs, Ys, []).
'$ord_split'([], _, [], []) :- !.
'$ord_split'(Xs, [], [], Xs) :- !.
'$ord_split'([X|Xs], [Y|Ys], Shared, Own) :-
    (   X @< Y -> Own = [X|Rest], '$ord_split'(Xs, [Y|Ys], Shared, Rest)
    ;   X == Y -> Shared = [X|Rest], '$ord_split'(Xs, Ys, Rest, Own)
    ;   '$ord_split'([X|Xs], Ys, Shared, Own)
    ).

% A map is an AVL tree: t, or t(Key, Value, Height, Left, Right).
empty_assoc(t).
get_assoc(Key, t(K, V, _, L, R), Value) :-
    ( Key == K -> Value = V ; Key @< K -> get_assoc(Key, L, Value) ; get_assoc(Key, R, Value) ).
put_assoc(Key, Map0, Value, Map) :- '$insert'(Map0, Key, Value, Map).
'$insert'(t, Key, Value, t(Key, Value, 1, t, t)).
'$insert'(t(K, V, H, L, R), Key, Value, Map) :-
    (   Key == K -> Map = t(K, Value, H, L, R)
    ;   Key @< K -> '$insert'(L, Key, Value, L1), '$balanced'(K, V, L1, R, Map)
    ;   '$insert'(R, Key, Value, R1), '$balanced'(K, V, L, R1, Map)
    ).
del_assoc(Key, t(K, V, _, L, R), Value, Map) :-
    (   Key @< K -> del_assoc(Key, L, Value, L1), '$balanced'(K, V, L1, R, Map)
    ;   Key @> K -> del_assoc(Key, R, Value, R1), '$balanced'(K, V, L, R1, Map)
    ;   Value = V, ( del_min_assoc(R, K1, V1, R1) -> '$balanced'(K1, V1, L, R1, Map) ; Map = L )
    ).
del_min_assoc(Map0, Key, Value, Map) :- min_assoc(Map0, Key, Value), '$without_least'(Map0, Map).
'$without_least'(t(K, V, _, L, R), Map) :- ( L == t -> Map = R ; '$without_least'(L, L1), '$balanced'(K, V, L1, R, Map) ).
min_assoc(t(K, V, _, L, _), Key, Value) :- ( L == t -> Key-Value = K-V ; min_assoc(L, Key, Value) ).
max_assoc(t(K, V, _, _, R), Key, Value) :- ( R == t -> Key-Value = K-V ; max_assoc(R, Key, Value) ).

'$tree_height'(t, 0).
'$tree_height'(t(_, _, H, _, _), H).
'$node'(K, V, L, R, t(K, V, H, L, R)) :- '$tree_height'(L, HL), '$tree_height'(R, HR), H is max(HL, HR) + 1.
'$balanced'(K, V, L, R, Map) :-
    '$tree_height'(L, HL), '$tree_height'(R, HR),
    (   HL > HR + 1 -> '$lift_left'(L, K, V, R, Map)
    ;   HR > HL + 1 -> '$lift_right'(R, K, V, L, Map)
    ;   H is max(HL, HR) + 1, Map = t(K, V, H, L, R)
    ).
'$lift_left'(t(K1, V1, H, A, B), K, V, R, Map) :-
    (   '$tree_height'(A, HA), HA =:= H - 1
    ->  '$node'(K, V, B, R, Right), '$node'(K1, V1, A, Right, Map)
    ;   B = t(K2, V2, _, B1, B2), '$node'(K1, V1, A, B1, Left), '$node'(K, V, B2, R, Right), '$node'(K2, V2, Left, Right, Map)
    ).
'$lift_right'(t(K1, V1, H, B, A), K, V, L, Map) :-
    (   '$tree_height'(A, HA), HA =:= H - 1
    ->  '$node'(K, V, L, B, Left), '$node'(K1, V1, Left, A, Map)
    ;   B = t(K2, V2, _, B1, B2), '$node'(K, V, L, B1, Left), '$node'(K1, V1, B2, A, Right), '$node'(K2, V2, Left, Right, Map)
    ).

list_to_assoc(Pairs, Map) :- foldl('$put_pair', Pairs, t, Map).
'$put_pair'(K-V, Map0, Map) :- '$insert'(Map0, K, V, Map).
assoc_to_list(Map, Pairs) :- '$in_order'(Map, Pairs, []).
'$in_order'(t, Pairs, Pairs).
'$in_order'(t(K, V, _, L, R), Pairs, Rest) :- '$in_order'(L, Pairs, [K-V|Middle]), '$in_order'(R, Middle, Rest).
assoc_to_keys(Map, Keys) :- assoc_to_list(Map, Pairs), pairs_keys(Pairs, Keys).
assoc_to_values(Map, Values) :- assoc_to_list(Map, Pairs), pairs_values(Pairs, Values).
gen_assoc(Key, Map, Value) :- assoc_to_list(Map, Pairs), member(Key-Value, Pairs).

% All solutions of a goal.

findall(T, G, List, Tail) :- findall(T, G, Found), append(Found, Tail, List).

bagof(T, Quantified, List) :-
    '$unquantified'(Quantified, G, T, Bound),
    term_variables(Bound, Own),
    term_variables(Own-G, All),
    append(Own, Free, All),
    (   Free == []
    ->  findall(T, G, List), List \== []
    ;   findall(Free-T, G, Pairs),
        '$share_witness_variables'(Pairs, _),
        keysort(Pairs, Sorted),
        group_pairs_by_key(Sorted, Groups),
        member(Free-List, Groups)
    ).
'$unquantified'(G, G, Bound, Bound) :- var(G), !.
'$unquantified'(V^Inner, G, Bound0, Bound) :- !, '$unquantified'(Inner, G, V-Bound0, Bound).
'$unquantified'(_:Inner, G, Bound0, Bound) :- !, '$unquantified'(Inner, G, Bound0, Bound).
'$unquantified'(G, G, Bound, Bound).
% Afterwards, witnesses that were variants of each other are identical.
'$share_witness_variables'([], _).
'$share_witness_variables'([Witness-_|Pairs], Shared) :-
    term_variables(Witness, Own),
    append(Own, _, Shared),
    '$share_witness_variables'(Pairs, Shared).

setof(T, G, Set) :- bagof(T, G, List), sort(List, Set).

aggregate_all(Kind, _, _) :- var(Kind), !, instantiation_error(Kind).
aggregate_all(count, G, N) :- !,
    copy_term(count(0), Own),
    \+ ( '$isolate', call(G), '$settled', '$arg'(1, Own, N0), N1 is N0 + 1, nb_setarg(1, Own, N1), fail ),
    '$arg'(1, Own, N).
aggregate_all(count(_), G, N) :- !, aggregate_all(count, G, N).
aggregate_all(sum(E), G, Sum) :- !, findall(E, G, Es), sum_list(Es, Sum).
aggregate_all(bag(T), G, List) :- !, findall(T, G, List).
aggregate_all(set(T), G, Set) :- !, findall(T, G, List), sort(List, Set).
aggregate_all(max(E), G, Max) :- !, '$best'(@>=, E, -, G, Max, _).
aggregate_all(min(E), G, Min) :- !, '$best'(@=<, E, -, G, Min, _).
aggregate_all(max(E, W), G, Result) :- !, '$best'(@>=, E, W, G, Max, Witness), Result = max(Max, Witness).
aggregate_all(min(E, W), G, Result) :- !, '$best'(@=<, E, W, G, Min, Witness), Result = min(Min, Witness).
aggregate_all(Kind, _, _) :- domain_error(aggregate, Kind).
'$best'(Order, E, W, G, Best, Witness) :-
    findall(V-W, ( call(G), '$value_or_term'(E, V) ), Pairs),
    sort(1, Order, Pairs, [Best-Witness|_]).
'$value_or_term'(E, V) :- ( number(E) -> V = E ; catch(V is E, error(type_error(_, _), _), V = E) ).

limit(Count, G) :-
    Count > 0,
    copy_term(count(0), Counter),
    call(G),
    '$arg'(1, Counter, N0), N is N0 + 1, nb_setarg(1, Counter, N),
    ( N =:= Count -> ! ; true ).

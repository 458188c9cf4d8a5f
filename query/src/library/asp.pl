% Rules of .lp files as clauses with the same meaning.
%
% Arithmetic inside atoms is evaluated, intervals and pools stand for each of their members, and comparisons and
% negations wait for their variables, so that the order of a body matters as little as it can.
% A context is context(Place, Negations, Anonymous): the rule's place, those of its negations, and its `_`s.

'$asp_clauses'(Rule, Named, Place, Negations, IsAllTabled, Clauses) :-
    '$asp_context'(Rule, Named, Place, Negations, Context),
    findall(Clause, '$asp_clause'(Rule, Context, IsAllTabled, Clause), Clauses).

'$asp_goal'(Body, Named, Place, Negations) :-
    '$asp_context'(Body, Named, Place, Negations, Context),
    '$asp_body'(Body, Context, Goal),
    call(Goal).

'$asp_context'(Rule, Named, Place, Negations, context(Place, Negations, Anonymous)) :-
    term_variables(Named-Rule, All),
    append(Named, Anonymous, All).

% An equation of the head is solved first if the call gives its value, unless a table would then run down for ever.
'$asp_clause'((Head0 :- Body0), Context, IsAllTabled, (Head :- Body)) :-
    '$asp_atom'(Head0, Context, Head, Values, []),
    ( ( IsAllTabled == true ; '$is_tabled'(Head) ) -> Goals = Rest ; '$solvers'(Values, '$solve', Goals, Rest) ),
    '$asp_literal'(Body0, Context, Rest, Values),
    '$conjunction'(Goals, Body).

'$asp_body'(Body0, Context, Body) :- '$asp_literal'(Body0, Context, Goals, []), '$conjunction'(Goals, Body).
'$conjunction'([], true).
'$conjunction'([G|Gs], Body) :- ( Gs == [] -> Body = G ; Body = (G, Rest), '$conjunction'(Gs, Rest) ).

'$asp_literal'(V, _) --> { var(V) }, !, [V].
'$asp_literal'(true, _) --> !.
'$asp_literal'('#true', _) --> !.
'$asp_literal'('#false', _) --> !, [fail].
'$asp_literal'((A, B), C) --> !, '$asp_literal'(A, C), '$asp_literal'(B, C).
'$asp_literal'((A ; B), C) --> !, { '$asp_body'(A, C, GA), '$asp_body'(B, C, GB) }, [(GA ; GB)].
'$asp_literal'((A -> B), C) --> !, { '$asp_body'(A, C, GA), '$asp_body'(B, C, GB) }, [(GA -> GB)].
'$asp_literal'(\+ A, C) --> !, { '$asp_body'(A, C, G) }, [\+ G].
'$asp_literal'(not A, C) --> !,
    { C = context(RulePlace, Negations, Anonymous),
      ( member(Negation-Place, Negations), Negation == (not A) -> true ; Place = RulePlace ) },
    ( { '$is_asp_atom'(A) } -> '$asp_atom'(A, C, G), { Term = G } ; { '$asp_body'(A, C, G), Term = A } ),
    { term_variables(Anonymous-Term, All), append(Anonymous, Variables, All) },
    ['$not'(G, Variables, Place)].
'$asp_literal'(G, C) --> { '$is_comparison'(G, Relation, A0, B0) }, !,
    { '$asp_terms'([A0, B0], C, [A, B], Values, []), C = context(Place, _, _) },
    (   { Relation == (=) } -> [A = B], Values, '$solvers'(Values, '$solve_when_known')
    ;   Values, ['$compare'(Relation, A, B, Place)]
    ).
'$asp_literal'(G0, C) --> { '$is_asp_atom'(G0) }, !,
    { '$asp_atom'(G0, C, G, Values, []) }, Values, [G], '$solvers'(Values, '$solve').
'$asp_literal'(G, _) --> [G].

% Whatever is not a call of the library, which has its meaning in Prolog.
'$is_asp_atom'(G) :- nonvar(G), \+ '$is_comparison'(G, _, _, _), '$properties'(G, Ps), \+ memberchk(built_in, Ps).
'$is_comparison'(G, Relation, A, B) :-
    G =.. [Name, A, B],
    memberchk(Name-Relation, [(=)-(=), (==)-(=), '!='-'!=', (<>)-'!=', (<)-(<), (>)-(>), (<=)-(<=), (=<)-(<=), (>=)-(>=)]).

'$solvers'([], _) --> [].
'$solvers'(['$value'(E, V, _)|Values], Name) -->
    ( { ground(E) } -> [] ; { G =.. [Name, E, V] }, [G] ),
    '$solvers'(Values, Name).

'$asp_atom'('$pool'(Atoms), C, G) --> !, { member(Atom, Atoms) }, '$asp_atom'(Atom, C, G).
'$asp_atom'(-Atom, C, -G) --> { nonvar(Atom) }, !, '$asp_atom'(Atom, C, G).
'$asp_atom'(Atom, C, G) --> { Atom =.. [Name|Terms0] }, '$asp_terms'(Terms0, C, Terms), { G =.. [Name|Terms] }.

'$asp_terms'([], _, []) --> [].
'$asp_terms'([T0|Ts0], C, [T|Ts]) --> '$asp_term'(T0, C, T), '$asp_terms'(Ts0, C, Ts).
'$asp_term'(T0, C, T) -->
    { '$asp_alternative'(T0, T1) },
    (   { \+ compound(T1) } -> { T = T1 }
    ;   { '$is_operation'(T1) } -> { '$asp_expression'(T1, E), C = context(Place, _, _) }, ['$value'(E, T, Place)]
    ;   '$asp_atom'(T1, C, T)
    ).
'$asp_expression'(T0, E) :-
    '$asp_alternative'(T0, T),
    ( compound(T) -> T =.. [Name|Parts0], maplist('$asp_expression', Parts0, Parts), E =.. [Name|Parts] ; E = T ).

% Each member of a pool, with constants replaced at the top.
'$asp_alternative'(V, T) :- var(V), !, T = V.
'$asp_alternative'('$pool'(Terms), T) :- !, member(T0, Terms), '$asp_alternative'(T0, T).
'$asp_alternative'((A ; B), T) :- !, '$asp_alternative'('$pool'([A, B]), T).
'$asp_alternative'(Name, T) :- atom(Name), '$constant'(Name, Value), !, '$asp_alternative'(Value, T).
'$asp_alternative'(T, T).

'$is_operation'(T) :-
    functor(T, Name, Arity),
    ( Arity =:= 1 -> memberchk(Name, [-, ~, '|']) ; Arity =:= 2, memberchk(Name, [+, -, *, /, \, **, &, ?, ^, ..]) ).

% What runs when such a clause is used. An operation without a value, such as 1/0, fails.
'$value'(E, V, Place) :-
    ( ground(E) -> '$asp_value'(E, V) ; '$wait_or_flounder'(E, '$value'(E, V, Place), Place) ).
'$asp_value'(E, V) :- atomic(E), !, V = E.
'$asp_value'('..'(A, B), V) :- !, '$asp_integer'(A, Low), '$asp_integer'(B, High), ( var(V) -> true ; integer(V) ), between(Low, High, V).
'$asp_value'(-A, V) :- !, '$asp_value'(A, X), ( number(X) -> V is -X ; X = -Y -> V = Y ; callable(X), V = -X ).
'$asp_value'(~(A), V) :- !, '$asp_integer'(A, X), V is \X.
'$asp_value'('|'(A), V) :- !, '$asp_integer'(A, X), V is abs(X).
'$asp_value'(E, V) :-
    E =.. [Name|Parts],
    (   Parts = [A, B], '$is_operation'(E)
    ->  '$asp_value'(A, X), number(X), '$asp_value'(B, Y), number(Y), '$asp_operation'(Name, X, Y, V)
    ;   maplist('$asp_value', Parts, Values), V =.. [Name|Values]
    ).
'$asp_integer'(E, V) :- '$asp_value'(E, V), integer(V).
'$asp_operation'(+, X, Y, V) :- V is X + Y.
'$asp_operation'(-, X, Y, V) :- V is X - Y.
'$asp_operation'(*, X, Y, V) :- V is X * Y.
'$asp_operation'(/, X, Y, V) :- Y =\= 0, V is X // Y.
'$asp_operation'(\, X, Y, V) :- Y =\= 0, V is X rem Y.
'$asp_operation'(**, X, Y, V) :- ( Y >= 0 -> V is X ^ Y ; X =\= 0, V = 0 ).
'$asp_operation'(&, X, Y, V) :- V is X /\ Y.
'$asp_operation'(?, X, Y, V) :- V is X \/ Y.
'$asp_operation'(^, X, Y, V) :- V is X xor Y.

% Binds the variable of a linear expression whose value is known, and does nothing otherwise.
'$solve'(E, V) :- ( ground(V), \+ ground(E) -> '$invert'(E, V) ; true ).
'$solve_when_known'(E, V) :- ( var(V) -> '$wait'([V], '$solve_when_known'(E, V)) ; '$solve'(E, V) ).
'$invert'(X, V) :- var(X), !, X = V.
'$invert'(-A, V) :- !, '$asp_value'(-V, W), '$invert'(A, W).
'$invert'(A + B, V) :- '$known_side'(A, B, K, X), !, '$asp_integer'(V - K, W), '$invert'(X, W).
'$invert'(A - B, V) :- ground(B), !, '$asp_integer'(V + B, W), '$invert'(A, W).
'$invert'(A - B, V) :- ground(A), !, '$asp_integer'(A - V, W), '$invert'(B, W).
'$invert'(A * B, V) :- '$known_side'(A, B, K, X), \+ '$asp_value'(K, 0), !, '$asp_integer'(V / K, W), '$invert'(X, W).
'$invert'(_, _).
'$known_side'(A, B, K, X) :- ( ground(A) -> K-X = A-B ; ground(B), K-X = B-A ).

'$compare'(Relation, A, B, Place) :-
    (   integer(A), integer(B) -> compare(Order, A, B), '$accepts'(Relation, Order)
    ;   ground(A-B) -> '$asp_key'(A, KA), '$asp_key'(B, KB), compare(Order, KA, KB), '$accepts'(Relation, Order)
    ;   '$wait_or_flounder'(A-B, '$compare'(Relation, A, B, Place), Place)
    ).
'$accepts'('!=', Order) :- Order \== (=).
'$accepts'(<, <).
'$accepts'(>, >).
'$accepts'(<=, Order) :- Order \== (>).
'$accepts'(>=, Order) :- Order \== (<).
% The standard order of the keys is ASP's order of the terms.
'$asp_key'('#inf', [0]) :- !.
'$asp_key'('#sup', [7]) :- !.
'$asp_key'(N, [1, N]) :- number(N), !.
'$asp_key'(A, [2, A]) :- atom(A), !.
'$asp_key'(S, [4, S]) :- string(S), !.
'$asp_key'(-T, [Rank|Key]) :- !, '$asp_key'(T, [Positive|Key]), Rank is Positive + 1.
'$asp_key'(T, [5, Arity, Name|Keys]) :-
    ( T = (_, _) -> Name = '', '$conjuncts'(T, Parts) ; T =.. [Name|Parts] ),
    length(Parts, Arity), maplist('$asp_key', Parts, Keys).
'$conjuncts'(T, Parts) :- ( T = (A, B) -> Parts = [A|Rest], '$conjuncts'(B, Rest) ; Parts = [T] ).

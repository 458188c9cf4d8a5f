% Declarations, the database, grammars and the system.

dynamic(Predicates) :- '$declare_all'(Predicates, dynamic).
table(Predicates) :- '$declare_all'(Predicates, tabled).
discontiguous(Predicates) :- '$declare_all'(Predicates, defined).
multifile(Predicates) :- '$declare_all'(Predicates, defined).
'$declare_all'(P, _) :- var(P), !, instantiation_error(P).
'$declare_all'([], _) :- !.
'$declare_all'([P|Ps], Property) :- !, '$declare_all'(P, Property), '$declare_all'(Ps, Property).
'$declare_all'((P, Ps), Property) :- !, '$declare_all'(P, Property), '$declare_all'(Ps, Property).
'$declare_all'(_:P, Property) :- !, '$declare_all'(P, Property).
'$declare_all'(Name/Arity, Property) :- !, '$declare'(Property, Name, Arity).
'$declare_all'(Name//Arity, Property) :- !, Full is Arity + 2, '$declare'(Property, Name, Full).
'$declare_all'(P, _) :- type_error(predicate_indicator, P).

% There is one module, and the library is always loaded.
module(_, Exports) :- forall(member(op(P, T, N), Exports), op(P, T, N)).
meta_predicate(_).
public(_).
style_check(_).
garbage_collect.

op(Priority, Specifier, Names) :-
    (   is_list(Names)
    ->  forall(member(Name, Names), '$define_operator'(Priority, Specifier, Name))
    ;   '$define_operator'(Priority, Specifier, Names)
    ).
current_op(Priority, Specifier, Name) :- '$operators'(All), member(op(Priority, Specifier, Name), All).
current_prolog_flag(Flag, Value) :- '$flags'(Pairs), member(Flag-Value, Pairs).

retractall(Head) :- '$make_dynamic'(Head), ( retract((Head :- _)), fail ; true ).
abolish(Name/Arity) :- functor(Head, Name, Arity), '$abolish'(Head).
current_predicate(_:Indicator) :- nonvar(Indicator), !, current_predicate(Indicator).
current_predicate(Indicator) :- '$own_predicates'(All), member(Indicator, All).
current_predicate(Name, Head) :-
    ( nonvar(Head) -> functor(Head, Name, Arity) ; true ),
    current_predicate(Name/Arity),
    functor(Head, Name, Arity).
predicate_property(Head, Property) :-
    ( var(Head) -> current_predicate(_, Head) ; true ),
    '$properties'(Head, Properties),
    member(Property, Properties).

b_setval(Key, Value) :-
    '$backtrackable_globals'(Pairs),
    (   member(Pair, Pairs), Pair = Key-_
    ->  setarg(2, Pair, value(Value))
    ;   '$add_backtrackable_global'(Key-value(Value))
    ).
b_getval(Key, Value) :- nb_getval(Key, Value).
nb_getval(Key, Value) :-
    '$backtrackable_globals'(Pairs),
    (   memberchk(Key-value(Found), Pairs) -> true
    ;   '$global'(Key, Found) -> true
    ;   existence_error(variable, Key)
    ),
    Value = Found.
flag(Name, Old, New) :-
    atom_concat('$flag_', Name, Key),
    ( '$global'(Key, Found) -> Old = Found ; Old = 0 ),
    Value is New, nb_setval(Key, Value).
gensym(Base, Atom) :- atom_concat('$gensym_', Base, Key), flag(Key, N, N + 1), Next is N + 1, atom_concat(Base, Next, Atom).

arg(N, Term, Argument) :-
    (   nonvar(N) -> '$arg'(N, Term, Argument)
    ;   must_be(compound, Term), functor(Term, _, Arity), between(1, Arity, N), '$arg'(N, Term, Argument)
    ).
compound_name_arguments(Term, Name, Arguments) :- Term =.. [Name|Arguments], must_be(compound, Term).
compound_name_arity(Term, Name, Arity) :- functor(Term, Name, Arity), must_be(compound, Term).
duplicate_term(Term, Copy) :- copy_term(Term, Copy).
numbervars(Term) :- numbervars(Term, 0, _).
sub_term(Term, Term).
sub_term(Part, Term) :- compound(Term), arg(_, Term, Argument), sub_term(Part, Argument).

statistics(inferences, N) :- !, '$inferences'(N).
statistics(cputime, Seconds) :- !, Seconds is cputime.
statistics(Key, [Total, Since]) :-
    ( memberchk(Key, [runtime, walltime]) -> true ; domain_error(key, Key) ),
    Total is truncate(cputime * 1000),
    flag('$runtime', Before, Total),
    Since is Total - Before.
time(G) :-
    '$inferences'(N0), T0 is cputime,
    ( call(G) -> Result = true ; Result = fail ),
    '$inferences'(N1), N is N1 - N0, T is cputime - T0,
    format(user_error, "% ~D inferences in ~3f seconds~n", [N, T]),
    call(Result).

set_random(seed(Seed)) :- '$seed'(Seed).
random(X) :- X is random_float.
random(Low, High, X) :- ( integer(Low), integer(High) -> X is Low + random(High - Low) ; X is Low + (High - Low) * random_float ).
random_between(Low, High, X) :- Low =< High, X is Low + random(High - Low + 1).
random_member(X, List) :- length(List, N), random_between(1, N, I), nth1(I, List, X).
random_permutation(List, Shuffled) :- map_list_to_pairs('$random_key', List, Pairs), keysort(Pairs, Sorted), pairs_values(Sorted, Shuffled).
'$random_key'(_, Key) :- Key is random_float.

% The clauses that a sentence of a Prolog file stands for.
'$expand'(Term, Clauses) :-
    (   '$properties'(term_expansion(_, _), [_|_]), call(term_expansion, Term, Expanded) -> true
    ;   Expanded = Term
    ),
    ( is_list(Expanded) -> Terms = Expanded ; Terms = [Expanded] ),
    maplist(expand_term, Terms, Clauses).
expand_term(Term, Clause) :- ( nonvar(Term), Term = (_ --> _) -> dcg_translate_rule(Term, Clause) ; Clause = Term ).

dcg_translate_rule((Left --> Right), (Head :- Body)) :-
    (   nonvar(Left), Left = (Name, Pushback)
    ->  '$nonterminal'(Name, S0, S, Head),
        '$grammar'(Right, S0, S1, Parse),
        '$grammar'(Pushback, S, S1, Push),
        Body = (Parse, Push)
    ;   '$nonterminal'(Left, S0, S, Head),
        '$grammar'(Right, S0, S, Body)
    ).
'$nonterminal'(Name, S0, S, Goal) :-
    must_be(callable, Name),
    Name =.. Parts, append(Parts, [S0, S], All), Goal =.. All.
'$grammar'(V, S0, S, phrase(V, S0, S)) :- var(V), !.
'$grammar'((A, B), S0, S, (GA, GB)) :- !, '$grammar'(A, S0, S1, GA), '$grammar'(B, S1, S, GB).
'$grammar'((A ; B), S0, S, (GA ; GB)) :- !, '$grammar'(A, S0, S, GA), '$grammar'(B, S0, S, GB).
'$grammar'((A | B), S0, S, G) :- !, '$grammar'((A ; B), S0, S, G).
'$grammar'((A -> B), S0, S, (GA -> GB)) :- !, '$grammar'(A, S0, S1, GA), '$grammar'(B, S1, S, GB).
'$grammar'((A *-> B), S0, S, (GA *-> GB)) :- !, '$grammar'(A, S0, S1, GA), '$grammar'(B, S1, S, GB).
'$grammar'(\+ A, S0, S, (\+ G, S0 = S)) :- !, '$grammar'(A, S0, _, G).
'$grammar'({G}, S0, S, (G, S0 = S)) :- !.
'$grammar'({}, S0, S, S0 = S) :- !.
'$grammar'(!, S0, S, (!, S0 = S)) :- !.
'$grammar'(List, S0, S, S0 = Open) :- is_list(List), !, append(List, S, Open).
'$grammar'(String, S0, S, G) :- string(String), !, string_codes(String, Codes), '$grammar'(Codes, S0, S, G).
'$grammar'(_:Name, S0, S, G) :- !, '$grammar'(Name, S0, S, G).
'$grammar'(Name, S0, S, G) :- '$nonterminal'(Name, S0, S, G).

phrase(Body, List) :- phrase(Body, List, []).
phrase(Body, List, Rest) :-
    must_be(nonvar, Body),
    ( \+ List = [], \+ List = [_|_] -> type_error(list, List) ; true ),
    '$grammar'(Body, S0, S, G), S0 = List, S = Rest,
    call(G).

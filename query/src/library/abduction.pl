% An interpreter that finds out what a goal's truth depends on. An abducible atom succeeds as a delay, so the tables'
% conditional answers are the relevant ground rules.
%
% The mode tells whether the goal is wanted true (`for`) or false (`against`). Only an atom that is met in the mode
% `for` can belong to a minimal explanation, and becomes a hypothesis. The mode `final` adds none.

'$explore' :- '$derives'(for, '$goal'), fail.
'$explore' :- '$derives'(against, '$constraint'), fail.
'$explore'.

'$conclude' :- member(G, ['$goal', '$constraint']), '$derives'(final, G), fail.
'$conclude'.

% Tabled.
'$derives'(Mode, G) :-
    (   '$properties'(G, Ps), memberchk(built_in, Ps)
    ->  '$prove'(G, Mode)
    ;   clause(G, Body), '$prove'(Body, Mode)
    ;   '$is_abducible'(G), '$hypothesis'(Mode, G)
    ).

'$prove'(G, _) :- var(G), !, instantiation_error(G).
'$prove'(true, _) :- !.
'$prove'((A, B), for) :- '$may_swap'(A, B, Swapped), !, '$prove'(Swapped, for).
'$prove'((A, B), Mode) :- !, '$prove'(A, Mode), '$prove'(B, Mode).
'$prove'((If -> Then ; Else), Mode) :- !, ( call(If) -> '$prove'(Then, Mode) ; '$prove'(Else, Mode) ).
'$prove'((If *-> Then ; Else), Mode) :- !, ( call(If) *-> '$prove'(Then, Mode) ; '$prove'(Else, Mode) ).
'$prove'((If -> Then), Mode) :- !, ( call(If) -> '$prove'(Then, Mode) ).
'$prove'((A ; B), Mode) :- !, ( '$prove'(A, Mode) ; '$prove'(B, Mode) ).
'$prove'(call(G), Mode) :- !, '$prove'(G, Mode).
'$prove'(forall(A, B), Mode) :- !, '$prove'(\+ (A, \+ B), Mode).
'$prove'(\+ G, Mode) :- !, '$opposite'(Mode, Other), '$refute_by_table'('$derives'(Other, G)).
'$prove'(not G, Mode) :- !, '$prove'('$not'(G, G, 0), Mode).
'$prove'(tnot G, Mode) :- !, '$prove'(not G, Mode).
'$prove'('$not'(G, Variables, Place), Mode) :- !, '$opposite'(Mode, Other), '$not'('$derives'(Other, G), Variables, Place).
'$prove'(G, Mode) :- ( '$is_abducible'(G) ; '$has_plain_rules'(G) ), !, '$derives'(Mode, G).
'$prove'(G, _) :- call(G).

'$opposite'(for, against).
'$opposite'(against, for).
'$opposite'(final, final).

% An abducible atom with variables lets the goals after it go first, if they can bind them and need no value.
'$may_swap'(A, B, Swapped) :-
    '$is_abducible'(A), \+ ground(A), nonvar(B),
    ( B = (Next, Rest) -> Swapped = (Next, A, Rest) ; Next = B, Swapped = (B, A) ),
    nonvar(Next), \+ '$is_abducible'(Next), '$is_harmless'(Next).
'$is_harmless'(between(Low, High, _)) :- !, ground(Low-High).
'$is_harmless'(member(_, List)) :- !, is_list(List).
'$is_harmless'(G) :- functor(G, Name, _), memberchk(Name, [=, dif, '$value', '$solve', '$solve_when_known', '$compare']), !.
'$is_harmless'(G) :- '$properties'(G, Ps), \+ memberchk(built_in, Ps), \+ ( clause(G, Body), Body \== true, Body \= '$value'(_, _, _) ).

'$hypothesis'(Mode, G) :-
    (   ground(G) -> ( Mode == for -> true ; '$is_hypothesis'(G) )
    ;   '$hypotheses'(G, Known), member(G, Known)
    ;   Mode == for, term_variables(G, Variables), maplist('$individual', Variables)
    ),
    '$assume'(G).

% Tabled: the ground terms that the program and the goal mention.
'$individual'(X) :-
    ( current_predicate(Name, Head), Name \== abducible_predicate ; Head = '$goal' ; Head = '$constraint' ),
    clause(Head, Body),
    '$argument_of'((Head, Body), Argument),
    sub_term(X, Argument), ground(X), X \== [], X \= [_|_].
'$argument_of'(G, Argument) :-
    compound(G),
    (   member(G-Inner, [(A, B)-[A, B], (A ; B)-[A, B], (A -> B)-[A, B], (\+ A)-[A], (not A)-[A], '$not'(A, _, _)-[A]])
    ->  member(Part, Inner), '$argument_of'(Part, Argument)
    ;   functor(G, Name, _), \+ sub_atom(Name, 0, _, _, $), arg(_, G, Argument)
    ).

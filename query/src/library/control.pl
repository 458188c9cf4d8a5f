% Control, negation, coroutines and errors.

% The compiler knows these goals. Each clause is the entry for calls that it does not see.
true.
fail :- fail.
false :- fail.
! .
\+ G :- ( '$is_tabled'(G) -> '$refute_by_table'(G) ; \+ G ).
not G :- not G.
tnot G :- not G.
once(G) :- once(G).
ignore(G) :- ignore(G).
forall(C, A) :- forall(C, A).
findall(T, G, L) :- findall(T, G, L).
X = X.
X is Y :- X is Y.
X < Y :- X < Y.
X =< Y :- X =< Y.
X =:= Y :- X =:= Y.
X =\= Y :- X =\= Y.
X >= Y :- X >= Y.
X > Y :- X > Y.
X @< Y :- X @< Y.
X @=< Y :- X @=< Y.
X == Y :- X == Y.
X \== Y :- X \== Y.
X @>= Y :- X @>= Y.
X @> Y :- X @> Y.
var(X) :- var(X).
nonvar(X) :- nonvar(X).
atom(X) :- atom(X).
number(X) :- number(X).
integer(X) :- integer(X).
float(X) :- float(X).
atomic(X) :- atomic(X).
compound(X) :- compound(X).
callable(X) :- callable(X).
string(X) :- string(X).

halt :- halt(0).
repeat.
repeat :- repeat.
_^G :- call(G).
apply(G, Arguments) :- Call =.. [call, G|Arguments], call(Call).

% The goal runs at most once.
setup_call_cleanup(Setup, G, Cleanup) :-
    once(Setup),
    (   catch(G, Ball, (ignore(Cleanup), throw(Ball)))
    ->  ignore(Cleanup)
    ;   ignore(Cleanup), fail
    ).
call_cleanup(G, Cleanup) :- setup_call_cleanup(true, G, Cleanup).

between(Low, High, X) :-
    (   integer(Low), integer(High) -> '$between'(Low, High, X)
    ;   must_be(integer, Low), ( High == inf -> true ; High == infinite -> true ; must_be(integer, High) ),
        '$between'(Low, High, X)
    ).
'$between'(Low, High, X) :-
    (   var(X) -> Low =< High, '$count'(Low, High, X)
    ;   integer(X) -> Low =< X, X =< High
    ;   type_error(integer, X)
    ).
'$count'(Low, High, X) :-
    (   Low =:= High -> X = Low
    ;   X = Low
    ;   Next is Low + 1, '$count'(Next, High, X)
    ).

succ(A, B) :-
    (   integer(A), A >= 0 -> B is A + 1
    ;   nonvar(A) -> must_be(nonneg, A)
    ;   must_be(nonneg, B), B > 0, A is B - 1
    ).
plus(A, B, C) :- ( var(C) -> C is A + B ; var(B) -> B is C - A ; A is C - B ).

% Sound negation. It waits until Variables, which are those of G, are ground.
'$not'(G, Variables, Place) :-
    (   ground(Variables)
    ->  '$refute'(G)
    ;   '$wait_or_flounder'(Variables, '$not'(G, Variables, Place), Place)
    ).
'$refute'(G) :- '$may_reach_table'(G), !, '$refute_by_table'(G).
'$refute'(G) :- \+ ( '$isolate', call(G), '$settled' ).
'$tabled'(G) :- call(G).
'$undefined' :- '$refute_by_table'('$undefined').
undefined :- '$undefined'.

% Runs G again when the first variable of Term is bound. If that never happens, the derivation flounders.
'$wait_or_flounder'(Term, G, Place) :-
    '$first_variable'(Term, V),
    Entry = '$waiting'(_, G, Place),
    '$note_waiting'(Entry),
    '$suspend'(V, Entry).

% Runs G once, when the first of the variables is bound.
'$wait'(Variables, G) :- '$suspend_all'(Variables, '$waiting'(_, G, 0)).
'$suspend_all'([], _).
'$suspend_all'([V|Vs], Entry) :- '$suspend'(V, Entry), '$suspend_all'(Vs, Entry).

'$wake'([]).
'$wake'([Entries|Rest]) :- '$run_oldest_first'(Entries), '$wake'(Rest).
'$run_oldest_first'([]).
'$run_oldest_first'(['$waiting'(Done, G, _)|Older]) :-
    '$run_oldest_first'(Older),
    ( var(Done) -> Done = true, call(G) ; true ).

% The terms cannot become identical before one particular pair of their parts does.
dif(A, B) :-
    (   unifiable(A, B, Unifier)
    ->  Unifier = [V = Value|_],
        ( var(Value) -> '$wait'([V, Value], dif(A, B)) ; '$wait'([V], dif(A, B)) )
    ;   true
    ).
freeze(V, G) :- ( var(V) -> '$wait'([V], freeze(V, G)) ; call(G) ).
?=(A, B) :- ( A == B -> true ; \+ unifiable(A, B, _) ).
when(Condition, G) :-
    (   '$blockers'(Condition, Variables)
    ->  '$wait'(Variables, when(Condition, G))
    ;   call(G)
    ).
% Fails if the condition holds.
'$blockers'(C, _) :- var(C), !, instantiation_error(C).
'$blockers'(nonvar(X), Vs) :- !, var(X), Vs = [X].
'$blockers'(ground(X), Vs) :- !, '$first_variable'(X, V), Vs = [V].
'$blockers'(?=(A, B), Vs) :- !, \+ ?=(A, B), term_variables(A-B, Vs).
'$blockers'((A, B), Vs) :- !, ( '$blockers'(A, Vs) ; '$blockers'(B, Vs) ).
'$blockers'((A ; B), Vs) :- !, '$blockers'(A, As), '$blockers'(B, Bs), append(As, Bs, Vs).
'$blockers'(C, _) :- domain_error(when_condition, C).

instantiation_error(_) :- throw(error(instantiation_error, _)).
type_error(Type, X) :- throw(error(type_error(Type, X), _)).
domain_error(Domain, X) :- throw(error(domain_error(Domain, X), _)).
existence_error(Kind, X) :- throw(error(existence_error(Kind, X), _)).
permission_error(Action, Kind, X) :- throw(error(permission_error(Action, Kind, X), _)).
assertion(G) :- ( \+ G -> throw(error(assertion_failed(G), _)) ; true ).

must_be(integer, X) :- integer(X), !.
must_be(Type, X) :-
    (   is_of_type(Type, X) -> true
    ;   var(X) -> instantiation_error(X)
    ;   memberchk(Type, [nonneg, positive_integer]), \+ integer(X) -> type_error(integer, X)
    ;   Type == list, '$list_prefix'(X, _, End), var(End) -> instantiation_error(X)
    ;   type_error(Type, X)
    ).
is_of_type(nonneg, X) :- !, integer(X), X >= 0.
is_of_type(positive_integer, X) :- !, integer(X), X > 0.
is_of_type(boolean, X) :- !, ( X == true -> true ; X == false ).
is_of_type(list, X) :- !, is_list(X).
is_of_type(list(Type), X) :- !, is_list(X), maplist(is_of_type(Type), X).
is_of_type(between(Low, High), X) :- !, number(X), Low =< X, X =< High.
is_of_type(oneof(Values), X) :- !, nonvar(X), memberchk(X, Values).
is_of_type(any, _) :- !.
is_of_type(Type, X) :-
    (   memberchk(Type, [var, nonvar, atom, number, integer, float, atomic, compound, callable, string, ground])
    ->  call(Type, X)
    ;   existence_error(type, Type)
    ).

% Lambdas, as in maplist([X,Y]>>(Y is 2*X), Xs, Ys).
'>>'(Ps, G) :- '$lambda'(Ps, G, []).
'>>'(Ps, G, A) :- '$lambda'(Ps, G, [A]).
'>>'(Ps, G, A, B) :- '$lambda'(Ps, G, [A, B]).
'>>'(Ps, G, A, B, C) :- '$lambda'(Ps, G, [A, B, C]).
'>>'(Ps, G, A, B, C, D) :- '$lambda'(Ps, G, [A, B, C, D]).
'>>'(Ps, G, A, B, C, D, E) :- '$lambda'(Ps, G, [A, B, C, D, E]).
'$lambda'(Parameters, G, Arguments) :-
    copy_term_nat(Parameters-G, Copy-Body),
    ( Parameters = Shared/_ -> Copy = Shared/Names ; Names = Copy ),
    '$bind_parameters'(Names, Arguments, Extra),
    ( Extra == [] -> call(Body) ; apply(Body, Extra) ).
'$bind_parameters'([P|Ps], [A|As], Extra) :- !, P = A, '$bind_parameters'(Ps, As, Extra).
'$bind_parameters'(_, Extra, Extra).

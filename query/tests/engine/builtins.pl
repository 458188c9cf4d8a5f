% Goals with their results. Each runs both compiled and interpreted. SWI-Prolog 9 passes this file too:
%   swipl -g "forall(failure(F), (print(F), nl))" -t halt builtins.pl
%
% all(Template, Goal, Instances), yes(Goal), no(Goal), raises(Goal, Error), writes(Goal, Text).

:- discontiguous compiled/2, case/4.
:- dynamic d/1, e/2.
:- style_check(-singleton).

meaning(all(T, G, Instances), T, G, Instances).
meaning(yes(G), x, G, [x]).
meaning(no(G), x, G, []).
meaning(raises(G, Error), x, G, raised(Error)).
meaning(writes(G, Text), S, with_output_to(string(S), G), [Text]).
term_expansion(Check, [(compiled(Name, T) :- G), case(Name, T, G, Expected)]) :- meaning(Check, T, G, Expected), gensym(c, Name).

failure(G-Found) :-
    case(Name, T, G, Expected),
    member(Run, [compiled(Name, T), G]),
    retractall(d(_)), retractall(e(_, _)),
    catch(findall(T, Run, Found), error(Error, _), Found = raised(Error)),
    Found \=@= Expected.

n(1). n(2). n(3).
same(X, X).
size(X, _, small) :- 2 > X.
size(X, Y, S) :- X >= 3, !, S = big(Y).
size(X, Y, below) :- X < Y.
size(X, _, two) :- X =:= 2.
size(_, _, any).
age(ann, 7). age(bob, 9). age(cyd, 7).
digits([D|Ds]) --> [D], { code_type(D, digit) }, !, digits(Ds).
digits([]) --> [].
greeting --> "hi", ( " " | "-" ), \+ "x", call(digits, _).
peek(X), [X] --> [X].

% Control
all(X, (n(X), X > 1, !), [2]).
all(X, (n(X) -> true ; X = 0), [1]).
all(X, (n(X) *-> true ; X = 0), [1, 2, 3]).
all(X, (fail *-> true ; X = 0), [0]).
all(X-Y, (n(X), call((n(Y), !))), [1-1, 2-1, 3-1]).
all(X, (n(X), \+ (n(Y), !, Y =:= X)), [2, 3]).
all(X, ((n(X), ! ; X = 0), true), [1]).
all(X, (((n(X), !, X > 1) -> true ; X = none)), [none]).
all(X, (G = n, call(G, X)), [1, 2, 3]).
all(X, (once(n(X)) ; ignore(fail), X = 0), [1, 0]).
yes(forall(n(X), X < 4)).
all(S, (member(X, [1, 2, 3, 2.0, 1 + 2]), size(X, 2, S)), [small, below, any, two, any, big(2), two, any, big(2)]).
all(X, catch((n(X), (X =:= 2 -> throw(two) ; true)), two, X = caught), [1, caught]).
all(B, catch((catch(n(_), _, true), throw(outer)), B, true), [outer]).
all(X, catch(catch(throw(a(1)), b(_), true), a(X), true), [1]).
all(L, findall(X, (n(X), catch(findall(Y, (n(Y), throw(t)), _), t, true)), L), [[1, 2, 3]]).
raises((same(G, _), call(G)), instantiation_error).
raises((same(G, 1), call(G)), type_error(callable, 1)).
raises((same(G, (fail, 1)), call(G)), type_error(callable, (fail, 1))).
raises((same(G, (fail ; 1)), catch(G, ball, true)), type_error(callable, (fail ; 1))).
all(X, call((G = !, n(X), G)), [1, 2, 3]).
yes(call((G = (true -> fail), (G ; true)))).
all(X, (assertz((e(G, Y) :- n(Y), G)), e(!, X)), [1, 2, 3]).
all(B, (assertz((d(G) :- G)), clause(d(a), B)), [call(a)]).
all(X, ((fail -> X = 0 | X = 1) | X = 2), [1, 2]).
all(X, (lists:append([1], [2], X) ; user:(n(X), !) ; X = 0), [[1, 2], 1]).
raises(no_such(1), existence_error(procedure, no_such/1)).
all(X, between(1, 3, X), [1, 2, 3]).
all(X, limit(2, between(1, inf, X)), [1, 2]).
all(X-Y, (succ(X, 4), plus(1, Y, X)), [3-2]).

% Arithmetic
all([A, B, C, D], (A is 7 // -2, B is 7 div -2, C is 7 mod -2, D is -7 rem 2), [[-3, -4, -1, -1]]).
all([A, B, C, D], (A is 6 / 3, B is 7 / 2, C is 2 ** -1, D is 2.0 ^ 3), [[2, 3.5, 0.5, 8.0]]).
all(X, X is 2 ^ 100 - 1, [1267650600228229401496703205375]).
all(X, (A is 1 << 59, B is A + A, C is B * 16, X is C // B - 1 + C - C), [15]).
all(X, X is -(-9223372036854775807 - 1), [9223372036854775808]).
all([A, B, C, D], (A is round(2.5), B is truncate(-2.5), C is ceiling(1.0e20), D is sign(-3)), [[3, -2, 100000000000000000000, -1]]).
all([A, B, C, D], (A is max(1, 2.0), B is gcd(12, 18), C is \ 5 /\ 255, D is -17 >> 2), [[2.0, 6, 250, -5]]).
all(X, (same(E, 1 + 2), X is E * E + "a"), [106]).
yes((1 =:= 1.0, 2 ^ 70 > 1.0e20, -(2 ^ 70) < 3, 1 \== 1.0)).
raises((same(X, _), _ is X + 1), instantiation_error).
raises((same(X, foo), _ is X + 1), type_error(evaluable, foo/0)).
raises(_ is 1 // 0, evaluation_error(zero_divisor)).
raises(_ is 1.5 mod 2, type_error(integer, 1.5)).
raises(_ is sqrt(-1), evaluation_error(undefined)).
raises(_ is 1.0e308 * 10, evaluation_error(float_overflow)).

% Terms
all(N/A, (functor(f(a, b), N, A) ; functor([a], N, A) ; functor(1.5, N, A)), [f/2, '[|]'/2, 1.5/0]).
all(T, (functor(T, g, 2) ; T =.. [h, 1] ; T =.. ['[|]', a, []]), [g(_, _), h(1), [a]]).
all(N-A, arg(N, f(a, b), A), [1-a, 2-b]).
all(A, (n(N), arg(N, f(a, b), A)), [a, b]).
all(C, copy_term(f(X, Y, X), C), [f(A, _, A)]).
all(L, msort([b, f(x), "s", 2, 1.0, 1, a, g(a, b), [x], 0.5], L), [[0.5, 1.0, 1, 2, "s", a, b, f(x), [x], g(a, b)]]).
all(L, (sort([c, a, c], L) ; keysort([b-1, a-2, b-0], L) ; sort(0, @>=, [1, 3, 3], L)), [[a, c], [a-2, b-1, b-0], [3, 3, 1]]).
all(L, predsort([O, A, B]>>compare(O, A, B), [3, 1, 3, 2], L), [[1, 2, 3]]).
all(T, (functor(T, f, 1), (setarg(1, T, a) ; true)), [f(a), f(_)]).
no(unify_with_occurs_check(X, f(X))).
yes((subsumes_term(f(_), f(a)), \+ subsumes_term(f(X, X), f(_, _)), f(A, B) =@= f(B, A))).

% All solutions
all(A-L, bagof(N, age(N, A), L), [7-[ann, cyd], 9-[bob]]).
all(L, setof(A, N^age(N, A), L), [[7, 9]]).
all(L, setof(A, user:(N^age(N, A)), L), [[7, 9]]).
no(bagof(X, fail, _)).
all(L, bagof(X, member(X-Y, [1-A, 2-B, 3-A]), L), [[1, 3], [2]]).
all(R, (member(K, [count, sum(A), max(A), min(A, N), set(A)]), aggregate_all(K, age(N, A), R)), [3, 23, 9, min(7, ann), [7, 9]]).

% The database, under the logical update view
all(X, (assertz(d(1)), assertz(d(2)), d(X), assertz(d(3))), [1, 2]).
all(X, (assertz(d(1)), asserta(d(0)), retract(d(X))), [0, 1]).
all(X, (assertz((d(Y) :- n(Y), Y > 1, !)), assertz(d(9)), d(X)), [2]).
all(B, (assertz((d(1) :- n(_), true)), clause(d(1), B), B = (n(_), _) -> B = (n(0), true) ; B = none), [(n(0), true)]).
all(L, (forall(between(1, 100, I), (K is I mod 10, assertz(e(K, I)))), forall((e(_, I), I > 30), retract(e(_, I))), asserta(e(3, 0)), findall(I, e(3, I), L)), [[0, 3, 13, 23]]).
all(L, (forall(between(1, 20, I), assertz(e(I, I))), e(5, _), assertz(e(_, any)), findall(V, e(5, V), L)), [[5, any]]).
raises(assertz(n(4)), permission_error(modify, static_procedure, n/1)).
raises(assertz((atom(_) :- true)), permission_error(modify, static_procedure, atom/1)).
all(V, (b_setval(v, 1), (b_setval(v, 2) ; true), b_getval(v, V)), [2, 1]).
all(V, (nb_setval(w, f(1)), (nb_setval(w, f(2)) ; true), nb_getval(w, V)), [f(2), f(2)]).
all(V, (b_setval(u, 1), nb_setval(u, 2), nb_getval(u, V)), [2]).
all(V, (nb_setval(f, a), flag(f, _, 1), nb_getval(f, V)), [a]).

% Coroutines
all(X, (dif(X, 2), n(X)), [1, 3]).
all(X, (dif(X, 1), (n(X) -> true)), [2]).
no((dif(f(X, Y), f(A, B)), X = A, Y = B)).
yes((dif(f(X, Y), f(1, 2)), X = 1, Y = 3)).
all(Y, (freeze(X, Y is X + 1), X = 1, Y > 1), [2]).
all(Z, (when(ground(X + Y), Z is X + Y), X = 1, var(Z), Y = 2), [3]).
all(Y, (freeze(X, Y = X), catch(throw(1), X, (fail ; true))), [1]).
no((dif(X, a), findall(X, true, [Y]), Y = a)).

% Text
all(A-B, atom_concat(A, B, ab), [''-ab, a-b, ab-'']).
all(A, atom_concat(A, c, abc), [ab]).
all(B, sub_atom(abcab, B, _, _, ab), [0, 3]).
all(S, sub_atom(abc, _, 2, _, S), [ab, bc]).
all(X, (atom_chars(X, ['1', '2']) ; number_codes(X, " 12") ; atom_number('0x1A', X) ; atom_length('', X)), ['12', 12, 26, 0]).
all(X, (atomic_list_concat([a, 1, "s"], -, X) ; atomic_list_concat(X, ',', 'a,,b')), ['a-1-s', [a, '', b]]).
all(X, (split_string("a, b", ",", " ", X) ; string_concat(a, 1, X) ; upcase_atom(ab, X)), [["a", "b"], "a1", 'AB']).
all(T, term_to_atom(T, 'f(X, Y, X)'), [f(A, _, A)]).
all(X, (char_type('7', digit(X)) ; char_code(X, 0'a) ; atom_codes(1.5, X) ; char_type(X, to_lower(a)), X == a), [7, a, [49, 46, 53], a]).
all(X, (split_string(" a   b ", " ", " ", X) ; split_string("a, ,b", ",", " ", X) ; split_string("a//b", "/", "", X)), [["a", "b"], ["a", "", "b"], ["a", "", "b"]]).
all(X, (name(X, " 1") ; normalize_space(atom(X), " a \r\n b ")), [' 1', 'a b']).
no((atom_number(abc, _) ; atom_number(' 1', _))).
raises(number_codes(abc, _), type_error(number, abc)).
raises(atom_chars(_, [a, 1]), type_error(character, 1)).
raises(number_codes(_, "3x"), syntax_error(illegal_number)).
raises(atom_length(_, _), instantiation_error).
all(X, member(X, [0'\n, 0''', 0b101, 16'ff, 1_000, 1.0e3, 'a\x41\\
b', `ab`]), [10, 39, 5, 255, 1000, 1000.0, aAb, [97, 98]]).

% Writing
writes(writeq([- 1, -(1), -(-(1)), -(-1), - a, -(-a), 1 - (2 - 3), 1 - -1, -(a + b), -(2) ^ 2, -(2 ^ 2), (-2) ^ 2]), "[- 1,- 1,- - 1,- -1,-a,- -a,1-(2-3),1- -1,- (a+b),(- 2)^2,- 2^2,-2^2]").
writes(writeq([f(+), (-) + 1, -(-), \+ (a, b), \+ a, a = (\+ b), a mod b, (a, b) mod (c, d), f(x) is [a], 1 is 2]), "[f(+),(-)+1,- (-),\\+ (a,b),\\+a,a=(\\+b),a mod b,(a,b)mod(c,d),f(x)is[a],1 is 2]").
writes(writeq([(a :- b, c ; d -> e), f((a, b)), {a, b}, -({a}), - [1], 'a b'(x), [a|b], f(;), (a | b), a:b:c, +(1)]), "[(a:-b,c;d->e),f((a,b)),{a,b},- {a},-[1],'a b'(x),[a|b],f(;),(a|b),a:b:c,+1]").
writes(writeq(['', 'A', 'it''s', "a\"b", 'a\nb', '\e', [], {}, '.', ',', '|', '$VAR'(27), é]), "['','A','it\\'s',\"a\\\"b\",'a\\nb','\\x1B\\',[],{},'.',',','|',B1,é]").
writes(writeq([1.0e22, 1.0e-7, 1.0e15, 0.1, 123456.789, -0.0]), "[1.0e+22,1.0e-7,1.0e+15,0.1,123456.789,-0.0]").
writes(write(f('A b', "s", [a, 'B'])), "f(A b,s,[a,B])").
writes(write_canonical([1 + 2, 'A']), "[+(1,2),'A']").
writes(format("~a~t~6|~w~t~8+~q~n", [ab, f(x), 'A']), "ab    f(x)    'A'\n").
writes(format("~t~2f~8|~`*t~d~6+ ~D ~2d ~8r ~e ~s~c", [3.14159, 42, 1234567, 5, 64, 1.5, [104], 105]), "    3.14****42 1,234,567 0.05 100 1.500000e+00 hi").

% Lists and grammars
all(A-B, append(A, B, [1]), [[]-[1], [1]-[]]).
all(L-N, limit(2, length(L, N)), [[]-0, [_]-1]).
all(P, permutation([1, 2, 3], P), [[1, 2, 3], [1, 3, 2], [2, 1, 3], [2, 3, 1], [3, 1, 2], [3, 2, 1]]).
all(I-X, (nth1(I, [a, b], X) ; nth0(1, [a, b], X), I = 0 ; nth1(2, [a, b, c], X, I)), [1-a, 2-b, 0-b, [a, c]-b]).
all(L, (flatten([a, [b, [], [c]]], L) ; list_to_set([b, a, b], L) ; subtract([a, b], [a], L) ; union([a, b], [b, c], L)), [[a, b, c], [b, a], [b], [a, b, c]]).
all(S, (numlist(1, 4, L), foldl([X, A, B]>>(B is A + X), L, 0, S) ; max_list([1, 3, 2], S)), [10, 3]).
all(S, foldl([X, Y, Z, A, B]>>(B is A + X * Y * Z), [2], [3], [4], 1, S), [25]).
all(Ks, (numlist(1, 9, L), pairs_keys_values(Ps, L, L), list_to_assoc(Ps, M0), del_assoc(4, M0, _, M), assoc_to_keys(M, Ks)), [[1, 2, 3, 5, 6, 7, 8, 9]]).
all(S, (ord_union([a, c], [b], S) ; ord_subtract([a, b, c], [b], S) ; ord_intersection([a, b], [b, c], S)), [[a, b, c], [a, c], [b]]).
all(Ds-R, phrase(digits(Ds), `12a`, R), [[49, 50]-[97]]).
yes(phrase(greeting, `hi-42`)).
all(X-R, phrase(peek(X), [a], R), [a-[a]]).

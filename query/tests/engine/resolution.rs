//! SLDNF, the built-ins, and what happens at the limits.

use anset_query::Options;

use crate::{ask, assert_error, load, load_as, try_ask};

fn with_stack(megabytes: usize, program: &str) -> anset_query::Engine {
    load_as("test.pl", program, Options { stack_limit: megabytes << 20, ..Options::default() }).unwrap()
}

#[test]
fn the_built_ins_give_the_listed_results() {
    let mut engine = load(include_str!("builtins.pl"));
    assert_eq!(ask(&mut engine, "failure(F)"), [""; 0]);
    assert_eq!(ask(&mut engine, "aggregate_all(count, case(_, _, _, _), N), N > 90").len(), 1);
}

#[test]
fn answers_name_their_variables_and_constraints() {
    let equations = |goal| try_ask(&mut load(""), goal).unwrap().remove(0).equations;
    assert_eq!(equations("f(X,b)=f(g(Y),W), h(X,Y)=h(Z,W)"), ["X = g(b)", "Y = b", "W = b", "Z = g(b)"]);
    assert_eq!(equations("X = f(Y, _), Z = Y, _Hidden = 1, dif(Y, a)"), ["X = f(Y,_A)", "Z = Y", "dif(Y,a)"]);
}

#[test]
fn a_goal_is_a_body() {
    assert_eq!(ask(&mut load(""), "G = !, member(X, [1, 2]), G").len(), 2);
    assert_error(&mut load(""), "fail, 1", &["expected callable, found fail,1"]);
}

#[test]
fn a_tuple_in_an_added_fact_is_the_one_that_a_goal_writes() {
    let mut engine = load("");
    let tuple = anset_syntax::parse_symbol("(1,(a,b),-(2,3))", engine.symbols()).unwrap();
    engine.add_fact("p", &[tuple]).unwrap();
    assert_eq!(ask(&mut engine, "p((1, (a, b), -((2, 3))))").len(), 1);
}

#[test]
fn negation_waits_until_it_is_ground() {
    let mut engine =
        load("q(1). n(1). n(2).\np(X) :- not q(X), n(X).\nr(X) :- n(_),\n  not q(X).\ns :- not r(_).\nt :- r(_).");
    assert_eq!(ask(&mut engine, "p(X)"), ["p(2)"]);
    assert_eq!(ask(&mut engine, "not X = Y, X = 1, n(Y)"), ["not 1=2,1=1,n(2)"]);
    assert_eq!(ask(&mut engine, "\\+ q(X), n(X)"), [""; 0]);
    for goal in ["r(X)", "not t", "findall(X, r(X), _)", "aggregate_all(count, r(_), _)"] {
        assert_error(&mut engine, goal, &["4:3: floundering", "not q(A)"]);
    }
    assert_error(&mut engine, "s", &["5:6: floundering"]);
}

#[test]
fn a_cyclic_term_is_an_error_wherever_it_is_walked() {
    let mut engine = load(":- table t/1.\nt(_).");
    let uses =
        ["true", "X = Y", "X == Y", "X @< Y", "copy_term(X, _)", "assertz(p(X))", "write(X)", "ground(X)", "t(X)"];
    let lists = ["length(L, _)", "msort(L, _)", "atom_codes(_, L)", "findall(L, true, _)", "throw(L)"];
    for goal in uses.iter().chain(&lists) {
        assert_error(&mut engine, &format!("X = f(X), Y = f(Y), L = [a|L], {goal}"), &["cyclic"]);
    }
    for goal in ["(true, G)", "(G, true)", "(fail ; G)", "(true -> G)", "call(G)", "once(G)", "catch(G, a, true)"] {
        assert_error(&mut engine, &format!("G = {goal}, G"), &["cyclic"]);
    }
    assert_error(&mut engine, "X = 1 + X, _ is X", &["cyclic"]);
}

#[test]
fn the_occurs_check_covers_heads_and_bodies() {
    let program = "p(X, f(X)). q(X) :- X = [a|X]. r([X|X], X). :- dynamic s/2. s(X, g(X)).";
    let mut engine = load_as("test.pl", program, Options { occurs_check: true, ..Options::default() }).unwrap();
    for goal in ["X = f(X)", "p(Y, Y)", "q(_)", "r(Y, Y)", "s(Y, Y)"] {
        assert_eq!(ask(&mut engine, goal), [""; 0], "{goal}");
    }
    assert_eq!(ask(&mut engine, "p(a, Y)"), ["p(a,f(a))"]);
}

#[test]
fn a_program_replaces_the_library_without_breaking_it() {
    let mut engine = load("append(_, _, mine). select(a, b, c). succ(x, y). p(Y) :- succ(_, Y).");
    assert_eq!(ask(&mut engine, "append([], [], X), p(Y)"), ["append([],[],mine),p(y)"]);
    assert_eq!(ask(&mut engine, "permutation([1, 2], P), union([a], [b], U)").len(), 2);
}

#[test]
fn errors_name_the_place_and_the_cause() {
    let mut engine = load("parent(a, b).\np :- parnet(a, _).\nq(X) :-\n  X is 1 / 0.");
    assert_error(&mut engine, "p", &["2:1: unknown predicate parnet/2", "did you mean parent/2?"]);
    assert_error(&mut engine, "parent(a)", &["unknown predicate parent/1", "did you mean parent/2?"]);
    assert_error(&mut engine, "q(_)", &["3:1: evaluation error: division by zero"]);
    assert_error(&mut engine, "foo(", &["syntax error"]);
    for (program, expected) in
        [("a.\nb :- c d.", "2:8: syntax error"), ("a('b).", "1:3: syntax error"), ("a :- 1.", "callable")]
    {
        let message = load_as("test.pl", program, Options::default()).err().unwrap();
        assert!(message.contains(expected), "{message}");
    }
}

#[test]
fn directives_run_in_order_and_unknown_ones_warn() {
    let mut engine =
        load(":- initialization(assertz(seen(p))).\n:- mode(p(+)).\n:- op(200, xfy, to).\np(a to b to c).");
    assert!(engine.diagnostics[0].message.contains("unknown directive mode/1"));
    assert_eq!(ask(&mut engine, "seen(P), call(P, _ to X)"), ["seen(p),call(p,a to b to c)"]);
}

#[test]
fn a_deterministic_loop_needs_no_memory() {
    let program =
        "loop(0) :- !. loop(N) :- X = f(N, _), catch(step(X, M), _, true), loop(M). step(f(N, _), M) :- M is N - 1.
        up(I, N) :- I < N, J is I + 1, up(J, N). up(I, N) :- N =< I.
        :- dynamic c/1. c(0). count :- retract(c(N)), M is N + 1, assertz(c(M)), ( M < 200000 -> count ; true ).";
    assert_eq!(ask(&mut with_stack(1, program), "loop(2000000), up(0, 1000000), count").len(), 1);
}

#[test]
fn endless_recursion_names_its_predicate() {
    let mut engine = with_stack(8, "p :- q, p, q. q. r(X) :- r(s(X)). s :- s. s. :- dynamic t/0. t :- t, q.");
    for (goal, culprit) in [("p", "p/0"), ("r(0)", "r/1"), ("t", "t/0"), ("s", "s/0")] {
        assert_error(&mut engine, goal, &["resource error", culprit]);
    }
    assert_eq!(ask(&mut engine, "catch(p, error(resource_error(_), _), true)").len(), 1);
    assert_error(&mut engine, "findall(X, repeat, _)", &["resource error"]);
}

#[test]
fn long_lists_and_deep_terms_work_everywhere() {
    let mut engine = load(
        "size([], 0). size([_|T], N) :- size(T, M), N is M + 1. deep(0, z) :- !. deep(N, s(T)+1) :- M is N - 1, deep(M, T).",
    );
    let goals = [
        "numlist(1, 1000000, L), size(L, _), reverse(L, R), msort(R, L), findall(X, member(X, L), L), assertz(k(L)), k(L)",
        "deep(200000, T), copy_term(T, C), T == C, compare(=, T, C), term_to_atom(T, A), term_to_atom(B, A), B = T",
        "numlist(1, 200000, L), foldl([X, S, S+X]>>true, [1], 0, _), atomic_list_concat(L, +, A), term_to_atom(E, A), _ is E",
    ];
    for goal in goals {
        assert_eq!(ask(&mut engine, &format!("\\+ \\+ ({goal})")).len(), 1, "{goal}");
    }
    let long = format!("p :- {}. l([{}]).", ["true"; 50_000].join(","), ["a"; 200_000].join(","));
    assert_eq!(ask(&mut load(&long), "p, \\+ \\+ (l(L), length(L, 200000))").len(), 1);
}

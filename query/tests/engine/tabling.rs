//! Tabling. Its agreement with `--semantics well-founded` on random programs is tested with the commands.

use crate::{ask, ask_sorted, assert_error, load};

#[test]
fn every_form_of_recursion_ends_on_a_cycle() {
    for rule in ["p(X,Y), e(Y,Z)", "e(X,Y), p(Y,Z)", "p(X,Y), p(Y,Z)", "via(X,Z)"] {
        let program = format!(
            ":- table p/2. p(X,Z) :- {rule}. p(X,Y) :- e(X,Y). via(X,Z) :- call((p(X,Y), e(Y,Z))). e(1,2). e(2,3). e(3,1). e(3,4)."
        );
        let mut engine = load(&program);
        assert_eq!(ask_sorted(&mut engine, "p(2,Y)"), ["p(2,1)", "p(2,2)", "p(2,3)", "p(2,4)"], "{rule}");
        assert_eq!(ask(&mut engine, "p(X,Y)").len(), 12, "{rule}");
    }
}

#[test]
fn negation_gives_the_well_founded_answer() {
    for negation in ["not", "tnot", "\\+"] {
        let mut engine =
            load(&format!(":- table w/1. w(X) :- m(X,Y), {negation} w(Y). m(a,b). m(b,a). m(c,a). m(c,d). m(e,c)."));
        assert_eq!(ask_sorted(&mut engine, "w(X)"), ["w(a)?", "w(b)?", "w(c)"]);
        assert_eq!(ask(&mut engine, "not w(a)"), ["not w(a)?"]);
    }
    // The positive loop is unfounded only once `r` is known, and `helper` has no table of its own.
    let mut engine = load(
        ":- table p/0, q/0, r/0. p :- q. q :- p. p :- not r. r :- not helper. r :- not s. helper :- p. s :- fail.",
    );
    assert_eq!(ask(&mut engine, "p ; r"), ["p;r"]);
}

#[test]
fn answers_may_hold_variables_and_callers_constraints() {
    let mut engine = load(":- table p/1. p(f(_)). p(X) :- p(X). p(a). p(f(_)).");
    assert_eq!(ask(&mut engine, "dif(X, a), p(X)").len(), 1);
    assert_eq!(ask_sorted(&mut engine, "p(X)"), ["p(a)", "p(f(A))"]);
}

#[test]
fn an_exception_leaves_no_half_filled_table() {
    let mut engine = load(
        ":- table p/1. :- dynamic armed/0. armed. p(0). p(Y) :- p(X), X < 3, (X =:= 1, retract(armed) -> throw(x) ; true), Y is X + 1.",
    );
    assert_eq!(ask(&mut engine, "catch(p(_), x, true)").len(), 1);
    assert_eq!(ask(&mut engine, "p(X)").len(), 4);
}

#[test]
fn collecting_from_an_incomplete_table_is_refused() {
    let mut engine =
        load(":- table p/1, q/1. p(0). p(N) :- findall(X, p(X), L), length(L, N). q(1). r(L) :- findall(X, q(X), L).");
    assert_error(&mut engine, "p(N)", &["p/1", "own tabled recursion"]);
    assert_eq!(ask(&mut engine, "r(L)"), ["r([1])"]);
    let mut engine = load(":- table p/1. p(0). p(N) :- aggregate_all(count, p(_), N).");
    assert_error(&mut engine, "p(N)", &["p/1", "own tabled recursion"]);
}

#[test]
fn a_long_chain_of_tables_needs_no_native_stack() {
    let mut engine = load(":- table even/1. even(0). even(N) :- N > 0, M is N - 1, not even(M).");
    assert_eq!(ask(&mut engine, "even(100000), abolish_all_tables, not even(7)").len(), 1);
}

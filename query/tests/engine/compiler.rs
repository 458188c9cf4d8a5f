//! Compiled clauses must answer as the same clauses do when they are kept as terms and interpreted.

use anset_query::Options;
use proptest::prelude::*;

use crate::{ask, load_as, seeded};

fn term() -> impl Strategy<Value = String> {
    let leaf = prop::sample::select(&["A", "B", "C", "D", "E", "A", "B", "C", "_", "1", "2", "a", "[]", "1.5"][..]);
    leaf.prop_map(String::from).prop_recursive(2, 4, 2, |inner| {
        (0..3, inner.clone(), inner).prop_map(|(shape, left, right)| match shape {
            0 => format!("f({left},{right})"),
            1 => format!("[{left}|{right}]"),
            _ => format!("g({left})"),
        })
    })
}

/// It may call `p0/3` and so on, below `level`.
fn goal(level: usize) -> impl Strategy<Value = String> {
    let simple = (0..16, term(), term(), term(), 0..3_usize).prop_map(move |(shape, x, y, z, callee)| match shape {
        0..4 if level > 0 => format!("p{}({x},{y},{z})", callee % level),
        0..6 => format!("{x} = {y}"),
        6 => format!("member({x},[{y},{z}])"),
        7 => "!".into(),
        8 => format!("{x} \\== {y}"),
        9 => format!("nonvar({x})"),
        10 => format!("dif({x},{y})"),
        11 => format!("(integer(A), integer(B), A =< B -> {x} is A * 2 - B + 1 ; true)"),
        12 => format!("freeze(C, {x} = {y})"),
        13 => "churn".into(),
        14 => format!("((var(D) ; integer(D)) -> arg(D, h({x},{y}), {z}) ; true)"),
        _ => "true".into(),
    });
    simple.prop_recursive(3, 10, 3, |inner| {
        (0..10, inner.clone(), inner.clone(), inner).prop_map(|(shape, a, b, c)| match shape {
            0 => format!("({a} ; {b})"),
            1 => format!("({a} -> {b} ; {c})"),
            2 => format!("({a} *-> {b} ; {c})"),
            3 => format!("(\\+ {a}, {b})"),
            4 => format!("(findall(A-B, {a}, E), {b})"),
            5 => format!("(catch({a}, ball, {b}), {c})"),
            _ => format!("({a}, {b}, {c})"),
        })
    })
}

fn predicate(level: usize) -> impl Strategy<Value = String> {
    let clause = (term(), term(), term(), goal(level))
        .prop_map(move |(x, y, z, body)| format!("p{level}({x},{y},{z}) :- {body}.\n"));
    prop::collection::vec(clause, 1..4).prop_map(|clauses| clauses.concat())
}

/// `churn` makes garbage, which the small stack turns into collections. A cyclic term ends the answers.
const SUPPORT: &str = "churn :- length(_, 3000), wait. wait.
    answer(T) :- catch((limit(30, (member(T, [t(_,_,_), t(1,2,_), t([_|_],_,a)]), T = t(X,Y,Z), p2(X,Y,Z))), copy_term(T, _)), _, T = error).
    plain(P) :- answer(T), copy_term_nat(T, P).\n";

proptest! {
    #![proptest_config(seeded(600))]

    #[test]
    fn compiling_changes_no_answer(program in [predicate(0).boxed(), predicate(1).boxed(), predicate(2).boxed()], occurs_check: bool) {
        let [compiled, interpreted] = ["", ":- dynamic p0/3, p1/3, p2/3.\n"].map(|declaration| {
            let options = Options { occurs_check, stack_limit: 120_000, ..Options::default() };
            ask(&mut load_as("test.pl", &format!("{declaration}{SUPPORT}{}", program.concat()), options).unwrap(), "plain(P)")
        });
        // Where a cyclic term is noticed depends on the order of unification.
        if !compiled.iter().chain(&interpreted).any(|answer| answer == "plain(error)") {
            prop_assert_eq!(compiled, interpreted);
        }
    }
}

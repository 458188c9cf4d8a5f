//! Each rewriting keeps the answer sets: a program is ground with it and without it.

use anset_grounder::Options;
use proptest::prelude::*;
use proptest::sample::select;

use crate::run::answers_with;

const PRELUDE: &str = "d(1..3). e(1,2;2,3;3,3). {c(1..3)}. {b(1,2;2,1;3,1)}.";

fn variable() -> impl Strategy<Value = &'static str> {
    select(&["X", "Y", "Z", "W"][..])
}

fn goal() -> impl Strategy<Value = String> {
    let shapes = [
        "e(A,B)",
        "b(A,B)",
        "b(A,B)",
        "c(A)",
        "c(A+1)",
        "p(A)",
        "q(A)",
        "not c(A)",
        "not p(A)",
        "not q(A)",
        "not not q(A)",
        "not b(A,_)",
        "A < B",
        "A != B",
        "A = B+1",
        "A+B = 4",
        "(A,1) < (B,2)",
        "#count{V : b(V,A)} < B",
        "c(V) : e(V,A)",
    ];
    (select(shapes.to_vec()), variable(), variable()).prop_map(|(shape, a, b)| shape.replace('A', a).replace('B', b))
}

/// A safe rule: each of its variables is also in `d`.
fn rule() -> impl Strategy<Value = String> {
    let head = select(&["p(X)", "q(X)", "q(Y)", "r", "r(X,Z)", "{q(X)}", "p(X); q(Y)", "1 {p(V) : e(V,X)} 1", ""][..]);
    (head, prop::collection::vec(goal(), 1..5)).prop_map(|(head, mut goals)| {
        let text = format!("{head}{}", goals.concat());
        goals.extend(
            ["X", "Y", "Z", "W"].into_iter().filter(|name| text.contains(name)).map(|name| format!("d({name})")),
        );
        format!("{head} :- {}.", goals.join("; "))
    })
}

fn program() -> impl Strategy<Value = String> {
    prop::collection::vec(rule(), 1..5).prop_map(|rules| format!("{PRELUDE}\n{}", rules.join("\n")))
}

proptest! {
    /// Tracing makes a ground rule of every match, so it neither splits rules nor skips repeated bodies.
    #[test]
    fn projection_and_decomposition(text in program()) {
        let plain = answers_with(&text, Options { trace: true, ..Options::default() });
        prop_assert_eq!(&answers_with(&text, Options::default()), &plain);
        prop_assert_eq!(&answers_with(&text, Options { split_always: true, ..Options::default() }), &plain);
    }

    /// With loops kept, no rule waits for its recursive atoms or is turned into a constraint or a choice.
    #[test]
    fn semi_naive_evaluation_and_self_negation(text in program()) {
        let literal = answers_with(&text, Options { keep_loops: true, ..Options::default() });
        prop_assert_eq!(answers_with(&text, Options::default()), literal);
    }
}

//! Joins that are large enough for threads and for the scout, and heads that are added without being looked for.

use anset_grounder::Options;

use crate::run::{Run, check};

#[test]
fn threads_make_the_same_program() {
    let programs = [
        // Repeated facts, constraints, and new terms.
        "v(1..300). e(X,(X*7+K)\\300+1) :- v(X), K = 1..4. t(X,Y) :- e(X,Y). t(X,Z) :- t(X,Y), e(Y,Z).
         {c(X)} :- v(X). :- c(X), c(Y), t(X,Y), (X+Y)\\3 = 0. w(f(X,Y)) :- c(X), v(Y), not c(Y).",
        // An outer loop of one row, and one whose last rows are far larger than its first.
        "one(1). v(1..300). p(A,X,Y) :- one(A), v(X), v(Y), X != Y. q(X,Y) :- v(X), Y = 1..(X/298)*100000.",
        // Recursion through a relation that is read twice, and through one whose rows lead to new terms or to much more.
        "v(1..150). t(X,X+1) :- v(X). t(X,Z) :- t(X,Y), t(Y,Z).",
        "r(1..9000,0). r(X,f(X)) :- r(X,0), X\\3000 = 0. r(X+10000,Y) :- r(X,0), X < 9001, Y = 0..(X/8998)*200000.",
        // Loops that end at their first match, and atoms that turn into facts on the way.
        "v(1..400). some(X) :- v(X), v(Y), X+Y > 700. {s(1..400)}. s(X+Y) :- v(X), v(Y), X < Y, X > 100.
         r(X) :- v(X), v(Y), s(Y), not r(Y), X < Y.",
        // Integers beyond a handle, undefined operations, and negation in constraints.
        "v(0..300). {c(X)} :- v(X), X > 9. b(X*Y*100000) :- v(X), v(Y). d(X/Y) :- v(X), v(Y).
         :- v(X), v(Y), not c(X), not not c(Y), X > Y.",
    ];
    for text in programs {
        let ground = |threads| {
            let mut run = Run::new(text, Options { threads, ..Options::default() });
            format!("{:?} {:?}", run.base(), run.diagnostics)
        };
        let alone = ground(1);
        assert!(alone == ground(2) && alone == ground(5), "{text}");
    }
}

#[test]
fn scattered_look_ups_in_large_relations_miss_nothing() {
    // 7919 and 80,021 are coprime, so `next` is a permutation.
    check(&[(
        "next(X,X*7919\\80021) :- X = 0..80020. twice(X,Z) :- next(X,Y), next(Y,Z).
         wrapped(f(X)) :- next(_,X), X\\10 != 0. bare(X) :- next(_,X), not wrapped(f(X)).
         #show. #show N : N = #count{X,Z : twice(X,Z)}. #show N : N = #count{X : bare(X)}.",
        "{80021 8003}",
    )]);
}

#[test]
fn a_head_that_several_matches_share_is_one_atom() {
    let heads = [
        ("h(X+Y) :- d(X), d(Y).", 5),
        ("h(X*X) :- e(X).", 2),
        ("h(X/2) :- d(X).", 2),
        ("h(Y) :- e(X), Y = |X|.", 2),
        ("h(Y) :- d(X), Y = X..3.", 3),
        ("h(X) :- d(X), e(Y), X > Y.", 3),
        ("h(Y) :- d(X), e(Y), X > Y.", 3),
        ("h(0*X) :- d(X).", 1),
        ("h(X+1) :- d(X). h(X) :- d(X).", 4),
        ("h(2). h(X) :- d(X).", 3),
        ("h(f(X,X+Y)) :- d(X), e(Y).", 9),
    ];
    for (rule, atoms) in heads {
        let program = Run::new(&format!("d(1..3). e(-1..1). {rule} #show h/1."), Options::default()).base();
        let rows = program.output.tables.iter().filter(|table| table.shown).map(|table| table.literals.len());
        assert_eq!(rows.sum::<usize>(), atoms, "{rule}");
    }
}

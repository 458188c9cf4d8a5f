//! Abduction, against trying every set of hypotheses.

use anset_query::Options;
use proptest::prelude::*;

use crate::{load_as, message, seeded};

fn explain(name: &str, program: &str, goal: &str) -> Result<Vec<String>, String> {
    let mut engine = load_as(name, program, Options::default())?;
    let mut explanations = engine.abduce(goal).map_err(|_| message(&engine))?;
    let mut found: Vec<_> =
        std::iter::from_fn(|| explanations.next_explanation().unwrap()).map(|atoms| atoms.join(" ")).collect();
    found.sort();
    Ok(found)
}

#[test]
fn a_constraint_may_call_for_more_hypotheses() {
    let program = "abducible_predicate(on). abducible_predicate(fuse). lit(L) :- on(L). :- on(L), not fuse(L+1).";
    assert_eq!(explain("test.lp", program, "lit(1)").unwrap(), ["fuse(2) on(1)"]);
}

#[test]
fn an_abducible_with_variables_is_bound_by_what_follows_or_by_the_programs_terms() {
    let program = "abducible_predicate(leak/1). pipe(a). pipe(b). wet :- leak(P), pipe(P). high :- leak(N), between(7, 8, N). any :- leak(_).";
    assert_eq!(explain("test.pl", program, "wet").unwrap(), ["leak(a)", "leak(b)"]);
    assert_eq!(explain("test.pl", program, "high").unwrap(), ["leak(7)", "leak(8)"]);
    assert_eq!(explain("test.pl", program, "any").unwrap(), ["leak(7)", "leak(8)", "leak(a)", "leak(b)"]);
}

#[test]
fn recursion_through_a_cycle_ends() {
    let program = "abducible_predicate(up). e(1,2). e(2,1). e(2,3). e(1,3). r(1). r(Y) :- r(X), e(X,Y), up(X,Y).";
    assert_eq!(explain("test.pl", program, "r(3)").unwrap(), ["up(1,2) up(2,3)", "up(1,3)"]);
}

#[test]
fn a_hypothesis_behind_a_cut_is_refused() {
    let message = explain("test.pl", "abducible_predicate(a). p :- a, !.", "p").unwrap_err();
    assert!(message.contains("abducible a/0"), "{message}");
}

const HYPOTHESES: usize = 4;
const ATOMS: usize = 8;

/// Each literal is a sign and an atom. The hypotheses come first, and a rule's body has only atoms below its head.
type Body = Vec<(bool, usize)>;

fn body(below: usize) -> impl Strategy<Value = Body> {
    prop::collection::vec((prop::bool::weighted(0.7), 0..below), 1..4)
}

fn rules() -> impl Strategy<Value = Vec<Vec<Body>>> {
    (HYPOTHESES..ATOMS).map(|head| prop::collection::vec(body(head), 1..4)).collect::<Vec<_>>()
}

fn is_explanation(set: usize, rules: &[Vec<Body>], constraints: &[Body]) -> bool {
    let holds = |body: &Body, values: &[bool]| body.iter().all(|&(sign, atom)| values[atom] == sign);
    let mut values: Vec<_> = (0..HYPOTHESES).map(|atom| set >> atom & 1 == 1).collect();
    rules.iter().for_each(|bodies| values.push(bodies.iter().any(|body| holds(body, &values))));
    values[ATOMS - 1] && !constraints.iter().any(|body| holds(body, &values))
}

proptest! {
    #![proptest_config(seeded(300))]

    #[test]
    fn the_explanations_are_the_minimal_sets(rules in rules(), constraints in prop::collection::vec(body(ATOMS), 0..3)) {
        let rule = |head: &str, body: &Body| {
            let literals: Vec<_> = body.iter().map(|&(sign, atom)| format!("{}a{atom}", if sign { "" } else { "not " })).collect();
            format!("{head} :- {}.\n", literals.join(", "))
        };
        let mut program: String = (0..HYPOTHESES).map(|atom| format!("abducible_predicate(a{atom}).\n")).collect();
        for (head, bodies) in (HYPOTHESES..).zip(&rules) {
            program.extend(bodies.iter().map(|body| rule(&format!("a{head}"), body)));
        }
        program.extend(constraints.iter().map(|body| rule("false", body)));

        let sets: Vec<_> = (0..1 << HYPOTHESES).filter(|&set| is_explanation(set, &rules, &constraints)).collect();
        let minimal = sets.iter().filter(|&&set| !sets.iter().any(|&other| other != set && other & set == other));
        let names = |set: &usize| (0..HYPOTHESES).filter(|atom| set >> atom & 1 == 1).map(|atom| format!("a{atom}")).collect::<Vec<_>>().join(" ");
        let mut expected: Vec<_> = minimal.map(names).collect();
        expected.sort();
        prop_assert_eq!(explain("test.pl", &program, &format!("a{}", ATOMS - 1)).unwrap(), expected, "{}", program);
    }
}

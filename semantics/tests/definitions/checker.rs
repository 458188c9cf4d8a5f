//! The reduct test, and the reasons that it gives.

use std::sync::Arc;

use anset_ir::{Atom, Program};
use anset_semantics::{Checker, Interpretation, Refusal};
use anset_terms::Symbols;
use proptest::prelude::*;

use crate::brute_force::{all_sets, answer_sets, body_holds, holds, mask, models_reduct};
use crate::random;

proptest! {
    #![proptest_config(random::config())]

    #[test]
    fn it_accepts_exactly_the_answer_sets_and_its_reasons_are_true(random in random::program()) {
        let program = random.build(&mut Symbols::new());
        let (checker, expected) = (Checker::new(&program), answer_sets(&program));
        for set in all_sets(&program) {
            let model = Interpretation::from_fn(program.atom_count, |atom| holds(set, atom.positive()));
            let verdict = checker.check(&model, &Arc::default());
            prop_assert_eq!(verdict.is_ok(), expected.contains(&set));
            match verdict {
                Ok(()) => {}
                Err(Refusal::Violated(id)) => {
                    let rule = checker.rules().get(id);
                    prop_assert!(body_holds(&program, rule.body, set, set) && mask(rule.head) & set == 0);
                }
                Err(Refusal::Unfounded(sets)) => {
                    prop_assert!(!sets.is_empty());
                    for atoms in sets.iter().map(|atoms| mask(atoms)) {
                        prop_assert!(atoms != 0 && atoms & !set == 0 && models_reduct(&program, set & !atoms, set));
                    }
                }
                Err(Refusal::Cycle(edges)) => {
                    prop_assert!(!edges.is_empty() && edges.iter().all(|edge| holds(set, edge.condition)));
                    prop_assert!(edges.iter().zip(edges.iter().cycle().skip(1)).all(|(edge, next)| edge.to == next.from));
                }
                Err(Refusal::Stopped) => prop_assert!(false),
            }
        }
    }
}

#[test]
fn a_long_loop_is_blamed_and_not_what_follows_from_it() {
    let length = 200_000;
    let mut program = Program { atom_count: length + 1, ..Program::default() };
    for number in 1..=length + 1 {
        program.rules.normal(Atom::new(number), &[Atom::new(number % length + 1).positive()]);
    }
    let verdict = Checker::new(&program).check(&Interpretation::from_fn(length + 1, |_| true), &Arc::default());
    assert_eq!(verdict, Err(Refusal::Unfounded(vec![(1..=length).map(Atom::new).collect()])));
}

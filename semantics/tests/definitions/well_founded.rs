//! The well-founded model against the alternating fixpoint.

use std::sync::atomic::AtomicBool;

use anset_ir::{Atom, External, HeadKind, Program};
use anset_semantics::{Truth, well_founded};
use anset_terms::Symbols;
use proptest::prelude::*;

use crate::brute_force::{Set, answer_sets, body_holds, externals, mask, set_of};
use crate::random;

/// The least model of the reduct with respect to `assumed`, with every choice taken or with none.
fn consequences(program: &Program, assumed: Set, choosing: bool) -> Set {
    let mut set = externals(program, External::True) | if choosing { externals(program, External::Free) } else { 0 };
    for _ in 0..=program.atom_count {
        for rule in program.rules.iter().filter(|rule| choosing || rule.kind == HeadKind::Disjunction) {
            set |= if body_holds(program, rule.body, set, assumed) { mask(rule.head) } else { 0 };
        }
    }
    set
}

proptest! {
    #![proptest_config(random::config())]

    #[test]
    fn it_is_the_alternating_fixpoint_and_bounds_every_answer_set(random in random::program()) {
        let program = random::Random { edges: vec![], ..random }.without_disjunctions().build(&mut Symbols::new());
        let (mut certain, mut possible) = (0, 0);
        for _ in 0..=program.atom_count {
            possible = consequences(&program, certain, true);
            certain = consequences(&program, possible, false);
        }
        let model = well_founded(&program, &AtomicBool::new(false)).unwrap();
        prop_assert_eq!(set_of(&program, |it| model.value(it) == Truth::True), certain);
        prop_assert_eq!(set_of(&program, |it| model.value(it) != Truth::False), possible);
        for set in answer_sets(&program) {
            prop_assert!(certain & !set == 0 && set & !possible == 0 && model.violated_constraint().is_none());
        }
    }
}

/// Each link is a loop that falls only after the one before it, so there are as many rounds as links.
#[test]
fn a_million_atoms_in_a_chain_of_loops() {
    let mut program = Program::default();
    let mut previous: Option<Atom> = None;
    for _ in 0..333_334 {
        let [first, second, fallen] = [(); 3].map(|()| program.new_atom());
        program.rules.normal(first, &[second.positive()]);
        program.rules.normal(second, &[first.positive()]);
        program.rules.normal(fallen, &[first.negative()]);
        if let Some(previous) = previous.replace(fallen) {
            program.rules.normal(first, &[previous.negative()]);
        }
    }
    let model = well_founded(&program, &AtomicBool::new(false)).unwrap();
    let expected = |atom: Atom| if atom.number().is_multiple_of(3) { Truth::True } else { Truth::False };
    assert!(program.atoms().all(|atom| model.value(atom.positive()) == expected(atom)));
}

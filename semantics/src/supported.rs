//! Supported models, by way of stable ones.
//!
//! `not not a` has the truth value of `a`, but needs no derivation. Putting it for every body atom that lies on a loop
//! leaves the completion as it is and makes the program tight, so its answer sets are the supported models.

use anset_ir::{Body, Literal, Program, Rules, Weighted};

use crate::Loops;

/// Rewrites a program so that its answer sets are the supported models that it had. It gains hidden atoms.
pub fn allow_self_support(program: &mut Program) {
    let loops = Loops::new(program);
    if loops.all().is_empty() {
        return;
    }
    let mut rules = Rules::default();
    let mut doubly_negated: Vec<Option<Literal>> = vec![None; program.atom_slots()];
    for &atom in loops.all().iter().flatten() {
        let absent = program.new_atom();
        rules.normal(absent, &[atom.negative()]);
        doubly_negated[atom.index()] = Some(absent.negative());
    }
    let loosen = |it: Literal| doubly_negated[it.atom().index()].filter(|_| !it.is_negative()).unwrap_or(it);
    let (mut sets, mut conjunction) = (vec![None; program.rules.set_count()], Vec::new());
    for rule in program.rules.iter() {
        let body = match rule.body {
            Body::All(literals) => {
                conjunction.clear();
                conjunction.extend(literals.iter().map(|&literal| loosen(literal)));
                Body::All(&conjunction)
            }
            Body::AtLeast { bound, set } => {
                let members = program.rules.set(set).iter().map(|&it| Weighted { literal: loosen(it.literal), ..it });
                Body::AtLeast { bound, set: *sets[set.index()].get_or_insert_with(|| rules.add_set(members)) }
            }
        };
        rules.push(rule.kind, rule.head, body);
    }
    program.rules = rules;
}

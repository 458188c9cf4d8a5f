//! The definitions once more, by trying every set of atoms. A set is a bit mask, with atom 1 in bit 1.

use std::collections::BTreeSet;

use anset_ir::{Atom, Body, External, HeadKind, Literal, Program, Rule};

pub type Set = u32;

pub fn holds(set: Set, literal: Literal) -> bool {
    ((set | 1) >> literal.atom().index() & 1 == 1) != literal.is_negative()
}

pub fn set_of(program: &Program, holds: impl Fn(Literal) -> bool) -> Set {
    program.atoms().filter(|atom| holds(atom.positive())).map(|atom| 1 << atom.index()).sum()
}

pub fn all_sets(program: &Program) -> impl Iterator<Item = Set> + use<> {
    (0..1 << program.atom_count).map(|set| set << 1)
}

/// Positive literals are read in `here` and negative ones in `there`.
pub fn body_holds(program: &Program, body: Body, here: Set, there: Set) -> bool {
    let holds = |literal: Literal| holds(if literal.is_negative() { there } else { here }, literal);
    match body {
        Body::All(literals) => literals.iter().all(|&literal| holds(literal)),
        Body::AtLeast { bound, set } => {
            program.rules.set(set).iter().filter(|it| holds(it.literal)).map(|it| it.weight).sum::<i64>() >= bound
        }
    }
}

pub fn mask(atoms: &[Atom]) -> Set {
    atoms.iter().fold(0, |set, atom| set | 1 << atom.index())
}

/// The atoms that are external with this value.
pub fn externals(program: &Program, value: External) -> Set {
    let defined = program.rules.iter().fold(0, |set, rule| set | mask(rule.head));
    let last = |atom| program.externals.iter().rfind(|entry| entry.0 == atom).map(|entry| entry.1);
    set_of(program, |literal| last(literal.atom()) == Some(value)) & !defined
}

/// Whether `here` is a model of the reduct with respect to `there`.
pub fn models_reduct(program: &Program, here: Set, there: Set) -> bool {
    let head_holds = |rule: Rule| match rule.kind {
        HeadKind::Disjunction => mask(rule.head) & here != 0,
        HeadKind::Choice => mask(rule.head) & there & !here == 0,
    };
    let given = externals(program, External::True) | externals(program, External::Free) & there;
    given & !here == 0
        && program.rules.iter().all(|rule| head_holds(rule) || !body_holds(program, rule.body, here, there))
}

fn is_admitted(program: &Program, set: Set) -> bool {
    let mut edges: Vec<_> = program.edges.iter().filter(|edge| holds(set, edge.condition)).collect();
    while let Some(dead_end) = edges.iter().position(|edge| edges.iter().all(|next| next.from != edge.to)) {
        edges.remove(dead_end);
    }
    edges.is_empty() && program.assumptions.iter().all(|&it| holds(set, it)) && models_reduct(program, set, set)
}

pub fn answer_sets(program: &Program) -> BTreeSet<Set> {
    let is_minimal =
        |set: Set| all_sets(program).all(|less| less == set || less & !set != 0 || !models_reduct(program, less, set));
    all_sets(program).filter(|&set| is_admitted(program, set) && is_minimal(set)).collect()
}

pub fn supported_models(program: &Program) -> BTreeSet<Set> {
    let supported = |set: Set| {
        let applied = program.rules.iter().filter(|rule| body_holds(program, rule.body, set, set));
        let heads = applied.filter(|rule| rule.kind == HeadKind::Choice || (mask(rule.head) & set).count_ones() == 1);
        heads.fold(externals(program, External::True) | externals(program, External::Free), |all, it| {
            all | mask(it.head)
        })
    };
    all_sets(program).filter(|&set| is_admitted(program, set) && set & !supported(set) == 0).collect()
}

pub fn costs(program: &Program, set: Set) -> Vec<i64> {
    let priorities: BTreeSet<i64> = program.costs.iter().map(|cost| cost.priority).collect();
    let incurred = |priority| program.costs.iter().filter(move |it| it.priority == priority && holds(set, it.literal));
    priorities.into_iter().rev().map(|priority| incurred(priority).map(|cost| cost.weight).sum()).collect()
}

//! Whether the reduct of a disjunctive program has a smaller model. That is NP-complete, so it goes to a SAT solver.

use std::sync::Arc;
use std::sync::atomic::AtomicBool;

use anset_ir::{Atom, HeadKind, Literal};
use rustc_hash::FxHashSet;
use varisat::Lit;

use crate::reduct::has_several;
use crate::sat::{Circuit, Oracle};
use crate::theory::{Theory, Threshold};
use crate::{Interpretation, Refusal};

/// Some of the sorted `candidates` that can be taken out of `model` so that a model of the reduct remains, or none.
///
/// The candidates are the true atoms that normal rules and choices do not derive. `applies` tells whether a body
/// holds in the model.
pub(crate) fn unfounded_subset(
    theory: &Theory,
    model: &Interpretation,
    candidates: Vec<Atom>,
    applies: &impl Fn(&Threshold) -> bool,
    stop: &Arc<AtomicBool>,
) -> Result<Vec<Atom>, Refusal> {
    let mut seen = FxHashSet::default();
    let definitions = candidates.iter().flat_map(|&atom| theory.definitions(atom));
    let rules = definitions.filter(|threshold| applies(threshold) && seen.insert(threshold.rule));
    let rules: Vec<_> = rules.map(|threshold| theory.rules.get(threshold.rule)).collect();
    let mut disjunctions = rules.iter().filter(|rule| rule.kind == HeadKind::Disjunction);
    if !disjunctions.any(|rule| has_several(rule.head.iter().copied().filter(|&atom| model.contains(atom)))) {
        return Ok(candidates);
    }

    let mut circuit = Circuit::new(candidates.len());
    let truth = circuit.constant(true);
    let remains = |literal: Literal| -> Lit {
        match candidates.binary_search(&literal.atom()) {
            Ok(index) if !literal.is_negative() => Circuit::input(index),
            _ => truth ^ !model.holds(literal),
        }
    };
    for rule in rules {
        let body = circuit.body(&theory.rules, rule.body, remains);
        let true_head = rule.head.iter().filter(|&&atom| model.contains(atom)).map(|atom| remains(atom.positive()));
        match rule.kind {
            HeadKind::Disjunction => circuit.require(true_head.chain([!body])),
            HeadKind::Choice => true_head.for_each(|atom| circuit.require([atom, !body])),
        }
    }
    circuit.require((0..candidates.len()).map(|index| !Circuit::input(index)));

    let mut oracle = Oracle::new(stop.clone());
    Ok(match oracle.solve(&mut circuit, &[]).map_err(|_| Refusal::Stopped)? {
        Some(smaller) => candidates.iter().zip(smaller).filter(|&(_, stays)| !stays).map(|(&atom, _)| atom).collect(),
        None => Vec::new(),
    })
}

//! The definition of an answer set: a model of the program that is a minimal model of its own reduct.
//!
//! The reduct with respect to a set fixes every `not` literal at its value in that set, and turns a choice into one
//! normal rule for each chosen atom (Gelfond and Lifschitz, 1988 and 1991; Simons, Niemelä and Soininen, 2002).

use std::sync::Arc;
use std::sync::atomic::AtomicBool;

use anset_ir::formats::AtomNames;
use anset_ir::{Atom, Edge, HeadKind, Program, RuleId, Rules};
use petgraph::algo::kosaraju_scc;
use petgraph::graph::DiGraph;

use crate::loops::Dependencies;
use crate::theory::{Theory, Threshold};
use crate::{Interpretation, minimality};

/// Why a set of atoms is not accepted as an answer set.
#[derive(Clone, PartialEq, Eq, Debug)]
pub enum Refusal {
    /// The body of this rule among [`Checker::rules`] holds, and its head does not.
    Violated(RuleId),
    /// Each of these sets is true, and can be derived at most from itself. None is empty.
    Unfounded(Vec<Vec<Atom>>),
    /// These edges are present and form a cycle.
    Cycle(Vec<Edge>),
    /// The stop flag was raised before there was a verdict.
    Stopped,
}

impl Refusal {
    pub fn describe(&self, checker: &Checker, names: &AtomNames) -> String {
        match self {
            Self::Violated(rule) => {
                let mut text = "this rule is violated: ".to_owned();
                names.write_rule(checker.rules().get(*rule), checker.rules(), &mut text);
                text
            }
            Self::Unfounded(sets) => {
                let atoms: Vec<_> = sets.iter().flatten().map(|atom| names.literal(atom.positive())).collect();
                format!("these atoms are unfounded: {}", abridged(&atoms))
            }
            Self::Cycle(edges) => {
                let conditions: Vec<_> = edges.iter().map(|edge| names.literal(edge.condition)).collect();
                format!("the #edge statements form a cycle, given {}", abridged(&conditions))
            }
            Self::Stopped => "the check was stopped".to_owned(),
        }
    }
}

fn abridged(items: &[String]) -> String {
    const LISTED: usize = 20;
    match items.split_at_checked(LISTED) {
        Some((listed, rest @ [_, ..])) => format!("{} and {} more", listed.join(", "), rest.len()),
        _ => items.join(", "),
    }
}

/// Tests sets of atoms against one program. A test takes linear time, unless a disjunction lies on a loop.
pub struct Checker {
    pub(crate) theory: Theory,
    edges: Vec<Edge>,
}

impl Checker {
    pub fn new(program: &Program) -> Self {
        Self { theory: Theory::new(program), edges: program.edges.clone() }
    }

    /// The program's rules under their own ids, followed by those that stand for its externals and assumptions.
    pub fn rules(&self) -> &Rules {
        &self.theory.rules
    }

    /// The atoms of an answer set in an order in which each follows from those before it. Atoms that only a
    /// disjunction on a loop accounts for are left out.
    pub fn derivation_order(&self, model: &Interpretation) -> Vec<Atom> {
        let mut order = Vec::new();
        least_model(&self.theory, model, |atom| order.push(atom));
        order
    }

    pub fn check(&self, model: &Interpretation, stop: &Arc<AtomicBool>) -> Result<(), Refusal> {
        let theory = &self.theory;
        if let Some(rule) = theory.violated_rule(model) {
            return Err(Refusal::Violated(rule));
        }
        if let Some(edges) = cycle(&self.edges, model) {
            return Err(Refusal::Cycle(edges));
        }
        let derived = least_model(theory, model, |_| {});
        let underived: Vec<Atom> = model.atoms().filter(|&atom| !derived.contains(atom)).collect();
        if underived.is_empty() {
            return Ok(());
        }
        let values = theory.weigh_all(|literal| model.holds(literal));
        let applies = |threshold: &Threshold| values[threshold.sum.index()] >= threshold.bound;
        let unfounded = minimality::unfounded_subset(theory, model, underived, &applies, stop)?;
        if unfounded.is_empty() {
            return Ok(());
        }
        // What depends on an unfounded set falls with it. The sets at the bottom are the cause.
        Err(Refusal::Unfounded(Dependencies::among(theory, &unfounded, applies).sinks()))
    }
}

/// What every model of the reduct within `model` must hold: the least model of its rules with one true head atom.
fn least_model(theory: &Theory, model: &Interpretation, mut on_derived: impl FnMut(Atom)) -> Interpretation {
    let mut derived = Interpretation::empty(theory.atom_count);
    let mut values = theory.weigh_all(|literal| literal.is_negative() && model.holds(literal));
    let mut applicable: Vec<&Threshold> =
        theory.sums().flat_map(|sum| theory.reached(sum, values[sum.index()])).collect();
    while let Some(threshold) = applicable.pop() {
        let rule = theory.rules.get(threshold.rule);
        let true_head = rule.head.iter().copied().filter(|&atom| model.contains(atom));
        if rule.kind == HeadKind::Disjunction && has_several(true_head.clone()) {
            continue;
        }
        for atom in true_head.filter(|&atom| derived.insert(atom)) {
            on_derived(atom);
            for &(sum, weight) in theory.occurrences(atom.positive()) {
                let value = &mut values[sum.index()];
                applicable.extend(theory.crossed(sum, *value, *value + weight));
                *value += weight;
            }
        }
    }
    derived
}

/// Whether the atoms are not all the same.
pub(crate) fn has_several(mut atoms: impl Iterator<Item = Atom>) -> bool {
    atoms.next().is_some_and(|first| atoms.any(|atom| atom != first))
}

/// A cycle among the edges that are present.
fn cycle(edges: &[Edge], model: &Interpretation) -> Option<Vec<Edge>> {
    let present = edges.iter().filter(|edge| model.holds(edge.condition));
    if let Some(&edge) = present.clone().find(|edge| edge.from == edge.to) {
        return Some(vec![edge]);
    }
    let graph = DiGraph::<(), ()>::from_edges(present.clone().map(|edge| (edge.from, edge.to)));
    let component = kosaraju_scc(&graph).into_iter().find(|component| component.len() > 1)?;
    let mut inside = vec![false; graph.node_count()];
    component.iter().for_each(|node| inside[node.index()] = true);
    let mut exits = vec![None; graph.node_count()];
    present.filter(|edge| inside[edge.to as usize]).for_each(|&edge| exits[edge.from as usize] = Some(edge));
    // Every node of the component has an exit that stays inside, so the walk ends where it has been before.
    let (mut node, mut path) = (component[0].index(), Vec::new());
    while let Some(edge) = exits[node].take() {
        path.push(edge);
        node = edge.to as usize;
    }
    Some(path.into_iter().skip_while(|edge| edge.from as usize != node).collect())
}

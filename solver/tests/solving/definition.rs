//! Answer sets by brute force over the reduct. A set of atoms is a bit mask in which bit 0 is always set.

use anset_ir::{Body, Edge, HeadKind, Literal, Program, Rule};

pub type Set = u32;

pub fn holds(set: Set, literal: Literal) -> bool {
    (set >> literal.atom().number() & 1 == 1) != literal.is_negative()
}

/// Whether `subset` satisfies the rule's reduct with respect to `set`.
fn satisfies(program: &Program, rule: Rule, subset: Set, set: Set) -> bool {
    let counts = |literal: Literal| holds(if literal.is_negative() { set } else { subset }, literal);
    let applies = match rule.body {
        Body::All(body) => body.iter().all(|&literal| counts(literal)),
        Body::AtLeast { bound, set } => {
            let members = program.rules.set(set).iter().filter(|member| counts(member.literal));
            members.map(|member| member.weight).sum::<i64>() >= bound
        }
    };
    let mut heads = rule.head.iter().map(|atom| atom.positive());
    !applies
        || match rule.kind {
            HeadKind::Disjunction => heads.any(|head| holds(subset, head)),
            HeadKind::Choice => heads.all(|head| holds(subset, head) || !holds(set, head)),
        }
}

fn is_acyclic(mut edges: Vec<Edge>) -> bool {
    while let Some(last) = edges.iter().position(|edge| edges.iter().all(|next| next.from != edge.to)) {
        edges.swap_remove(last);
    }
    edges.is_empty()
}

/// Those of all steps together. The atoms in `inputs` need no rule.
pub fn answer_sets(steps: &[Program], inputs: Set) -> Vec<Set> {
    let rules: Vec<_> = steps.iter().flat_map(|step| step.rules.iter().map(move |rule| (step, rule))).collect();
    let is_model = |subset, set| rules.iter().all(|&(step, rule)| satisfies(step, rule, subset, set));
    let is_minimal = |set: Set| {
        let derived = set & !inputs & !1;
        let mut dropped = std::iter::successors(Some(derived), |&bits| Some(bits.checked_sub(1)? & derived));
        dropped.all(|bits| bits == 0 || !is_model(set & !bits, set))
    };
    let edges = |set| steps.iter().flat_map(|step| &step.edges).filter(move |edge| holds(set, edge.condition));
    let candidates = (0..1 << steps[steps.len() - 1].atom_count).map(|bits| bits << 1 | 1);
    candidates
        .filter(|&set| is_model(set, set) && is_acyclic(edges(set).copied().collect()) && is_minimal(set))
        .collect()
}

pub fn costs(steps: &[Program], set: Set) -> Vec<i64> {
    let mut by_priority = std::collections::BTreeMap::new();
    for cost in steps.iter().flat_map(|step| &step.costs) {
        *by_priority.entry(cost.priority).or_insert(0) += if holds(set, cost.literal) { cost.weight } else { 0 };
    }
    by_priority.into_values().rev().collect()
}

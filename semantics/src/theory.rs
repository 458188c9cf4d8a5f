//! A program reduced to its rules, and indexed so that every fixpoint over them takes linear time.
//!
//! Every body is read as a threshold on a sum. A conjunction is a sum of its own, in which each literal weighs one
//! and all are needed; the bounds of an aggregate share theirs.

use anset_ir::{Atom, Body, External, HeadKind, Literal, Program, Rule, RuleId, Rules, SetId, Weighted};

use crate::Interpretation;
use crate::grouped::Grouped;

/// The sets of the program come first, under their own numbers, and then the conjunctions.
#[derive(Clone, Copy, PartialEq, Eq, Hash, Debug)]
pub(crate) struct SumId(u32);

impl SumId {
    pub fn index(self) -> usize {
        self.0 as usize
    }
}

impl From<SetId> for SumId {
    fn from(set: SetId) -> Self {
        Self(set.index() as u32)
    }
}

/// The body of `rule` holds when `sum` reaches `bound`.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Threshold {
    pub rule: RuleId,
    pub sum: SumId,
    pub bound: i64,
}

/// Constraints derive nothing, so they are in `rules` and in none of the indexes.
pub(crate) struct Theory {
    pub atom_count: u32,
    /// The program's rules under their own ids, followed by rules that say what its externals and assumptions do.
    pub rules: Rules,
    /// For each sum, by rising bound.
    thresholds: Grouped<Threshold>,
    /// For each literal.
    occurrences: Grouped<(SumId, i64)>,
    /// For each atom.
    definitions: Grouped<Threshold>,
}

impl Theory {
    pub fn new(program: &Program) -> Self {
        let rules = closed_rules(program);
        let (mut thresholds, mut occurrences, mut definitions) = (Vec::new(), Vec::new(), Vec::new());
        let (mut sum_count, mut set_seen) = (rules.set_count(), vec![false; rules.set_count()]);
        for (id, rule) in rules.with_ids().filter(|(_, rule)| !rule.head.is_empty()) {
            let (sum, is_new) = match rule.body {
                Body::AtLeast { set, .. } => (set.into(), !std::mem::replace(&mut set_seen[set.index()], true)),
                Body::All(_) => {
                    sum_count += 1;
                    (SumId(sum_count as u32 - 1), true)
                }
            };
            if is_new {
                occurrences.extend(members(&rules, rule.body).map(|it| (it.literal.index(), (sum, it.weight))));
            }
            let threshold = Threshold { rule: id, sum, bound: bound(rule.body) };
            thresholds.push((sum.index(), threshold));
            definitions.extend(rule.head.iter().map(|atom| (atom.index(), threshold)));
        }
        thresholds.sort_by_key(|&(sum, threshold)| (sum, threshold.bound));
        Self {
            atom_count: program.atom_count,
            thresholds: Grouped::new(sum_count, thresholds),
            occurrences: Grouped::new(2 * program.atom_slots(), occurrences),
            definitions: Grouped::new(program.atom_slots(), definitions),
            rules,
        }
    }

    pub fn atoms(&self) -> impl Iterator<Item = Atom> + use<> {
        (1..=self.atom_count).map(Atom::new)
    }

    pub fn sums(&self) -> impl ExactSizeIterator<Item = SumId> + use<> {
        (0..self.thresholds.len() as u32).map(SumId)
    }

    pub fn members(&self, sum: SumId) -> impl Iterator<Item = Weighted> {
        let any_rule = self.thresholds.of(sum.index()).first();
        members(&self.rules, any_rule.map_or(Body::All(&[]), |threshold| self.rules.get(threshold.rule).body))
    }

    /// The weight of the members that pass the test.
    pub fn weigh(&self, sum: SumId, counts: impl Fn(Literal) -> bool) -> i64 {
        self.members(sum).filter(|member| counts(member.literal)).map(|member| member.weight).sum()
    }

    /// The value of every sum, if the members count that pass the test.
    pub fn weigh_all(&self, counts: impl Fn(Literal) -> bool) -> Vec<i64> {
        let mut values = vec![0; self.sums().len()];
        let literals = self.atoms().flat_map(|atom| [atom.positive(), atom.negative()]);
        for literal in literals.filter(|&literal| counts(literal)) {
            for &(sum, weight) in self.occurrences(literal) {
                values[sum.index()] += weight;
            }
        }
        values
    }

    /// The sums in which a literal occurs, with its weight there.
    pub fn occurrences(&self, literal: Literal) -> &[(SumId, i64)] {
        self.occurrences.of(literal.index())
    }

    /// The rules that have the atom in their head.
    pub fn definitions(&self, atom: Atom) -> &[Threshold] {
        self.definitions.of(atom.index())
    }

    /// The bodies that hold when the sum is `high`, but not when it is `low`.
    pub fn crossed(&self, sum: SumId, low: i64, high: i64) -> &[Threshold] {
        let reached = self.reached(sum, high);
        &reached[reached.partition_point(|threshold| threshold.bound <= low)..]
    }

    /// The bodies that hold when the sum has this value.
    pub fn reached(&self, sum: SumId, value: i64) -> &[Threshold] {
        let thresholds = self.thresholds.of(sum.index());
        &thresholds[..thresholds.partition_point(|threshold| threshold.bound <= value)]
    }

    pub fn constraints(&self) -> impl Iterator<Item = (RuleId, Rule<'_>)> {
        self.rules.with_ids().filter(|(_, rule)| rule.kind == HeadKind::Disjunction && rule.head.is_empty())
    }

    /// The first rule whose body holds although its head does not.
    pub fn violated_rule(&self, model: &Interpretation) -> Option<RuleId> {
        let mut set_values: Vec<Option<i64>> = vec![None; self.rules.set_count()];
        let mut body_holds = |body| match body {
            Body::All(literals) => literals.iter().all(|&literal| model.holds(literal)),
            Body::AtLeast { bound, set } => {
                let value =
                    || members(&self.rules, body).filter(|it| model.holds(it.literal)).map(|it| it.weight).sum();
                *set_values[set.index()].get_or_insert_with(value) >= bound
            }
        };
        let mut binding = self.rules.with_ids().filter(|(_, rule)| rule.kind == HeadKind::Disjunction);
        binding
            .find(|(_, rule)| !rule.head.iter().any(|&atom| model.contains(atom)) && body_holds(rule.body))
            .map(|it| it.0)
    }
}

/// The rules, and further ones that have the effect of the externals and the assumptions.
fn closed_rules(program: &Program) -> Rules {
    let mut rules = program.rules.clone();
    for (atom, value) in program.effective_externals() {
        match value {
            External::Free => rules.push(HeadKind::Choice, &[atom], Body::All(&[])),
            External::True => rules.normal(atom, &[]),
            External::False | External::Released => {}
        }
    }
    for &literal in &program.assumptions {
        match literal {
            Literal::TRUE => {}
            Literal::FALSE => rules.constraint(&[]),
            _ => rules.constraint(&[!literal]),
        }
    }
    rules
}

pub(crate) fn members<'a>(rules: &'a Rules, body: Body<'a>) -> impl Iterator<Item = Weighted> {
    let (literals, weighted): (&[Literal], &[Weighted]) = match body {
        Body::All(literals) => (literals, &[]),
        Body::AtLeast { set, .. } => (&[], rules.set(set)),
    };
    literals.iter().map(|&literal| Weighted { literal, weight: 1 }).chain(weighted.iter().copied())
}

/// The atoms that must be false for the rule to support one of its others: those of a disjunction, and none of a choice.
pub(crate) fn rivals(rule: Rule<'_>) -> &[Atom] {
    if rule.kind == HeadKind::Disjunction { rule.head } else { &[] }
}

/// The weight that the [`members`] of a body must reach.
pub(crate) fn bound(body: Body) -> i64 {
    match body {
        Body::All(literals) => literals.len() as i64,
        Body::AtLeast { bound, .. } => bound,
    }
}

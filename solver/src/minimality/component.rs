//! A component with a head cycle, as the minimality check reads it.

use rustc_hash::FxHashMap;
use smallvec::SmallVec;

use super::unfold::unfold;
use crate::base::{Groups, Lit};
use crate::cdcl::Trail;
use crate::propagators::{LoopBody, LoopRule};

/// A rule whose atoms are numbered by their places in the component.
#[derive(Clone, Debug)]
pub struct ReductRule {
    /// The rule is in a candidate's reduct if all of these hold.
    pub conditions: SmallVec<[Lit; 4]>,
    /// These hold exactly if the conditions and the body do. A false one says most briefly why the rule is idle.
    pub applies: SmallVec<[Lit; 4]>,
    pub choice: bool,
    pub heads: SmallVec<[u32; 2]>,
    pub body: LoopBody,
}

impl ReductRule {
    /// `conditions` are what the rule needs outside the component, if that can be told from the rest.
    pub fn new(rule: &LoopRule, conditions: Option<SmallVec<[Lit; 4]>>) -> Self {
        let applies = SmallVec::from_elem(rule.applies, 1);
        let conditions = conditions.unwrap_or_else(|| applies.clone());
        Self { conditions, applies, choice: rule.choice, heads: rule.heads.clone(), body: rule.body.clone() }
    }

    pub fn is_disjunctive(&self) -> bool {
        !self.choice && self.heads.len() > 1
    }
}

#[derive(Clone, Debug)]
pub struct Component {
    /// By atom. One that was unfolded is false.
    pub lits: Vec<Lit>,
    /// The disjunctive ones come first.
    pub rules: Vec<ReductRule>,
    /// By atom: the rules that have it in the head.
    pub supports: Groups<u32>,
}

impl Component {
    pub fn new(lits: Vec<Lit>, mut rules: Vec<ReductRule>) -> Self {
        rules.sort_by_key(|rule| !rule.is_disjunctive());
        let pairs = rules.iter().zip(0..).flat_map(|(rule, number)| rule.heads.iter().map(move |&head| (head, number)));
        Self { supports: Groups::from_pairs(lits.len(), pairs), lits, rules }
    }

    /// Without what the root assignment settles, and without the atoms that merely pass a derivation on.
    pub fn simplified(&self, trail: &Trail) -> Self {
        let mut rules = self.rules.clone();
        rules.retain(|rule| !rule.applies.iter().any(|&lit| trail.is_fixed_true(!lit)));
        let mut gates = FxHashMap::default();
        for rule in &mut rules {
            rule.conditions.retain(|&mut lit| !trail.is_fixed_true(lit));
            rule.applies.retain(|&mut lit| !trail.is_fixed_true(lit));
            // Saturation makes the premises certain. Rules with equal conditions are then idle for one reason.
            let is_certain = |&premise: &u32| trail.is_fixed_true(self.lits[premise as usize]);
            if matches!(&rule.body, LoopBody::All(premises) if premises.iter().all(is_certain)) {
                rule.conditions.sort_unstable();
                rule.conditions.dedup();
                let shortest = if rule.conditions.len() < 2 { &rule.conditions } else { &rule.applies };
                rule.applies = gates.entry(rule.conditions.clone()).or_insert_with(|| shortest.clone()).clone();
            }
        }
        let mut lits = self.lits.clone();
        let rules = unfold(rules, &mut lits);
        Self::new(lits, rules)
    }

    /// Whether a disjunctive rule applies and has two true head atoms. If none does, source pointers were exact.
    pub fn has_tie(&self, trail: &Trail) -> bool {
        self.rules.iter().take_while(|rule| rule.is_disjunctive()).any(|rule| {
            let mut true_heads = rule.heads.iter().filter(|&&head| trail.is_true(self.lits[head as usize]));
            rule.applies.iter().all(|&lit| trail.is_true(lit)) && true_heads.nth(1).is_some()
        })
    }

    pub fn outer_lits(&self) -> impl Iterator<Item = Lit> {
        let of_rules = self.rules.iter().flat_map(|rule| {
            let members = match &rule.body {
                LoopBody::All(_) => &[][..],
                LoopBody::AtLeast { members, .. } => members,
            };
            rule.conditions.iter().chain(&rule.applies).copied().chain(members.iter().map(|member| member.lit))
        });
        self.lits.iter().copied().chain(of_rules)
    }
}

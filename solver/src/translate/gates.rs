//! Literals that stand for rule bodies. Equal bodies share one, and a trivial body needs no variable.
//!
//! Each such literal is equivalent to its body, so the atoms determine all variables and no model is counted twice.

use std::hash::BuildHasher;

use anset_ir::SetId;
use anset_terms::Handles;
use rustc_hash::{FxBuildHasher, FxHashMap};

use crate::base::{Groups, Lit, Term};
use crate::cdcl::Core;

/// Terms, with the literals that are true exactly if the terms reach a bound. The lowest bound comes first.
pub struct Thresholds {
    terms: Vec<Term>,
    bounds: Vec<(i64, Lit)>,
}

impl Thresholds {
    pub fn constrain(self, core: &mut Core) {
        core.define_thresholds(self.terms, &self.bounds);
    }
}

#[derive(Default)]
pub struct Gates {
    /// For each conjunction: its own literal, then its sorted inputs.
    conjunctions: Groups<Lit>,
    known: Handles<u32>,
    sums: FxHashMap<(SetId, i64), Lit>,
    counters: Vec<Thresholds>,
}

impl Gates {
    /// A literal that is true exactly if all `inputs` are. If one is `given`, it is made so.
    pub fn conjunction(&mut self, inputs: &mut Vec<Lit>, given: Option<Lit>, core: &mut Core) -> Lit {
        inputs.retain(|&lit| !core.trail.is_true(lit));
        inputs.sort_unstable();
        inputs.dedup();
        if inputs.iter().any(|&lit| core.trail.is_false(lit)) || inputs.windows(2).any(|pair| pair[0] == !pair[1]) {
            return equate(Lit::FALSE, given, core);
        }
        if inputs.len() < 2 {
            return equate(inputs.first().copied().unwrap_or(Lit::TRUE), given, core);
        }
        let hash = FxBuildHasher.hash_one(&inputs[..]);
        if let Some(gate) = self.known.find(hash, |gate| self.conjunctions[gate][1..] == inputs[..]) {
            return equate(self.conjunctions[gate][0], given, core);
        }
        let output = given.unwrap_or_else(|| core.new_variable(true));
        let gate = self.conjunctions.push([output].into_iter().chain(inputs.iter().copied()));
        self.known.insert(hash, gate);
        inputs.iter().for_each(|&lit| core.add_binary(!output, lit));
        core.add_clause(inputs.iter().map(|&lit| !lit).chain([output]));
        output
    }

    /// A literal that is true exactly if the set reaches `bound`. If one is `given`, it is made so.
    pub fn at_least(&mut self, set: SetId, bound: i64, given: Option<Lit>, core: &mut Core) -> Lit {
        let output = *self.sums.entry((set, bound)).or_insert_with(|| given.unwrap_or_else(|| core.new_variable(true)));
        equate(output, given, core)
    }

    /// A literal that is true exactly if at most one of `lits` is.
    pub fn at_most_one(&mut self, lits: impl Iterator<Item = Lit>, core: &mut Core) -> Lit {
        let several = core.new_variable(false);
        let terms = lits.map(|lit| Term { lit, weight: 1 }).collect();
        self.counters.push(Thresholds { terms, bounds: vec![(2, several)] });
        !several
    }

    /// The sums, which wait until the clauses have shown which of their literals are fixed.
    pub fn into_thresholds(self, terms_of: impl Fn(SetId) -> Vec<Term>) -> Vec<Thresholds> {
        let mut sums: Vec<_> = self.sums.into_iter().collect();
        sums.sort_unstable();
        let by_set = sums.chunk_by(|a, b| a.0.0 == b.0.0).map(|same| Thresholds {
            terms: terms_of(same[0].0.0),
            bounds: same.iter().map(|&((_, bound), lit)| (bound, lit)).collect(),
        });
        by_set.chain(self.counters).collect()
    }
}

fn equate(lit: Lit, given: Option<Lit>, core: &mut Core) -> Lit {
    if let Some(other) = given.filter(|&other| other != lit) {
        core.add_clause([!lit, other]);
        core.add_clause([lit, !other]);
    }
    given.unwrap_or(lit)
}

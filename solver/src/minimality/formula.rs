//! The loop formula of an unfounded set: if one of its atoms is true, some rule supports the set from outside.
//!
//! A clause can only blame a weight body's shortfall on the very literals that are false, and the next candidate
//! evades it by swapping two of them. So the formula is also kept as a *lemma*, in which such a body stays a sum.

use std::cmp::Reverse;

use super::{Component, ReductRule};
use crate::base::{Lit, Term};
use crate::cdcl::{Core, Trail};
use crate::propagators::{LoopBody, Member};

/// If the false atoms of a set are not sorted out after so many passes, they all go.
const MAX_PASSES: u32 = 10;

/// What a weight body would have to reach without the set.
#[derive(Clone, Debug)]
struct Shortfall {
    terms: Vec<Term>,
    bound: i64,
}

pub struct Formula {
    /// An atom of the set.
    member: Lit,
    /// The false literals that keep the rules from supporting the set, but for those that only fall short.
    obstacles: Vec<Lit>,
    shortfalls: Vec<Shortfall>,
}

/// The part of an unfounded set that one atom depends on, which is unfounded too.
struct Closure {
    is_unfounded: Vec<bool>,
    is_included: Vec<bool>,
    unvisited: Vec<u32>,
}

impl Closure {
    fn include(&mut self, atom: u32) {
        if !std::mem::replace(&mut self.is_included[atom as usize], true) {
            self.unvisited.push(atom);
        }
    }

    /// Makes the body need an atom of the closure, if it needs one of the set.
    fn absorb(&mut self, body: &LoopBody) -> bool {
        let is_absorbed = !body.can_hold_without(|atom| self.is_unfounded[atom as usize]);
        match body {
            LoopBody::All(premises) if premises.iter().any(|&premise| self.is_included[premise as usize]) => {}
            LoopBody::All(premises) => {
                if let Some(&premise) = premises.iter().find(|&&premise| self.is_unfounded[premise as usize]) {
                    self.include(premise);
                }
            }
            LoopBody::AtLeast { members, .. } => {
                for atom in members.iter().filter_map(|member| member.atom) {
                    if self.is_unfounded[atom as usize] {
                        self.include(atom);
                    }
                }
            }
        }
        is_absorbed
    }
}

/// A false atom in the set spares blaming the rules that need it. It stays only if its own rules need no blame.
fn drop_costly_false_atoms(component: &Component, is_unfounded: &mut [bool], trail: &Trail) {
    let is_doubtful = |&atom: &u32| is_unfounded[atom as usize] && trail.is_false(component.lits[atom as usize]);
    let mut doubtful: Vec<u32> = (0..component.lits.len() as u32).filter(is_doubtful).collect();
    for _ in 0..MAX_PASSES {
        let before = doubtful.len();
        doubtful.retain(|&atom| {
            let mut bodies = component.supports[atom].iter().map(|&rule| &component.rules[rule as usize].body);
            let stays = bodies.all(|body| !body.can_hold_without(|premise| is_unfounded[premise as usize]));
            is_unfounded[atom as usize] = stays;
            stays
        });
        if doubtful.len() == before {
            return;
        }
    }
    doubtful.into_iter().for_each(|atom| is_unfounded[atom as usize] = false);
}

impl Formula {
    pub fn new(component: &Component, mut is_unfounded: Vec<bool>, trail: &Trail) -> Self {
        let lits = &component.lits;
        drop_costly_false_atoms(component, &mut is_unfounded, trail);
        let set = (0..lits.len()).filter(|&atom| is_unfounded[atom] && trail.is_true(lits[atom]));
        let seed = set.min_by_key(|&atom| trail.level_of(lits[atom])).expect("the set is not empty");
        let mut closure = Closure { is_unfounded, is_included: vec![false; lits.len()], unvisited: Vec::new() };
        closure.include(seed as u32);
        let mut formula = Self { member: lits[seed], obstacles: Vec::new(), shortfalls: Vec::new() };
        while let Some(atom) = closure.unvisited.pop() {
            for rule in component.supports[atom].iter().map(|&rule| &component.rules[rule as usize]) {
                if !closure.absorb(&rule.body) {
                    formula.blame(rule, lits, &closure.is_unfounded, trail);
                }
            }
        }
        formula
    }

    /// Notes why a rule that does not need the set fails to support it.
    fn blame(&mut self, rule: &ReductRule, lits: &[Lit], is_unfounded: &[bool], trail: &Trail) {
        let rivals = rule.heads.iter().filter(|&&head| !rule.choice && !is_unfounded[head as usize]);
        let obstacles = rule.applies.iter().copied().chain(rivals.map(|&head| !lits[head as usize]));
        match (obstacles.filter(|&lit| trail.is_false(lit)).min_by_key(|&lit| trail.level_of(lit)), &rule.body) {
            (Some(earliest), _) => self.obstacles.push(earliest),
            (None, LoopBody::AtLeast { bound, members }) => {
                let is_outside = |member: &&Member| member.atom.is_none_or(|atom| !is_unfounded[atom as usize]);
                let terms =
                    members.iter().filter(is_outside).map(|it| Term { lit: it.lit, weight: it.weight }).collect();
                self.shortfalls.push(Shortfall { terms, bound: *bound });
            }
            (None, LoopBody::All(_)) => unreachable!("a rule supports the unfounded set"),
        }
    }

    /// The clause that the candidate breaks, the latest literal first. It is `Lit::FALSE` alone if it has none.
    pub fn clause(&self, trail: &Trail) -> Vec<Lit> {
        let missed = self.shortfalls.iter().flat_map(|shortfall| &shortfall.terms).map(|term| term.lit);
        let mut clause: Vec<Lit> = missed.chain(self.obstacles.iter().copied()).chain([!self.member]).collect();
        clause.retain(|&lit| trail.is_false(lit) && trail.level_of(lit) > 0);
        clause.sort_unstable_by_key(|lit| Reverse(trail.assignment(lit.var()).position));
        clause.dedup();
        if clause.is_empty() {
            clause.push(Lit::FALSE);
        }
        clause
    }

    /// Gives nothing if the clause says as much.
    pub fn into_lemma(self) -> Option<Lemma> {
        let needs_several = |it: &Shortfall| it.terms.iter().any(|term| term.weight < it.bound);
        self.shortfalls.iter().any(needs_several).then(|| {
            let clause = self.obstacles.into_iter().chain([!self.member]).collect();
            Lemma { clause, sums: self.shortfalls }
        })
    }
}

/// One of the literals is true, or one of the sums is reached.
#[derive(Clone, Debug)]
pub struct Lemma {
    clause: Vec<Lit>,
    sums: Vec<Shortfall>,
}

impl Lemma {
    pub fn size(&self) -> usize {
        self.clause.len() + self.sums.iter().map(|sum| sum.terms.len()).sum::<usize>()
    }

    /// Each new variable is equivalent to its sum, so no model counts twice.
    pub fn constrain(self, core: &mut Core) {
        core.return_to_root();
        let reached: Vec<Lit> = self.sums.iter().map(|_| core.new_variable(true)).collect();
        core.add_clause(self.clause.iter().chain(&reached).copied());
        for (Shortfall { terms, bound }, reached) in self.sums.into_iter().zip(reached) {
            core.settle();
            core.define_thresholds(terms, &[(bound, reached)]);
        }
    }
}

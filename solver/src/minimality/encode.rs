//! That a candidate is not minimal, as a satisfiability problem.
//!
//! Some of the candidate's atoms are *kept*. They satisfy its reduct, and they are not all.

use std::cmp::Reverse;

use rustc_hash::FxHashMap;

use super::{Component, ReductRule};
use crate::Config;
use crate::base::{Lit, Term};
use crate::cdcl::{Core, Trail};
use crate::propagators::{Limit, LoopBody, Member};

/// So many atoms are tried for whether they saturate the component.
const SUSPECTS: usize = 8;
/// Longer heads are not worth their pairs.
const MAX_RIVALS: usize = 16;

/// An outer literal with its copy here, both as they were true in the last candidate.
#[derive(Clone, Copy, Debug)]
pub struct Input {
    pub lit: Lit,
    pub copy: Lit,
    /// If so, making the copy's variable true only leaves fewer unfounded sets.
    pub is_condition: bool,
}

pub struct Encoding {
    pub core: Core,
    /// By atom.
    pub kept: Vec<Lit>,
    /// While this holds, only true atoms are kept.
    pub is_exact: Lit,
    pub inputs: Vec<Input>,
}

/// The assignment is total, and its root holds for all candidates.
pub fn encode(component: &Component, outer: &Trail, config: &Config) -> Encoding {
    let mut core = Core::new(config);
    let is_exact = core.new_variable(true);
    let mut encoder = Encoder { outer, core, copies: FxHashMap::default(), inputs: Vec::new(), kept: Vec::new() };
    // Keeping a false atom only makes more rules apply, unless it could stand in for another head atom.
    let has_rivals =
        |atom| component.supports[atom].iter().any(|&rule| component.rules[rule as usize].is_disjunctive());
    let guards = (0..).map(|atom| if has_rivals(atom) { Lit::TRUE } else { is_exact });
    let dropped: Vec<Lit> =
        component.lits.iter().zip(guards).map(|(&lit, guard)| encoder.add_atom(lit, guard)).collect();
    encoder.core.add_clause(dropped);
    component.rules.iter().for_each(|rule| encoder.add_rule(rule, &component.lits));
    encoder.drop_saturating_atoms();
    encoder.demand_support(component);
    let Encoder { core, kept, inputs, .. } = encoder;
    Encoding { core, kept, is_exact, inputs }
}

struct Encoder<'a> {
    outer: &'a Trail,
    core: Core,
    copies: FxHashMap<(Lit, bool), Lit>,
    inputs: Vec<Input>,
    kept: Vec<Lit>,
}

impl Encoder<'_> {
    /// A condition and its complement have a variable each.
    fn copy_of(&mut self, lit: Lit, is_condition: bool) -> Lit {
        if self.outer.level_of(lit) == 0 {
            return Lit::TRUE.negated_if(self.outer.is_false(lit));
        }
        *self.copies.entry((lit, is_condition)).or_insert_with(|| {
            let copy = self.core.new_variable(false);
            self.inputs.push(Input { lit, copy, is_condition });
            copy
        })
    }

    /// Gives a literal that says that the atom is true but not kept. Under `guard` it is kept only if it is true.
    fn add_atom(&mut self, lit: Lit, guard: Lit) -> Lit {
        let holds = self.copy_of(lit, false);
        let kept = if holds == Lit::FALSE { Lit::FALSE } else { self.core.new_variable(false) };
        self.kept.push(kept);
        match holds {
            Lit::FALSE => Lit::FALSE,
            Lit::TRUE => !kept,
            _ => {
                let dropped = self.core.new_variable(true);
                self.core.add_clause([!guard, !kept, holds]);
                self.core.add_clause([!holds, dropped, kept]);
                self.core.add_clause([!dropped, holds]);
                self.core.add_clause([!dropped, !kept]);
                dropped
            }
        }
    }

    fn add_rule(&mut self, rule: &ReductRule, lits: &[Lit]) {
        let mut excuses: Vec<Lit> = rule.conditions.iter().map(|&lit| !self.copy_of(lit, true)).collect();
        match &rule.body {
            LoopBody::All(premises) => excuses.extend(premises.iter().map(|&atom| !self.kept[atom as usize])),
            LoopBody::AtLeast { bound, members } => {
                let term = |member: &Member| {
                    let lit = if let Some(atom) = member.atom {
                        self.kept[atom as usize]
                    } else {
                        self.copy_of(member.lit, true)
                    };
                    Term { lit, weight: member.weight }
                };
                let terms = members.iter().map(term).collect();
                let falls_short = self.core.new_variable(true);
                self.core.add_at_most(terms, [Limit { guard: falls_short, bound: bound.saturating_sub(1) }]);
                excuses.push(falls_short);
            }
        }
        if rule.choice {
            for &head in &rule.heads {
                let unchosen = !self.copy_of(lits[head as usize], false);
                self.core.add_clause(excuses.iter().copied().chain([unchosen, self.kept[head as usize]]));
            }
        } else {
            self.core.add_clause(excuses.into_iter().chain(rule.heads.iter().map(|&head| self.kept[head as usize])));
        }
    }

    /// An atom from which all others follow is never kept. It is among those that imply most.
    fn drop_saturating_atoms(&mut self) {
        let core = &mut self.core;
        core.settle();
        let mut suspects = self.kept.clone();
        suspects.sort_by_key(|&kept| Reverse(core.clauses.implied[kept].len()));
        for &kept in suspects.iter().take(SUSPECTS) {
            if core.settle() && !core.suppose(kept) {
                core.add_unit(!kept);
            }
        }
        core.settle();
    }

    /// It is enough to look for a minimal set of kept atoms. In one, an atom that has a single rule left is kept only
    /// if that rule needs it. This turns the guesses of a saturation encoding into plain variables.
    fn demand_support(&mut self, component: &Component) {
        for (kept, atom) in self.kept.clone().into_iter().zip(0..) {
            let is_dropped = |premise: u32| self.core.trail.is_false(self.kept[premise as usize]);
            let rules = component.supports[atom].iter().map(|&rule| &component.rules[rule as usize]);
            let mut live = rules.filter(|rule| rule.body.can_hold_without(is_dropped));
            if let (Some(rule), None) = (live.next(), live.next())
                && rule.is_disjunctive()
                && rule.heads.len() <= MAX_RIVALS
            {
                for &rival in rule.heads.iter().filter(|&&head| head != atom) {
                    self.core.add_clause([!kept, !self.kept[rival as usize]]);
                }
            }
        }
    }
}

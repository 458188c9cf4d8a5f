//! The search for an unfounded set in one component, as a satisfiability problem.
//!
//! Each true atom is either *unfounded* or *kept*. Some atom is unfounded, and the kept ones satisfy the reduct.

use rustc_hash::FxHashMap;

use crate::base::{Lit, Term, Var};
use crate::cdcl::{Conflict, Core, Trail};
use crate::propagators::{Limit, LoopBody, LoopRule, Member};
use crate::{Config, Event};

#[derive(Clone, Debug)]
pub struct Checker {
    pub core: Core,
    /// By atom: its literal outside, and the literal here that says it is unfounded.
    lits: Vec<Lit>,
    unfounded: Vec<Lit>,
    rules: Vec<LoopRule>,
    /// The outer variables that matter, each with its copy here.
    inputs: Vec<(Var, Lit)>,
}

impl Checker {
    pub fn new(lits: Vec<Lit>, rules: Vec<LoopRule>, config: &Config) -> Self {
        let mut core = Core::new(&Config { progress: Default::default(), ..config.clone() });
        let mut copies = FxHashMap::from_iter([(Var::CONSTANT, Lit::TRUE)]);
        let mut inputs = Vec::new();
        let mut copy_of = |lit: Lit, core: &mut Core| {
            let copy = copies.entry(lit.var()).or_insert_with(|| {
                inputs.push((lit.var(), core.new_variable(false)));
                inputs[inputs.len() - 1].1
            });
            copy.negated_if(!lit.is_positive())
        };
        let (mut unfounded, mut kept) = (Vec::new(), Vec::new());
        for &lit in &lits {
            let (holds, goes, stays) = (copy_of(lit, &mut core), core.new_variable(false), core.new_variable(true));
            core.add_clause([!holds, goes, stays]);
            [[!goes, holds], [!stays, holds], [!goes, !stays]].into_iter().for_each(|clause| core.add_clause(clause));
            unfounded.push(goes);
            kept.push(stays);
        }
        core.add_clause(unfounded.iter().copied());
        for rule in &rules {
            let mut excuses = vec![!copy_of(rule.applies, &mut core)];
            match &rule.body {
                LoopBody::All(premises) => excuses.extend(premises.iter().map(|&atom| unfounded[atom as usize])),
                LoopBody::AtLeast { bound, members } => {
                    let term = |member: &Member| {
                        let lit =
                            member.atom.map_or_else(|| copy_of(member.lit, &mut core), |atom| kept[atom as usize]);
                        Term { lit, weight: member.weight }
                    };
                    let terms = members.iter().map(term).collect();
                    let falls_short = core.new_variable(true);
                    core.add_at_most(terms, [Limit { guard: falls_short, bound: bound.saturating_sub(1) }]);
                    excuses.push(falls_short);
                }
            }
            if rule.choice || rule.heads.len() == 1 {
                for &head in &rule.heads {
                    core.add_clause(excuses.iter().copied().chain([!unfounded[head as usize]]));
                }
            } else {
                core.add_clause(excuses.into_iter().chain(rule.heads.iter().map(|&head| kept[head as usize])));
            }
        }
        Self { core, lits, unfounded, rules, inputs }
    }

    /// Gives [`Event::Model`] if the candidate holds an unfounded set.
    pub fn find_unfounded_set(&mut self, candidate: &Trail) -> Event {
        let value = |&(var, copy): &(Var, Lit)| copy.negated_if(candidate.is_false(var.positive()));
        self.core.assume(&self.inputs.iter().map(value).collect::<Vec<_>>());
        self.core.search(u64::MAX)
    }

    /// The loop formula of the set just found, which the candidate breaks.
    pub fn loop_formula(&self, trail: &mut Trail) -> Conflict {
        let in_set = |atom: u32| self.core.trail.is_true(self.unfounded[atom as usize]);
        let mut reason = Vec::new();
        for rule in self.rules.iter().filter(|rule| rule.heads.iter().any(|&head| in_set(head))) {
            if !rule.body.can_hold_without(in_set) {
                continue;
            }
            let rivals = rule.heads.iter().filter(|&&head| !rule.choice && !in_set(head));
            let obstacles = rivals.map(|&head| !self.lits[head as usize]).chain([rule.applies]);
            match (obstacles.filter(|&lit| trail.is_false(lit)).min_by_key(|&lit| trail.level_of(lit)), &rule.body) {
                (Some(earliest), _) => reason.push(earliest),
                (None, LoopBody::AtLeast { members, .. }) => {
                    reason.extend(members.iter().map(|member| member.lit).filter(|&lit| trail.is_false(lit)));
                }
                (None, LoopBody::All(_)) => unreachable!("a rule supports the unfounded set"),
            }
        }
        reason.sort_unstable();
        reason.dedup();
        let members = self.lits.iter().zip(0..).filter(|&(_, atom)| in_set(atom)).map(|(&lit, _)| lit);
        let earliest = members.min_by_key(|&lit| trail.level_of(lit)).expect("the set is not empty");
        Conflict { lit: !earliest, reason: trail.store(&reason) }
    }
}

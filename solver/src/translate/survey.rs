//! The one pass over all rules of a step, which sorts them by what they will become.

use std::ops::Range;

use anset_ir::{Atom, Body, External, HeadKind, Program, RuleId, Rules};

use super::completion::is_shifted;
use super::{Atoms, Status};
use crate::Config;
use crate::base::{Groups, Lit, side_by_side};
use crate::cdcl::{Core, Room};

/// Fewer rules than this are not worth a thread.
const RULES_PER_THREAD: usize = 1 << 17;

pub struct Survey {
    /// For each atom, the rules that have it in the head.
    pub definitions: Groups<RuleId>,
    /// For each stretch of the rules, in order.
    pub findings: Vec<Findings>,
}

/// Aligned, so that no two threads write to one cache line.
#[derive(Default)]
#[repr(align(128))]
pub struct Findings {
    pub stretch: Range<RuleId>,
    heads: Vec<(u32, RuleId)>,
    facts: Vec<Atom>,
    /// The values that constraints of one literal demand.
    demands: Vec<(Atom, bool)>,
    pub disjuncts: Vec<Atom>,
    /// For the constraints without a sum, which often are most of a program.
    pub room: Room,
    /// The other constraints, and the disjunctions that are not shifted.
    pub others: Vec<RuleId>,
}

impl Findings {
    fn collect(&mut self, rules: &Rules) {
        for (id, rule) in rules.within(self.stretch.clone()) {
            match (rule.kind, rule.head, rule.body) {
                (HeadKind::Disjunction, [], Body::All(body)) => {
                    self.room.add_clause(body.len());
                    if let [only] = body {
                        self.demands.push((only.atom(), only.is_negative()));
                    }
                    continue;
                }
                (HeadKind::Disjunction, &[fact], Body::All([])) => self.facts.push(fact),
                (HeadKind::Disjunction, [_, _, ..], _) => self.disjuncts.extend(rule.head),
                _ => {}
            }
            self.heads.extend(rule.head.iter().map(|atom| (atom.number(), id)));
            if rule.kind == HeadKind::Disjunction && !is_shifted(rule) {
                self.others.push(id);
            }
        }
    }
}

impl Survey {
    pub fn of(rules: &Rules, slots: usize, config: &Config) -> Self {
        let stretches = rules.stretches(config.threads.min(rules.len() / RULES_PER_THREAD));
        let mut findings: Vec<_> =
            stretches.into_iter().map(|stretch| Findings { stretch, ..Findings::default() }).collect();
        side_by_side(config.threads, &mut findings, |found| found.collect(rules));
        let definitions = Groups::from_pairs(slots, findings.iter().flat_map(|found| &found.heads).copied());
        findings.iter_mut().for_each(|found| found.heads = Vec::new());
        Self { definitions, findings }
    }

    /// Gives literals to the atoms whose values are plain: undefined ones, externals, facts and demanded ones.
    pub fn prepare(&self, defined: &[Atom], program: &Program, atoms: &mut Atoms, core: &mut Core) -> Vec<Status> {
        let first_new = atoms.lits.len();
        atoms.lits.resize(self.definitions.len(), Lit::FALSE);
        let mut status = vec![Status::Complete; atoms.lits.len()];
        for atom in defined {
            status[atom.index()] = Status::Waiting;
            if atom.index() >= first_new {
                atoms.lits[atom.index()] = Lit::NONE;
            }
        }
        for &(atom, value) in &program.externals {
            if atom.index() >= first_new && status[atom.index()] == Status::Complete {
                if atoms.lits[atom.index()] == Lit::FALSE {
                    atoms.lits[atom.index()] = core.new_variable(false);
                }
                atoms.externals.insert(atom, value);
            } else {
                atoms.externals.entry(atom).and_modify(|current| *current = value);
            }
        }
        for &(atom, _) in &program.externals {
            if atoms.externals.get(&atom) == Some(&External::Released) {
                atoms.set_external(atom, External::Released, core);
            }
        }
        for &fact in self.findings.iter().flat_map(|findings| &findings.facts) {
            if atoms.lits[fact.index()] == Lit::NONE {
                atoms.lits[fact.index()] = Lit::TRUE;
                status[fact.index()] = Status::Complete;
            }
        }
        // A demanded atom is no fact: it still needs support.
        for &(atom, value) in self.findings.iter().flat_map(|findings| &findings.demands) {
            if atoms.lits[atom.index()] == Lit::NONE {
                atoms.lits[atom.index()] = Lit::TRUE.negated_if(!value);
            }
        }
        status
    }
}

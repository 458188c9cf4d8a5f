//! The rules that are clauses as they stand: constraints, and long disjunctions.

use std::sync::atomic::AtomicBool;
use std::sync::atomic::Ordering::Relaxed;

use anset_ir::{Body, HeadKind, Rule};

use super::Step;
use super::survey::Findings;
use crate::base::Lit;
use crate::{Config, Error};

impl Step<'_> {
    pub(super) fn add_constraints(&mut self, findings: &[Findings], config: &Config) -> Result<(), Error> {
        for &id in findings.iter().flat_map(|found| &found.others) {
            self.check_stop()?;
            self.add_as_clause(self.rules.get(id));
        }
        let (rules, atoms) = (self.rules, &*self.atoms);
        let rooms: Vec<_> = findings.iter().map(|found| found.room).collect();
        let was_stopped = AtomicBool::new(false);
        self.core.add_in_bulk(&rooms, |place, intake| {
            let mut scratch = Vec::new();
            for (_, rule) in rules.within(findings[place].stretch.clone()) {
                if let Rule { kind: HeadKind::Disjunction, head: [], body: Body::All(body) } = rule {
                    intake.add(body, |literal| !atoms.lit(literal), &mut scratch);
                }
                if config.stop.load(Relaxed) {
                    return was_stopped.store(true, Relaxed);
                }
            }
        });
        if was_stopped.into_inner() { Err(Error::Stopped) } else { Ok(()) }
    }

    fn add_as_clause(&mut self, rule: Rule) {
        if let ([], Body::AtLeast { bound, set }) = (rule.head, rule.body) {
            self.gates.at_least(set, bound, Some(Lit::FALSE), self.core);
        } else {
            self.spell_body(rule.body);
            let heads = rule.head.iter().map(|head| self.atoms.lit(head.positive()));
            self.core.add_clause(self.inputs.iter().map(|&lit| !lit).chain(heads));
        }
    }
}

//! From a conflict to a learnt clause and a backjump.

use super::{Conflict, Core, Flags, Reason, Reasons};
use crate::base::Lit;

impl Core {
    /// Leaves the conflict behind. Returns false if nothing is left to search.
    pub(super) fn resolve(&mut self, conflict: Conflict) -> bool {
        self.statistics.conflicts += 1;
        let mut clause = std::mem::take(&mut self.scratch);
        self.reasons().spell_out(conflict, &mut clause);
        // Checks that do not run on every level may find a conflict that lies lower.
        let level = clause.iter().map(|&lit| self.trail.level_of(lit)).max().unwrap_or(0);
        self.backtrack(level);
        let alive = if level == 0 {
            self.inconsistent = true;
            false
        } else if level <= self.floor {
            self.next_branch()
        } else {
            self.learn(&clause, conflict.reason);
            true
        };
        self.scratch = clause;
        alive
    }

    fn learn(&mut self, conflict: &[Lit], source: Reason) {
        let reasons = Reasons { trail: &self.trail, arena: &self.clauses.arena, sums: &self.sums };
        let glue = self.analysis.analyze(conflict, self.statistics.conflicts, reasons);
        for &used in self.analysis.resolved.iter().chain([&source]) {
            match used {
                Reason::Clause(clause) => self.reduction.note_use(clause, &mut self.clauses.arena, &self.trail),
                Reason::Sum(entry) => self.sums.note_use(entry),
                _ => {}
            }
        }
        self.restarts.note_conflict(glue);
        self.decider.note_conflict(&self.analysis.involved, &self.analysis.learnt, &self.trail);
        let learnt = std::mem::take(&mut self.analysis.learnt);
        self.statistics.learnt_literals += learnt.len() as u64;
        self.sharing.offer(&learnt, glue);
        let jump = learnt.get(1).map_or(0, |&lit| self.trail.level_of(lit));
        self.backtrack(jump.max(self.floor));
        let reason = self.attach_learnt(&learnt, glue);
        self.trail.assign(learnt[0], reason);
        self.analysis.learnt = learnt;
    }

    /// Stores a clause that follows from the others. Returns it as the reason for its first literal.
    pub fn attach_learnt(&mut self, lits: &[Lit], glue: u32) -> Reason {
        match *lits {
            [unit] => {
                if self.trail.level() > 0 {
                    self.late_units.push(unit);
                }
                Reason::Binary(Lit::FALSE)
            }
            [first, second] => {
                self.clauses.attach_binary(first, second);
                Reason::Binary(second)
            }
            _ => Reason::Clause(self.clauses.attach(lits, Flags::just_learnt(glue))),
        }
    }
}

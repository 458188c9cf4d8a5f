//! The main loop of conflict-driven search, under assumptions.

use std::sync::atomic::Ordering::Relaxed;

use super::{Core, Reasons};
use crate::Event;
use crate::base::Lit;

/// Conflicts between updates of the shared progress counters.
const REPORT_INTERVAL: u64 = 256;

impl Core {
    /// Begins a new search, in which these literals hold. The levels of those that it shares with the last one stay.
    pub fn assume(&mut self, assumptions: &[Lit]) {
        match self.assumptions.iter().zip(assumptions).take_while(|(old, new)| old == new).count() {
            shared @ 1.. if self.floor == 0 => self.backtrack(shared as u32),
            _ => self.return_to_root(),
        }
        assumptions.clone_into(&mut self.assumptions);
    }

    /// After an exhausted search that found no model: assumptions that cannot hold together.
    pub fn failed_assumptions(&self) -> &[Lit] {
        &self.failed
    }

    /// Goes on until all variables are assigned, or until the count of all conflicts reaches `conflict_limit`.
    pub fn search(&mut self, conflict_limit: u64) -> Event {
        self.failed.clear();
        if self.trail.level() == 0 {
            if !self.settle() {
                return Event::Exhausted;
            }
            self.decider.admit_new_variables(&self.trail, &self.clauses);
        }
        loop {
            let conflict = match self.propagate() {
                Err(conflict) => conflict,
                Ok(()) if self.is_stopped() => return Event::Stopped,
                Ok(()) if self.is_total() => match self.check_minimality() {
                    Ok(event) => {
                        self.restarts.note_model();
                        return event;
                    }
                    Err(conflict) => conflict,
                },
                Ok(()) if self.statistics.conflicts >= conflict_limit => return Event::Stopped,
                Ok(()) if self.advance() => continue,
                Ok(()) => return Event::Exhausted,
            };
            if !self.resolve(conflict) {
                return Event::Exhausted;
            }
            if self.statistics.conflicts.is_multiple_of(REPORT_INTERVAL) {
                self.report_progress();
            }
            // One conflict may lead to the next for long, with no fixpoint between.
            if self.stop.load(Relaxed) {
                return Event::Stopped;
            }
        }
    }

    /// Takes one step from a fixpoint of propagation. Returns false if nothing is left to search.
    #[inline]
    fn advance(&mut self) -> bool {
        if self.restarts.due() {
            self.restart();
        } else if self.reduction.due(self.statistics.conflicts, self.ticks) {
            self.reduce();
        } else if self.floor == 0 && self.simplification_due() {
            return self.simplify();
        } else if self.floor == 0 && self.minimality.has_lemma() {
            return self.add_lemma();
        } else if let Some(&assumption) = self.assumptions.get(self.trail.level() as usize) {
            return self.decide_assumption(assumption);
        } else {
            self.statistics.choices += 1;
            let decision = self.decider.choose(&self.trail);
            self.trail.decide(decision, false);
        }
        true
    }

    /// The complements of the decisions that make `lit` true. The steps that this takes come off `effort`.
    pub fn decisions_behind(&mut self, lit: Lit, effort: &mut usize) -> &[Lit] {
        let reasons = Reasons { trail: &self.trail, arena: &self.clauses.arena, sums: &self.sums };
        self.analysis.trace_to_decisions(&[!lit], reasons);
        *effort = effort.saturating_sub(self.analysis.involved.len());
        &self.analysis.learnt
    }

    fn decide_assumption(&mut self, assumption: Lit) -> bool {
        if !self.trail.is_false(assumption) {
            self.trail.decide(assumption, true);
            return true;
        }
        let reasons = Reasons { trail: &self.trail, arena: &self.clauses.arena, sums: &self.sums };
        self.analysis.trace_to_decisions(&[assumption], reasons);
        self.failed.push(assumption);
        self.failed.extend(self.analysis.learnt.iter().map(|&lit| !lit));
        false
    }

    #[inline]
    fn is_total(&self) -> bool {
        self.trail.lits().len() == self.trail.variable_count() && self.trail.level() as usize >= self.assumptions.len()
    }

    fn report_progress(&mut self) {
        let now = [self.statistics.conflicts, self.statistics.choices, self.statistics.restarts];
        let shared = [&self.progress.conflicts, &self.progress.choices, &self.progress.restarts];
        for ((counter, now), before) in shared.into_iter().zip(now).zip(self.reported) {
            counter.fetch_add(now - before, Relaxed);
        }
        self.reported = now;
    }
}

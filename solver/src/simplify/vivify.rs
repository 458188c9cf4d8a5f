//! Vivification: the literals of a learnt clause are made false one by one. If propagation then finds a conflict or
//! one of the other literals, the decisions that it needed are a shorter clause.
//!
//! Frequent literals go first and the clauses are sorted, so that neighbours share their first decisions.

use std::cmp::Reverse;

use crate::base::{Groups, Lit, Table};
use crate::cdcl::{ClauseRef, Core, Flags, Reasons, USEFUL_GLUE};

impl Core {
    /// Needs a fixpoint at the root, and leaves the new clauses staged for [`Core::settle`].
    pub(super) fn vivify(&mut self, budget: u64) {
        let deadline = self.ticks + budget;
        let (mut shortened, mut flags) = (Groups::default(), Vec::new());
        for (lits, clause) in self.vivification_schedule() {
            if self.ticks > deadline || self.is_stopped() {
                break;
            }
            self.clauses.arena.update(clause, |flags| flags.vivified = true);
            if self.shorten_by_propagation(&lits) {
                let (old, shorter) = (self.clauses.arena.flags(clause), &self.analysis.learnt);
                flags.push(Flags { glue: old.glue.min(shorter.len().clamp(1, 255) as u8 - 1), ..old });
                shortened.push(shorter.iter().copied());
                self.clauses.discard(clause);
            }
        }
        self.retract(0);
        if !flags.is_empty() {
            self.clauses.collect_garbage(&mut self.trail);
        }
        for (lits, flags) in shortened.iter().zip(flags) {
            self.sharing.offer(lits, u32::from(flags.glue));
            self.add_clause_as(lits.iter().copied(), flags);
        }
    }

    /// The clauses that are worth the work, the lowest glue first.
    fn vivification_schedule(&self) -> Vec<(Vec<Lit>, ClauseRef)> {
        let arena = &self.clauses.arena;
        let is_due = |flags: Flags| !flags.vivified && flags.glue <= USEFUL_GLUE && flags.credit > 0;
        let due = self.clauses.learnt().filter(|&clause| is_due(arena.flags(clause)));
        let mut schedule: Vec<_> = due.map(|clause| (arena.lits(clause).to_vec(), clause)).collect();
        let mut counts: Table<Lit, u32> = Table::filled(2 * self.trail.variable_count(), 0);
        schedule.iter().flat_map(|(lits, _)| lits).for_each(|&lit| counts[lit] += 1);
        schedule.iter_mut().for_each(|(lits, _)| lits.sort_unstable_by_key(|&lit| (Reverse(counts[lit]), lit)));
        let tier = |clause: ClauseRef| arena.flags(clause).glue.div_ceil(2);
        schedule.sort_unstable_by(|a, b| (tier(a.1), &a.0, a.1).cmp(&(tier(b.1), &b.0, b.1)));
        schedule
    }

    /// Returns whether it has left a proper subset of `lits` that is implied in `analysis.learnt`.
    fn shorten_by_propagation(&mut self, lits: &[Lit]) -> bool {
        let mut level = 0;
        let (mut false_lits, mut implied) = (Vec::new(), None);
        for &lit in lits {
            let is_settled = |core: &Self| !core.trail.is_open(lit) && core.trail.level_of(lit) <= level;
            if !is_settled(self) {
                if self.trail.levels().get(level as usize).is_none_or(|next| next.decision != !lit) {
                    self.retract(level);
                    self.trail.decide(!lit, false);
                    if let Err(conflict) = self.propagate_units() {
                        self.reasons().spell_out(conflict, &mut false_lits);
                        break;
                    }
                }
                level += 1;
            } else if self.trail.is_true(lit) {
                if self.trail.level_of(lit) == 0 {
                    return false;
                }
                self.reasons().for_each(self.trail.assignment(lit.var()).reason, |other| false_lits.push(other));
                implied = Some(lit);
                break;
            }
        }
        let has_conflict = implied.is_none() && !false_lits.is_empty();
        if implied.is_none() && !has_conflict {
            false_lits.extend(lits);
        }
        let reasons = Reasons { trail: &self.trail, arena: &self.clauses.arena, sums: &self.sums };
        self.analysis.trace_to_decisions(&false_lits, reasons);
        self.analysis.learnt.extend(implied);
        if has_conflict {
            self.retract(level);
        }
        self.analysis.learnt.len() < lits.len()
    }
}

//! Removing what the root assignment has settled: true clauses, false literals, and sums that bind nothing.

use crate::cdcl::{Core, Watched};

impl Core {
    /// Needs a fixpoint at the root, and leaves the clauses staged for [`Core::settle`].
    pub fn sweep(&mut self) {
        let Self { trail, clauses, sums, .. } = self;
        clauses.implied.retain(|lit, &mut other| trail.is_open(lit) && trail.is_open(other));
        let is_live = sums.liveness(trail);
        clauses.watches.retain(|lit, watch| match watch.watched() {
            Watched::Sum(entry) => trail.is_open(lit) && is_live(entry),
            _ => trail.is_open(lit),
        });
        drop(is_live);
        self.simplification.swept_units = self.trail.lits().len();
        let old = self.clauses.take_long();
        for learnt in [false, true] {
            for clause in old.iter().filter(|&clause| old.flags(clause).learnt == learnt) {
                self.add_clause_as(old.lits(clause).iter().copied(), old.flags(clause));
            }
        }
        self.simplification.swept_size = self.clauses.arena.size();
    }
}

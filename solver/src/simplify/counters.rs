//! Unfolding cardinality constraints that keep taking part in conflicts into clauses.
//!
//! A native sum explains itself by the very terms that were true, so the search must refute each subset in turn. A
//! totalizer has variables for "at least so many of these", and one clause over them covers many
//! subsets. The new variables are defined by the terms, so the models stay the same in number.

use crate::base::Lit;
use crate::cdcl::{Core, Totalizers, Watched};
use crate::propagators::{Limit, SumId};

/// A counter has about as many clauses as its terms times its height. A sum must have been used as often.
const USES_PER_CELL: u64 = 2;
const MAX_CELLS: u64 = 100_000;

impl Core {
    /// Needs a fixpoint at the root, and leaves the new clauses staged for [`Core::settle`].
    pub(super) fn unfold_busy_sums(&mut self) {
        let busy: Vec<SumId> = self.sums.used().collect();
        let unfolded = busy.into_iter().filter(|&sum| self.unfold(sum)).count();
        if unfolded > 0 {
            self.sharing.has_diverged = true;
            let (sums, watches) = (&self.sums, &mut self.clauses.watches);
            watches.retain(|_, watch| !matches!(watch.watched(), Watched::Sum(entry) if sums.is_retired(entry)));
        }
    }

    fn unfold(&mut self, sum: SumId) -> bool {
        let mut terms: Vec<_> = self.sums.terms(sum).collect();
        let certain = self.normalize(&mut terms);
        let Some(weight) = terms.first().map(|term| term.weight) else { return false };
        let size = terms.len() as i64;
        let in_terms =
            |Limit { guard, bound }| Limit { guard, bound: bound.saturating_sub(certain).div_euclid(weight) };
        let binds = |limit: &Limit| limit.bound < size && !self.trail.is_false(limit.guard);
        let limits: Vec<Limit> = self.sums.limits(sum).map(in_terms).filter(binds).collect();
        let (Some(tightest), Some(loosest)) = (limits.first(), limits.last()) else { return false };
        // It may take less to count the false terms.
        let counts_false = size - tightest.bound.max(0) < loosest.bound + 1;
        let height = if counts_false { size - tightest.bound.max(0) } else { loosest.bound + 1 };
        let cells = (size * height.max(0)) as u64;
        let is_busy = self.simplification.hurried || height > 2 && self.sums.uses(sum) >= USES_PER_CELL * cells;
        if terms.iter().any(|term| term.weight != weight) || tightest.bound < 0 || cells > MAX_CELLS || !is_busy {
            return false;
        }
        let lits: Vec<Lit> = terms.iter().map(|term| term.lit.negated_if(counts_false)).collect();
        let mut totalizers = Totalizers::default();
        let counter = totalizers.count(&lits);
        totalizers.extend(counter, height as usize, self);
        totalizers.define(self);
        let at_least = |count: i64| totalizers.reaches(counter, count as usize);
        for Limit { guard, bound } in limits {
            let within = if counts_false { at_least(size - bound) } else { !at_least(bound + 1) };
            self.add_clause([!guard, within]);
        }
        self.sums.retire(sum);
        true
    }
}

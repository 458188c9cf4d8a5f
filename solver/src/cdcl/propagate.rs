//! Propagation to a fixpoint, the cheapest constraints first.

use super::{Conflict, Core, Reason, Watch, Watched};
use crate::base::Lit;

/// How many literals of the trail each kind of list has seen.
#[derive(Clone, Default, Debug)]
pub struct Propagated {
    binaries: usize,
    watches: usize,
}

impl Propagated {
    #[inline]
    pub fn rewind(&mut self, assigned: usize) {
        self.binaries = self.binaries.min(assigned);
        self.watches = self.watches.min(assigned);
    }
}

impl Core {
    #[inline]
    pub fn propagate(&mut self) -> Result<(), Conflict> {
        loop {
            self.propagate_units()?;
            let assigned = self.trail.lits().len();
            if !self.unfounded.is_idle() {
                self.unfounded.propagate(&mut self.trail, &mut self.ticks)?;
            }
            if !self.acyclicity.is_idle() && self.trail.lits().len() == assigned {
                self.acyclicity.propagate(&mut self.trail, &mut self.ticks)?;
            }
            if self.trail.lits().len() == assigned {
                return Ok(());
            }
        }
    }

    /// Propagates clauses, exclusions and sums.
    pub fn propagate_units(&mut self) -> Result<(), Conflict> {
        loop {
            while let Some(&lit) = self.trail.lits().get(self.propagated.binaries) {
                self.propagated.binaries += 1;
                self.statistics.propagations += 1;
                let implied = &self.clauses.implied[lit];
                self.ticks += 1 + implied.len() as u64 / 8;
                for &other in implied {
                    self.trail.imply(other, Reason::Binary(!lit))?;
                }
            }
            let Some(&lit) = self.trail.lits().get(self.propagated.watches) else { return Ok(()) };
            self.propagated.watches += 1;
            self.visit_watches(lit)?;
        }
    }

    #[inline]
    fn visit_watches(&mut self, lit: Lit) -> Result<(), Conflict> {
        let Self { trail, clauses, sums, ticks, .. } = self;
        let positions = clauses.watches.positions(lit);
        let (mut kept, mut next) = (positions.start, positions.start);
        *ticks += positions.len() as u64 / 8;
        let mut result = Ok(());
        while next < positions.end {
            let pool = clauses.watches.pool();
            let watch = pool[next];
            pool[kept] = watch;
            next += 1;
            kept += 1;
            if trail.is_true(watch.blocker) {
                continue;
            }
            *ticks += 1;
            let outcome = match watch.watched() {
                Watched::Clause(clause) => {
                    let (cursor, lits) = clauses.arena.open(clause);
                    let other = (!lit).other_of(lits[0], lits[1]);
                    if trail.is_true(other) {
                        pool[kept - 1].blocker = other;
                        continue;
                    }
                    // Resuming where the last search ended keeps long clauses from costing quadratic time.
                    let mut order = (*cursor as usize..lits.len()).chain(2..*cursor as usize);
                    if let Some(found) = order.find(|&index| !trail.is_false(lits[index])) {
                        *cursor = found as u32;
                        let replacement = lits[found];
                        if trail.is_true(replacement) {
                            pool[kept - 1].blocker = replacement;
                        } else {
                            (lits[0], lits[1], lits[found]) = (other, replacement, !lit);
                            clauses.watches.push(!replacement, Watch::clause(clause, other));
                            kept -= 1;
                        }
                        continue;
                    }
                    // A reason starts with the literal that it implies.
                    (lits[0], lits[1]) = (other, !lit);
                    trail.imply(other, Reason::Clause(clause))
                }
                Watched::Exclusion(group) => {
                    let mut others = clauses.exclusions[group].iter().filter(|&&other| other != lit);
                    others.try_for_each(|&other| trail.imply(!other, Reason::Binary(!lit)))
                }
                Watched::Sum(entry) => sums.count(entry, trail),
            };
            if outcome.is_err() {
                result = outcome;
                break;
            }
        }
        if kept < next {
            clauses.watches.close_gap(lit, kept..next);
        }
        result
    }
}

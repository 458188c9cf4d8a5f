//! The costs of a program, as one sum of positive weights for each priority.

use crate::Error;
use crate::base::{Lit, Term};
use crate::cdcl::Core;
use crate::propagators::Limit;

#[derive(Clone, Default, Debug)]
pub struct Level {
    pub terms: Vec<Term>,
    /// The cost when no term is true.
    pub offset: i64,
    /// The sum of all absolute weights, which must fit.
    magnitude: i64,
}

impl Level {
    /// If `guard` is true, the level costs at most `cost`.
    pub fn limit(&self, guard: Lit, cost: i64, core: &mut Core) {
        core.settle();
        core.add_at_most(self.terms.clone(), [Limit { guard, bound: cost.saturating_sub(self.offset) }]);
    }

    /// A new literal that is true exactly if the level costs at least `cost`.
    fn reaches(&self, cost: i64, core: &mut Core) -> Lit {
        let reached = core.new_variable(false);
        core.settle();
        core.define_thresholds(self.terms.clone(), &[(cost.saturating_sub(self.offset), reached)]);
        reached
    }
}

/// The highest priority comes first.
#[derive(Clone, Default, Debug)]
pub struct Objective {
    pub priorities: Vec<i64>,
    pub levels: Vec<Level>,
}

impl Objective {
    pub fn add(&mut self, priority: i64, lit: Lit, weight: i64) -> Result<(), Error> {
        let index = self.priorities.binary_search_by(|other| priority.cmp(other)).unwrap_or_else(|index| {
            self.priorities.insert(index, priority);
            self.levels.insert(index, Level::default());
            index
        });
        let level = &mut self.levels[index];
        let size = weight.checked_abs().ok_or(Error::TooLarge)?;
        level.magnitude = level.magnitude.checked_add(size).ok_or(Error::TooLarge)?;
        level.offset += weight.min(0);
        if size > 0 {
            level.terms.push(Term { lit: lit.negated_if(weight < 0), weight: size });
        }
        Ok(())
    }

    /// Those of the model in which the literals hold that `holds` accepts.
    pub fn costs(&self, holds: impl Fn(Lit) -> bool) -> impl Iterator<Item = i64> {
        let paid = move |level: &Level| -> i64 {
            level.terms.iter().map(|term| term.weight * i64::from(holds(term.lit))).sum()
        };
        self.levels.iter().map(move |level| level.offset + paid(level))
    }

    /// The literals that cost something when they are true.
    pub fn lits(&self) -> impl Iterator<Item = Lit> {
        self.levels.iter().flat_map(|level| &level.terms).map(|term| term.lit)
    }

    /// If `guard` is true, the costs are lexicographically at most `bound`. Levels beyond its end are free.
    pub fn limit(&self, mut guard: Lit, bound: &[i64], core: &mut Core) {
        let mut bounded = self.levels.iter().zip(bound).peekable();
        while let Some((level, &cost)) = bounded.next() {
            level.limit(guard, cost, core);
            if bounded.peek().is_some() {
                let (reached, tied) = (level.reaches(cost, core), core.new_variable(false));
                core.add_clause([!guard, !reached, tied]);
                core.add_clause([!tied, guard]);
                core.add_clause([!tied, reached]);
                guard = tied;
            }
        }
    }
}

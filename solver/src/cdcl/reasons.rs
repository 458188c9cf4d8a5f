//! The implication graph: one way to read every kind of reason.

use super::{Arena, Conflict, Reason, Trail};
use crate::base::Lit;
use crate::propagators::Sums;

#[derive(Clone, Copy)]
pub struct Reasons<'a> {
    pub trail: &'a Trail,
    pub arena: &'a Arena,
    pub sums: &'a Sums,
}

impl Reasons<'_> {
    /// Whether `test` accepts each false literal of the reason. It stops at the first that fails.
    #[inline]
    pub fn all(self, reason: Reason, mut test: impl FnMut(Lit) -> bool) -> bool {
        let lits = match &reason {
            Reason::Decision => &[],
            Reason::Binary(other) => std::slice::from_ref(other),
            Reason::Clause(clause) => &self.arena.lits(*clause)[1..],
            Reason::Stored(stored) => self.trail.stored(*stored),
            Reason::Sum(entry) => return self.sums.explain(*entry, &mut test),
        };
        lits.iter().all(|&lit| test(lit))
    }

    #[inline]
    pub fn for_each(self, reason: Reason, mut visit: impl FnMut(Lit)) {
        self.all(reason, |lit| {
            visit(lit);
            true
        });
    }

    /// Replaces the content of `clause` by the literals of the conflict, which are all false.
    pub fn spell_out(self, conflict: Conflict, clause: &mut Vec<Lit>) {
        clause.clear();
        clause.push(conflict.lit);
        self.for_each(conflict.reason, |lit| clause.push(lit));
    }
}

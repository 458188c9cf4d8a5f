//! What a core does for others that solve the same problem: it trades clauses, and gives away branches.
//!
//! The cores begin as clones. The variables that they have then mean the same in all of them, and later ones are
//! private.

use std::sync::Arc;
use std::sync::atomic::AtomicBool;

use super::{Core, Flags};
use crate::base::{Groups, Key, Lit};

/// A learnt clause is passed on if it is within both.
const SHARED_GLUE: u32 = 3;
const SHARED_LENGTH: usize = 30;

#[derive(Clone, Default, Debug)]
pub struct Sharing {
    /// How many variables are common: none if the core works alone.
    variables: usize,
    /// How many literals of the root were passed on.
    units: usize,
    outbox: Groups<Lit>,
    trades_branches: bool,
}

impl Sharing {
    #[inline]
    pub fn offer(&mut self, clause: &[Lit], glue: u32) {
        let is_common = |lit: &Lit| lit.var().index() < self.variables;
        if glue <= SHARED_GLUE && clause.len() <= SHARED_LENGTH && clause.iter().all(is_common) {
            self.outbox.push(clause.iter().copied());
        }
    }
}

impl Core {
    /// Makes all present variables common.
    pub fn start_sharing(&mut self, trades_branches: bool) {
        self.sharing = Sharing {
            variables: self.trail.variable_count(),
            units: self.trail.end_of(0),
            trades_branches,
            ..Sharing::default()
        };
    }

    pub fn stop_sharing(&mut self) {
        self.sharing = Sharing::default();
        self.listen_to(Arc::default());
    }

    /// While this holds, other cores count on the variables staying what they are.
    pub fn is_shared(&self) -> bool {
        self.sharing.variables > 0
    }

    /// While this holds, a decision must mean the same to all cores, so no variable may be added.
    pub fn trades_branches(&self) -> bool {
        self.sharing.trades_branches
    }

    /// Makes `signal` interrupt the search as the stop flag does.
    pub fn listen_to(&mut self, signal: Arc<AtomicBool>) {
        self.minimality.listen_to(&signal);
        self.signal = signal;
    }

    /// What was learnt since the last call that others may find useful.
    pub fn export(&mut self) -> Groups<Lit> {
        debug_assert!(self.is_shared());
        let root = &self.trail.lits()[..self.trail.end_of(0)];
        let first_new = std::mem::replace(&mut self.sharing.units, root.len());
        root[first_new..].iter().for_each(|&unit| self.sharing.offer(&[unit], 0));
        std::mem::take(&mut self.sharing.outbox)
    }

    /// Takes in a clause that another core has learnt, in a pause of the search. It is dropped if it would undo the
    /// work of an enumeration.
    pub fn import(&mut self, clause: &[Lit]) {
        let trail = &self.trail;
        if clause.iter().any(|&lit| trail.is_fixed_true(lit)) {
            return;
        }
        let mut lits: Vec<Lit> = clause.iter().copied().filter(|&lit| !trail.is_fixed_true(!lit)).collect();
        let flags = Flags::just_learnt(SHARED_GLUE);
        if trail.level() == 0 || lits.len() < 2 && self.floor == 0 {
            self.add_clause_as(lits, flags);
        } else if lits.len() < 2 {
            self.late_units.extend(lits.first().filter(|unit| !self.late_units.contains(unit)));
        } else {
            let falsified = |lit: Lit| if trail.is_false(lit) { trail.level_of(lit) } else { u32::MAX };
            lits.sort_unstable_by_key(|&lit| std::cmp::Reverse(falsified(lit)));
            let second = falsified(lits[1]);
            if !(trail.is_true(lits[0]) && trail.level_of(lits[0]) <= second) {
                if second <= self.floor {
                    return;
                }
                self.backtrack(second - 1);
            }
            self.attach_learnt(&lits, SHARED_GLUE);
        }
    }

    /// Closes the lowest open level, and gives the decisions that lead to the branch thus left out.
    ///
    /// An enumeration that may branch on some literals only names them in `among`.
    pub fn give_away_branch(&mut self, among: Option<&[Lit]>) -> Option<Vec<Lit>> {
        let closed = self.trail.levels().iter().position(|level| !level.closed)?;
        let mut kept = self.trail.levels()[closed].decision;
        match among.filter(|lits| lits.iter().all(|lit| lit.var() != kept.var())) {
            None => self.trail.close(closed as u32 + 1),
            Some(lits) => {
                let is_later = |lit: &&Lit| self.trail.is_open(**lit) || self.trail.level_of(**lit) > closed as u32;
                kept = *lits.iter().find(is_later)?;
                self.backtrack(closed as u32);
                self.trail.decide(kept, true);
            }
        }
        self.floor = self.floor.max(closed as u32 + 1);
        Some(self.trail.levels()[..closed].iter().map(|level| level.decision).chain([!kept]).collect())
    }

    /// Makes the next [`Core::take_changes`] give the whole assignment.
    pub fn forget_changes(&mut self) {
        self.unchanged = 0;
    }

    /// Sets this clone apart from the others, each of which has another `number`.
    pub fn diversify(&mut self, number: usize) {
        self.settle();
        self.decider.shuffle(number as u64);
        self.decider.admit_new_variables(&self.trail, &self.clauses);
        self.restarts.shift_turns(number);
    }
}

//! Weight constraints: one counter for a set of terms, shared by all limits on it.
//!
//! A limit says: if its guard is true, the true terms weigh at most its bound. A lower bound is a limit on the
//! complements. Each sum logs the terms and guards that it has counted, in order, so a reason costs nothing until
//! conflict analysis asks for it: it is then the shortest start of the log that forces the literal.

use std::cmp::Reverse;

use crate::base::{Lit, Term};
use crate::cdcl::{Conflict, Reason, Trail};

#[derive(Clone, Copy, Debug)]
pub struct Limit {
    pub guard: Lit,
    pub bound: i64,
}

#[derive(Clone, Copy, PartialEq, Eq, Debug)]
pub struct SumId(u32);

/// A term or a limit of some sum.
#[derive(Clone, Copy, PartialEq, Eq, Debug)]
pub struct EntryId(pub u32);

#[derive(Clone, Copy, Debug)]
struct Entry {
    lit: Lit,
    sum: SumId,
    /// A term's weight, or a limit's bound.
    amount: i64,
}

/// The terms, heaviest first, are the entries `start..split`. The limits, tightest first, are `split..end`.
#[derive(Clone, Copy, Debug)]
struct Sum {
    start: u32,
    split: u32,
    end: u32,
    state: State,
}

#[derive(Clone, Copy, Debug)]
struct State {
    total: i64,
    /// The tightest bound whose guard is true.
    bound: i64,
    /// The terms before this entry are assigned, and so are the guards before `next_limit`.
    next_term: u32,
    next_limit: u32,
    log_end: u32,
    /// The level on which this state arose.
    level: u32,
}

#[derive(Clone, Copy, PartialEq, Eq, Debug)]
enum Role {
    /// Its limits are final, and it has been a reason in so many conflicts.
    Fixed(u64),
    /// Its limit may be lowered.
    Adjustable,
    /// Clauses have taken its place.
    Retired,
}

#[derive(Clone, Default, Debug)]
pub struct Sums {
    sums: Vec<Sum>,
    entries: Vec<Entry>,
    /// Each sum's log lies at the same positions as its entries.
    logs: Vec<u32>,
    /// A sum's state before its first change on a level.
    undo: Vec<(u32, SumId, State)>,
    roles: Vec<Role>,
}

impl Sums {
    pub fn len(&self) -> usize {
        self.sums.len()
    }

    pub fn add(&mut self, mut terms: Vec<Term>, mut limits: Vec<Limit>) -> SumId {
        terms.sort_by_key(|term| Reverse(term.weight));
        limits.sort_by_key(|limit| limit.bound);
        let sum = SumId(self.sums.len() as u32);
        let start = self.entries.len() as u32;
        self.entries.extend(terms.iter().map(|term| Entry { lit: term.lit, sum, amount: term.weight }));
        let split = self.entries.len() as u32;
        self.entries.extend(limits.iter().map(|limit| Entry { lit: limit.guard, sum, amount: limit.bound }));
        self.logs.resize(self.entries.len(), 0);
        let state = State { total: 0, bound: i64::MAX, next_term: start, next_limit: split, log_end: start, level: 0 };
        self.roles.push(Role::Adjustable);
        self.sums.push(Sum { start, split, end: self.entries.len() as u32, state });
        sum
    }

    /// Promises that the sum's limits stay as they are.
    pub fn fix(&mut self, sum: SumId) {
        self.roles[sum.0 as usize] = Role::Fixed(0);
    }

    /// The caller must drop the sum's watches.
    pub fn retire(&mut self, sum: SumId) {
        self.roles[sum.0 as usize] = Role::Retired;
    }

    pub fn is_retired(&self, entry: EntryId) -> bool {
        self.roles[self.entries[entry.0 as usize].sum.0 as usize] == Role::Retired
    }

    #[inline]
    pub fn note_use(&mut self, entry: EntryId) {
        if let Role::Fixed(uses) = &mut self.roles[self.entries[entry.0 as usize].sum.0 as usize] {
            *uses += 1;
        }
    }

    /// In how many conflicts a fixed sum has been a reason.
    pub fn uses(&self, sum: SumId) -> u64 {
        if let Role::Fixed(uses) = self.roles[sum.0 as usize] { uses } else { 0 }
    }

    pub fn used(&self) -> impl Iterator<Item = SumId> {
        self.ids().filter(|&sum| self.uses(sum) > 0)
    }

    pub fn ids(&self) -> impl Iterator<Item = SumId> + use<> {
        (0..self.sums.len() as u32).map(SumId)
    }

    pub fn terms(&self, sum: SumId) -> impl Iterator<Item = Term> {
        let Sum { start, split, .. } = self.sums[sum.0 as usize];
        self.entries[start as usize..split as usize].iter().map(|entry| Term { lit: entry.lit, weight: entry.amount })
    }

    /// The tightest comes first.
    pub fn limits(&self, sum: SumId) -> impl Iterator<Item = Limit> {
        let Sum { split, end, .. } = self.sums[sum.0 as usize];
        self.entries[split as usize..end as usize].iter().map(|entry| Limit { guard: entry.lit, bound: entry.amount })
    }

    /// The terms and guards of the sums that are still watched after a sweep.
    pub fn live_lits(&self, trail: &Trail) -> impl Iterator<Item = Lit> {
        let is_live = self.liveness(trail);
        let ids = (0..self.entries.len() as u32).map(EntryId);
        ids.filter(move |&id| is_live(id) && !self.is_retired(id)).map(|id| self.entries[id.0 as usize].lit)
    }

    pub fn entries(&self, sum: SumId) -> impl Iterator<Item = (EntryId, Lit)> {
        let Sum { start, end, .. } = self.sums[sum.0 as usize];
        (start..end).map(|entry| (EntryId(entry), self.entries[entry as usize].lit))
    }

    /// For each sum, whether the assignment leaves it a guard that is not false.
    pub fn liveness(&self, trail: &Trail) -> impl Fn(EntryId) -> bool {
        let has_guard = |sum: &Sum| (sum.split..sum.end).any(|limit| !trail.is_false(self.entries[limit as usize].lit));
        let live: Vec<bool> = self.sums.iter().map(has_guard).collect();
        move |entry| live[self.entries[entry.0 as usize].sum.0 as usize]
    }

    /// Takes note that the entry's literal has become true.
    #[inline(never)]
    pub fn count(&mut self, id: EntryId, trail: &mut Trail) -> Result<(), Conflict> {
        let entry = self.entries[id.0 as usize];
        let Sum { split, state, .. } = &mut self.sums[entry.sum.0 as usize];
        let is_term = id.0 < *split;
        if !is_term && entry.amount >= state.bound {
            return Ok(());
        }
        if state.level != trail.level() {
            self.undo.push((trail.level(), entry.sum, *state));
            state.level = trail.level();
        }
        if is_term {
            state.total += entry.amount;
        } else {
            state.bound = entry.amount;
        }
        if state.total > state.bound {
            return Err(Conflict { lit: !entry.lit, reason: Reason::Sum(id) });
        }
        self.logs[state.log_end as usize] = id.0;
        state.log_end += 1;
        self.enforce(entry.sum, trail);
        Ok(())
    }

    /// Falsifies the open guards and terms that no longer fit. A true one fails when its turn comes to be counted.
    #[inline]
    pub fn enforce(&mut self, sum: SumId, trail: &mut Trail) {
        let Sum { split, end, state, .. } = &mut self.sums[sum.0 as usize];
        let mut falsify = |index: u32| {
            let lit = self.entries[index as usize].lit;
            if trail.is_open(lit) {
                trail.assign(!lit, Reason::Sum(EntryId(index)));
            }
        };
        while state.next_limit < *end && self.entries[state.next_limit as usize].amount < state.total {
            falsify(state.next_limit);
            state.next_limit += 1;
        }
        while state.next_term < *split && self.entries[state.next_term as usize].amount > state.bound - state.total {
            falsify(state.next_term);
            state.next_term += 1;
        }
    }

    /// Lowers a sum's only limit, at a fixpoint on the root. Returns false if the limit is already broken.
    pub fn lower_limit(&mut self, sum: SumId, bound: i64, trail: &mut Trail) -> bool {
        let Sum { split, state, .. } = &mut self.sums[sum.0 as usize];
        let limit = &mut self.entries[*split as usize];
        limit.amount = limit.amount.min(bound);
        if trail.is_true(limit.lit) {
            state.bound = limit.amount;
        }
        let holds = state.total <= state.bound;
        if holds {
            self.enforce(sum, trail);
        }
        holds
    }

    /// Shows `test` the false literals that rule out the entry's literal, for as long as it accepts them.
    pub fn explain(&self, id: EntryId, test: &mut impl FnMut(Lit) -> bool) -> bool {
        let entry = self.entries[id.0 as usize];
        let sum = &self.sums[entry.sum.0 as usize];
        let (mut total, mut bound) = if id.0 < sum.split { (entry.amount, i64::MAX) } else { (0, entry.amount) };
        let mut guard = Lit::TRUE;
        let mut end = sum.start as usize;
        while total <= bound {
            debug_assert!(end < sum.state.log_end as usize);
            let logged = self.entries[self.logs[end] as usize];
            if self.logs[end] < sum.split {
                total += logged.amount;
            } else if logged.amount < bound {
                (guard, bound) = (logged.lit, logged.amount);
            }
            end += 1;
        }
        // Terms that the excess can pay for are left out, the latest first.
        let mut excess = total.saturating_sub(bound) - 1;
        test(!guard)
            && self.logs[sum.start as usize..end].iter().rev().filter(|&&logged| logged < sum.split).all(|&logged| {
                let term = self.entries[logged as usize];
                let spared = term.amount <= excess;
                excess -= if spared { term.amount } else { 0 };
                spared || test(!term.lit)
            })
    }

    #[inline]
    pub fn backtrack(&mut self, level: u32) {
        while let Some((_, sum, state)) = self.undo.pop_if(|(changed, ..)| *changed > level) {
            self.sums[sum.0 as usize].state = state;
        }
    }
}

//! Unit propagation: the loop in which the solver spends most of its time.
//!
//! Mispredicted branches are its main cost. So a long list is first filtered without a branch, and only what remains
//! is visited.

use super::{Arena, Clauses, Conflict, Reason, Trail, Watch, Watched};
use crate::base::{Groups, Lit};
use crate::propagators::Sums;

/// From this length on, a list is filtered first.
const LONG_LIST: usize = 6;
/// So many items are filtered at a time.
const BATCH: usize = 128;

#[derive(Clone, Default, Debug)]
pub struct Propagated {
    /// How many literals of the trail each kind of list has seen.
    pub binaries: usize,
    watches: usize,
    /// Watches on their way to other lists.
    moved: Vec<(Lit, Watch)>,
}

impl Propagated {
    #[inline]
    pub fn rewind(&mut self, assigned: usize) {
        self.binaries = self.binaries.min(assigned);
        self.watches = self.watches.min(assigned);
    }

    /// Binary clauses go first: they are cheapest, and give the shortest reasons.
    #[inline]
    pub fn catch_up(
        &mut self,
        trail: &mut Trail,
        clauses: &mut Clauses,
        sums: &mut Sums,
        ticks: &mut u64,
    ) -> Result<(), Conflict> {
        let Clauses { arena, implied, watches, exclusions, .. } = clauses;
        loop {
            while let Some(&lit) = trail.lits().get(self.binaries) {
                self.binaries += 1;
                *ticks += 1 + implied[lit].len() as u64 / 8;
                imply_all(&implied[lit], Reason::Binary(!lit), trail)?;
            }
            let Some(&lit) = trail.lits().get(self.watches) else { return Ok(()) };
            self.watches += 1;
            let list = watches.list_mut(lit);
            if list.is_empty() {
                continue;
            }
            *ticks += list.len() as u64 / 8;
            let result = Visit { lit, trail, arena, exclusions, sums, moved: &mut self.moved, ticks }.all(list);
            if !self.moved.is_empty() {
                watches.retain_in(lit, |watch| watch.blocker != Lit::NONE);
                self.moved.drain(..).for_each(|(lit, watch)| watches.push(lit, watch));
            }
            result?;
        }
    }
}

/// The places of those of up to `BATCH` items whose literal is not true.
#[inline(always)]
fn filter<'a>(lits: impl Iterator<Item = Lit>, trail: &Trail, places: &'a mut [u8; BATCH]) -> &'a [u8] {
    let mut count = 0;
    for (place, lit) in lits.enumerate() {
        places[count % BATCH] = place as u8;
        count += usize::from(!trail.is_true(lit));
    }
    &places[..count]
}

#[inline(always)]
fn imply_all(lits: &[Lit], reason: Reason, trail: &mut Trail) -> Result<(), Conflict> {
    if lits.len() < LONG_LIST {
        return lits.iter().try_for_each(|&lit| trail.imply(lit, reason));
    }
    let mut places = [0; BATCH];
    for batch in lits.chunks(BATCH) {
        for &place in filter(batch.iter().copied(), trail, &mut places) {
            trail.imply(batch[usize::from(place)], reason)?;
        }
    }
    Ok(())
}

/// A walk along the watches of a literal that has become true.
struct Visit<'a> {
    lit: Lit,
    trail: &'a mut Trail,
    arena: &'a mut Arena,
    exclusions: &'a Groups<Lit>,
    sums: &'a mut Sums,
    moved: &'a mut Vec<(Lit, Watch)>,
    ticks: &'a mut u64,
}

impl Visit<'_> {
    #[inline(always)]
    fn all(&mut self, list: &mut [Watch]) -> Result<(), Conflict> {
        if list.len() < LONG_LIST {
            for watch in list {
                if !self.trail.is_true(watch.blocker) {
                    self.one(watch)?;
                }
            }
            return Ok(());
        }
        let mut places = [0; BATCH];
        for batch in list.chunks_mut(BATCH) {
            for &place in filter(batch.iter().map(|watch| watch.blocker), self.trail, &mut places) {
                self.one(&mut batch[usize::from(place)])?;
            }
        }
        Ok(())
    }

    /// A watch that moves to another list is left with the blocker `Lit::NONE`.
    #[inline(always)]
    fn one(&mut self, watch: &mut Watch) -> Result<(), Conflict> {
        *self.ticks += 1;
        let (falsified, trail) = (!self.lit, &mut *self.trail);
        let clause = match watch.watched() {
            Watched::Clause(clause) => clause,
            Watched::Exclusion(group) => return exclude(&self.exclusions[group], self.lit, trail),
            Watched::Sum(entry) => return self.sums.count(entry, trail),
        };
        let (cursor, [first, second], rest) = self.arena.open(clause);
        let other = falsified.other_of(*first, *second);
        if trail.is_true(other) {
            watch.blocker = other;
            return Ok(());
        }
        // Resuming where the last search ended keeps long clauses from costing quadratic time.
        let start = *cursor as usize;
        let mut place = start;
        loop {
            let candidate = &mut rest[place];
            if !trail.is_false(*candidate) {
                *cursor = place as u32;
                if trail.is_true(*candidate) {
                    watch.blocker = *candidate;
                } else {
                    self.moved.push((!*candidate, Watch::clause(clause, other)));
                    (*first, *second, *candidate, watch.blocker) = (other, *candidate, falsified, Lit::NONE);
                }
                return Ok(());
            }
            place = if place + 1 == rest.len() { 0 } else { place + 1 };
            if place == start {
                // A reason starts with the literal that it implies.
                (*first, *second) = (other, falsified);
                return trail.imply(other, Reason::Clause(clause));
            }
        }
    }
}

#[inline(never)]
fn exclude(group: &[Lit], chosen: Lit, trail: &mut Trail) -> Result<(), Conflict> {
    group.iter().filter(|&&other| other != chosen).try_for_each(|&other| trail.imply(!other, Reason::Binary(!chosen)))
}

//! Forgetting learnt clauses.
//!
//! A use buys a clause some reductions' grace, the more the lower its glue. Of the clauses whose grace has run out,
//! those of the highest glue go.

use super::{Arena, ClauseRef, Core, Flags, Trail};

/// Up to this glue, a clause stays long after its last use.
pub const CORE_GLUE: u8 = 2;
/// Up to this glue, a clause stays while it is used.
pub const USEFUL_GLUE: u8 = 6;
const USEFUL_CREDIT: u8 = 1;
/// What any use buys.
const USE_CREDIT: u8 = 1;
/// The conflicts between reductions are this many times the root of their count.
const REDUCTION_INTERVAL: u64 = 400;
const KEPT_PERCENT: usize = 25;

impl Flags {
    pub fn just_learnt(glue: u32) -> Self {
        let glue = glue.min(u32::from(u8::MAX)) as u8;
        Self { glue, credit: credit_for(glue), learnt: true, ..Self::default() }
    }
}

fn credit_for(glue: u8) -> u8 {
    if glue <= CORE_GLUE {
        30
    } else if glue <= USEFUL_GLUE {
        USEFUL_CREDIT
    } else {
        0
    }
}

#[derive(Clone, Debug)]
pub struct Reduction {
    hurried: bool,
    count: u64,
    next: u64,
    /// A reduction reads all watches, so in a large problem it waits until the search has done as much.
    next_ticks: u64,
    /// For each level, the last count of glue that met it.
    level_stamps: Vec<u64>,
    stamp: u64,
}

impl Reduction {
    pub fn new(hurried: bool) -> Self {
        Self {
            hurried,
            count: 0,
            next: if hurried { 4 } else { 2 * REDUCTION_INTERVAL },
            next_ticks: 0,
            level_stamps: Vec::new(),
            stamp: 0,
        }
    }

    #[inline]
    pub fn due(&self, conflicts: u64, ticks: u64) -> bool {
        conflicts >= self.next && ticks >= self.next_ticks
    }

    /// Credits a clause, all of whose literals are assigned, with a part in a conflict.
    #[inline]
    pub fn note_use(&mut self, clause: ClauseRef, arena: &mut Arena, trail: &Trail) {
        let Flags { learnt, mut glue, .. } = arena.flags(clause);
        if !learnt {
            return;
        }
        if glue > CORE_GLUE {
            glue = self.glue_below(glue, clause, arena, trail);
        }
        arena.update(clause, |flags| (flags.glue, flags.credit) = (glue, credit_for(glue).max(USE_CREDIT)));
    }

    /// The clause's glue under the current assignment, or `limit` if that is less.
    fn glue_below(&mut self, limit: u8, clause: ClauseRef, arena: &Arena, trail: &Trail) -> u8 {
        if self.level_stamps.len() <= trail.level() as usize {
            self.level_stamps.resize(trail.level() as usize + 1, 0);
        }
        self.stamp += 1;
        let mut levels = 0u32;
        for &lit in arena.lits(clause) {
            let stamp = std::mem::replace(&mut self.level_stamps[trail.level_of(lit) as usize], self.stamp);
            levels += u32::from(stamp != self.stamp);
            if levels > u32::from(limit) {
                break;
            }
        }
        (levels - 1) as u8
    }
}

impl Core {
    pub(super) fn reduce(&mut self) {
        let learnt: Vec<ClauseRef> = self.clauses.learnt().collect();
        let arena = &mut self.clauses.arena;
        let mut candidates = Vec::new();
        for clause in learnt {
            match arena.flags(clause) {
                Flags { credit: 0, glue, .. } => candidates.push((glue, arena.lits(clause).len() as u32, clause)),
                _ => arena.update(clause, |flags| flags.credit -= 1),
            }
        }
        candidates.sort_unstable();
        for &(.., clause) in &candidates[candidates.len() * KEPT_PERCENT / 100..] {
            self.clauses.discard(clause);
        }
        self.clauses.collect_garbage(&mut self.trail);
        let reduction = &mut self.reduction;
        reduction.count += 1;
        if !reduction.hurried {
            reduction.next_ticks = self.ticks + 4 * self.clauses.watches.size() as u64;
        }
        let interval = if reduction.hurried { 2 } else { REDUCTION_INTERVAL };
        reduction.next = self.statistics.conflicts + (interval as f64 * (reduction.count as f64).sqrt()) as u64;
    }
}

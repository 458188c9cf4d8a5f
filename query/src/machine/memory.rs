//! What is done between two calls now and then: looking at the stop flag, and collecting garbage.

use std::sync::atomic::Ordering::Relaxed;

use anset_terms::heap::{Collector, Tag};
use anset_terms::{Cell, Heap};
use rustc_hash::FxHashMap;

use super::choices::{Choice, Choices};
use super::{Machine, ROOTS};
use crate::code::Address;
use crate::database::{PredicateId, Space};
use crate::exception::{Exception, Outcome};

/// The calls between two looks at the stop flag.
const FUEL: u32 = 1 << 12;
/// The least number of cells between two collections.
const NURSERY: usize = 1 << 20;
/// Between two collections the heap may grow by this many times what the first has kept.
const GROWTH: usize = 3;

pub struct Budget {
    fuel: u32,
    /// The calls made before the present fuel was given.
    calls: u64,
    /// The size of the heap at which the next collection is due.
    threshold: usize,
    /// The most bytes for the heap, the trail and the choice points.
    limit: usize,
}

impl Budget {
    pub fn new(limit: usize) -> Self {
        let limit = limit.min((u32::MAX as usize / 4).saturating_mul(size_of::<Cell>()));
        Self { fuel: FUEL, calls: 0, threshold: NURSERY.min(limit / 64), limit }
    }

    pub fn cell_limit(&self) -> usize {
        self.limit / size_of::<Cell>()
    }

    /// Counts a call.
    #[inline(always)]
    pub fn is_due(&mut self, heap: &Heap) -> bool {
        self.fuel -= 1;
        self.fuel == 0 || heap.top() > self.threshold
    }
}

impl Machine {
    pub fn inferences(&self) -> u64 {
        self.budget.calls + u64::from(FUEL - self.budget.fuel)
    }

    pub fn check_stop(&self) -> Outcome<()> {
        if self.stop.load(Relaxed) { Err(Exception::Stopped) } else { Ok(()) }
    }

    pub fn stop_flag(&self) -> &std::sync::atomic::AtomicBool {
        &self.stop
    }

    /// An error if so many more cells would not fit.
    pub fn check_room(&mut self, cells: usize) -> Outcome<()> {
        if cells > self.budget.cell_limit() { Err(self.memory_error()) } else { Ok(()) }
    }

    #[cold]
    #[inline(never)]
    pub(super) fn interrupt_call(&mut self, predicate: PredicateId) -> Outcome<Address> {
        (self.budget.calls, self.budget.fuel) = (self.inferences(), FUEL);
        self.check_stop()?;
        if self.heap.has_woken() {
            return self.wake_before_call(predicate);
        }
        let entry = self.database.entries[predicate.0 as usize];
        if self.heap.top() > self.budget.threshold || self.bytes_in_use() > self.budget.limit {
            self.collect_garbage(entry.arity as usize);
            let (kept, limit) = (self.bytes_in_use() / size_of::<Cell>(), self.budget.cell_limit());
            // Closer to the limit, collections would follow each other without gain.
            if kept > limit / 4 * 3 {
                return Err(self.overflow(predicate));
            }
            self.budget.threshold = self.heap.top() + (kept * GROWTH).max(NURSERY).min(limit - kept);
        }
        Ok(entry.address)
    }

    fn bytes_in_use(&self) -> usize {
        self.heap.bytes_in_use() + self.choices.height() * size_of::<Choice>() + size_of_val(&*self.choices.saved)
    }

    /// The first `arity` registers are in use.
    fn collect_garbage(&mut self, arity: usize) {
        let mut collector = Collector::new(&self.heap);
        (0..ROOTS).for_each(|address| collector.keep(&self.heap, Cell::pointer(Tag::Variable, address)));
        roots(&mut self.registers[..arity], &mut self.continuation, &mut self.choices)
            .for_each(|root| collector.keep(&self.heap, *root));
        collector.compact(&mut self.heap, self.choices.points.iter_mut().map(|choice| &mut choice.mark));
        roots(&mut self.registers[..arity], &mut self.continuation, &mut self.choices)
            .for_each(|root| *root = collector.moved(*root));
    }

    /// Blames the user's predicate that most of the newest frames return to, or else the one being called.
    fn overflow(&mut self, callee: PredicateId) -> Exception {
        const SAMPLE: usize = 1000;
        let mut counts = FxHashMap::default();
        let origins = self.frames().take(SAMPLE).filter_map(|frame| self.code.origin(self.return_address(frame)));
        for origin in origins.filter(|origin| self.database[origin.predicate].space == Space::User) {
            *counts.entry(origin.predicate).or_insert(0) += 1;
        }
        let commonest =
            counts.into_iter().filter(|&(_, count)| count > SAMPLE / 20).max_by_key(|&(id, count)| (count, id.0));
        let culprit =
            commonest.map_or(if callee == self.hooks.interpret { self.last_resolved } else { callee }, |(id, _)| id);
        let indicator = self.indicator(self.database[culprit].key);
        let resource = self.term("stack_overflow", &[indicator]);
        self.error("resource_error", &[], &[resource])
    }
}

fn roots<'a>(
    arguments: &'a mut [Cell],
    continuation: &'a mut Cell,
    choices: &'a mut Choices,
) -> impl Iterator<Item = &'a mut Cell> {
    let continuations = choices.points.iter_mut().map(|choice| &mut choice.continuation);
    arguments.iter_mut().chain([continuation]).chain(continuations).chain(&mut choices.saved)
}

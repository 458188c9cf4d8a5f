//! Walks over one term, and the guard that keeps every walk from circling in a cyclic term.

use std::ops::Range;

use rustc_hash::{FxHashMap, FxHashSet};
use smallvec::SmallVec;

use super::{Cell, Heap, children};

/// Why a walk over a term was given up.
#[derive(Clone, Copy, PartialEq, Eq, Debug)]
pub enum Unbounded {
    Cyclic,
    /// A copy would pass [`Heap::copy_limit`].
    TooLarge,
}

/// Counts the compound terms that a walk enters. Only shared or cyclic terms have more of them than the heap has
/// cells, so the costly test for cycles waits until then.
pub struct CycleGuard {
    allowance: usize,
    next_allowance: usize,
}

impl CycleGuard {
    #[inline(always)]
    pub fn new(heap: &Heap) -> Self {
        Self { allowance: heap.top() + 1, next_allowance: heap.top() + 1 }
    }

    #[inline(always)]
    pub fn step(&mut self, heap: &Heap, roots: &[Cell]) -> Result<(), Unbounded> {
        if self.is_due() && !roots.iter().all(|&root| heap.is_acyclic(root)) { Err(Unbounded::Cyclic) } else { Ok(()) }
    }

    #[inline(always)]
    pub(super) fn is_due(&mut self) -> bool {
        self.allowance -= 1;
        if self.allowance > 0 {
            return false;
        }
        self.next_allowance = self.next_allowance.saturating_mul(4);
        self.allowance = self.next_allowance;
        true
    }
}

impl Heap {
    #[cold]
    pub fn is_acyclic(&self, term: Cell) -> bool {
        let mut is_finished = FxHashMap::default();
        let mut stack = vec![(self.resolve(term), false)];
        while let Some((term, leaving)) = stack.pop() {
            if leaving {
                is_finished.insert(term, true);
            } else if term.is_compound() {
                match is_finished.get(&term) {
                    Some(true) => {}
                    Some(false) => return false,
                    None => {
                        is_finished.insert(term, false);
                        stack.push((term, true));
                        stack.extend(self.arguments(term).iter().map(|&part| (self.resolve(part), false)));
                    }
                }
            }
        }
        true
    }

    /// The first resolved subterm, from left to right and from the outside in, that is `wanted`.
    #[inline]
    pub fn find(&self, root: Cell, mut wanted: impl FnMut(Cell) -> bool) -> Result<Option<Cell>, Unbounded> {
        let mut runs: SmallVec<[Range<usize>; 8]> = SmallVec::new();
        let (mut term, mut run, mut guard) = (root, 0..0, CycleGuard::new(self));
        loop {
            term = self.resolve(term);
            if wanted(term) {
                return Ok(Some(term));
            }
            if term.is_compound() {
                guard.step(self, &[root])?;
                let rest = std::mem::replace(&mut run, children(&self.cells, term));
                if !rest.is_empty() {
                    runs.push(rest);
                }
            }
            if run.is_empty() {
                let Some(outer) = runs.pop() else { return Ok(None) };
                run = outer;
            }
            term = self.at(run.start);
            run.start += 1;
        }
    }

    pub fn find_variable(&self, term: Cell, mut wanted: impl FnMut(Cell) -> bool) -> Result<Option<Cell>, Unbounded> {
        self.find(term, |part| part.is_variable() && wanted(part))
    }

    pub fn is_ground(&self, term: Cell) -> Result<bool, Unbounded> {
        Ok(self.find(term, Cell::is_variable)?.is_none())
    }

    /// The variables of a term, each once, from left to right.
    pub fn variables(&self, term: Cell) -> Result<Vec<Cell>, Unbounded> {
        const SEARCHED: usize = 16;
        let (mut found, mut later) = (Vec::new(), FxHashSet::default());
        self.find_variable(term, |variable| {
            let is_early = found[..found.len().min(SEARCHED)].contains(&variable);
            if !is_early && (found.len() < SEARCHED || later.insert(variable)) {
                found.push(variable);
            }
            false
        })?;
        Ok(found)
    }
}

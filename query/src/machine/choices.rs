//! The stack of choice points.

use anset_terms::heap::Mark;
use anset_terms::{Cell, Heap};

use super::Machine;
use crate::code::{Address, Routine};

#[derive(Clone, Copy)]
pub struct Choice {
    /// The code to go on with. It pops the choice point if it is the last alternative.
    pub alternative: Address,
    /// Where its values start among all saved values.
    start: u32,
    pub mark: Mark,
    pub continuation: Cell,
}

/// While a goal runs it is never empty: the oldest choice point ends the search.
#[derive(Default)]
pub struct Choices {
    pub(super) points: Vec<Choice>,
    pub(super) saved: Vec<Cell>,
}

impl Choices {
    #[inline(always)]
    pub fn height(&self) -> usize {
        self.points.len()
    }

    pub fn clear(&mut self) {
        self.points.clear();
        self.saved.clear();
    }

    #[inline(always)]
    pub fn push(
        &mut self,
        alternative: Address,
        continuation: Cell,
        heap: &mut Heap,
        values: impl Iterator<Item = Cell>,
    ) {
        self.points.push(Choice { alternative, start: self.saved.len() as u32, mark: heap.mark(), continuation });
        self.saved.extend(values);
    }

    #[inline(always)]
    pub fn newest(&mut self) -> &mut Choice {
        let height = self.height();
        &mut self.points[height - 1]
    }

    /// The values of the choice point at `height`, followed by those of newer ones.
    #[inline(always)]
    pub fn values_at(&self, height: usize) -> &[Cell] {
        &self.saved[self.points[height].start as usize..]
    }

    /// The values of the newest choice point.
    #[inline(always)]
    pub fn values(&self) -> &[Cell] {
        self.values_at(self.height() - 1)
    }

    pub fn first_values<const N: usize>(&self) -> [Cell; N] {
        let values = self.values();
        std::array::from_fn(|index| values[index])
    }

    pub fn set_value(&mut self, index: usize, value: Cell) {
        let start = self.newest().start as usize;
        self.saved[start + index] = value;
    }

    /// The heights of the choice points that wait to run `routine`, newest first.
    pub fn waiting_for(&self, routine: Routine) -> impl Iterator<Item = usize> {
        (0..self.height()).rev().filter(move |&height| self.points[height].alternative == routine.address())
    }

    /// Takes the alternative from one choice point, and leaves the newer ones.
    pub fn disable(&mut self, height: usize) {
        self.points[height].alternative = Routine::Discard.address();
    }
}

impl Machine {
    pub fn push_choice(&mut self, alternative: Routine, values: &[Cell]) {
        self.choices.push(alternative.address(), self.continuation, &mut self.heap, values.iter().copied());
    }

    /// Returns to the state of the newest choice point, and gives its alternative.
    #[inline(always)]
    pub fn backtrack(&mut self) -> Address {
        let choice = *self.choices.newest();
        self.heap.undo(choice.mark);
        self.continuation = choice.continuation;
        choice.alternative
    }

    #[inline(always)]
    pub fn pop_choice(&mut self) {
        self.cut(self.choices.height() - 1);
    }

    /// Drops the choice points from `height` up.
    #[inline(always)]
    pub fn cut(&mut self, height: usize) {
        if let Some(first) = self.choices.points.get(height) {
            self.choices.saved.truncate(first.start as usize);
            self.choices.points.truncate(height);
            self.heap.forget_marks_after(self.choices.newest().mark);
        }
    }

    /// Cuts to the height in a cell.
    #[inline(always)]
    pub fn cut_to(&mut self, barrier: Cell) {
        if let Some(height) = barrier.as_barrier() {
            self.cut(height);
        }
    }
}

//! A term as the body of a clause or a call (ISO 7.6.2).
//!
//! All its goals must be callable before any runs. A variable among them becomes `call(Variable)`, so that a cut or
//! an arrow to which it is bound later has no effect on the goals around it.

use std::ops::Range;

use anset_terms::Cell;
use anset_terms::heap::CycleGuard;

use super::Machine;
use crate::exception::Outcome;
use crate::names::{AND, BAR, CALL, IF, MODULE, OR, SOFT_IF};

impl Machine {
    /// The term is resolved.
    pub fn as_body(&mut self, term: Cell) -> Outcome<Cell> {
        if !term.is_variable() && self.functor_of(term).is_none() {
            return Err(self.type_error("callable", term));
        }
        Ok(if term.is_variable() || self.has_variable_goal(term)? { self.with_calls(term) } else { term })
    }

    /// Which arguments of a resolved term are goals: none, unless it is a control construct.
    #[inline(always)]
    pub(super) fn subgoals(&self, term: Cell) -> Range<usize> {
        match self.functor_of(term) {
            Some(AND | OR | BAR | IF | SOFT_IF) => 0..2,
            Some(MODULE) => 1..2,
            _ => 0..0,
        }
    }

    /// An error if a goal is not callable. Constructs mostly nest to the right, which needs no stack.
    fn has_variable_goal(&mut self, body: Cell) -> Outcome {
        let (mut goal, mut waiting) = (body, Vec::new());
        let (mut guard, mut is_found) = (CycleGuard::new(&self.heap), false);
        loop {
            let mut next = None;
            for index in self.subgoals(goal) {
                let part = self.heap.argument(goal, index);
                if part.is_variable() {
                    is_found = true;
                } else if !self.subgoals(part).is_empty() {
                    waiting.extend(next.replace(part));
                } else if !part.is_compound() && part.as_atom().is_none() {
                    return Err(self.type_error("callable", body));
                }
            }
            let Some(construct) = next.or_else(|| waiting.pop()) else { return Ok(is_found) };
            guard.step(&self.heap, &[body])?;
            goal = construct;
        }
    }

    /// Copies the control constructs from the top down, and shares the other goals.
    fn with_calls(&mut self, body: Cell) -> Cell {
        let root = self.heap.top();
        self.heap.push(body);
        let mut addresses = vec![root];
        while let Some(address) = addresses.pop() {
            let goal = self.heap.resolve(self.heap.at(address));
            let subgoals = self.subgoals(goal);
            let copy = if goal.is_variable() {
                self.heap.compound(CALL.name(), &[goal])
            } else if subgoals.is_empty() {
                continue;
            } else {
                let copy = self.heap.compound(self.heap.key(goal).name(), &self.heap.pair_at(goal.address() + 1));
                addresses.extend(subgoals.map(|index| copy.address() + 1 + index));
                copy
            };
            self.heap.overwrite(address, copy);
        }
        self.heap.at(root)
    }
}

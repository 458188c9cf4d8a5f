//! `catch/3`, and the way of an exception to it.
//!
//! A catch is a choice point with a variable that is bound while its goal has exited. Backtracking into the goal
//! unbinds the variable, and so makes the catch active again.

use anset_syntax::Span;
use anset_terms::Cell;
use anset_terms::heap::{Attributes, Stored, Unbounded};

use super::{Machine, cell_index, index_cell};
use crate::arithmetic::Function;
use crate::builtins::BUILTINS;
use crate::code::{Address, Instruction, PROCEED, Routine};
use crate::exception::{Exception, Outcome};
use crate::names::TRUE;

impl Machine {
    pub(super) fn enter_catch(&mut self) -> Outcome<Address> {
        let ([goal, catcher, recovery], has_exited) =
            ([0, 1, 2].map(|index| self.registers[index]), self.heap.variable());
        let [bags, captures] = [self.bags.len(), self.output.captures()].map(index_cell);
        self.push_choice(Routine::LeaveCatch, &[has_exited, catcher, recovery, bags, captures]);
        self.push_frame(Routine::ExitCatch.address(), &[has_exited]);
        self.call_opaque(goal)
    }

    pub(super) fn exit_catch(&mut self) -> Address {
        let [has_exited] = self.pop_frame();
        if self.choices.newest().alternative == Routine::LeaveCatch.address() && self.choices.values()[0] == has_exited
        {
            self.pop_choice();
        } else {
            self.heap.unify_constant(has_exited, TRUE);
        }
        PROCEED
    }

    /// Gives the address of the recovery from an exception that the instruction at `address` has raised.
    #[cold]
    pub(super) fn unwind(&mut self, exception: Exception, address: Address) -> Outcome<Address> {
        let ball = self.ball_of(exception, address)?;
        self.fault_place = self.place_of(address);
        // Going back unbinds the variables of older catches only if their goals exited after the newer catch began.
        // That cannot be while the newer one is active, so the older ones may be judged afterwards.
        let mut above = self.choices.height();
        while let Some(height) = (0..above).rev().find(|&height| self.is_active_catch(height)) {
            above = height;
            self.return_to(height);
            let [_, catcher, recovery, bags, captures] = self.choices.first_values();
            let copy = self.heap.copy_in(ball.cells());
            if self.heap.unify(catcher, copy) == Ok(true) {
                self.pop_choice();
                self.bags.truncate(cell_index(bags));
                self.output.end_captures(cell_index(captures));
                // Unifying the catcher may have woken goals.
                self.registers[0] = recovery;
                return self.enter(self.hooks.call).or_else(|exception| self.unwind(exception, address));
            }
        }
        self.return_to(0);
        Err(Exception::Ball(self.heap.copy_in(ball.cells())))
    }

    fn is_active_catch(&self, height: usize) -> bool {
        self.choices.points[height].alternative == Routine::LeaveCatch.address()
            && self.heap.resolve(self.choices.values_at(height)[0]).is_variable()
    }

    /// Backtracks to the choice point at `height`, and gives up the tables whose evaluation began after it.
    fn return_to(&mut self, height: usize) {
        let is_evaluating = |&above: &usize| self.choices.points[above].alternative == Routine::Complete.address();
        if let Some(oldest) = (height..self.choices.height()).find(is_evaluating) {
            self.tables.abandon(cell_index(self.choices.values_at(oldest)[0]));
        }
        self.cut(height + 1);
        self.backtrack();
    }

    fn ball_of(&mut self, exception: Exception, address: Address) -> Outcome<Stored> {
        let ball = match exception {
            Exception::Ball(ball) => ball,
            Exception::Error(formal) => {
                let (culprit, detail) = (self.culprit(address), self.heap.variable());
                let context = self.term("context", &[culprit, detail]);
                self.term("error", &[formal, context])
            }
            Exception::Unbounded(unbounded) => {
                let error = match unbounded {
                    Unbounded::Cyclic => self.error("representation_error", &["acyclic_term"], &[]),
                    Unbounded::TooLarge => self.memory_error(),
                };
                return self.ball_of(error, address);
            }
            Exception::Halt(_) | Exception::Stopped | Exception::Output => return Err(exception),
        };
        self.heap.store(ball, Attributes::Drop).or_else(|unbounded| self.ball_of(unbounded.into(), address))
    }

    /// The indicator of the built-in that an instruction stands for, or a variable.
    fn culprit(&mut self, address: Address) -> Cell {
        let key = match self.code.instructions[address as usize] {
            Instruction::Builtin { builtin, .. } => {
                let builtin = &BUILTINS[usize::from(builtin)];
                (!builtin.name.starts_with('$')).then(|| self.key_of(builtin.name, builtin.arity))
            }
            Instruction::Binary { function, .. } => self.functions.key(Function::Binary(function)),
            Instruction::Add { .. }
            | Instruction::AddConstant { .. }
            | Instruction::Subtract { .. }
            | Instruction::Unary { .. } => Some(self.key_of("is", 2)),
            _ => None,
        };
        match key {
            Some(key) => self.indicator(key),
            None => self.heap.variable(),
        }
    }

    /// The clause of the user's program that is nearest to the instruction at `address`.
    fn place_of(&self, address: Address) -> Span {
        const SEARCHED: usize = 100;
        let callers = self.frames().take(SEARCHED).map(|frame| self.return_address(frame));
        let addresses = [address, self.call_site].into_iter().chain(callers);
        let mut spans = addresses.filter_map(|address| self.code.origin(address)).map(|origin| origin.span);
        spans.find(|&span| span != Span::NONE).unwrap_or(Span::NONE)
    }
}

//! Goals that wait for variables: `not`, `dif/2`, `freeze/2` and `when/2` rest on this.
//!
//! The attribute of a variable is the list of goals to run when it is bound. They run before the next goal.

use anset_terms::Cell;
use anset_terms::heap::Tag;

use super::{Machine, Root, cell_index, index_cell};
use crate::code::{Address, Instruction, Registers, Routine};
use crate::database::PredicateId;
use crate::exception::Outcome;
use crate::names::NIL;

impl Machine {
    pub fn suspend_on(&mut self, variable: Cell, goal: Cell) {
        self.code.enable_waking();
        if variable.tag() == Tag::Attributed {
            let goals = self.heap.cons(goal, self.heap.at(variable.address() + 1));
            self.heap.assign(variable.address() + 1, goals);
        } else if variable.is_variable() {
            let goals = self.heap.cons(goal, NIL);
            let attributed = self.heap.attributed_variable(goals);
            self.heap.bind(variable, attributed);
        }
    }

    /// Runs the woken goals, and then the continuation.
    #[cold]
    pub(super) fn wake(&mut self) -> Outcome<Address> {
        let lists: Vec<_> = self.heap.take_woken().into_iter().map(|address| self.heap.at(address + 1)).collect();
        self.registers[0] = self.heap.list(&lists);
        self.enter(self.hooks.wake)
    }

    #[cold]
    pub(super) fn wake_before_call(&mut self, predicate: PredicateId) -> Outcome<Address> {
        let goal = self.current_goal(predicate);
        self.push_frame(Routine::CallAfterWaking.address(), &[index_cell(predicate.0 as usize), goal]);
        self.wake()
    }

    pub(super) fn call_after_waking(&mut self) -> Outcome<Address> {
        let [predicate, goal] = self.pop_frame();
        self.load_arguments(goal);
        self.enter(PredicateId(cell_index(predicate) as u32))
    }

    #[cold]
    pub(super) fn wake_within_clause(&mut self, address: Address, live: Registers) -> Outcome<Address> {
        self.interrupt_clause(address, live);
        self.wake()
    }

    /// Makes the continuation go on behind the `Wake` at `address`.
    pub(super) fn interrupt_clause(&mut self, address: Address, live: Registers) {
        self.save_registers(address, live);
        self.push_frame(Routine::ResumeAfterWaking.address(), &[Cell::barrier(self.barrier)]);
    }

    pub(super) fn resume_after_waking(&mut self) -> Address {
        let [barrier] = self.pop_frame();
        self.barrier = barrier.as_barrier().unwrap_or(self.barrier);
        let address = self.return_address(self.continuation);
        if let Instruction::Wake { live } = self.code.instructions[address as usize] {
            self.restore_registers(live);
        }
        address + 1
    }

    /// An error if a goal that had to wait is waiting still: the derivation has floundered.
    pub fn check_settled(&mut self) -> Outcome {
        let mut list = self.root(Root::Waiting);
        let mut oldest = None;
        while list != NIL {
            let entry = self.heap.argument(list, 0);
            oldest = self.heap.argument(entry, 0).is_variable().then_some(entry).or(oldest);
            list = self.heap.argument(list, 1);
        }
        let Some(entry) = oldest else { return Ok(true) };
        Err(self.error("floundered", &[], &[self.heap.argument(entry, 1), self.heap.argument(entry, 2)]))
    }
}

//! Compiled clauses: the instructions, and the compiler that makes them when a predicate is first called.
//!
//! The machine is Warren's, but for two things. Every variable lives on the heap, and so does every environment: it
//! is an immutable *frame* that holds just what is still needed after a call. Between calls, all is in registers.

mod clause;
mod goals;
mod guard;
mod instruction;
mod registers;
mod selection;

use anset_syntax::Span;
use anset_terms::heap::Stored;

pub use guard::Operand;
pub use instruction::{Accepted, Address, FAIL, Instruction, PROCEED, Register, Registers, Routine};
pub use selection::Switch;

use crate::database::PredicateId;
use instruction::ROUTINES;

/// The clause that the code from `start` on was made from.
#[derive(Clone, Copy)]
pub struct Origin {
    start: Address,
    pub predicate: PredicateId,
    pub span: Span,
}

/// All code. It only grows, since frames and choice points may refer to code that is out of date.
pub struct Code {
    pub instructions: Vec<Instruction>,
    registers: Vec<Register>,
    pub ground_terms: Vec<Stored>,
    pub switches: Vec<Switch>,
    origins: Vec<Origin>,
    /// Until a goal first waits for a variable, `Wake` is left out, and this tells where it would stand.
    omitted_wakes: Option<Vec<(Address, Registers)>>,
}

impl Code {
    pub fn new() -> Self {
        let routines = ROUTINES.iter().copied().map(Instruction::Routine);
        Self {
            instructions: [Instruction::Fail, Instruction::Proceed].into_iter().chain(routines).collect(),
            registers: Vec::new(),
            ground_terms: Vec::new(),
            switches: Vec::new(),
            origins: Vec::new(),
            omitted_wakes: Some(Vec::new()),
        }
    }

    pub fn next_address(&self) -> Address {
        self.instructions.len() as Address
    }

    /// Starts the code of a clause, and gives its address.
    pub fn begin(&mut self, predicate: PredicateId, span: Span) -> Address {
        self.origins.push(Origin { start: self.next_address(), predicate, span });
        self.next_address()
    }

    pub fn emit(&mut self, instruction: Instruction) -> Address {
        self.instructions.push(instruction);
        self.next_address() - 1
    }

    fn emit_wake(&mut self, live: Registers) {
        let here = self.next_address();
        match &mut self.omitted_wakes {
            Some(omitted) => omitted.push((here, live)),
            None => _ = self.emit(Instruction::Wake { live }),
        }
    }

    /// Puts in every `Wake` that was left out, by a detour, so that code that is running stays valid.
    #[inline]
    pub fn enable_waking(&mut self) {
        for (address, live) in self.omitted_wakes.take().unwrap_or_default() {
            let Some(origin) = self.origin(address) else { continue };
            let target = self.begin(origin.predicate, origin.span);
            let displaced = std::mem::replace(&mut self.instructions[address as usize], Instruction::Jump { target });
            self.instructions.extend([Instruction::Wake { live }, displaced]);
            if matches!(displaced, Instruction::Argument { .. }) {
                self.emit(self.instructions[address as usize + 1]);
                self.emit(Instruction::Jump { target: address + 2 });
            } else {
                self.emit(Instruction::Jump { target: address + 1 });
            }
        }
    }

    pub fn list(&mut self, registers: impl IntoIterator<Item = Register>) -> Registers {
        let start = self.registers.len() as u32;
        self.registers.extend(registers);
        Registers { start, count: self.registers.len() as u32 - start }
    }

    #[inline(always)]
    pub fn registers(&self, list: Registers) -> &[Register] {
        &self.registers[list.start as usize..list.start as usize + list.count as usize]
    }

    /// Makes the instruction at `address` refer to the next one to be emitted.
    fn patch(&mut self, address: Address) {
        let here = self.next_address();
        match &mut self.instructions[address as usize] {
            Instruction::PushFrame { resume: target, .. }
            | Instruction::Either { alternative: target, .. }
            | Instruction::TestType { otherwise: target, .. }
            | Instruction::TestOrder { otherwise: target, .. }
            | Instruction::Compare { otherwise: target, .. }
            | Instruction::CompareWith { otherwise: target, .. } => *target = here,
            _ => {}
        }
    }

    /// The clause that an address in a clause's code belongs to.
    pub fn origin(&self, address: Address) -> Option<Origin> {
        let is_shared =
            matches!(self.instructions[address as usize], Instruction::Enter { .. } | Instruction::Routine(_));
        let index = self.origins.partition_point(|origin| origin.start <= address).checked_sub(1)?;
        (!is_shared).then(|| self.origins[index])
    }
}

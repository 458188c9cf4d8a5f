//! The loop that runs instructions.

use anset_terms::Cell;
use anset_terms::heap::Tag;

use super::{Machine, frame_header};
use crate::arithmetic::Binary;
use crate::builtins::{BUILTINS, MOST_ARGUMENTS};
use crate::code::{Accepted, Address, FAIL, Instruction, Operand, PROCEED, Register, Registers, Routine};
use crate::database::PredicateId;
use crate::exception::{Exception, Outcome};

/// Why the machine has stopped without an exception.
#[derive(Clone, Copy, PartialEq, Eq, Debug)]
pub enum Stop {
    Answer,
    Exhausted,
}

/// The value of the position in a term that is being unified, if the term is built rather than read.
const BUILDING: usize = usize::MAX;

impl Machine {
    /// Searches on. A ball that no `catch/3` takes is on the heap until the next [`reset`](Self::reset).
    pub fn next_answer(&mut self) -> Outcome<Stop> {
        let mut next = FAIL;
        loop {
            match self.run(next) {
                Ok(stop) => return Ok(stop),
                Err((exception, address)) => next = self.unwind(exception, address)?,
            }
        }
    }

    /// The address of a predicate's code, whose arguments are in the registers.
    #[inline(always)]
    pub fn enter(&mut self, predicate: PredicateId) -> Outcome<Address> {
        (self.callee, self.barrier) = (predicate, self.choices.height());
        if self.budget.is_due(&self.heap) || self.heap.has_woken() {
            return self.interrupt_call(predicate);
        }
        Ok(self.database.entries[predicate.0 as usize].address)
    }

    #[inline(never)]
    fn run(&mut self, mut next: Address) -> Result<Stop, (Exception, Address)> {
        // The address of the next argument to unify.
        let mut position = BUILDING;
        'run: loop {
            let here = next;
            next += 1;
            macro_rules! register {
                ($register:expr) => {
                    self.registers[usize::from($register)]
                };
            }
            macro_rules! resolved {
                ($register:expr) => {
                    self.heap.resolve(register!($register))
                };
            }
            macro_rules! attempt {
                ($result:expr) => {
                    match $result {
                        Ok(value) => value,
                        Err(error) => return Err((error.into(), here)),
                    }
                };
            }
            macro_rules! require {
                ($condition:expr) => {
                    if !$condition {
                        next = self.backtrack();
                        continue 'run;
                    }
                };
            }
            match self.code.instructions[here as usize] {
                Instruction::GetConstant { from, constant } => {
                    require!(self.heap.unify_constant(register!(from), constant))
                }
                Instruction::GetValue { from, other } => {
                    require!(attempt!(self.heap.unify(register!(from), register!(other))));
                }
                Instruction::GetList { from } => {
                    let term = resolved!(from);
                    if term.tag() == Tag::List {
                        position = term.address();
                    } else {
                        require!(term.is_variable());
                        self.heap.bind(term, Cell::pointer(Tag::List, self.heap.top()));
                        position = BUILDING;
                    }
                }
                Instruction::GetListOfVariables { from, head, tail } => {
                    let term = resolved!(from);
                    let [first, rest] = if term.tag() == Tag::List {
                        self.heap.pair_at(term.address())
                    } else {
                        require!(term.is_variable());
                        self.bind_to_list(term, Cell::pointer(Tag::Variable, self.heap.top()))
                    };
                    (register!(head), register!(tail)) = (first, rest);
                }
                Instruction::GetListOfValueAndVariable { from, head, tail } => {
                    let term = resolved!(from);
                    register!(tail) = if term.is_variable() {
                        self.bind_to_list(term, register!(head))[1]
                    } else {
                        require!(term.tag() == Tag::List);
                        let [first, rest] = self.heap.pair_at(term.address());
                        require!(attempt!(self.heap.unify(first, register!(head))));
                        rest
                    };
                }
                Instruction::GetStructure { from, functor } => {
                    let term = resolved!(from);
                    if term.tag() == Tag::Structure {
                        require!(self.heap.at(term.address()) == functor);
                        position = term.address() + 1;
                    } else {
                        require!(term.is_variable());
                        self.heap.bind(term, Cell::pointer(Tag::Structure, self.heap.top()));
                        self.heap.push(functor);
                        position = BUILDING;
                    }
                }
                Instruction::UnifyVariable { to } if position == BUILDING => register!(to) = self.heap.variable(),
                Instruction::UnifyVariable { to } => {
                    register!(to) = self.heap.at(position);
                    position += 1;
                }
                Instruction::UnifyValue { from } if position == BUILDING => self.heap.push(register!(from)),
                Instruction::UnifyValue { from } => {
                    require!(attempt!(self.heap.unify(self.heap.at(position), register!(from))));
                    position += 1;
                }
                Instruction::UnifyConstant { constant } if position == BUILDING => self.heap.push(constant),
                Instruction::UnifyConstant { constant } => {
                    require!(self.heap.unify_constant(self.heap.at(position), constant));
                    position += 1;
                }
                Instruction::UnifyVoid { count } if position == BUILDING => {
                    (0..count).for_each(|_| _ = self.heap.variable())
                }
                Instruction::UnifyVoid { count } => position += count as usize,

                Instruction::Move { to, from } => register!(to) = register!(from),
                Instruction::MoveTwo { to, from } => {
                    register!(to[0]) = register!(from[0]);
                    register!(to[1]) = register!(from[1]);
                }
                Instruction::PutVariable { to } | Instruction::SetVariable { to } => {
                    register!(to) = self.heap.variable()
                }
                Instruction::PutConstant { to, constant } => register!(to) = constant,
                Instruction::PutGround { to, term } => {
                    register!(to) = self.heap.copy_in(self.code.ground_terms[term as usize].cells());
                }
                Instruction::PutList { to } => register!(to) = Cell::pointer(Tag::List, self.heap.top()),
                Instruction::PutStructure { to, functor } => {
                    register!(to) = Cell::pointer(Tag::Structure, self.heap.top());
                    self.heap.push(functor);
                }
                Instruction::SetValue { from } => self.heap.push(register!(from)),
                Instruction::SetConstant { constant } => self.heap.push(constant),

                Instruction::PushFrame { resume, live } => self.save_registers(resume, live),
                Instruction::Execute { predicate } => {
                    self.call_site = here;
                    next = attempt!(self.enter(predicate));
                    // Most predicates start so, and each turn of the loop is a jump that is hard to predict.
                    if let Instruction::Switch { on, switch } = self.code.instructions[next as usize] {
                        next = self.switch(next, on, switch);
                    }
                }
                Instruction::Proceed if self.heap.has_woken() => next = attempt!(self.wake()),
                Instruction::Proceed => {
                    next = self.return_address(self.continuation);
                    if let Instruction::Resume { live, .. } = self.code.instructions[next as usize] {
                        self.restore_registers(live);
                        next += 1;
                    }
                }
                Instruction::Resume { live, .. } => self.restore_registers(live),
                Instruction::Builtin { builtin, arguments } => {
                    require!(attempt!(self.call_builtin(builtin, arguments)))
                }
                Instruction::Wake { live } if self.heap.has_woken() => {
                    next = attempt!(self.wake_within_clause(here, live))
                }
                Instruction::Wake { .. } => {}
                Instruction::Argument { to, position, term } => {
                    let (position, term) = (resolved!(position), resolved!(term));
                    let index = position.as_small().map_or(usize::MAX, |position| (position - 1) as usize);
                    match self.heap.arguments(term).get(index) {
                        Some(&argument) => (register!(to), next) = (argument, next + 1),
                        None => next = attempt!(self.argument_in_general([position, term], to, next)),
                    }
                }
                Instruction::Jump { target } => next = target,

                Instruction::Switch { on, switch } => next = self.switch(here, on, switch),
                Instruction::Order { left, right } => {
                    let right = match right {
                        Operand::Argument(right) => resolved!(right).as_small(),
                        Operand::Integer(right) => Some(right.into()),
                    };
                    next += resolved!(left)
                        .as_small()
                        .zip(right)
                        .map_or(3, |(left, right)| (left.cmp(&right) as i32 + 1) as u32);
                }
                Instruction::Try { arity, clause } => {
                    let arguments = self.registers[..arity.into()].iter().copied();
                    self.choices.push(next, self.continuation, &mut self.heap, arguments);
                    next = clause;
                }
                Instruction::Retry { clause } => {
                    self.restore_arguments();
                    self.choices.newest().alternative = next;
                    next = clause;
                }
                Instruction::Trust { clause } => {
                    self.restore_arguments();
                    self.pop_choice();
                    next = clause;
                }
                Instruction::Either { alternative, live } => {
                    let values = self.code.registers(live).iter().map(|&from| register!(from));
                    self.choices.push(alternative, self.continuation, &mut self.heap, values);
                }
                Instruction::Otherwise { live } => {
                    for (&to, &value) in self.code.registers(live).iter().zip(self.choices.values()) {
                        register!(to) = value;
                    }
                    self.pop_choice();
                }
                Instruction::Fail => next = self.backtrack(),

                Instruction::NeckCut => self.cut(self.barrier),
                Instruction::GetBarrier { to } => register!(to) = Cell::barrier(self.barrier),
                Instruction::GetHeight { to, below } => {
                    register!(to) = Cell::barrier(self.choices.height() - usize::from(below));
                }
                Instruction::Cut { barrier } => self.cut_to(register!(barrier)),

                Instruction::TestType { from, test, otherwise } => {
                    if !test.holds(resolved!(from), &self.heap) {
                        next = otherwise;
                    }
                }
                Instruction::TestOrder { left, right, accepted, otherwise } => {
                    if !attempt!(self.test_order(resolved!(left), resolved!(right), accepted)) {
                        next = otherwise;
                    }
                }
                Instruction::Compare { left, right, accepted, otherwise } => {
                    if !attempt!(self.test_numbers(resolved!(left), resolved!(right), accepted)) {
                        next = otherwise;
                    }
                }
                Instruction::CompareWith { left, right, accepted, otherwise } => {
                    if !attempt!(self.test_numbers(resolved!(left), Cell::small(right.into()), accepted)) {
                        next = otherwise;
                    }
                }

                Instruction::Add { to, left, right } => {
                    register!(to) = attempt!(self.binary(Binary::Add, resolved!(left), resolved!(right)));
                }
                Instruction::AddConstant { to, left, right } => {
                    register!(to) = attempt!(self.binary(Binary::Add, resolved!(left), Cell::small(right.into())));
                }
                Instruction::Subtract { to, left, right } => {
                    register!(to) = attempt!(self.binary(Binary::Subtract, resolved!(left), resolved!(right)));
                }
                Instruction::Binary { function, to, left, right } => {
                    register!(to) = attempt!(self.binary(function, resolved!(left), resolved!(right)));
                }
                Instruction::Unary { function, to, from } => {
                    register!(to) = attempt!(self.unary(function, resolved!(from)))
                }

                Instruction::Enter { predicate } => next = attempt!(self.enter_without_code(predicate)),
                Instruction::Routine(Routine::Answer) => return Ok(Stop::Answer),
                Instruction::Routine(Routine::Exhausted) => return Ok(Stop::Exhausted),
                Instruction::Routine(routine) => next = attempt!(self.routine(routine)),
            }
        }
    }

    #[inline(never)]
    fn routine(&mut self, routine: Routine) -> Outcome<Address> {
        match routine {
            Routine::Interpret => self.interpret(),
            Routine::Call => self.call_closure(),
            Routine::Construct => self.call_construct(),
            Routine::Start => self.call_first_goal(),
            Routine::Conjunction | Routine::Then | Routine::SoftThen | Routine::Else => self.interpret_rest(routine),
            Routine::Catch => self.enter_catch(),
            Routine::ExitCatch => Ok(self.exit_catch()),
            Routine::Clause | Routine::Retract => self.inspect_clauses(routine),
            Routine::NextClause => self.next_clause(),
            Routine::CallAfterWaking => self.call_after_waking(),
            Routine::ResumeAfterWaking => Ok(self.resume_after_waking()),
            Routine::Refute => self.refute_by_table(),
            Routine::TableAnswer => self.record_answer(),
            Routine::NextAnswer => self.next_table_answer(),
            Routine::NextForConsumer => self.feed_consumer(),
            Routine::Complete => self.complete(),
            Routine::Discard | Routine::LeaveCatch => {
                self.pop_choice();
                Ok(FAIL)
            }
            Routine::Answer | Routine::Exhausted => Ok(routine.address()),
        }
    }

    #[cold]
    fn argument_in_general(&mut self, [position, term]: [Cell; 2], to: Register, wake: Address) -> Outcome<Address> {
        let result = self.heap.variable();
        self.registers[usize::from(to)] = result;
        if let Instruction::Wake { live } = self.code.instructions[wake as usize] {
            self.interrupt_clause(wake, live);
        }
        self.registers[..3].copy_from_slice(&[position, term, result]);
        self.enter(self.hooks.arg)
    }

    /// Goes on if the terms unify.
    pub fn proceed_if_unified(&mut self, left: Cell, right: Cell) -> Outcome<Address> {
        Ok(if self.heap.unify(left, right)? { PROCEED } else { FAIL })
    }

    #[inline(always)]
    fn switch(&mut self, here: Address, on: Register, switch: u32) -> Address {
        let key = self.heap.key(self.registers[usize::from(on)]);
        if key == Cell::ANY_KEY {
            return here + 1;
        }
        self.code.switches[switch as usize].target(key).unwrap_or_else(|| {
            self.code.build_switch(switch, on.into());
            here
        })
    }

    #[inline(always)]
    fn bind_to_list(&mut self, variable: Cell, head: Cell) -> [Cell; 2] {
        let tail = Cell::pointer(Tag::Variable, self.heap.top() + 1);
        let list = self.heap.cons(head, tail);
        self.heap.bind(variable, list);
        [head, tail]
    }

    #[inline(always)]
    pub(super) fn save_registers(&mut self, resume: Address, live: Registers) {
        let (frame, live) = (Cell::pointer(Tag::Structure, self.heap.top()), self.code.registers(live));
        self.heap.extend(&[frame_header(resume, live.len()), self.continuation]);
        live.iter().for_each(|&from| self.heap.push(self.registers[usize::from(from)]));
        self.continuation = frame;
    }

    #[inline(always)]
    pub(super) fn restore_registers(&mut self, live: Registers) {
        let frame = &self.heap.cells()[self.continuation.address() + 1..];
        self.continuation = frame[0];
        for (&to, &value) in self.code.registers(live).iter().zip(&frame[1..]) {
            self.registers[usize::from(to)] = value;
        }
    }

    #[inline(always)]
    fn restore_arguments(&mut self) {
        self.barrier = self.choices.height() - 1;
        // The cast keeps the compiler from making this short loop a call of `memcpy`.
        for (to, &value) in self.choices.values().iter().enumerate() {
            self.registers[usize::from(to as u16)] = value;
        }
    }

    #[inline(always)]
    fn call_builtin(&mut self, builtin: u16, arguments: Registers) -> Outcome {
        let mut values = [Cell::default(); MOST_ARGUMENTS];
        for (value, &from) in values.iter_mut().zip(self.code.registers(arguments)) {
            *value = self.heap.resolve(self.registers[usize::from(from)]);
        }
        (BUILTINS[usize::from(builtin)].run)(self, &values)
    }

    #[inline(always)]
    fn test_order(&mut self, left: Cell, right: Cell, accepted: Accepted) -> Outcome {
        match accepted {
            Accepted::EQUAL | Accepted::UNEQUAL => {
                let has_parts = |term: Cell| term.is_pointer() && !term.is_variable();
                let is_same =
                    left == right || has_parts(left) && has_parts(right) && self.heap.identical(left, right)?;
                Ok(is_same == (accepted == Accepted::EQUAL))
            }
            _ => Ok(accepted.contains(self.compare(left, right)?)),
        }
    }
}

//! The instructions of one clause.
//!
//! Branches never join: if goals follow a branch, it is compiled like a call, with a frame that its ends return to.

use std::collections::VecDeque;

use anset_syntax::Span;
use anset_terms::heap::{Attributes, Stored, Tag};
use anset_terms::{Cell, Heap};

use super::goals::{Goal, Test, lower};
use super::guard::Guard;
use super::registers::{Allocation, sequence_moves};
use super::{Address, Code, FAIL, Instruction, Register, Registers};
use crate::arithmetic::{Binary, Function, Functions, Unary};
use crate::database::PredicateId;
use crate::machine::Machine;

impl Machine {
    pub(super) fn compile_clause(
        &mut self,
        predicate: PredicateId,
        clause: &Stored,
        span: Span,
    ) -> (Address, Option<Guard>) {
        let clause = self.heap.copy_in(clause.cells());
        let goals = lower(clause, self.database[predicate].space, span, self);
        let start = self.code.begin(predicate, span);
        let head = self.heap.argument(clause, 0);
        let mut compiler = Compiler {
            heap: &mut self.heap,
            code: &mut self.code,
            functions: &self.functions,
            allocation: Allocation::default(),
            may_have_woken: false,
        };
        compiler.head(head, &goals);
        compiler.sequence(&goals);
        (start, Guard::of(head, &goals, &self.heap))
    }
}

struct Compiler<'a> {
    heap: &'a mut Heap,
    code: &'a mut Code,
    functions: &'a Functions,
    allocation: Allocation,
    /// Something may have been bound since woken goals last ran.
    may_have_woken: bool,
}

impl Compiler<'_> {
    fn emit(&mut self, instruction: Instruction) {
        self.code.emit(instruction);
    }

    fn arguments(&self, term: Cell) -> Vec<Cell> {
        self.heap.arguments(term).iter().map(|&argument| self.heap.resolve(argument)).collect()
    }

    fn head(&mut self, head: Cell, goals: &[Goal]) {
        self.allocation.plan(&[head], goals, self.heap);
        let mut patterns = Vec::new();
        for (register, argument) in (0..).zip(self.arguments(head)) {
            self.allocation.hold(register);
            if self.allocation.is_new(argument) {
                self.allocation.define_as(argument, register);
            } else {
                patterns.push((argument, register));
            }
        }
        patterns.into_iter().for_each(|(pattern, register)| self.get(pattern, register));
    }

    /// Compiles goals that end the clause. The allocation has been planned for them.
    fn sequence(&mut self, goals: &[Goal]) {
        for (index, goal) in goals.iter().enumerate() {
            let rest = &goals[index + 1..];
            if !matches!(goal, Goal::Unify(..) | Goal::Call { .. } | Goal::GetBarrier(_)) {
                self.wake();
            }
            match *goal {
                Goal::Call { predicate, ref arguments, is_enclosed } => {
                    let frame = self.call(predicate, arguments, rest);
                    let Some(frame) = frame else { return };
                    self.resume(frame, is_enclosed, rest);
                }
                Goal::Branch { ref tests, ref first, ref second, is_enclosed } => {
                    let frame = (!rest.is_empty()).then(|| self.frame_around(goal, rest));
                    self.allocation.plan(&[], std::slice::from_ref(goal), self.heap);
                    self.branch(tests, first, second);
                    let Some(frame) = frame else { return };
                    self.resume(frame, is_enclosed, rest);
                }
                Goal::Builtin { builtin, ref arguments } => {
                    let registers: Vec<_> = arguments.iter().map(|&argument| self.load(argument)).collect();
                    registers.iter().for_each(|&register| self.allocation.release(register));
                    let arguments = self.code.list(registers);
                    self.emit(Instruction::Builtin { builtin, arguments });
                    self.may_have_woken = true;
                }
                Goal::Unify(left, right) => self.unify(left, right),
                Goal::Is(result, expression) => {
                    let register = self.evaluate(expression, result);
                    self.get(result, register);
                }
                Goal::Argument { position, term, result } => {
                    let [position, term] = self.operands([position, term], Self::load);
                    let to = self.allocation.define(result);
                    let live = self.live_in(&self.allocation.clone());
                    self.code
                        .instructions
                        .extend([Instruction::Argument { to, position, term }, Instruction::Wake { live }]);
                }
                Goal::Test(test) => _ = self.test(test),
                Goal::Fail => return self.emit(Instruction::Fail),
                Goal::NeckCut => self.emit(Instruction::NeckCut),
                Goal::GetBarrier(variable) => {
                    let to = self.allocation.define(variable);
                    self.emit(Instruction::GetBarrier { to });
                }
                Goal::GetHeight { variable, below } => {
                    let to = self.allocation.define(variable);
                    self.emit(Instruction::GetHeight { to, below });
                }
                Goal::Cut(variable) => {
                    let barrier = self.allocation.read(variable);
                    self.emit(Instruction::Cut { barrier });
                }
            }
        }
        self.emit(Instruction::Proceed);
    }

    fn wake(&mut self) {
        if std::mem::take(&mut self.may_have_woken) {
            let live = self.live_in(&self.allocation.clone());
            self.code.emit_wake(live);
        }
    }

    fn live_in(&mut self, allocation: &Allocation) -> Registers {
        self.code.list(allocation.live().into_iter().map(|(_, register)| register))
    }

    fn call(&mut self, predicate: PredicateId, arguments: &[Cell], rest: &[Goal]) -> Option<Frame> {
        let (constants, others): (Vec<_>, Vec<_>) = (0..).zip(arguments).partition(|(_, term)| !term.is_pointer());
        let moves = others.into_iter().map(|(to, &argument)| (to, self.load(argument))).collect();
        let frame = (!rest.is_empty()).then(|| self.push_frame(&self.allocation.clone()));
        for pair in sequence_moves(moves, Register::MAX).chunks(2) {
            self.emit(match *pair {
                [first, second] => Instruction::MoveTwo { to: [first.0, second.0], from: [first.1, second.1] },
                _ => Instruction::Move { to: pair[0].0, from: pair[0].1 },
            });
        }
        constants.into_iter().for_each(|(to, &constant)| self.emit(Instruction::PutConstant { to, constant }));
        self.emit(Instruction::Execute { predicate });
        frame
    }

    fn push_frame(&mut self, after: &Allocation) -> Frame {
        let live = self.live_in(after);
        let variables = after.live().into_iter().map(|(variable, _)| variable).collect();
        Frame { pushed_at: self.code.emit(Instruction::PushFrame { resume: FAIL, live }), variables }
    }

    /// Makes the variables that a branch shares with the goals after it, and saves what those goals need.
    fn frame_around(&mut self, branch: &Goal, rest: &[Goal]) -> Frame {
        let mut after = Allocation::default();
        after.plan(&[], rest, self.heap);
        branch.for_variables(self.heap, &mut |variable| {
            if self.allocation.is_new(variable) && after.is_needed(variable) {
                let to = self.allocation.reserve(variable);
                self.allocation.settle(variable, to);
                self.code.emit(Instruction::PutVariable { to });
            }
        });
        after = self.allocation.clone();
        after.plan(&[], rest, self.heap);
        self.push_frame(&after)
    }

    fn resume(&mut self, frame: Frame, is_enclosed: bool, rest: &[Goal]) {
        self.code.patch(frame.pushed_at);
        (self.allocation, self.may_have_woken) = (Allocation::default(), false);
        self.allocation.plan(&[], rest, self.heap);
        let live = self.code.list(frame.variables.into_iter().map(|variable| {
            let register = self.allocation.reserve(variable);
            self.allocation.settle(variable, register);
            register
        }));
        self.emit(Instruction::Resume { is_enclosed, live });
    }

    fn branch(&mut self, tests: &[Test], first: &[Goal], second: &[Goal]) {
        let mut otherwise = self.allocation.clone();
        otherwise.plan(&[], second, self.heap);
        let live = self.live_in(&otherwise);
        let mut jumps: Vec<_> = tests.iter().map(|&test| self.test(test)).collect();
        if tests.is_empty() {
            jumps.push(self.code.emit(Instruction::Either { alternative: FAIL, live }));
        }
        self.allocation.plan(&[], first, self.heap);
        self.sequence(first);
        jumps.into_iter().for_each(|jump| self.code.patch(jump));
        if tests.is_empty() {
            self.emit(Instruction::Otherwise { live });
        }
        (self.allocation, self.may_have_woken) = (otherwise, false);
        self.sequence(second);
    }

    fn unify(&mut self, left: Cell, right: Cell) {
        let is_known = |term: Cell| term.is_variable() && !self.allocation.is_new(term);
        let is_reversed = self.allocation.is_new(left) || is_known(right) && !is_known(left);
        let (source, pattern) = if is_reversed { (right, left) } else { (left, right) };
        let register = self.load(source);
        self.get(pattern, register);
    }

    /// Unifies a term with a held register, and releases that.
    fn get(&mut self, term: Cell, from: Register) {
        let mut waiting = VecDeque::from([(term, from)]);
        while let Some((term, from)) = waiting.pop_front() {
            if self.allocation.is_new(term) {
                self.allocation.define_as(term, from);
                continue;
            }
            self.may_have_woken = true;
            if term.is_compound() && !self.heap.occurs_check {
                self.allocation.release(from);
                self.get_compound(term, from, &mut waiting);
            } else if term.is_pointer() {
                let other = self.load(term);
                self.emit(Instruction::GetValue { from, other });
                [from, other].into_iter().for_each(|register| self.allocation.release(register));
            } else {
                self.emit(Instruction::GetConstant { from, constant: term });
                self.allocation.release(from);
            }
        }
    }

    fn get_compound(&mut self, term: Cell, from: Register, waiting: &mut VecDeque<(Cell, Register)>) {
        use Instruction::{UnifyValue, UnifyVariable, UnifyVoid};
        let mut steps = Vec::new();
        for argument in self.arguments(term) {
            let step = if self.allocation.is_void(argument) && term.tag() != Tag::List {
                let count = if let Some(&UnifyVoid { count }) = steps.last() { count } else { 0 };
                steps.pop_if(|_| count > 0);
                UnifyVoid { count: count + 1 }
            } else if self.allocation.is_new(argument) {
                UnifyVariable { to: self.allocation.define(argument) }
            } else if argument.is_variable() {
                UnifyValue { from: self.allocation.read(argument) }
            } else if argument.is_pointer() {
                let to = self.allocation.reserve(argument);
                waiting.push_back((argument, to));
                UnifyVariable { to }
            } else {
                Instruction::UnifyConstant { constant: argument }
            };
            steps.push(step);
        }
        match (term.tag(), &steps[..]) {
            (Tag::List, &[UnifyVariable { to: head }, UnifyVariable { to: tail }]) => {
                return self.emit(Instruction::GetListOfVariables { from, head, tail });
            }
            (Tag::List, &[UnifyValue { from: head }, UnifyVariable { to: tail }]) => {
                return self.emit(Instruction::GetListOfValueAndVariable { from, head, tail });
            }
            (Tag::List, _) => self.emit(Instruction::GetList { from }),
            _ => self.emit(Instruction::GetStructure { from, functor: self.heap.key(term) }),
        }
        self.code.instructions.extend(steps);
    }

    /// Gives a held register with the term in it.
    fn load(&mut self, term: Cell) -> Register {
        if term.is_variable() {
            let register = if self.allocation.is_new(term) {
                let to = self.allocation.define(term);
                self.emit(Instruction::PutVariable { to });
                to
            } else {
                self.allocation.read(term)
            };
            self.allocation.hold(register);
            return register;
        }
        if term.is_compound() && self.heap.is_ground(term) == Ok(false) {
            return self.build(term);
        }
        let to = self.allocation.reserve(term);
        match term.is_pointer().then(|| self.heap.store(term, Attributes::Drop)) {
            Some(Ok(stored)) => {
                self.emit(Instruction::PutGround { to, term: self.code.ground_terms.len() as u32 });
                self.code.ground_terms.push(stored);
            }
            _ => self.emit(Instruction::PutConstant { to, constant: term }),
        }
        to
    }

    fn build(&mut self, term: Cell) -> Register {
        let arguments = self.arguments(term);
        let built: Vec<_> =
            arguments.iter().map(|&part| (part.is_pointer() && !part.is_variable()).then(|| self.load(part))).collect();
        let to = self.allocation.reserve(term);
        self.emit(match term.tag() {
            Tag::List => Instruction::PutList { to },
            _ => Instruction::PutStructure { to, functor: self.heap.key(term) },
        });
        for (argument, built) in arguments.into_iter().zip(built) {
            let step = if let Some(from) = built {
                self.allocation.release(from);
                Instruction::SetValue { from }
            } else if self.allocation.is_new(argument) {
                Instruction::SetVariable { to: self.allocation.define(argument) }
            } else if argument.is_variable() {
                Instruction::SetValue { from: self.allocation.read(argument) }
            } else {
                Instruction::SetConstant { constant: argument }
            };
            self.emit(step);
        }
        to
    }

    /// Gives the address of the jump, which leads to failure until it is patched.
    fn test(&mut self, test: Test) -> Address {
        let otherwise = FAIL;
        let instruction = match test {
            Test::Type(test, term) => {
                let [from] = self.operands([term], Self::load);
                Instruction::TestType { from, test, otherwise }
            }
            Test::Order(accepted, left, right) => {
                let [left, right] = self.operands([left, right], Self::load);
                Instruction::TestOrder { left, right, accepted, otherwise }
            }
            Test::Compare(accepted, left, right) if let Some(right) = immediate(right) => {
                let [left] = self.operands([left], Self::operand);
                Instruction::CompareWith { left, right, accepted, otherwise }
            }
            Test::Compare(accepted, left, right) => {
                let [left, right] = self.operands([left, right], Self::operand);
                Instruction::Compare { left, right, accepted, otherwise }
            }
        };
        self.code.emit(instruction)
    }

    /// Registers for the next instruction to read. They are released, so that it may write one of them.
    fn operands<const N: usize>(&mut self, terms: [Cell; N], load: fn(&mut Self, Cell) -> Register) -> [Register; N] {
        let registers = terms.map(|term| load(self, term));
        registers.iter().for_each(|&register| self.allocation.release(register));
        registers
    }

    fn operand(&mut self, term: Cell) -> Register {
        let is_operation = term.is_compound() && self.functions.get(self.heap.key(term)).is_some();
        if is_operation { self.evaluate(term, term) } else { self.load(term) }
    }

    /// Gives a held register with the value of an expression, placed where the next call wants `result`.
    fn evaluate(&mut self, expression: Cell, result: Cell) -> Register {
        let function = self.functions.get(self.heap.key(expression));
        let to;
        let instruction = match (function, &self.arguments(expression)[..]) {
            (Some(Function::Binary(function @ (Binary::Add | Binary::Subtract))), &[left, right])
                if let Some(right) = immediate(right) =>
            {
                let [left] = self.operands([left], Self::operand);
                to = self.allocation.reserve(result);
                Instruction::AddConstant { to, left, right: if function == Binary::Add { right } else { -right } }
            }
            (Some(Function::Binary(function)), &[left, right]) => {
                let [left, right] = self.operands([left, right], Self::operand);
                to = self.allocation.reserve(result);
                match function {
                    Binary::Add => Instruction::Add { to, left, right },
                    Binary::Subtract => Instruction::Subtract { to, left, right },
                    _ => Instruction::Binary { function, to, left, right },
                }
            }
            (Some(Function::Unary(function)), &[argument]) => {
                let [from] = self.operands([argument], Self::operand);
                to = self.allocation.reserve(result);
                Instruction::Unary { function, to, from }
            }
            _ => {
                let [from] = self.operands([expression], Self::load);
                to = self.allocation.reserve(result);
                Instruction::Unary { function: Unary::Plus, to, from }
            }
        };
        self.emit(instruction);
        to
    }
}

/// A frame whose return address is yet to be filled in.
struct Frame {
    pushed_at: Address,
    variables: Vec<Cell>,
}

/// An integer that fits an instruction, negated or not.
pub(super) fn immediate(term: Cell) -> Option<i32> {
    term.as_small().and_then(|value| i32::try_from(value).ok()).filter(|&value| value != i32::MIN)
}

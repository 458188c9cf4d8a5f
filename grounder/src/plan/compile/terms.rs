//! Terms: computing the known ones into registers, and matching the others against registers.

use anset_syntax::ast::{BinaryOperator, UnaryOperator};
use anset_terms::{Name, Symbol};

use super::Compiler;
use crate::database::Shape;
use crate::plan::{ABSENT, Op, Register};
use crate::rule::Term;

impl<'a> Compiler<'a> {
    pub(super) fn allocate(&mut self, count: usize) -> Register {
        let first = self.plan.registers.len();
        self.plan.registers.resize(first + count, ABSENT);
        self.written_at.resize(first + count, self.plan.levels.len());
        first as Register
    }

    fn constant(&mut self, value: Symbol) -> Register {
        self.plan.registers.push(value);
        self.written_at.push(0);
        self.plan.registers.len() as Register - 1
    }

    pub(super) fn read(&mut self, register: Register) -> Register {
        let level = self.written_at[register as usize];
        if level < self.plan.levels.len() {
            self.culprit = self.culprit.max(level);
        }
        register
    }

    /// Adds an operation that writes a new register.
    pub(super) fn compute(&mut self, op: impl FnOnce(Register) -> Op) -> Register {
        let result = self.allocate(1);
        self.ops.push(op(result));
        result
    }

    /// The register with the value of a known term.
    pub(super) fn value(&mut self, term: &'a Term) -> Register {
        if let Some(&(_, register)) = self.computed.iter().find(|(computed, _)| *computed == term) {
            return self.read(register);
        }
        let register = match term {
            Term::Symbol(symbol) => return self.constant(*symbol),
            Term::Variable(variable) => return self.read(self.homes[variable.index()]),
            Term::Function(name, arguments) => {
                let arguments = arguments.iter().map(|argument| self.value(argument)).collect();
                self.compute(|result| Op::Build { name: *name, arguments, result, interned: true })
            }
            &Term::Unary(operator, ref operand, span) => {
                let operand = self.value(operand);
                self.compute(|result| Op::Unary { operator, operand, result, span: Some(span) })
            }
            &Term::Binary(operator, ref operands, span) => {
                let [left, right] = operands.each_ref().map(|operand| self.value(operand));
                self.compute(|result| Op::Binary { operator, left, right, result, span: Some(span) })
            }
        };
        self.computed.push((term, register));
        register
    }

    /// Like `value`, for a term that is only looked for, and so need not be interned.
    pub(super) fn key(&mut self, term: &'a Term) -> Register {
        match term {
            Term::Function(name, arguments) if self.computed.iter().all(|(computed, _)| *computed != term) => {
                let arguments = arguments.iter().map(|argument| self.key(argument)).collect();
                self.compute(|result| Op::Build { name: *name, arguments, result, interned: false })
            }
            _ => self.value(term),
        }
    }

    pub(super) fn index_key(&mut self, terms: &'a [Term], shapes: &[Shape], key: &mut Vec<Register>) {
        for (term, shape) in terms.iter().zip(shapes) {
            match shape {
                Shape::Any => {}
                Shape::Key => key.push(self.key(term)),
                Shape::Function(_, shapes) => self.index_key(term.children(), shapes, key),
            }
        }
    }

    /// Matches what an index has not, of terms whose values lie in the registers from `first`.
    pub(super) fn match_rest(&mut self, terms: &'a [Term], shapes: &[Shape], first: Register) {
        for ((term, shape), register) in terms.iter().zip(shapes).zip(first..) {
            match shape {
                Shape::Any => self.match_term(term, register),
                Shape::Key => {}
                Shape::Function(name, shapes) => {
                    let first = self.open(term, *name, register);
                    self.match_rest(term.children(), shapes, first);
                }
            }
        }
    }

    fn open(&mut self, term: &'a Term, name: Name, function: Register) -> Register {
        let first = self.allocate(term.children().len());
        self.ops.push(Op::Open { name, arity: term.children().len() as u32, function, first });
        first
    }

    pub(super) fn can_match(&self, term: &Term) -> bool {
        !matches!(term, Term::Unary(..) | Term::Binary(..))
            || term.is_known(&self.bound)
            || term.solvable_operand(&self.bound).is_some()
    }

    pub(super) fn match_term(&mut self, term: &'a Term, value: Register) {
        if !self.can_match(term) {
            return self.pending.push((term, value));
        }
        self.read(value);
        match term {
            Term::Function(name, arguments) => {
                let first = self.open(term, *name, value);
                arguments.iter().zip(first..).for_each(|(argument, register)| self.match_term(argument, register));
            }
            _ if term.is_known(&self.bound) => {
                let known = self.value(term);
                self.ops.push(Op::Equal(known, value));
            }
            Term::Variable(variable) => (self.bound[variable.index()], self.homes[variable.index()]) = (true, value),
            _ => {
                let side = term.solvable_operand(&self.bound).unwrap_or_default();
                let operand = self.solve(term, side, value);
                self.match_term(&term.children()[side], operand);
            }
        }
    }

    /// The value that one operand must have for an operation to give `value`.
    fn solve(&mut self, operation: &'a Term, side: usize, value: Register) -> Register {
        let Term::Binary(operator, operands, _) = operation else {
            return self.compute(|result| Op::Unary {
                operator: UnaryOperator::Minus,
                operand: value,
                result,
                span: None,
            });
        };
        let other = self.value(&operands[1 - side]);
        let binary = |operator, left, right| move |result| Op::Binary { operator, left, right, result, span: None };
        match (operator, side) {
            (BinaryOperator::Add, _) => self.compute(binary(BinaryOperator::Subtract, value, other)),
            (BinaryOperator::Subtract, 0) => self.compute(binary(BinaryOperator::Add, value, other)),
            (BinaryOperator::Subtract, _) => self.compute(binary(BinaryOperator::Subtract, other, value)),
            _ => {
                let (remainder, zero) =
                    (self.compute(binary(BinaryOperator::Modulo, value, other)), self.constant(0.into()));
                self.ops.push(Op::Equal(remainder, zero));
                self.compute(binary(BinaryOperator::Divide, value, other))
            }
        }
    }
}

//! `is/2` and the comparisons: exact integers of any size, and floats.

mod functions;
mod number;

use anset_terms::heap::CycleGuard;
use anset_terms::{Cell, Symbols};
use rustc_hash::FxHashMap;
use smallvec::{SmallVec, smallvec};

pub use functions::{Binary, Function, Unary};
pub use number::Number;

use crate::code::Accepted;
use crate::exception::{Exception, Outcome};
use crate::machine::Machine;
use crate::names::{self, NIL};
use number::Fault;

pub struct Functions {
    by_key: FxHashMap<Cell, Function>,
    pub random: fastrand::Rng,
}

impl Functions {
    pub fn new(symbols: &mut Symbols) -> Self {
        let keyed =
            functions::all().map(|(name, function)| (names::key(symbols.name(name), function.arity()), function));
        Self { by_key: keyed.collect(), random: fastrand::Rng::with_seed(0) }
    }

    pub fn get(&self, key: Cell) -> Option<Function> {
        self.by_key.get(&key).copied()
    }

    pub fn key(&self, wanted: Function) -> Option<Cell> {
        let keys = self.by_key.iter().filter(|&(_, &function)| function == wanted);
        keys.map(|(&key, _)| key).min_by_key(|key| key.bits())
    }
}

enum Step {
    Evaluate(Cell),
    Apply(Function),
}

impl Machine {
    /// The operands are resolved.
    #[inline(always)]
    pub fn binary(&mut self, function: Binary, left: Cell, right: Cell) -> Outcome<Cell> {
        if let (Some(left), Some(right)) = (left.as_small(), right.as_small())
            && let Some(result) = function.on_small(left, right).and_then(Cell::try_small)
        {
            return Ok(result);
        }
        self.binary_in_general(function, left, right)
    }

    #[inline(never)]
    fn binary_in_general(&mut self, function: Binary, left: Cell, right: Cell) -> Outcome<Cell> {
        if let Some(result) = self.as_floats(left, right).and_then(|(left, right)| function.on_floats(left, right)) {
            return Ok(self.heap.float(result));
        }
        let result = function.apply(self.evaluate(left)?, self.evaluate(right)?);
        result.map(|number| number.to_term(&mut self.heap)).map_err(|fault| self.arithmetic_error(fault))
    }

    #[inline(never)]
    pub fn unary(&mut self, function: Unary, operand: Cell) -> Outcome<Cell> {
        let result = function.apply(self.evaluate(operand)?, &mut self.functions.random);
        result.map(|number| number.to_term(&mut self.heap)).map_err(|fault| self.arithmetic_error(fault))
    }

    #[inline(always)]
    pub fn test_numbers(&mut self, left: Cell, right: Cell, accepted: Accepted) -> Outcome {
        match (left.as_small(), right.as_small()) {
            (Some(left), Some(right)) => Ok(accepted.contains(left.cmp(&right))),
            _ => self.test_numbers_in_general(left, right, accepted),
        }
    }

    #[inline(never)]
    fn test_numbers_in_general(&mut self, left: Cell, right: Cell, accepted: Accepted) -> Outcome {
        let ordering = match self.as_floats(left, right) {
            Some((left, right)) => left.partial_cmp(&right),
            None => self.evaluate(left)?.compare(&self.evaluate(right)?),
        };
        Ok(ordering.map_or(accepted == Accepted::UNEQUAL, |ordering| accepted.contains(ordering)))
    }

    /// Two floats, or a float and a small integer.
    #[inline(always)]
    fn as_floats(&self, left: Cell, right: Cell) -> Option<(f64, f64)> {
        match (self.heap.as_float(left), self.heap.as_float(right)) {
            (Some(left), Some(right)) => Some((left, right)),
            (Some(left), None) => Some((left, right.as_small()? as f64)),
            (None, right) => Some((left.as_small()? as f64, right?)),
        }
    }

    #[inline]
    pub fn evaluate(&mut self, expression: Cell) -> Outcome<Number> {
        Number::of(expression, &self.heap).map_or_else(|| self.evaluate_compound(expression), Ok)
    }

    fn evaluate_compound(&mut self, expression: Cell) -> Outcome<Number> {
        let mut steps: SmallVec<[Step; 16]> = smallvec![Step::Evaluate(expression)];
        let mut values: SmallVec<[Number; 8]> = SmallVec::new();
        let mut guard = CycleGuard::new(&self.heap);
        while let Some(step) = steps.pop() {
            let mut operand = || values.pop().expect("the operands are evaluated first");
            let value = match step {
                Step::Apply(Function::Constant(constant)) => Ok(constant.value(&mut self.functions.random)),
                Step::Apply(Function::Unary(function)) => function.apply(operand(), &mut self.functions.random),
                Step::Apply(Function::Binary(function)) => {
                    let right = operand();
                    function.apply(operand(), right)
                }
                Step::Evaluate(term) => {
                    let term = self.heap.resolve(term);
                    if let Some(function) = self.functions.get(self.heap.key(term)) {
                        guard.step(&self.heap, &[expression])?;
                        steps.push(Step::Apply(function));
                        steps.extend(self.heap.arguments(term).iter().rev().map(|&argument| Step::Evaluate(argument)));
                        continue;
                    }
                    Ok(self.leaf(term)?)
                }
            };
            values.push(value.map_err(|fault| self.arithmetic_error(fault))?);
        }
        Ok(values.swap_remove(0))
    }

    /// A number, or a character written as `"a"` or `[97]`.
    fn leaf(&mut self, term: Cell) -> Outcome<Number> {
        let is_singleton = self.heap.key(term) == Cell::LIST_KEY && self.heap.argument(term, 1) == NIL;
        if let Some(number) = Number::of(if is_singleton { self.heap.argument(term, 0) } else { term }, &self.heap) {
            return Ok(number);
        }
        let mut letters = term.as_string().map_or("", |content| self.symbols.text(content)).chars();
        if let (Some(only), None) = (letters.next(), letters.next()) {
            return Ok(Number::Small(u32::from(only).into()));
        }
        let culprit = self.functor_of(term).map_or(term, |key| self.indicator(key));
        Err(self.type_error("evaluable", culprit))
    }

    #[cold]
    fn arithmetic_error(&mut self, fault: Fault) -> Exception {
        match fault {
            Fault::Evaluation(cause) => self.error("evaluation_error", &[cause], &[]),
            Fault::TooLarge => self.memory_error(),
            Fault::Type(expected, culprit) => {
                let culprit = culprit.to_term(&mut self.heap);
                self.type_error(expected, culprit)
            }
        }
    }
}

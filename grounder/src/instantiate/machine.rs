//! The registers of a join, and the operations on them.

use std::cmp::Ordering;
use std::ops::Range;

use anset_ir::Literal;
use anset_syntax::Span;
use anset_syntax::ast::Relation;
use anset_terms::{Symbol, Symbols};
use bytemuck::{Pod, Zeroable, cast_slice, cast_slice_mut};
use smallvec::SmallVec;

use crate::Failure;
use crate::arithmetic::{self, Attempt, Fault};
use crate::database::{Database, RowId, Rows};
use crate::plan::{ABSENT, Op, Plan, Register};
use crate::report::{Reporter, brief, suggest_constant};

/// A join's access to terms. One on a worker thread can neither make any nor report anything.
pub enum Store<'a> {
    Exclusive(&'a mut Symbols, &'a mut Reporter),
    Shared(&'a Symbols),
}

pub enum Interrupt {
    Failed(Failure),
    NeedsExclusiveStore,
}

impl Store<'_> {
    #[inline]
    pub fn symbols(&self) -> &Symbols {
        match self {
            Self::Exclusive(symbols, _) => symbols,
            Self::Shared(symbols) => symbols,
        }
    }

    fn exclusive(&mut self) -> Result<(&mut Symbols, &mut Reporter), Interrupt> {
        match self {
            Self::Exclusive(symbols, reporter) => Ok((symbols, reporter)),
            Self::Shared(_) => Err(Interrupt::NeedsExclusiveStore),
        }
    }

    #[inline]
    pub fn integer(&mut self, value: i64) -> Result<Symbol, Interrupt> {
        Symbol::inline(value).map_or_else(|| Ok(self.exclusive()?.0.integer(value)), Ok)
    }

    /// Arithmetic that leaves the inline integers, or is undefined.
    #[cold]
    fn attempt(&mut self, attempt: Attempt, span: Option<Span>) -> Result<Option<Symbol>, Interrupt> {
        let (symbols, reporter) = self.exclusive()?;
        let result = match attempt {
            Attempt::Unary(operator, operand) => arithmetic::unary(operator, operand, symbols),
            Attempt::Binary(operator, left, right) => arithmetic::binary(operator, left, right, symbols),
            Attempt::Interval(low, high) => match (symbols.as_big(low), symbols.as_big(high)) {
                _ if symbols.as_integer(low).and(symbols.as_integer(high)).is_some() => Ok(low),
                (Some(first), Some(last)) if first > last => Ok(low),
                (Some(_), Some(_)) => Err(Fault::TooLarge),
                _ => Err(Fault::Undefined),
            },
        };
        if let (Err(fault), Some(span)) = (result, span) {
            attempt.report(fault, span, symbols, reporter).map_err(Interrupt::Failed)?;
        }
        Ok(result.ok())
    }

    #[cold]
    fn is_weight(&mut self, value: Symbol, span: Span) -> Result<bool, Interrupt> {
        if self.symbols().as_big(value).is_some() {
            return Ok(true);
        }
        let (symbols, reporter) = self.exclusive()?;
        reporter.undefined(span, "tuple ignored:", |info| {
            let text = brief(value, symbols);
            let info = info.label(span, format!("`{text}` is not an integer")).subject(text);
            suggest_constant(info, &[value], symbols)
        });
        Ok(false)
    }
}

#[derive(Clone, Copy, Pod, Zeroable)]
#[repr(C, align(64))]
struct CacheLine([Symbol; 16]);

#[derive(Clone)]
pub struct Machine {
    registers: Box<[CacheLine]>,
    pub windows: Vec<Range<RowId>>,
    key: SmallVec<[Symbol; 16]>,
}

impl Machine {
    pub fn new(plan: &Plan) -> Self {
        let lines = (size_of_val(&plan.registers[..])).div_ceil(size_of::<CacheLine>());
        let mut machine =
            Self { registers: vec![CacheLine::zeroed(); lines].into(), windows: Vec::new(), key: SmallVec::new() };
        machine.set_all(0, &plan.registers);
        machine
    }

    #[inline]
    pub fn get(&self, register: Register) -> Symbol {
        cast_slice(&self.registers)[register as usize]
    }

    #[inline]
    pub fn set(&mut self, register: Register, value: Symbol) {
        cast_slice_mut(&mut self.registers)[register as usize] = value;
    }

    #[inline]
    pub fn load(&mut self, target: Register, row: RowId, arguments: &[Symbol]) {
        self.set(target, Symbol::from_bits(row));
        self.set_all(target + 1, arguments);
    }

    /// Rows are short, and a call to `memcpy` would cost more than the rest of a step.
    #[inline]
    fn set_all(&mut self, first: Register, values: &[Symbol]) {
        match (&mut cast_slice_mut::<_, Symbol>(&mut self.registers)[first as usize..][..values.len()], values) {
            ([a], &[x]) => *a = x,
            ([a, b], &[x, y]) => (*a, *b) = (x, y),
            ([a, b, c], &[x, y, z]) => (*a, *b, *c) = (x, y, z),
            (registers, _) => registers.copy_from_slice(values),
        }
    }

    /// Lends the values of some registers. `work` is compiled once for each common number of them.
    #[inline(always)]
    pub fn with_key<T>(&mut self, registers: &[Register], work: impl FnOnce(&[Symbol]) -> T) -> T {
        match *registers {
            [a] => work(&[self.get(a)]),
            [a, b] => work(&[self.get(a), self.get(b)]),
            [a, b, c] => work(&[self.get(a), self.get(b), self.get(c)]),
            _ => work(self.gather(registers)),
        }
    }

    /// Appends the values of some registers.
    #[inline(always)]
    pub fn record(&self, registers: &[Register], values: &mut Vec<Symbol>) {
        match *registers {
            [a] => values.push(self.get(a)),
            [a, b] => values.extend_from_slice(&[self.get(a), self.get(b)]),
            [a, b, c] => values.extend_from_slice(&[self.get(a), self.get(b), self.get(c)]),
            _ => values.extend(registers.iter().map(|&register| self.get(register))),
        }
    }

    fn gather(&mut self, registers: &[Register]) -> &[Symbol] {
        self.key.clear();
        self.key.extend(registers.iter().map(|&register| cast_slice::<_, Symbol>(&self.registers)[register as usize]));
        &self.key
    }

    fn find(&mut self, rows: &Rows, key: &[Register]) -> Option<RowId> {
        self.with_key(
            key,
            #[inline(always)]
            |key| rows.find_unrolled(key),
        )
    }

    /// Whether all the operations pass.
    #[inline(always)]
    pub fn run(&mut self, ops: &[Op], database: &Database, store: &mut Store) -> Result<bool, Interrupt> {
        for op in ops {
            let passes = match *op {
                Op::Equal(left, right) => self.get(left) == self.get(right),
                Op::Compare(Relation::NotEqual, left, right) => self.get(left) != self.get(right),
                Op::Compare(relation, left, right) => {
                    relation.accepts(store.symbols().compare(self.get(left), self.get(right)))
                }
                Op::Binary { operator, left, right, result, span } => {
                    let (left, right) = (self.get(left), self.get(right));
                    match arithmetic::inline_binary(operator, left, right) {
                        Some(value) => self.keep(result, Some(value)),
                        None => self.keep(result, store.attempt(Attempt::Binary(operator, left, right), span)?),
                    }
                }
                Op::Probe { predicate, ref key, window, negated, row } => {
                    let relation = &database[predicate];
                    let found = self.find(&relation.rows, key);
                    self.set(row, found.map_or(ABSENT, Symbol::from_bits));
                    match (found, window) {
                        (None, _) => negated,
                        (Some(row), None) => !negated || relation.literal(row) != Literal::TRUE,
                        (Some(row), Some(window)) => self.windows[window as usize].contains(&row),
                    }
                }
                _ => self.run_rarer(op, store)?,
            };
            if !passes {
                return Ok(false);
            }
        }
        Ok(true)
    }

    fn run_rarer(&mut self, op: &Op, store: &mut Store) -> Result<bool, Interrupt> {
        Ok(match *op {
            Op::Unary { operator, operand, result, span } => {
                match arithmetic::inline_unary(operator, self.get(operand)) {
                    Some(value) => self.keep(result, Some(value)),
                    None => self.keep(result, store.attempt(Attempt::Unary(operator, self.get(operand)), span)?),
                }
            }
            Op::CompareEach(relation, ref pairs) => {
                let mut orderings =
                    pairs.iter().map(|&[left, right]| store.symbols().compare(self.get(left), self.get(right)));
                relation.accepts(orderings.find(|ordering| ordering.is_ne()).unwrap_or(Ordering::Equal))
            }
            Op::Build { name, ref arguments, result, interned } => {
                let arguments = self.gather(arguments);
                let function = match store.symbols().find_function(name, false, arguments) {
                    None if interned => store.exclusive()?.0.function(name, false, arguments),
                    found => found.unwrap_or(ABSENT),
                };
                self.keep(result, Some(function))
            }
            Op::Open { name, arity, function, first } => {
                let function = store.symbols().as_function(self.get(function));
                let fitting = function
                    .filter(|found| found.name == name && !found.negated && found.arguments.len() == arity as usize);
                fitting.inspect(|function| self.set_all(first, function.arguments)).is_some()
            }
            Op::Interval { low, high, span } => {
                let (low, high) = (self.get(low), self.get(high));
                low.as_inline().and(high.as_inline()).is_some()
                    || store.attempt(Attempt::Interval(low, high), Some(span))?.is_some()
            }
            Op::Weight(weight, span) => {
                self.get(weight).as_inline().is_some() || store.is_weight(self.get(weight), span)?
            }
            Op::Equal(..) | Op::Compare(..) | Op::Binary { .. } | Op::Probe { .. } => unreachable!("`run` does these"),
        })
    }

    #[inline]
    fn keep(&mut self, register: Register, value: Option<Symbol>) -> bool {
        value.inspect(|&value| self.set(register, value)).is_some()
    }
}

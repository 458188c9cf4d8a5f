//! Making terms on a heap, and reading boxed numbers back.

use num_bigint::{BigInt, Sign};
use num_traits::ToPrimitive;

use super::{Cell, Heap, Tag, children};
use crate::{Function, Name, Symbol, Symbols, View};

impl Heap {
    /// Appends one raw cell, for those who lay out a term themselves.
    #[inline(always)]
    pub fn push(&mut self, cell: Cell) {
        self.cells.push(cell);
    }

    #[inline(always)]
    pub fn extend(&mut self, cells: &[Cell]) {
        self.cells.extend_from_slice(cells);
    }

    #[inline(always)]
    pub fn variable(&mut self) -> Cell {
        let variable = Cell::pointer(Tag::Variable, self.top());
        self.cells.push(variable);
        variable
    }

    pub fn attributed_variable(&mut self, attributes: Cell) -> Cell {
        let variable = Cell::pointer(Tag::Attributed, self.top());
        self.cells.extend([variable, attributes]);
        variable
    }

    /// A compound term, or an atom if there are no arguments.
    #[inline]
    pub fn compound(&mut self, name: Name, arguments: &[Cell]) -> Cell {
        if arguments.is_empty() {
            return Cell::atom(name);
        }
        let term = Cell::pointer(Tag::Structure, self.top());
        self.cells.push(Cell::functor(name, arguments.len()));
        self.cells.extend_from_slice(arguments);
        term
    }

    /// A compound term or constant that may be classically negated: `-f(x)` is `-` applied to `f(x)`.
    pub fn function(&mut self, name: Name, negated: bool, arguments: &[Cell]) -> Cell {
        let term = self.compound(name, arguments);
        if negated { self.compound(self.names.minus, &[term]) } else { term }
    }

    #[inline]
    pub fn nil(&self) -> Cell {
        Cell::atom(self.names.nil)
    }

    #[inline(always)]
    pub fn cons(&mut self, head: Cell, tail: Cell) -> Cell {
        let list = Cell::pointer(Tag::List, self.top());
        self.cells.extend_from_slice(&[head, tail]);
        list
    }

    pub fn list(&mut self, items: &[Cell]) -> Cell {
        self.list_with_tail(items, self.nil())
    }

    pub fn list_with_tail(&mut self, items: &[Cell], tail: Cell) -> Cell {
        self.cells.reserve(2 * items.len());
        items.iter().rev().fold(tail, |tail, &item| self.cons(item, tail))
    }

    #[inline]
    pub fn integer(&mut self, value: i64) -> Cell {
        Cell::try_small(value).unwrap_or_else(|| self.big(&value.into()))
    }

    /// An integer of any size. Each value has one layout, so equal integers unify.
    pub fn big(&mut self, value: &BigInt) -> Cell {
        if let Some(small) = value.to_i64().and_then(Cell::try_small) {
            return small;
        }
        let term = Cell::pointer(Tag::Boxed, self.top());
        let digits = value.iter_u32_digits();
        self.cells.push(Cell::big_header(value.sign() == Sign::Minus, digits.len()));
        self.cells.extend(digits.map(|digit| Cell::small(digit.into())));
        term
    }

    #[inline]
    pub fn float(&mut self, value: f64) -> Cell {
        let (term, bits) = (Cell::pointer(Tag::Boxed, self.top()), value.to_bits());
        self.cells.extend_from_slice(&[Cell::float_header((bits >> 32) as u32), Cell::small((bits as u32).into())]);
        term
    }

    #[inline]
    pub fn as_float(&self, term: Cell) -> Option<f64> {
        if term.tag() != Tag::Boxed || !self.at(term.address()).is_float_header() {
            return None;
        }
        let (high, low) = (self.at(term.address()).payload(), self.at(term.address() + 1).as_small()?);
        Some(f64::from_bits(u64::from(high) << 32 | low as u64))
    }

    /// The value of an integer that is too large for a cell.
    pub fn as_big(&self, term: Cell) -> Option<BigInt> {
        if term.tag() != Tag::Boxed || self.at(term.address()).is_float_header() {
            return None;
        }
        let sign = if self.at(term.address()).payload() == 1 { Sign::Minus } else { Sign::Plus };
        let digits = &self.cells[children(&self.cells, term)];
        Some(BigInt::new(sign, digits.iter().map(|digit| digit.as_small().unwrap_or(0) as u32).collect()))
    }

    /// A ground symbol as the term that its text reads as, so a tuple is a chain of commas.
    pub fn symbol(&mut self, symbol: Symbol, symbols: &Symbols) -> Cell {
        let mut unfilled = Vec::new();
        let term = self.outermost(symbol, symbols, &mut unfilled);
        while let Some((address, symbol)) = unfilled.pop() {
            self.cells[address] = self.outermost(symbol, symbols, &mut unfilled);
        }
        term
    }

    fn outermost(&mut self, symbol: Symbol, symbols: &Symbols, unfilled: &mut Vec<(usize, Symbol)>) -> Cell {
        match symbols.view(symbol) {
            View::Infimum => Cell::atom(self.names.infimum),
            View::Supremum => Cell::atom(self.names.supremum),
            View::Integer(value) => self.integer(value),
            View::Big(value) => self.big(value),
            View::String(content) => Cell::string(content),
            View::Function(Function { name: Name::TUPLE, negated, arguments: [members @ .., last] })
                if !members.is_empty() =>
            {
                unfilled.push((self.top() + 2, *last));
                let chain = members.iter().rev().fold(Cell::small(0), |rest, &member| {
                    unfilled.push((self.top() + 1, member));
                    self.compound(self.names.comma, &[Cell::small(0), rest])
                });
                if negated { self.compound(self.names.minus, &[chain]) } else { chain }
            }
            View::Function(function) => {
                unfilled.extend((self.top() + 1..).zip(function.arguments.iter().copied()));
                self.function(function.name, function.negated, &vec![Cell::small(0); function.arguments.len()])
            }
        }
    }
}

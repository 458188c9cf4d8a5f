//! Making terms by name, and taking arguments apart with the errors that ISO asks for.

use anset_syntax::Span;
use anset_syntax::prolog::{Style, Writer};
use anset_terms::heap::{Tag, Unbounded};
use anset_terms::{Cell, Name};

use super::Machine;
use crate::exception::Outcome;
use crate::names::{self, CONS, MODULE, NIL};

/// A call passes each argument in a register, and `call/N` adds a few.
const MOST_ARGUMENTS: usize = 1 << 14;
const SPAN_LENGTH_BITS: u32 = 24;

impl Machine {
    pub fn atom(&mut self, text: &str) -> Cell {
        Cell::atom(self.symbols.name(text))
    }

    pub fn term(&mut self, name: &str, arguments: &[Cell]) -> Cell {
        let name = self.symbols.name(name);
        self.compound(name, arguments)
    }

    /// An atom, a list cell or a structure.
    pub fn compound(&mut self, name: Name, arguments: &[Cell]) -> Cell {
        match *arguments {
            [head, tail] if name == CONS.name() => self.heap.cons(head, tail),
            _ => self.heap.compound(name, arguments),
        }
    }

    pub fn key_of(&mut self, name: &str, arity: usize) -> Cell {
        names::key(self.symbols.name(name), arity)
    }

    /// `Name/Arity`.
    pub fn indicator(&mut self, key: Cell) -> Cell {
        self.term("/", &[Cell::atom(key.name()), Cell::small(key.arity() as i64)])
    }

    /// The name and arity of a resolved atom or compound term, in one cell.
    #[inline]
    pub fn functor_of(&self, term: Cell) -> Option<Cell> {
        match term.tag() {
            Tag::Structure => Some(self.heap.at(term.address())),
            Tag::List => Some(CONS),
            _ => term.as_atom().map(Cell::atom),
        }
    }

    /// The key of the predicate that a resolved goal calls.
    #[inline]
    pub fn predicate_key(&self, goal: Cell) -> Option<Cell> {
        self.functor_of(goal).filter(|key| key.arity() <= MOST_ARGUMENTS)
    }

    #[inline]
    pub fn callable_key(&mut self, goal: Cell) -> Outcome<Cell> {
        self.predicate_key(goal).ok_or_else(|| match goal.is_compound() {
            true => self.error("representation_error", &["max_procedure_arity"], &[]),
            false => self.type_error("callable", goal),
        })
    }

    /// The name and the resolved arguments of a term, for matching. What is not callable has the empty name.
    pub fn parts(&self, term: Cell) -> (&str, Vec<Cell>) {
        let term = self.heap.resolve(term);
        let arguments = self.heap.arguments(term).iter().map(|&argument| self.heap.resolve(argument)).collect();
        (self.functor_of(term).map_or("", |key| self.symbols.text(key.name())), arguments)
    }

    /// There is one module, so `lists:append(..)` is `append(..)`. The result is resolved.
    #[inline]
    pub fn strip_module(&self, term: Cell) -> Outcome<Cell> {
        let mut term = self.heap.resolve(term);
        for _ in 0..=self.heap.top() {
            if self.heap.key(term) != MODULE {
                return Ok(term);
            }
            term = self.heap.argument(term, 1);
        }
        Err(Unbounded::Cyclic.into())
    }

    /// Visits the resolved items of a list, and gives what it ends in.
    pub fn walk_list(&self, list: Cell, mut visit: impl FnMut(Cell)) -> Outcome<Cell> {
        let mut rest = self.heap.resolve(list);
        for _ in 0..=self.heap.top() {
            if rest.tag() != Tag::List {
                return Ok(rest);
            }
            let [head, tail] = self.heap.pair_at(rest.address());
            visit(self.heap.resolve(head));
            rest = self.heap.resolve(tail);
        }
        Err(Unbounded::Cyclic.into())
    }

    /// The resolved items of a proper list.
    pub fn items(&mut self, list: Cell) -> Outcome<Vec<Cell>> {
        let mut items = Vec::new();
        match self.walk_list(list, |item| items.push(item))? {
            NIL => Ok(items),
            end => Err(self.type_error("list", if end.is_variable() { end } else { self.heap.resolve(list) })),
        }
    }

    pub fn integer(&mut self, term: Cell) -> Outcome<i64> {
        term.as_small().ok_or_else(|| match self.heap.as_big(term) {
            Some(_) => self.error("representation_error", &["max_tagged_integer"], &[]),
            None => self.type_error("integer", term),
        })
    }

    pub fn natural(&mut self, term: Cell) -> Outcome<usize> {
        usize::try_from(self.integer(term)?).map_err(|_| self.type_error("not_less_than_zero", term))
    }

    pub fn name(&mut self, term: Cell) -> Outcome<Name> {
        term.as_atom().ok_or_else(|| self.type_error("atom", term))
    }

    #[inline]
    pub fn unify(&mut self, left: Cell, right: Cell) -> Outcome {
        Ok(self.heap.unify(left, right)?)
    }

    pub fn unify_list(&mut self, term: Cell, items: &[Cell]) -> Outcome {
        let list = self.heap.list(items);
        self.unify(term, list)
    }

    pub fn text_of(&self, term: Cell, style: Style) -> Result<String, Unbounded> {
        let mut text = String::new();
        Writer { heap: &self.heap, symbols: &self.symbols, operators: &self.operators, style }
            .write(term, &mut text)?;
        Ok(text)
    }

    /// A place in the source as an integer, which a goal can carry.
    pub fn place_term(span: Span) -> Cell {
        let length = (span.end - span.start).min((1 << SPAN_LENGTH_BITS) - 1);
        Cell::small(i64::from(span.start) << SPAN_LENGTH_BITS | i64::from(length))
    }

    pub fn place_from(term: Cell) -> Span {
        let bits = term.as_small().unwrap_or(0);
        let start = (bits >> SPAN_LENGTH_BITS) as u32;
        Span { start, end: start.saturating_add(bits as u32 & ((1 << SPAN_LENGTH_BITS) - 1)) }
    }
}

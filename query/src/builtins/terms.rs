//! Testing terms, taking them apart and making them.

use anset_terms::heap::{Attributes, Tag};
use anset_terms::{Cell, Heap};

use super::builtins;
use crate::exception::Outcome;
use crate::machine::{Machine, index_cell};
use crate::names::{CONS, NIL};

builtins! { machine:
    "\\="(left, right) => Ok(!machine.heap.tentatively(|heap| heap.unify(left, right))?),
    "unify_with_occurs_check"(left, right) => Ok(machine.heap.unify_with_occurs_check(left, right)?),
    "=@="(left, right) => machine.are_variants(left, right),
    "\\=@="(left, right) => Ok(!machine.are_variants(left, right)?),
    "subsumes_term"(general, specific) => Ok(machine.heap.tentatively(|heap| heap.matches(general, specific))?),
    "ground"(term) => Ok(machine.heap.is_ground(term)?),
    "is_list"(term) => Ok(machine.walk_list(term, |_| {}) == Ok(NIL)),
    "acyclic_term"(term) => Ok(machine.heap.is_acyclic(term)),
    "cyclic_term"(term) => Ok(!machine.heap.is_acyclic(term)),

    "functor"(term, name, arity) => machine.functor(term, name, arity),
    "$arg"(position, term, argument) => match machine.argument_address(position, term)? {
        Some(address) => machine.unify(argument, machine.heap.at(address)),
        None => Ok(false),
    },
    "setarg"(position, term, value) => {
        Ok(machine.argument_address(position, term)?.map(|address| machine.heap.assign(address, value)).is_some())
    },
    "nb_setarg"(position, term, value) => {
        if value.is_pointer() {
            return Err(machine.type_error("atom_or_small_integer", value));
        }
        Ok(machine.argument_address(position, term)?.map(|address| machine.heap.overwrite(address, value)).is_some())
    },
    "=.."(term, list) => machine.univ(term, list),
    "copy_term"(term, copy) => machine.copy(term, copy, Attributes::Keep),
    "copy_term_nat"(term, copy) => machine.copy(term, copy, Attributes::Drop),
    "term_variables"(term, list) => machine.unify_list(list, &machine.heap.variables(term)?),
    "numbervars"(term, start, end) => {
        let start = machine.integer(start)?;
        let next = machine.number_variables(term, start)?;
        let next = machine.heap.integer(next);
        machine.unify(end, next)
    },
    "$list_prefix"(list, length, end) => {
        let mut count = 0;
        let rest = machine.walk_list(list, |_| count += 1)?;
        Ok(machine.unify(length, index_cell(count))? && machine.unify(end, rest)?)
    },
    "$fresh_list"(length, list) => {
        let length = machine.natural(length)?;
        let variables = machine.fresh_variables(length)?;
        machine.unify_list(list, &variables)
    },
}

#[derive(Clone, Copy, Debug)]
pub enum TypeTest {
    Variable,
    Bound,
    Atom,
    Number,
    Integer,
    Float,
    Atomic,
    Compound,
    Callable,
    String,
}

impl TypeTest {
    pub fn named(name: &str) -> Option<Self> {
        Some(match name {
            "var" => Self::Variable,
            "nonvar" => Self::Bound,
            "atom" => Self::Atom,
            "number" => Self::Number,
            "integer" => Self::Integer,
            "float" => Self::Float,
            "atomic" => Self::Atomic,
            "compound" => Self::Compound,
            "callable" => Self::Callable,
            "string" => Self::String,
            _ => return None,
        })
    }

    #[inline(always)]
    pub fn holds(self, term: Cell, heap: &Heap) -> bool {
        match self {
            Self::Variable => term.is_variable(),
            Self::Bound => !term.is_variable(),
            Self::Atom => term.as_atom().is_some(),
            Self::Number => term.is_number(),
            Self::Integer => term.is_number() && heap.as_float(term).is_none(),
            Self::Float => heap.as_float(term).is_some(),
            Self::Atomic => !term.is_variable() && !term.is_compound(),
            Self::Compound => term.is_compound(),
            Self::Callable => term.is_compound() || term.as_atom().is_some(),
            Self::String => term.as_string().is_some(),
        }
    }
}

impl Machine {
    fn are_variants(&mut self, left: Cell, right: Cell) -> Outcome {
        Ok(self.heap.store(left, Attributes::Drop)? == self.heap.store(right, Attributes::Drop)?)
    }

    fn copy(&mut self, term: Cell, copy: Cell, attributes: Attributes) -> Outcome {
        let fresh = self.heap.copy(term, attributes)?;
        self.unify(copy, fresh)
    }

    fn fresh_variables(&mut self, count: usize) -> Outcome<Vec<Cell>> {
        self.check_room(count.saturating_mul(3))?;
        Ok((0..count).map(|_| self.heap.variable()).collect())
    }

    /// Binds the variables to `'$VAR'(N)` from `start` on, and gives the next number.
    pub fn number_variables(&mut self, term: Cell, start: i64) -> Outcome<i64> {
        let variables = self.heap.variables(term)?;
        for (number, &variable) in (start..).zip(&variables) {
            let number = self.heap.integer(number);
            let numbered = self.term("$VAR", &[number]);
            self.heap.bind(variable, numbered);
        }
        Ok(start + variables.len() as i64)
    }

    fn functor(&mut self, term: Cell, name: Cell, arity: Cell) -> Outcome {
        if !term.is_variable() {
            let key = self.functor_of(term);
            let (own_name, own_arity) = key.map_or((term, 0), |key| (Cell::atom(key.name()), key.arity()));
            return Ok(self.unify(name, own_name)? && self.heap.unify_constant(arity, index_cell(own_arity)));
        }
        let count = self.natural(arity)?;
        if name.is_variable() || name.is_compound() {
            return Err(self.type_error("atomic", name));
        }
        if count == 0 {
            return self.unify(term, name);
        }
        self.check_room(if count > Cell::MAX_ARITY { usize::MAX } else { count })?;
        let key = Cell::functor(name.as_atom().ok_or_else(|| self.type_error("callable", name))?, count);
        let made = Cell::pointer(if key == CONS { Tag::List } else { Tag::Structure }, self.heap.top());
        if key != CONS {
            self.heap.push(key);
        }
        (0..count).for_each(|_| _ = self.heap.variable());
        self.unify(term, made)
    }

    #[inline]
    fn argument_address(&mut self, position: Cell, term: Cell) -> Outcome<Option<usize>> {
        let position = self.integer(position)?;
        if !term.is_compound() {
            return Err(self.type_error("compound", term));
        }
        let mut addresses = anset_terms::heap::children(self.heap.cells(), term);
        Ok(usize::try_from(position - 1).ok().and_then(|index| addresses.nth(index)))
    }

    fn univ(&mut self, term: Cell, list: Cell) -> Outcome {
        if !term.is_variable() {
            let name = self.functor_of(term).map_or(term, |key| Cell::atom(key.name()));
            let arguments = (0..self.heap.arguments(term).len()).rev();
            let arguments = arguments.fold(NIL, |tail, index| self.heap.cons(self.heap.argument(term, index), tail));
            let parts = self.heap.cons(name, arguments);
            return self.unify(list, parts);
        }
        let made = match self.items(list)?[..] {
            [] => return Err(self.domain_error("non_empty_list", NIL)),
            [only] if only.is_variable() || only.is_compound() => return Err(self.type_error("atomic", only)),
            [only] => only,
            [name, ref arguments @ ..] => self.name(name).map(|name| self.compound(name, arguments))?,
        };
        self.unify(term, made)
    }
}

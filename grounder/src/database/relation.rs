//! The atoms of one predicate that can be derived, in the order in which they were.

use anset_ir::{Atom, Literal};
use anset_terms::{Signature, Symbol, Symbols};

use super::statistics::Statistics;
use super::{Index, RowId, Rows, Shape};

pub struct Relation {
    pub signature: Signature,
    pub rows: Rows,
    /// A row is *certain* if its literal is true, as all beyond the end are; otherwise it is merely *possible*.
    literals: Vec<Literal>,
    /// The rows before this one are from earlier steps.
    pub first_new: RowId,
    pub indexes: Vec<Index>,
    /// A generated program can have millions of predicates of one atom each, which need none of this.
    extras: Option<Box<Extras>>,
}

#[derive(Default)]
struct Extras {
    /// The rows whose literal is borrowed from the one rule that has derived them so far.
    aliases: Vec<bool>,
    statistics: Statistics,
    /// Atoms that a ground rule has mentioned before they were derived. They may never be.
    awaited: Option<(Rows, Vec<Atom>)>,
}

impl Relation {
    pub fn new(signature: Signature) -> Self {
        let rows = Rows::new(signature.arity as usize);
        Self { signature, rows, literals: Vec::new(), first_new: 0, indexes: Vec::new(), extras: None }
    }

    #[inline]
    pub fn len(&self) -> RowId {
        self.rows.len() as RowId
    }

    /// Whether no row has ever been merely possible.
    pub fn is_certain(&self) -> bool {
        self.literals.is_empty()
    }

    /// Whether a fact needs nothing but its row, since no ground rule can have mentioned it.
    pub fn takes_plain_facts(&self) -> bool {
        self.is_certain() && self.extras.as_ref().is_none_or(|extras| extras.awaited.is_none())
    }

    #[inline]
    pub fn literal(&self, row: RowId) -> Literal {
        self.literals.get(row as usize).copied().unwrap_or(Literal::TRUE)
    }

    /// The literal of an atom, which is false if it has no row.
    #[inline]
    pub fn literal_of(&self, arguments: &[Symbol]) -> Literal {
        self.rows.find(arguments).map_or(Literal::FALSE, |row| self.literal(row))
    }

    #[inline]
    pub fn set_literal(&mut self, row: RowId, literal: Literal) {
        if let Some(slot) = self.literals.get_mut(row as usize) {
            *slot = literal;
        } else if literal != Literal::TRUE {
            self.literals.resize(row as usize, Literal::TRUE);
            self.literals.push(literal);
        }
    }

    #[inline]
    pub fn is_alias(&self, row: RowId) -> bool {
        self.extras.as_ref().is_some_and(|extras| extras.aliases.get(row as usize) == Some(&true))
    }

    #[inline]
    pub fn set_alias(&mut self, row: RowId, is_alias: bool) {
        let aliases = &mut self.extras.get_or_insert_default().aliases;
        if aliases.len() <= row as usize {
            aliases.resize(row as usize + 1, false);
        }
        aliases[row as usize] = is_alias;
    }

    /// A literal for every row.
    pub fn literals(&self) -> Vec<Literal> {
        // True is the zero word, so the pages of a relation of facts are never touched.
        let mut literals = bytemuck::zeroed_vec(self.rows.len());
        literals[..self.literals.len()].copy_from_slice(&self.literals);
        literals
    }

    pub fn entries(&self) -> impl Iterator<Item = (&[Symbol], Literal)> {
        (0..self.len()).map(|row| (self.rows.get(row), self.literal(row)))
    }

    /// The number of an atom that has no row yet.
    pub fn await_atom(&mut self, arguments: &[Symbol], new_atom: impl FnOnce() -> Atom) -> Atom {
        let awaited = &mut self.extras.get_or_insert_default().awaited;
        let (rows, atoms) = awaited.get_or_insert_with(|| (Rows::new(arguments.len()), Vec::new()));
        let (row, is_new) = rows.insert(arguments);
        if is_new {
            atoms.push(new_atom());
        }
        atoms[row as usize]
    }

    /// The number that the atom of a new row was given beforehand.
    #[inline]
    pub fn awaited(&self, row: RowId) -> Option<Atom> {
        let (rows, atoms) = self.extras.as_ref()?.awaited.as_ref()?;
        rows.find(self.rows.get(row)).map(|row| atoms[row as usize])
    }

    /// At the end of a step, what is still awaited is false for good.
    pub fn end_step(&mut self) {
        self.extras.iter_mut().for_each(|extras| extras.awaited = None);
        self.first_new = self.len();
    }

    /// The position of the index in `indexes`. It is empty until it catches up.
    pub fn index(&mut self, shapes: Box<[Shape]>, sorted_by: Option<usize>) -> usize {
        let known = self.indexes.iter().position(|index| index.shapes == shapes && index.sorted_by == sorted_by);
        known.unwrap_or_else(|| {
            self.indexes.push(Index::new(shapes, sorted_by));
            self.indexes.len() - 1
        })
    }

    /// How many rows with these shapes share the key of a typical one.
    pub fn rows_per_key(&mut self, shapes: &[Shape], symbols: &Symbols) -> f64 {
        if shapes.iter().all(|shape| *shape == Shape::Any) {
            return self.len().into();
        }
        self.extras.get_or_insert_default().statistics.estimate(shapes, &self.rows, symbols)
    }
}

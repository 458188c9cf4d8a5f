//! What the numbered atoms are called, and what an answer set shows.

use anset_terms::{Function, Signature, Symbol, Symbols, View};

use crate::Literal;

/// The atoms of one predicate, as the grounder's flat rows: no atom is interned or printed until it is wanted.
#[derive(Clone, Debug)]
pub struct AtomTable {
    pub signature: Signature,
    /// The rows, one after another.
    pub arguments: Vec<Symbol>,
    /// For each row: its positive literal, `Literal::TRUE` for a fact, or `Literal::FALSE` if nothing derives it.
    pub literals: Vec<Literal>,
    pub shown: bool,
}

impl AtomTable {
    pub fn row(&self, index: usize) -> Function<'_> {
        let Signature { name, arity, negated } = self.signature;
        Function { name, negated, arguments: &self.arguments[index * arity as usize..][..arity as usize] }
    }

    pub fn rows(&self) -> impl Iterator<Item = (Function<'_>, Literal)> {
        self.literals.iter().enumerate().map(|(index, &literal)| (self.row(index), literal))
    }
}

/// No term is shown twice: neither within `terms`, nor both there and by a shown table.
#[derive(Clone, Default, Debug)]
pub struct Output {
    /// The program's own predicates, hidden ones too. Auxiliary atoms are in no table.
    pub tables: Vec<AtomTable>,
    /// Further terms, each shown when its literal holds.
    pub terms: Vec<(Symbol, Literal)>,
}

impl Output {
    /// Everything that an answer set can show, with the literal that decides it.
    pub fn shown<'a>(&'a self, symbols: &'a Symbols) -> impl Iterator<Item = (View<'a>, Literal)> {
        let atoms = self.shown_tables().flat_map(AtomTable::rows).map(|(row, literal)| (View::Function(row), literal));
        let terms = self.terms.iter().map(|&(term, literal)| (symbols.view(term), literal));
        atoms.chain(terms).filter(|&(_, literal)| literal != Literal::FALSE)
    }

    /// The literals of [`shown`](Self::shown), in the same order.
    pub fn shown_literals(&self) -> impl Iterator<Item = Literal> {
        let atoms = self.shown_tables().flat_map(|table| table.literals.iter().copied());
        atoms.chain(self.terms.iter().map(|&(_, literal)| literal)).filter(|&literal| literal != Literal::FALSE)
    }

    fn shown_tables(&self) -> impl Iterator<Item = &AtomTable> {
        self.tables.iter().filter(|table| table.shown)
    }
}

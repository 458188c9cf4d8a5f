//! What the answer sets of one ground program can show.

use std::sync::Arc;

use anset_ir::{Literal, Output};
use anset_terms::{Name, Symbols, View};

use crate::Symbol;

/// Cheap to clone. While a clone lives, making new symbols means copying the store.
#[derive(Clone)]
pub struct Scene {
    pub symbols: Arc<Symbols>,
    pub output: Arc<Output>,
}

/// A row of one of the output's tables, or else one of its further terms.
#[derive(Clone, Copy, PartialEq, Eq, Debug)]
pub struct Shown {
    table: u32,
    row: u32,
}

impl Scene {
    /// All that some answer set may show.
    pub fn shown(&self) -> impl Iterator<Item = Shown> {
        let Output { tables, terms } = &*self.output;
        let heights = tables.iter().map(|table| if table.shown { table.literals.len() } else { 0 });
        let rows = |(table, height): (u32, usize)| (0..height as u32).map(move |row| Shown { table, row });
        (0..).zip(heights.chain([terms.len()])).flat_map(rows).filter(|&item| self.literal(item) != Literal::FALSE)
    }

    /// The literals of [`shown`](Self::shown).
    pub fn literals(&self) -> impl Iterator<Item = Literal> {
        self.output.shown_literals()
    }

    #[inline]
    pub fn literal(&self, Shown { table, row }: Shown) -> Literal {
        match self.output.tables.get(table as usize) {
            Some(table) => table.literals[row as usize],
            None => self.output.terms[row as usize].1,
        }
    }

    #[inline]
    pub fn view(&self, Shown { table, row }: Shown) -> View<'_> {
        match self.output.tables.get(table as usize) {
            Some(table) => View::Function(table.row(row as usize)),
            None => self.symbols.view(self.output.terms[row as usize].0),
        }
    }

    pub fn symbol(&self, item: Shown) -> Symbol<'_> {
        Symbol::new(self.view(item), &self.symbols)
    }

    pub fn write(&self, item: Shown, out: &mut String) {
        self.symbols.write(self.view(item), out);
    }

    /// Puts items in term order. Tables tend to consist of sorted runs, which a merge sort makes use of.
    pub fn sort(&self, items: &mut [Shown]) {
        items.sort_by(|&left, &right| self.symbols.compare_views(self.view(left), self.view(right)));
    }

    /// The most arguments that anything shown has. A term that is no atom counts as its own argument.
    pub fn greatest_arity(&self) -> usize {
        let Output { tables, terms } = &*self.output;
        let tables = tables.iter().filter(|table| table.shown && !table.literals.is_empty());
        let terms = terms.iter().filter_map(|&(term, _)| self.symbols.as_function(term));
        let arities = terms.filter(|term| term.name != Name::TUPLE).map(|term| term.arguments.len());
        tables.map(|table| table.signature.arity as usize).chain(arities).fold(1, usize::max)
    }
}

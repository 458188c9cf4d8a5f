//! Terms with variables: a heap of cells and a trail, as in Warren's abstract machine.
//!
//! The heap only grows until [`Heap::undo`] returns to a [`Mark`]. No operation recurses on the depth of a term.
//!
//! ```
//! use anset_terms::{Heap, Symbols};
//!
//! let mut symbols = Symbols::new();
//! let mut heap = Heap::new(&mut symbols);
//! let (p, a) = (symbols.name("p"), symbols.constant("a"));
//! let (x, a) = (heap.variable(), heap.symbol(a, &symbols));
//! let (open, ground) = (heap.compound(p, &[x]), heap.compound(p, &[a]));
//! let before = heap.mark();
//! assert_eq!(heap.unify(open, ground), Ok(true));
//! assert_eq!(heap.resolve(x), a);
//! heap.undo(before);
//! assert!(heap.resolve(x).is_variable());
//! ```

mod build;
mod cell;
mod collect;
mod stored;
mod unify;
mod walk;

use std::ops::Range;

pub use cell::{Cell, Tag};
pub use collect::Collector;
pub use stored::{Attributes, Stored};
pub use walk::{CycleGuard, Unbounded};

use crate::{Name, Symbols};

/// A state of a heap to return to.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Mark {
    cells: u32,
    trail: u32,
}

/// The names that the heap itself builds terms from.
struct Names {
    nil: Name,
    minus: Name,
    comma: Name,
    infimum: Name,
    supremum: Name,
}

/// Holds terms and their bindings. Its users keep it below 2^32 cells.
pub struct Heap {
    cells: Vec<Cell>,
    /// Overwritten cells: the address and what was there.
    trail: Vec<(usize, Cell)>,
    /// Cells from here up are younger than the latest mark, so changes to them need no trail entry.
    boundary: usize,
    /// Attributed variables that have been bound and whose goals have yet to run.
    woken: Vec<usize>,
    /// Scratch space of the traversals: runs of cells still to visit, as two addresses and a length.
    runs: Vec<(usize, usize, usize)>,
    scratch: Vec<Cell>,
    names: Names,
    /// Whether [`Heap::unify`] makes the occurs check.
    pub occurs_check: bool,
    /// The most cells that a copy of one term may have.
    pub copy_limit: usize,
}

impl Heap {
    pub fn new(symbols: &mut Symbols) -> Self {
        let [nil, minus, comma, infimum, supremum] = ["[]", "-", ",", "#inf", "#sup"].map(|text| symbols.name(text));
        Self {
            cells: Vec::new(),
            trail: Vec::new(),
            boundary: 0,
            woken: Vec::new(),
            runs: Vec::new(),
            scratch: Vec::new(),
            names: Names { nil, minus, comma, infimum, supremum },
            occurs_check: false,
            copy_limit: 1 << 30,
        }
    }

    #[inline(always)]
    pub fn cells(&self) -> &[Cell] {
        &self.cells
    }

    /// The address of the next cell.
    #[inline(always)]
    pub fn top(&self) -> usize {
        self.cells.len()
    }

    pub fn bytes_in_use(&self) -> usize {
        size_of_val(&*self.cells) + size_of_val(&*self.trail)
    }

    #[inline(always)]
    pub fn at(&self, address: usize) -> Cell {
        self.cells[address]
    }

    /// Two cells in a row, such as the head and the tail of a list.
    #[inline(always)]
    pub fn pair_at(&self, address: usize) -> [Cell; 2] {
        let pair = &self.cells[address..address + 2];
        [pair[0], pair[1]]
    }

    /// Follows bindings to a term that is not a bound variable.
    #[inline(always)]
    pub fn resolve(&self, term: Cell) -> Cell {
        resolve(&self.cells, term)
    }

    /// The arguments of a resolved term, themselves unresolved. A list cell has two, and what is not compound none.
    #[inline]
    pub fn arguments(&self, term: Cell) -> &[Cell] {
        if term.is_compound() { &self.cells[children(&self.cells, term)] } else { &[] }
    }

    /// A resolved argument of a resolved compound term, counted from zero.
    #[inline]
    pub fn argument(&self, term: Cell, index: usize) -> Cell {
        self.resolve(self.cells[term.address() + usize::from(term.tag() != Tag::List) + index])
    }

    #[inline(always)]
    pub fn key(&self, term: Cell) -> Cell {
        key(&self.cells, term)
    }

    /// Binds an unbound variable.
    #[inline(always)]
    pub fn bind(&mut self, variable: Cell, value: Cell) {
        let address = variable.address();
        self.cells[address] = value;
        if address < self.boundary {
            self.trail.push((address, variable));
        }
        if variable.tag() == Tag::Attributed {
            self.wake(address);
        }
    }

    #[cold]
    fn wake(&mut self, address: usize) {
        self.woken.push(address);
    }

    /// Overwrites a cell until the next [`undo`](Self::undo) past this point.
    pub fn assign(&mut self, address: usize, value: Cell) {
        let old = std::mem::replace(&mut self.cells[address], value);
        if address < self.boundary {
            self.trail.push((address, old));
        }
    }

    /// Overwrites a cell for good. The value must not point at anything younger than a mark that keeps the cell.
    pub fn overwrite(&mut self, address: usize, value: Cell) {
        self.cells[address] = value;
    }

    #[inline(always)]
    pub fn has_woken(&self) -> bool {
        !self.woken.is_empty()
    }

    /// The addresses of the attributed variables bound since the last call. Each has its value, then its attributes.
    pub fn take_woken(&mut self) -> Vec<usize> {
        std::mem::take(&mut self.woken)
    }

    #[inline(always)]
    pub fn mark(&mut self) -> Mark {
        self.boundary = self.cells.len();
        Mark { cells: self.cells.len() as u32, trail: self.trail.len() as u32 }
    }

    /// Takes back every binding and every term made since `mark`, which stays valid.
    #[inline(always)]
    pub fn undo(&mut self, mark: Mark) {
        while self.trail.len() > mark.trail as usize {
            if let Some((address, old)) = self.trail.pop() {
                self.cells[address] = old;
            }
        }
        self.cells.truncate(mark.cells as usize);
        self.boundary = mark.cells as usize;
        self.woken.clear();
    }

    /// Drops the newest cells, which nothing may refer to.
    pub fn discard_from(&mut self, address: usize) {
        self.cells.truncate(address);
    }

    pub fn clear(&mut self) {
        self.trail.clear();
        self.undo(Mark::default());
    }

    /// Gives up all marks after this one, which saves trail entries.
    #[inline(always)]
    pub fn forget_marks_after(&mut self, mark: Mark) {
        self.boundary = mark.cells as usize;
    }

    /// Runs `trial` and takes back all that it did.
    pub fn tentatively<T>(&mut self, trial: impl FnOnce(&mut Self) -> T) -> T {
        let (boundary, woken) = (self.boundary, self.take_woken());
        let mark = self.mark();
        let result = trial(self);
        self.undo(mark);
        (self.boundary, self.woken) = (boundary, woken);
        result
    }

    /// The variables older than `mark` that have been bound since, each with its value.
    pub fn bindings_since(&self, mark: Mark) -> impl Iterator<Item = (Cell, Cell)> {
        self.trail[mark.trail as usize..].iter().map(|&(address, variable)| (variable, self.cells[address]))
    }
}

#[inline(always)]
fn resolve(cells: &[Cell], mut term: Cell) -> Cell {
    while term.is_variable() {
        let value = cells[term.address()];
        if value == term {
            break;
        }
        term = value;
    }
    term
}

/// The outermost symbol of a term as one word. Terms whose keys differ do not unify, unless one is [`Cell::ANY_KEY`].
#[inline(always)]
pub fn key(cells: &[Cell], term: Cell) -> Cell {
    let term = resolve(cells, term);
    match term.tag() {
        Tag::Variable | Tag::Attributed => Cell::ANY_KEY,
        Tag::List => Cell::LIST_KEY,
        Tag::Structure | Tag::Boxed => cells[term.address()],
        _ => term,
    }
}

/// The addresses of the parts of a list cell, a structure or a boxed number.
#[inline(always)]
pub fn children(cells: &[Cell], term: Cell) -> Range<usize> {
    let address = term.address();
    if term.tag() == Tag::List { address..address + 2 } else { address + 1..address + 1 + cells[address].arity() }
}

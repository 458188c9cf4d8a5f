//! Terms kept outside the heap, so that they outlast backtracking.
//!
//! A copy is laid out breadth first and shares nothing but variables. Terms that are equal up to the naming of
//! variables therefore have equal copies, and putting a copy back is one pass that shifts addresses.

use smallvec::SmallVec;

use super::{Cell, CycleGuard, Heap, Tag, Unbounded, children};

/// A term in a block of its own. The first cell is the root.
#[derive(Clone, PartialEq, Eq, Hash, Debug)]
pub struct Stored(Box<[Cell]>);

impl Stored {
    #[inline]
    pub fn cells(&self) -> &[Cell] {
        &self.0
    }
}

/// What a copy does with the attributes of variables.
#[derive(Clone, Copy, PartialEq, Eq, Debug)]
pub enum Attributes {
    Keep,
    Drop,
}

impl Heap {
    pub fn store(&mut self, term: Cell, attributes: Attributes) -> Result<Stored, Unbounded> {
        let mut block = std::mem::take(&mut self.scratch);
        block.clear();
        let stored = self.copy_out(term, attributes, &mut block).map(|()| Stored(block.as_slice().into()));
        self.scratch = block;
        stored
    }

    /// Appends a copy to `block`, root first. Its addresses count from the start of the block.
    pub fn copy_out(&mut self, root: Cell, attributes: Attributes, block: &mut Vec<Cell>) -> Result<(), Unbounded> {
        // While the copy runs, a variable that has been met holds its new cell, moved beyond the end of the heap.
        let beyond = self.top();
        let mut met: SmallVec<[Cell; 16]> = SmallVec::new();
        let (mut scan, mut result) = (block.len(), Ok(()));
        let mut guard = CycleGuard::new(self);
        block.push(root);
        while scan < block.len() {
            let mut term = block[scan];
            while term.is_variable() && term.address() < beyond && self.at(term.address()) != term {
                term = self.at(term.address());
            }
            block[scan] = match term.tag() {
                Tag::Variable | Tag::Attributed if term.address() >= beyond => {
                    Cell::pointer(term.tag(), term.address() - beyond)
                }
                Tag::Variable | Tag::Attributed => {
                    let mut copy = Cell::pointer(Tag::Variable, scan);
                    if term.tag() == Tag::Attributed && attributes == Attributes::Keep {
                        copy = Cell::pointer(Tag::Attributed, block.len());
                        block.extend([term, self.at(term.address() + 1)]);
                    }
                    self.cells[term.address()] = copy.shifted(beyond);
                    met.push(term);
                    copy
                }
                Tag::Structure | Tag::List | Tag::Boxed => {
                    if block.len() > self.copy_limit {
                        result = Err(Unbounded::TooLarge);
                    } else if guard.is_due() {
                        result = self.check_while_copying(root, &met);
                    }
                    if result.is_err() {
                        break;
                    }
                    let copy = Cell::pointer(term.tag(), block.len());
                    block.extend_from_slice(&self.cells[term.address()..children(&self.cells, term).end]);
                    copy
                }
                _ => term,
            };
            scan += 1;
        }
        for variable in met {
            self.cells[variable.address()] = variable;
        }
        result
    }

    /// Tests for cycles, with the variables met so far unbound for the moment.
    #[cold]
    fn check_while_copying(&mut self, root: Cell, met: &[Cell]) -> Result<(), Unbounded> {
        let copies: Vec<_> = met.iter().map(|&old| std::mem::replace(&mut self.cells[old.address()], old)).collect();
        let attributes = met.iter().filter(|old| old.tag() == Tag::Attributed).map(|old| self.at(old.address() + 1));
        let is_acyclic = attributes.chain([root]).all(|term| self.is_acyclic(term));
        for (old, copy) in met.iter().zip(copies) {
            self.cells[old.address()] = copy;
        }
        if is_acyclic { Ok(()) } else { Err(Unbounded::Cyclic) }
    }

    /// Puts a block on the heap, with fresh variables, and gives its first cell.
    #[inline]
    pub fn copy_in(&mut self, block: &[Cell]) -> Cell {
        let base = self.top();
        self.cells.extend(block.iter().map(|cell| cell.shifted(base)));
        self.at(base)
    }

    /// A copy with fresh variables.
    pub fn copy(&mut self, term: Cell, attributes: Attributes) -> Result<Cell, Unbounded> {
        let mut block = std::mem::take(&mut self.scratch);
        block.clear();
        let copy = self.copy_out(term, attributes, &mut block).map(|()| self.copy_in(&block));
        self.scratch = block;
        copy
    }
}

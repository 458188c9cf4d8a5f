//! Garbage collection by marking and sliding, which keeps cells in order of age so that marks stay meaningful.
//!
//! A bitmap holds the live cells. The new address of a cell is the number of live cells below it.

use super::{Cell, Heap, Mark, Tag, children};

/// One collection: [`keep`](Self::keep) every root, [`compact`](Self::compact), then replace every root by
/// [`moved`](Self::moved).
pub struct Collector {
    live: Vec<u64>,
    /// For each word of the bitmap, the number of live cells before it.
    before: Vec<u32>,
    pending: Vec<Cell>,
}

impl Collector {
    pub fn new(heap: &Heap) -> Self {
        debug_assert!(!heap.has_woken(), "woken goals run before a collection");
        Self { live: vec![0; heap.top() / 64 + 1], before: Vec::new(), pending: Vec::new() }
    }

    pub fn keep(&mut self, heap: &Heap, root: Cell) {
        self.pending.push(root);
        while let Some(term) = self.pending.pop() {
            let address = term.address();
            let block = match term.tag() {
                Tag::Variable => address..address + 1,
                Tag::Attributed | Tag::List => address..address + 2,
                Tag::Structure | Tag::Boxed if !self.is_live(address) => address..children(&heap.cells, term).end,
                _ => continue,
            };
            // The last argument is pushed first and so visited last, which keeps the stack short for lists.
            for address in block.rev() {
                if !self.is_live(address) {
                    self.live[address / 64] |= 1 << (address % 64);
                    if heap.at(address).is_pointer() {
                        self.pending.push(heap.at(address));
                    }
                }
            }
        }
    }

    /// Slides the live cells down and updates `marks`, which are all the marks in use, oldest first.
    pub fn compact<'a>(&mut self, heap: &mut Heap, marks: impl Iterator<Item = &'a mut Mark>) {
        let mut marks: Vec<_> = marks.collect();
        // Entries made under a mark that has since been given up may concern cells that no mark will keep.
        Self::filter_trail(heap, &mut marks, |address, boundary| address < boundary);
        for &(address, old) in &heap.trail {
            if old != Cell::pointer(Tag::Variable, address) {
                self.keep(heap, old);
            }
        }
        Self::filter_trail(heap, &mut marks, |address, _| self.is_live(address));

        let mut count = 0;
        for word in &self.live {
            self.before.push(count);
            count += word.count_ones();
        }
        let mut target = 0;
        for (index, mut word) in self.live.iter().copied().enumerate() {
            while word != 0 {
                heap.cells[target] = self.moved(heap.cells[index * 64 + word.trailing_zeros() as usize]);
                target += 1;
                word &= word - 1;
            }
        }
        heap.cells.truncate(target);
        for (address, old) in &mut heap.trail {
            (*address, *old) = (self.new_address(*address), self.moved(*old));
        }
        for mark in marks {
            mark.cells = self.new_address(mark.cells as usize) as u32;
        }
        heap.boundary = self.new_address(heap.boundary);
    }

    #[inline]
    pub fn moved(&self, term: Cell) -> Cell {
        if term.is_pointer() { Cell::pointer(term.tag(), self.new_address(term.address())) } else { term }
    }

    /// Keeps the entries that are `needed`, given their address and the heap top of the mark before them.
    fn filter_trail(heap: &mut Heap, marks: &mut [&mut Mark], needed: impl Fn(usize, usize) -> bool) {
        let (mut kept, mut boundary) = (0, 0);
        let mut marks = marks.iter_mut().peekable();
        for index in 0..=heap.trail.len() {
            while let Some(mark) = marks.next_if(|mark| mark.trail as usize <= index) {
                (mark.trail, boundary) = (kept as u32, mark.cells as usize);
            }
            if let Some(&entry) = heap.trail.get(index).filter(|entry| needed(entry.0, boundary)) {
                heap.trail[kept] = entry;
                kept += 1;
            }
        }
        heap.trail.truncate(kept);
    }

    #[inline]
    fn is_live(&self, address: usize) -> bool {
        self.live[address / 64] >> (address % 64) & 1 == 1
    }

    #[inline]
    fn new_address(&self, address: usize) -> usize {
        let below = self.live[address / 64] & ((1 << (address % 64)) - 1);
        (self.before[address / 64] + below.count_ones()) as usize
    }
}

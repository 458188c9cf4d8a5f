//! Adding millions of clauses at once, on several threads, each of which fills its own section of the arena.

use super::arena::Section;
use super::clauses::Batch;
use super::constrain::reduce_at_root;
use super::{Arena, Core, Trail};
use crate::base::{Lit, side_by_side};

/// What some clauses take, before the root assignment shortens them.
#[derive(Clone, Copy, Default, Debug)]
pub struct Room {
    binaries: usize,
    words: usize,
}

impl Room {
    #[inline]
    pub fn add_clause(&mut self, length: usize) {
        if length > 2 {
            self.words += Arena::words_for(length);
        } else {
            self.binaries += 1;
        }
    }
}

/// Takes the clauses of one thread. Aligned, so that no two threads write to one cache line.
#[repr(align(128))]
pub struct Intake<'a> {
    trail: &'a Trail,
    section: Section<'a>,
    binaries: Vec<[Lit; 2]>,
    units: Vec<Lit>,
}

impl Intake<'_> {
    /// The clause is the `lit` of each of the `items`. It may hold constants, and a variable more than once.
    #[inline(always)]
    pub fn add<T: Copy>(&mut self, items: &[T], lit: impl Fn(T) -> Lit, scratch: &mut Vec<Lit>) {
        if let &[first, second] = items
            && let (first, second) = (lit(first), lit(second))
            && self.trail.is_open(first)
            && self.trail.is_open(second)
            && first.var() != second.var()
        {
            return self.binaries.push([first, second]);
        }
        match reduce_at_root(items.iter().map(|&item| lit(item)), self.trail, scratch) {
            None => {}
            Some([]) => self.units.push(Lit::FALSE),
            Some(&[unit]) => self.units.push(unit),
            Some(&[first, second]) => self.binaries.push([first, second]),
            Some(clause) => self.section.add(clause),
        }
    }
}

impl Core {
    /// Calls `fill` with the place of each of the `rooms`, to add clauses that fit it. Their order is that of the rooms.
    pub fn add_in_bulk(&mut self, rooms: &[Room], fill: impl Fn(usize, &mut Intake) + Sync) {
        self.return_to_root();
        let (trail, mut units) = (&self.trail, Vec::new());
        self.clauses.stage_batches(rooms.iter().map(|room| room.words), |sections| {
            let intake = |(section, room): (_, &Room)| Intake {
                trail,
                section,
                binaries: Vec::with_capacity(room.binaries),
                units: Vec::new(),
            };
            let mut intakes: Vec<_> = sections.into_iter().zip(rooms).map(intake).enumerate().collect();
            side_by_side(rooms.len(), &mut intakes, |(place, intake)| fill(*place, intake));
            units.extend(intakes.iter().flat_map(|(_, intake)| &intake.units));
            let batch = |(_, Intake { binaries, section, .. })| Batch { binaries, start: section.start };
            intakes.into_iter().map(batch).collect()
        });
        units.into_iter().for_each(|unit| self.add_unit(unit));
    }
}

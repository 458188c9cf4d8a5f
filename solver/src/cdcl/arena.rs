//! Clauses of three or more literals, packed one after another, each behind a header of three words.

use bytemuck::{cast_slice, cast_slice_mut};

use crate::base::Lit;

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Default, Debug)]
pub struct ClauseRef(pub(super) u32);

const LENGTH: usize = 0;
const FLAGS: usize = 1;
/// Where the last search for a literal to watch ended. During compaction: where the clause goes.
const CURSOR: usize = 2;
const HEADER: usize = 3;

/// What the solver knows about a clause besides its literals.
#[derive(Clone, Copy, PartialEq, Eq, Default, Debug)]
pub struct Flags {
    /// The fewest decision levels that its literals were seen to span.
    pub glue: u8,
    /// For how many more reductions its last use counts.
    pub credit: u8,
    pub learnt: bool,
    pub garbage: bool,
    pub vivified: bool,
}

impl Flags {
    #[inline]
    fn pack(self) -> u32 {
        let bits = u8::from(self.learnt) | u8::from(self.garbage) << 1 | u8::from(self.vivified) << 2;
        u32::from_le_bytes([self.glue, self.credit, bits, 0])
    }

    #[inline]
    fn unpack(word: u32) -> Self {
        let [glue, credit, bits, _] = word.to_le_bytes();
        Self { glue, credit, learnt: bits & 1 != 0, garbage: bits & 2 != 0, vivified: bits & 4 != 0 }
    }
}

#[derive(Clone, Default, Debug)]
pub struct Arena {
    words: Vec<u32>,
}

/// Room in the arena for problem clauses. What is left of it is one clause of garbage.
pub struct Section<'a> {
    pub start: ClauseRef,
    rest: &'a mut [u32],
}

impl Section<'_> {
    #[inline]
    pub fn add(&mut self, lits: &[Lit]) {
        let (clause, rest) = std::mem::take(&mut self.rest).split_at_mut(Arena::words_for(lits.len()));
        clause[LENGTH] = lits.len() as u32;
        // Not `copy_from_slice`, whose wide loads would wait for the stores that have just written the literals.
        cast_slice_mut(&mut clause[HEADER..])
            .iter_mut()
            .zip(lits)
            .for_each(|(place, &lit): (&mut Lit, _)| *place = lit);
        self.rest = rest;
    }
}

impl Drop for Section<'_> {
    fn drop(&mut self) {
        self.rest[LENGTH] = (self.rest.len() - HEADER) as u32;
        self.rest[FLAGS] = Flags { garbage: true, ..Flags::default() }.pack();
    }
}

impl Arena {
    pub fn words_for(length: usize) -> usize {
        HEADER + length
    }

    /// Appends sections with room for so many words each.
    pub fn sections(&mut self, sizes: impl Iterator<Item = usize> + Clone) -> Vec<Section<'_>> {
        let (old, new) = (self.words.len(), sizes.clone().map(|size| size + HEADER).sum::<usize>());
        if new > old {
            // Fresh memory is zero already, so each page is first touched by the thread that fills it.
            let before = std::mem::replace(&mut self.words, vec![0; old + new]);
            self.words[..old].copy_from_slice(&before);
        }
        self.words.resize(old + new, 0);
        let (end, mut rest) = (self.end(), &mut self.words[old..]);
        let section = |size| {
            Some(Section { start: ClauseRef(end.0 - rest.len() as u32), rest: rest.split_off_mut(..size + HEADER)? })
        };
        sizes.map_while(section).collect()
    }

    pub fn add(&mut self, lits: &[Lit], flags: Flags) -> ClauseRef {
        debug_assert!(lits.len() > 2);
        let clause = self.end();
        self.words.extend([lits.len() as u32, flags.pack(), 0]);
        cast_slice(lits).iter().for_each(|&word| self.words.push(word));
        clause
    }

    /// The reference that the next clause will get.
    pub fn end(&self) -> ClauseRef {
        ClauseRef(u32::try_from(self.words.len()).expect("all clauses together hold fewer than 2^32 words"))
    }

    pub fn size(&self) -> usize {
        self.words.len()
    }

    #[inline]
    pub fn lits(&self, ClauseRef(at): ClauseRef) -> &[Lit] {
        cast_slice(&self.words[at as usize + HEADER..][..self.words[at as usize + LENGTH] as usize])
    }

    /// The clause's two watched literals and the rest, after a cursor into the rest.
    #[inline(always)]
    pub fn open(&mut self, ClauseRef(at): ClauseRef) -> (&mut u32, &mut [Lit; 2], &mut [Lit]) {
        let (header, rest) = self.words[at as usize..].split_at_mut(HEADER);
        let lits = cast_slice_mut(&mut rest[..header[LENGTH] as usize]);
        let (watched, rest) = lits.split_first_chunk_mut().expect("a clause in the arena has three literals");
        (&mut header[CURSOR], watched, rest)
    }

    #[inline]
    pub fn flags(&self, ClauseRef(at): ClauseRef) -> Flags {
        Flags::unpack(self.words[at as usize + FLAGS])
    }

    #[inline]
    pub fn update(&mut self, clause: ClauseRef, change: impl FnOnce(&mut Flags)) {
        let mut flags = self.flags(clause);
        change(&mut flags);
        self.words[clause.0 as usize + FLAGS] = flags.pack();
    }

    fn after(&self, clause: ClauseRef) -> ClauseRef {
        ClauseRef(clause.0 + HEADER as u32 + self.words[clause.0 as usize + LENGTH])
    }

    /// The clauses from `first` on that are not garbage.
    pub fn iter_from(&self, first: ClauseRef) -> impl Iterator<Item = ClauseRef> + Clone {
        self.iter_between(first, self.end())
    }

    pub fn iter_between(&self, first: ClauseRef, end: ClauseRef) -> impl Iterator<Item = ClauseRef> + Clone {
        let within = move |clause| (clause < end).then_some(clause);
        std::iter::successors(within(first), move |&clause| within(self.after(clause)))
            .filter(|&clause| !self.flags(clause).garbage)
    }

    pub fn iter(&self) -> impl Iterator<Item = ClauseRef> + Clone {
        self.iter_from(ClauseRef::default())
    }

    /// Drops the garbage from `first` on. Before anything moves, `relink` gets to ask where each clause goes.
    pub fn compact(&mut self, first: ClauseRef, relink: impl FnOnce(&Moves)) {
        let end = self.end();
        let (mut clause, mut target) = (first, first.0);
        while clause < end {
            let next = self.after(clause);
            self.words[clause.0 as usize + CURSOR] = target;
            target += if self.flags(clause).garbage { 0 } else { next.0 - clause.0 };
            clause = next;
        }
        relink(&Moves { arena: self, first });
        clause = first;
        while clause < end {
            let next = self.after(clause);
            if !self.flags(clause).garbage {
                let target = std::mem::replace(&mut self.words[clause.0 as usize + CURSOR], 0);
                self.words.copy_within(clause.0 as usize..next.0 as usize, target as usize);
            }
            clause = next;
        }
        self.words.truncate(target as usize);
    }
}

pub struct Moves<'a> {
    arena: &'a Arena,
    first: ClauseRef,
}

impl Moves<'_> {
    /// Where the clause will be, unless it is dropped.
    #[inline]
    pub fn of(&self, clause: ClauseRef) -> Option<ClauseRef> {
        if clause < self.first {
            return Some(clause);
        }
        (!self.arena.flags(clause).garbage).then(|| ClauseRef(self.arena.words[clause.0 as usize + CURSOR]))
    }
}

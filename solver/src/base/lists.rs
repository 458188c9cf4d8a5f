//! One growable list for each literal, all in one pool.
//!
//! A list that outgrows its room moves to the pool's end.

use std::ops::{Index, Range};

use super::{Key, Lit, Table, side_by_side};

/// Threads share the filling of the lists only if each then writes so many items to an average one.
const ITEMS_PER_STRETCH: usize = 4;

#[derive(Clone, Copy, Default, Debug)]
struct Span {
    start: u32,
    len: u32,
    room: u32,
}

impl Span {
    #[inline]
    fn range(self) -> Range<usize> {
        self.start as usize..self.start as usize + self.len as usize
    }
}

#[derive(Clone, Default, Debug)]
pub struct Lists<T> {
    spans: Table<Lit, Span>,
    pool: Vec<T>,
}

impl<T: Copy + Default + Send> Lists<T> {
    /// Makes sure that both literals of `variables` variables have a list.
    pub fn cover(&mut self, variables: usize) {
        self.spans.resize(2 * variables, Span::default());
    }

    /// The list of `lit`, which need not be covered.
    #[inline]
    pub fn get(&self, lit: Lit) -> &[T] {
        self.spans.get(lit).map_or(&[], |span| &self.pool[span.range()])
    }

    #[inline]
    pub fn list_mut(&mut self, lit: Lit) -> &mut [T] {
        &mut self.pool[self.spans[lit].range()]
    }

    #[inline]
    pub fn push(&mut self, lit: Lit, item: T) {
        if self.spans[lit].len == self.spans[lit].room {
            self.grow(lit);
        }
        let span = &mut self.spans[lit];
        self.pool[span.range().end] = item;
        span.len += 1;
    }

    #[cold]
    fn grow(&mut self, lit: Lit) {
        let span = &mut self.spans[lit];
        let start = self.pool.len();
        self.pool.extend_from_within(span.range());
        span.room = span.len + span.len / 2 + 3;
        span.start = position(start);
        self.pool.resize(position(start + span.room as usize) as usize, T::default());
    }

    /// Adds about `count` items. If they are many, all lists are laid out anew, so that none has to grow.
    pub fn extend(&mut self, count: usize, items: impl Iterator<Item = (Lit, T)> + Clone) {
        if 4 * count <= self.size() {
            return items.for_each(|(lit, item)| self.push(lit, item));
        }
        self.spans.values_mut().iter_mut().for_each(|span| span.room = span.len);
        items.clone().for_each(|(lit, _)| self.spans[lit].room += 1);
        self.lay_out();
        let (spans, pool) = (self.spans.values_mut(), &mut self.pool[..]);
        items.for_each(|(lit, item)| {
            let span = &mut spans[lit.index()];
            pool[span.range().end] = item;
            span.len += 1;
        });
    }

    /// Like [`Self::extend`] with one part after the other. For the threads, each part gets a stretch of each list.
    pub fn extend_in_parts<Part>(&mut self, count: usize, parts: &[Part], threads: usize)
    where
        Part: Iterator<Item = (Lit, T)> + Clone + Sync,
    {
        if threads < 2 || count <= ITEMS_PER_STRETCH * parts.len() * self.spans.len() {
            return self.extend(count, parts.iter().cloned().flatten());
        }
        let mut tallies: Vec<_> = parts.iter().map(|part| (part, Table::filled(self.spans.len(), 0))).collect();
        side_by_side(threads, &mut tallies, |(part, tally)| part.clone().for_each(|(lit, _)| tally[lit] += 1));
        for lit in self.spans.keys() {
            self.spans[lit].room = self.spans[lit].len + tallies.iter().map(|(_, tally)| tally[lit]).sum::<u32>();
        }
        self.lay_out();
        let mut jobs: Vec<_> = parts.iter().map(|part| (part, Table::default())).collect();
        let mut rest = &mut self.pool[..];
        for lit in self.spans.keys() {
            let span = &mut self.spans[lit];
            rest = &mut rest[std::mem::replace(&mut span.len, span.room) as usize..];
            for ((_, stretches), (_, tally)) in jobs.iter_mut().zip(&tallies) {
                let stretch;
                (stretch, rest) = rest.split_at_mut(tally[lit] as usize);
                stretches.push(stretch.iter_mut());
            }
        }
        side_by_side(threads, &mut jobs, |(part, stretches)| {
            part.clone().for_each(|(lit, item)| *stretches[lit].next().expect("it was counted") = item);
        });
    }

    #[inline]
    pub fn size(&self) -> usize {
        self.spans.len() + self.pool.len()
    }

    pub fn item_count(&self) -> usize {
        self.spans.values().iter().map(|span| span.len as usize).sum()
    }

    /// Gives back the room of lists that have moved or shrunk, if it is most of the pool.
    pub fn tidy(&mut self) {
        if self.pool.len() > 3 * self.item_count() + (1 << 16) {
            self.spans.values_mut().iter_mut().for_each(|span| span.room = span.len + span.len / 2);
            self.lay_out();
        }
    }

    fn lay_out(&mut self) {
        let total: usize = self.spans.values().iter().map(|span| span.room as usize).sum();
        // Lists soon move to the end. Capacity costs no memory until then, and saves copying the whole pool.
        let mut pool = Vec::with_capacity(total + total / 2);
        pool.resize(position(total) as usize, T::default());
        let mut start = 0;
        for span in self.spans.values_mut() {
            if span.len > 0 {
                pool[start as usize..][..span.len as usize].copy_from_slice(&self.pool[span.range()]);
            }
            span.start = start;
            start += span.room;
        }
        self.pool = pool;
    }

    /// Keeps the items of one list that `keep` accepts. It may change them.
    #[inline]
    pub fn retain_in(&mut self, lit: Lit, mut keep: impl FnMut(&mut T) -> bool) {
        let span = &mut self.spans[lit];
        let list = &mut self.pool[span.range()];
        let mut kept = 0;
        for index in 0..list.len() {
            let mut item = list[index];
            let stays = keep(&mut item);
            list[kept] = item;
            kept += usize::from(stays);
        }
        span.len = kept as u32;
    }

    pub fn retain(&mut self, mut keep: impl FnMut(Lit, &mut T) -> bool) {
        for lit in (0..self.spans.len()).map(Lit::from_index) {
            self.retain_in(lit, |item| keep(lit, item));
        }
    }
}

fn position(index: usize) -> u32 {
    u32::try_from(index).expect("the lists of all literals hold fewer than 2^32 items")
}

impl<T> Index<Lit> for Lists<T> {
    type Output = [T];

    #[inline]
    fn index(&self, lit: Lit) -> &[T] {
        &self.pool[self.spans[lit].range()]
    }
}

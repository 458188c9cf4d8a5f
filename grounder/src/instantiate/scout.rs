//! Fetches the memory that the next rows of a loop will look up.
//!
//! A look-up in a large relation is a chain of cache misses, and a join would wait for each in turn. The scout works out
//! the keys of a block of rows and reads their chains side by side. It changes no result.

use std::hint::black_box;
use std::ops::Range;

use anset_terms::{Symbol, Symbols};

use super::machine::{Machine, Store};
use crate::database::{Database, RowId, Rows};
use crate::plan::Level;

/// The rows that are scouted at once.
const BLOCK: usize = 64;
/// Keys that lie close together need no scout, so after a block of such keys it skips this many rows.
const REST: usize = 32 * BLOCK;
/// A shorter loop has too few misses to overlap.
pub const FEWEST_ROWS: u64 = 8;

#[derive(Clone, Default)]
pub struct Scout {
    keys: Vec<Symbol>,
    found: Vec<RowId>,
}

/// The rows that a loop has left: these positions among the `members`, or else these rows.
pub struct Ahead<'a> {
    pub rows: &'a Rows,
    pub members: Option<&'a [RowId]>,
    pub positions: Range<usize>,
}

impl Scout {
    /// Scouts for the first of the `levels`, whose registers it overwrites. Returns where it is next due.
    #[inline(never)]
    pub fn run(
        &mut self,
        levels: &[Level],
        Ahead { rows, members, positions }: Ahead,
        machine: &mut Machine,
        database: &Database,
        symbols: &Symbols,
    ) -> usize {
        let Some(outlook) = &levels[0].outlook else { return positions.end };
        let setup = if outlook.index.is_some() { &levels[1].setup[..] } else { &[] };
        self.keys.clear();
        for position in positions.clone().take(BLOCK) {
            let row = members.map_or(position as RowId, |members| members[position]);
            machine.load(levels[0].target, row, rows.get(row));
            let passes = |ops| machine.run(ops, database, &mut Store::Shared(symbols)).unwrap_or(false);
            if [&levels[0].tests[..outlook.tests], setup].into_iter().all(passes) {
                machine.record(&outlook.key, &mut self.keys);
            }
        }
        let relation = &database[outlook.predicate];
        let index = outlook.index.map(|index| &relation.indexes[index]);
        let sought = index.map_or(&relation.rows, |index| index.keys());
        if !sought.prefetch(&self.keys) {
            return positions.start + REST;
        }
        if let Some(index) = index {
            self.found.clear();
            sought.find_all(&self.keys, |_, number| self.found.extend(number));
            let first_symbol = |&number: &RowId| relation.rows.get(index.first_row(number))[0].bits();
            black_box(self.found.iter().map(first_symbol).fold(0, |bits, symbol| bits | symbol));
        }
        positions.start + BLOCK
    }
}

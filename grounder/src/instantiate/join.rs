//! Runs a plan's loops. A join only reads the database, and pauses after each batch so that its matches can be used.

use std::ops::Range;

use anset_syntax::ast;
use anset_terms::{Symbol, Symbols};

use super::machine::{Interrupt, Machine, Store};
use super::sieve::Sieve;
use crate::database::{Database, RowId};
use crate::plan::{Level, Plan, Source};

/// The rows looked at between two pauses. The matches of that many stay in the cache.
const BATCH: u64 = 2048;

/// The records of some matches, one after another.
#[derive(Default)]
pub struct Matches {
    pub count: usize,
    pub values: Vec<Symbol>,
    /// The rows looked at to find them.
    pub steps: u64,
}

impl Matches {
    pub fn clear(&mut self) {
        (self.count, self.steps) = (0, 0);
        self.values.clear();
    }

    pub fn records(&self, width: usize) -> impl Iterator<Item = &[Symbol]> {
        (0..self.count).map(move |record| &self.values[record * width..][..width])
    }
}

/// What is left of one loop: rows, positions in an index, or integers.
#[derive(Clone, Copy, Default)]
pub struct Frame {
    next: i64,
    last: i64,
    has_passed: bool,
    /// A bit for each of the next positions, set if the sieve has let it through. A further bit marks their end.
    hopeful: u64,
}

impl Frame {
    const EMPTY: Self = Self { next: 0, last: -1, has_passed: false, hopeful: 0 };

    fn over(positions: Range<usize>) -> Self {
        Self { next: positions.start as i64, last: positions.end as i64 - 1, has_passed: false, hopeful: 0 }
    }

    /// Cuts off up to `length` steps at the front.
    pub fn take_piece(&mut self, length: i64) -> Option<Self> {
        self.hopeful = 0;
        let piece = Self { last: self.last.min(self.next.saturating_add(length - 1)), ..*self };
        (piece.next <= piece.last).then(|| {
            self.next = piece.last;
            self.advance();
            piece
        })
    }

    /// Moves to the next position that the sieve has let through or not seen, and says how far that is.
    #[inline]
    fn skip_hopeless(&mut self) -> u64 {
        let count = self.hopeful.trailing_zeros();
        if count > 0 {
            (self.next, self.hopeful) = (self.next + i64::from(count - 1), self.hopeful >> (count - 1));
            self.advance();
        }
        count.into()
    }

    #[inline]
    fn advance(&mut self) {
        self.hopeful = if self.hopeful < 4 { 0 } else { self.hopeful >> 1 };
        // A range may end at the greatest integer, so the last step lowers the end.
        if self.next < self.last { self.next += 1 } else { (self.next, self.last) = (0, -1) }
    }
}

#[derive(Clone)]
pub struct Join {
    machine: Machine,
    sieve: Sieve,
    frames: Vec<Frame>,
    depth: usize,
    /// The frame at `depth` is yet to be set up.
    is_entering: bool,
}

impl Join {
    pub fn new(plan: &Plan) -> Self {
        Self {
            machine: Machine::new(plan),
            sieve: Sieve::default(),
            frames: vec![Frame::default(); plan.levels.len()],
            depth: 0,
            is_entering: true,
        }
    }

    /// Starts again, with a window for each goal.
    pub fn restart(&mut self, windows: impl Iterator<Item = Range<RowId>>) {
        self.machine.windows.clear();
        self.machine.windows.extend(windows);
        (self.depth, self.is_entering) = (0, true);
    }

    /// Takes away what is left of the outermost real loop, so that other joins can do it. Needs a paused join.
    pub fn give_up_rest(&mut self) -> Frame {
        if self.depth == 0 { Frame::EMPTY } else { std::mem::replace(&mut self.frames[1], Frame::EMPTY) }
    }

    /// A join that does a piece of what this one has given up.
    pub fn fork(&self, piece: Frame) -> Self {
        let mut fork = Self { depth: 1, is_entering: false, ..self.clone() };
        fork.frames[1] = piece;
        fork
    }

    /// Adds a batch of matches, and says whether more may follow. After an interrupt it can be called again.
    pub fn advance(
        &mut self,
        plan: &Plan,
        database: &Database,
        store: &mut Store,
        matches: &mut Matches,
    ) -> Result<bool, Interrupt> {
        let pause = matches.steps + BATCH;
        'levels: loop {
            let level = &plan.levels[self.depth];
            if self.is_entering {
                self.frames[self.depth] = self.enter(level, database, store)?;
                self.is_entering = false;
            }
            let (rows, members) = match level.source {
                Source::Scan { predicate, .. } => (Some(&database[predicate].rows), None),
                Source::Lookup { predicate, index, .. } => {
                    (Some(&database[predicate].rows), Some(database[predicate].indexes[index].members()))
                }
                Source::Once | Source::Range { .. } => (None, None),
            };
            let is_innermost = self.depth + 1 == plan.levels.len();
            let (machine, frame) = (&mut self.machine, &mut self.frames[self.depth]);
            while frame.next <= frame.last {
                if matches.steps >= pause {
                    return Ok(true);
                }
                if level.sieved > 0 && frame.hopeful & 1 == 0 {
                    if frame.hopeful == 0 {
                        frame.hopeful = self.sieve.sift(plan, level, machine, frame.next..=frame.last, rows, members);
                    }
                    matches.steps += frame.skip_hopeless();
                    continue;
                }
                matches.steps += 1;
                if let Some(rows) = rows {
                    let row = members.map_or(frame.next as RowId, |members| members[frame.next as usize]);
                    machine.load(level.target, row, rows.get(row));
                } else {
                    machine.set(level.target, store.integer(frame.next)?);
                }
                let passes = machine.run(&level.tests, database, store)?;
                if passes && is_innermost && machine.run(&plan.finish, database, store)? {
                    matches.count += 1;
                    matches.values.extend(plan.outputs.iter().map(|&register| machine.get(register)));
                }
                frame.advance();
                if passes {
                    frame.has_passed = true;
                    if !is_innermost {
                        (self.depth, self.is_entering) = (self.depth + 1, true);
                        continue 'levels;
                    } else if plan.resume < self.depth {
                        self.depth = plan.resume;
                        continue 'levels;
                    }
                }
            }
            if self.depth == 0 {
                return Ok(false);
            }
            self.depth = if frame.has_passed { self.depth - 1 } else { level.culprit };
        }
    }

    #[inline]
    fn enter(&mut self, level: &Level, database: &Database, store: &mut Store) -> Result<Frame, Interrupt> {
        let machine = &mut self.machine;
        if !machine.run(&level.setup, database, store)? {
            return Ok(Frame::EMPTY);
        }
        Ok(match level.source {
            Source::Once => Frame::over(0..1),
            Source::Scan { window, .. } => {
                Frame::over(machine.windows[window].start as usize..machine.windows[window].end as usize)
            }
            Source::Range { low, high } => match [low, high].map(|end| store.symbols().as_integer(machine.get(end))) {
                [Some(next), Some(last)] => Frame { next, last, has_passed: false, hopeful: 0 },
                _ => Frame::EMPTY,
            },
            Source::Lookup { predicate, index, ref key, window, ref limits } => {
                let (rows, index) = (&database[predicate].rows, &database[predicate].indexes[index]);
                let mut positions = index.locate(machine.gather(key));
                let before = |positions: &Range<usize>, is_before: &dyn Fn(RowId) -> bool| {
                    positions.start + index.members()[positions.clone()].partition_point(|&row| is_before(row))
                };
                if let Some(window) = window.map(|window| &machine.windows[window]) {
                    positions =
                        before(&positions, &|row| row < window.start)..before(&positions, &|row| row < window.end);
                }
                for (&(relation, bound), column) in limits.iter().zip(index.sorted_by.into_iter().cycle()) {
                    let is_upper = matches!(relation, ast::Relation::Less | ast::Relation::LessEqual);
                    let fits = |row| accepts(relation, rows.get(row)[column], machine.get(bound), store.symbols());
                    let cut = before(&positions, &|row| fits(row) == is_upper);
                    positions = if is_upper { positions.start..cut } else { cut..positions.end };
                }
                Frame::over(positions)
            }
        })
    }
}

fn accepts(relation: ast::Relation, left: Symbol, right: Symbol, symbols: &Symbols) -> bool {
    relation.accepts(symbols.compare(left, right))
}

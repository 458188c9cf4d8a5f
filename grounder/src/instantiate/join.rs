//! Runs a plan's loops. A join only reads the database, and pauses after each batch so that its matches can be used.

use std::ops::Range;
use std::sync::Arc;

use anset_syntax::ast;
use anset_terms::{Symbol, Symbols};

use super::frame::Frame;
use super::machine::{Interrupt, Machine, Store};
use super::scout::{self, Ahead, Scout};
use super::sieve::Sieve;
use crate::database::{Database, RowId, Rows};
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

/// Rows of one loop of a join, whose outer loops have no more.
pub struct Remainder {
    join: Join,
    frame: Frame,
}

impl Remainder {
    pub fn len(&self) -> u64 {
        self.frame.len()
    }

    pub fn depth(&self) -> usize {
        self.join.depth
    }

    /// A join that does up to `length` rows from the front.
    pub fn take_piece(&mut self, length: u64) -> Option<Join> {
        let Frame { next, last, .. } = self.frame;
        (next <= last).then(|| {
            let (mut piece, end) = (self.join.clone(), last.min(next.saturating_add_unsigned(length - 1)));
            piece.frames[piece.depth] = Frame { next, last: end, has_passed: false, hopeful: 0, ..self.frame };
            self.frame.next = end;
            self.frame.advance();
            piece
        })
    }
}

#[derive(Clone)]
pub struct Join {
    machine: Machine,
    sieve: Sieve,
    scout: Scout,
    frames: Vec<Frame>,
    depth: usize,
    /// The frame at `depth` is yet to be set up.
    is_entering: bool,
    /// A depth, and what its loop scans in place of its relation.
    copy: Option<(usize, Arc<Rows>)>,
}

impl Join {
    pub fn new(plan: &Plan) -> Self {
        Self {
            machine: Machine::new(plan),
            sieve: Sieve::default(),
            scout: Scout::default(),
            frames: vec![Frame::EMPTY; plan.levels.len()],
            depth: 0,
            is_entering: true,
            copy: None,
        }
    }

    /// Starts again, with a window for each goal.
    pub fn restart(&mut self, windows: impl Iterator<Item = Range<RowId>>) {
        self.machine.windows.clear();
        self.machine.windows.extend(windows);
        (self.depth, self.is_entering) = (0, true);
    }

    /// Takes away the later rows of the outermost loop that has any, so that other joins can do them. It must be
    /// paused. A loop that ends at its first match stays.
    pub fn split_off(&mut self, plan: &Plan) -> Option<Remainder> {
        let depth = (1..=self.depth.min(plan.resume)).find(|&depth| self.frames[depth].len() > 0)?;
        let frame = std::mem::replace(&mut self.frames[depth], Frame::EMPTY);
        Some(Remainder {
            frame,
            join: Self { depth, sieve: Sieve::default(), scout: Scout::default(), ..self.clone() },
        })
    }

    /// Makes a piece scan a copy of its share of the `rows`, which are then free to grow. It numbers the rows anew, so
    /// the plan must not record their numbers.
    pub fn detach_from(&mut self, rows: &Rows) {
        let (depth, frame) = (self.depth, &mut self.frames[self.depth]);
        self.copy.get_or_insert_with(|| {
            let (first, count, width) = (frame.next, frame.len() as usize, rows.width());
            let mut copy = Rows::new(width);
            copy.append(&rows.flat()[first as usize * width..][..count * width], count);
            *frame = Frame { unscouted: frame.unscouted - first, ..Frame::over(0..count) };
            (depth, Arc::new(copy))
        });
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
                let mut frame = self.enter(level, database, store)?;
                if level.outlook.is_some() && frame.len() >= scout::FEWEST_ROWS {
                    frame.unscouted = frame.next;
                }
                self.frames[self.depth] = frame;
                self.is_entering = false;
            }
            let (rows, members) = match level.source {
                Source::Scan { predicate, .. } => match &self.copy {
                    Some((depth, copy)) if *depth == self.depth => (Some(&**copy), None),
                    _ => (Some(&database[predicate].rows), None),
                },
                Source::Lookup { predicate, index, .. } => {
                    (Some(&database[predicate].rows), Some(database[predicate].indexes[index].members()))
                }
                Source::Once | Source::Range { .. } => (None, None),
            };
            let is_innermost = self.depth + 1 == plan.levels.len();
            let takes_all =
                is_innermost && plan.resume == self.depth && level.tests.is_empty() && plan.finish.is_empty();
            let (machine, frame) = (&mut self.machine, &mut self.frames[self.depth]);
            while frame.next <= frame.last {
                if matches.steps >= pause {
                    return Ok(true);
                }
                if let Some(rows) = rows.filter(|_| takes_all) {
                    let count = frame.len().min(pause - matches.steps);
                    for position in frame.take(count) {
                        let row = members.map_or(position as RowId, |members| members[position]);
                        machine.load(level.target, row, rows.get(row));
                        machine.record(&plan.outputs, &mut matches.values);
                    }
                    (matches.count, matches.steps) = (matches.count + count as usize, matches.steps + count);
                    frame.has_passed = true;
                    continue;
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
                    if frame.next >= frame.unscouted {
                        let ahead = Ahead { rows, members, positions: frame.next as usize..frame.last as usize + 1 };
                        frame.unscouted =
                            self.scout.run(&plan.levels[self.depth..], ahead, machine, database, store.symbols())
                                as i64;
                    }
                    let row = members.map_or(frame.next as RowId, |members| members[frame.next as usize]);
                    machine.load(level.target, row, rows.get(row));
                } else {
                    machine.set(level.target, store.integer(frame.next)?);
                }
                let passes = machine.run(&level.tests, database, store)?;
                if passes && is_innermost && machine.run(&plan.finish, database, store)? {
                    matches.count += 1;
                    machine.record(&plan.outputs, &mut matches.values);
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
                [Some(next), Some(last)] => Frame { next, last, ..Frame::EMPTY },
                _ => Frame::EMPTY,
            },
            Source::Lookup { predicate, index, ref key, window, ref limits } => {
                let (rows, index) = (&database[predicate].rows, &database[predicate].indexes[index]);
                let mut positions = machine.with_key(
                    key,
                    #[inline(always)]
                    |key| index.locate(key),
                );
                let before = |positions: &Range<usize>, is_before: &dyn Fn(RowId) -> bool| {
                    positions.start + index.members()[positions.clone()].partition_point(|&row| is_before(row))
                };
                if let Some(window) = window.map(|window| &machine.windows[window]) {
                    let members = &index.members()[positions.clone()];
                    if members.first() < Some(&window.start) || members.last() >= Some(&window.end) {
                        positions =
                            before(&positions, &|row| row < window.start)..before(&positions, &|row| row < window.end);
                    }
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

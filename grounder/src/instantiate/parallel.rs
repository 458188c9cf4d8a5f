//! A large join on several threads.
//!
//! Its outermost unfinished loop is cut into pieces. In each round the threads find the matches of some pieces, and
//! then those are emitted in order, so the ground program is the one that a single thread makes. Only one thread
//! emits, so the others do as much of that work as needs no writing: they make constraints, and drop repeated facts.

use std::sync::{Mutex, PoisonError};

use anset_ir::{Literal, Rules};

use super::body::add_constraints;
use super::join::{Join, Matches};
use super::machine::Store;
use crate::Failure;
use crate::context::Context;
use crate::database::Database;
use crate::plan::{Plan, Product};
use crate::rule::Rule;

/// The rows that a piece should look at: at least enough to be worth handing out, at most what stays in the cache.
const FEWEST_STEPS: u64 = 1 << 11;
const MOST_STEPS: u64 = 1 << 15;
/// With several pieces for each thread, a round ends for all of them at about the same time.
const PIECES_PER_THREAD: usize = 12;
/// Fewer pieces than this do not pay for starting a thread.
const FEWEST_PIECES: usize = 4;

/// What a piece leaves to be emitted.
#[derive(Default)]
pub struct Harvest {
    matches: Matches,
    constraints: Rules,
}

struct Piece {
    /// What is left to do of it.
    join: Join,
    harvest: Harvest,
    state: State,
}

#[derive(PartialEq, Eq)]
enum State {
    /// Once the threads have had it, this means that it is far larger than it should be.
    Unfinished,
    /// It needs a new term, or has something to report.
    NeedsStore,
    Done,
}

impl Context<'_> {
    pub(super) fn run_shared(&mut self, rule: &Rule, plan: &Plan, join: &mut Join) -> Result<(), Failure> {
        if !self.run_batch(rule, plan, join)? {
            return Ok(());
        }
        let Some(mut rest) = join.split_off(plan) else { return self.run_alone(rule, plan, join) };
        self.run_shared(rule, plan, join)?;
        let (mut length, mut count) = (1, 1);
        while rest.len() > 0 {
            let before = rest.len();
            let joins = (0..count).map_while(|_| rest.take_piece(length));
            let piece =
                |join| Piece { join, harvest: self.harvests.pop().unwrap_or_default(), state: State::Unfinished };
            let mut pieces: Vec<_> = joins.map(piece).collect();
            self.work_on(&mut pieces, rule, plan);
            let steps: u64 = pieces.iter().map(|piece| piece.harvest.matches.steps).sum();
            pieces.into_iter().try_for_each(|piece| self.gather(piece, rule, plan))?;

            let steps_per_row = (steps as f64 / (before - rest.len()) as f64).max(1.0);
            count = if steps < FEWEST_STEPS { 1 } else { self.options.threads * PIECES_PER_THREAD };
            let share =
                (rest.len() as f64 * steps_per_row / count as f64).clamp(FEWEST_STEPS as f64, MOST_STEPS as f64);
            length = ((share / steps_per_row).ceil() as u64).min(64 * length);
        }
        Ok(())
    }

    fn work_on(&self, pieces: &mut [Piece], rule: &Rule, plan: &Plan) {
        let helpers = if pieces.len() < FEWEST_PIECES { 0 } else { self.options.threads.min(pieces.len()) - 1 };
        let (database, symbols) = (&*self.database, &*self.symbols);
        let waiting = Mutex::new(pieces.iter_mut());
        let next = || waiting.lock().unwrap_or_else(PoisonError::into_inner).next();
        let work = || {
            let mut batch = Matches::default();
            while let Some(piece) = next() {
                piece.work(rule, plan, database, &mut Store::Shared(symbols), &mut batch);
            }
        };
        std::thread::scope(|scope| {
            for _ in 0..helpers {
                // If a thread cannot start, the others do its share.
                std::thread::Builder::new().spawn_scoped(scope, work).ok();
            }
            work();
        });
    }

    fn gather(
        &mut self,
        Piece { mut join, mut harvest, state }: Piece,
        rule: &Rule,
        plan: &Plan,
    ) -> Result<(), Failure> {
        self.cost.instances += harvest.constraints.len() as u64;
        self.builder.program.rules.append(&mut harvest.constraints);
        self.absorb(rule, &plan.layout, &harvest.matches)?;
        harvest.matches.clear();
        self.harvests.push(harvest);
        match state {
            State::Unfinished => self.run_shared(rule, plan, &mut join),
            State::NeedsStore => self.run_alone(rule, plan, &mut join),
            State::Done => Ok(()),
        }
    }
}

impl Piece {
    fn work(&mut self, rule: &Rule, plan: &Plan, database: &Database, store: &mut Store, batch: &mut Matches) {
        let is_digested = plan.layout.product != Product::Anything && !plan.layout.has_new_heads;
        while self.state == State::Unfinished && self.harvest.matches.steps < 8 * MOST_STEPS {
            batch.clear();
            let matches = if is_digested { &mut *batch } else { &mut self.harvest.matches };
            self.state = match self.join.advance(plan, database, store, matches) {
                Ok(true) => State::Unfinished,
                Ok(false) => State::Done,
                Err(_) => State::NeedsStore,
            };
            if is_digested {
                self.harvest.digest(batch, rule, plan, database);
            }
        }
    }
}

impl Harvest {
    fn digest(&mut self, batch: &Matches, rule: &Rule, plan: &Plan, database: &Database) {
        self.matches.steps += batch.steps;
        if plan.layout.product == Product::Constraints {
            return add_constraints(&plan.layout, batch, database, &mut self.constraints);
        }
        let facts = &database[rule.head[0].predicate];
        facts.rows.find_all(&batch.values, |record, row| {
            if row.is_none_or(|row| facts.literal(row) != Literal::TRUE) {
                self.matches.count += 1;
                self.matches.values.extend_from_slice(record);
            }
        });
    }
}

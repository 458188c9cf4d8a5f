//! A large join on several threads.
//!
//! Its outermost unfinished loop is cut into pieces. In each round the threads find the matches of some pieces, and
//! then those are emitted in order, so the ground program is the one that a single thread makes. Only one thread
//! emits, so the others do as much of that work as needs no writing: they make constraints, and drop repeated facts.

use anset_ir::{Literal, Rules};
use rayon_core::{ThreadPool, ThreadPoolBuilder};

use super::body::add_constraints;
use super::join::{Join, Matches};
use super::machine::Store;
use crate::context::Context;
use crate::database::Database;
use crate::plan::{Plan, Product};
use crate::rule::Rule;
use crate::{Failure, Options};

/// The rows that a piece should look at: at least enough to be worth handing out, at most what stays in the cache.
const FEWEST_STEPS: u64 = 1 << 11;
const MOST_STEPS: u64 = 1 << 14;
/// With several pieces for each thread, a round ends for all of them at about the same time.
const PIECES_PER_THREAD: usize = 8;
/// Plans are compiled by recursion over terms, as deep as the parser allows.
const STACK_SIZE: usize = 8 << 20;

/// The threads to [`instantiate`](Context::instantiate) on, if there are to be several and they can start.
pub fn thread_pool(options: &Options) -> Option<ThreadPool> {
    let cores = std::thread::available_parallelism().map_or(usize::MAX, usize::from);
    let builder = ThreadPoolBuilder::new().num_threads(options.threads.min(cores.max(2))).stack_size(STACK_SIZE);
    (options.threads > 1 && !options.trace).then(|| builder.build().ok())?
}

/// What a piece leaves to be emitted.
#[derive(Default)]
pub struct Harvest {
    matches: Matches,
    constraints: Rules,
    /// Room for matches that are yet to be digested.
    batch: Matches,
}

/// Aligned, as are its frames and registers, so that no two threads write to one cache line.
#[repr(align(128))]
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
    /// It must be called on a thread of the pool.
    pub(super) fn run_shared(&mut self, rule: &Rule, plan: &Plan, join: &mut Join) -> Result<(), Failure> {
        if !self.run_batch(rule, plan, join)? {
            return Ok(());
        }
        let Some(mut rest) = join.split_off(plan) else { return self.run_alone(rule, plan, join) };
        self.run_shared(rule, plan, join)?;
        let (mut length, mut count, mut backlog) = (1, 1, Vec::new());
        while rest.len() > 0 {
            let before = rest.len();
            let joins = (0..count).map_while(|_| rest.take_piece(length));
            let piece =
                |join| Piece { join, harvest: self.harvests.pop().unwrap_or_default(), state: State::Unfinished };
            let mut pieces: Vec<_> = joins.map(piece).collect();
            self.work_on(&mut pieces, &mut backlog, rule, plan);
            let steps: u64 = pieces.iter().map(|piece| piece.harvest.matches.steps).sum();
            pieces.into_iter().try_for_each(|piece| self.gather(piece, &mut backlog, rule, plan))?;

            let steps_per_row = (steps as f64 / (before - rest.len()) as f64).max(1.0);
            count = if steps < FEWEST_STEPS { 1 } else { rayon_core::current_num_threads() * PIECES_PER_THREAD };
            let share =
                (rest.len() as f64 * steps_per_row / count as f64).clamp(FEWEST_STEPS as f64, MOST_STEPS as f64);
            length = ((share / steps_per_row).ceil() as u64).min(64 * length);
        }
        store(&mut backlog, &mut self.builder.program.rules, &mut self.harvests);
        Ok(())
    }

    /// Stores the `backlog` meanwhile.
    fn work_on(&mut self, pieces: &mut [Piece], backlog: &mut Vec<Harvest>, rule: &Rule, plan: &Plan) {
        let (database, symbols) = (&*self.database, &*self.symbols);
        let work = |piece: &mut Piece| piece.work(rule, plan, database, &mut Store::Shared(symbols));
        rayon_core::in_place_scope(|scope| {
            match pieces {
                [only] => work(only),
                _ => pieces.iter_mut().for_each(|piece| scope.spawn(|_| work(piece))),
            }
            store(backlog, &mut self.builder.program.rules, &mut self.harvests);
        });
    }

    /// Emits the piece's matches. Its constraints join the `backlog`, and wait there unless more is made now.
    fn gather(&mut self, piece: Piece, backlog: &mut Vec<Harvest>, rule: &Rule, plan: &Plan) -> Result<(), Failure> {
        let Piece { mut join, mut harvest, state } = piece;
        self.cost.instances += harvest.constraints.len() as u64;
        self.absorb(rule, &plan.layout, &harvest.matches)?;
        harvest.matches.clear();
        backlog.push(harvest);
        if state != State::Done || plan.layout.product != Product::Constraints {
            store(backlog, &mut self.builder.program.rules, &mut self.harvests);
        }
        match state {
            State::Unfinished => self.run_shared(rule, plan, &mut join),
            State::NeedsStore => self.run_alone(rule, plan, &mut join),
            State::Done => Ok(()),
        }
    }
}

/// Moves the constraints to the ground program, and the harvests to the `spare` ones.
fn store(backlog: &mut Vec<Harvest>, rules: &mut Rules, spare: &mut Vec<Harvest>) {
    backlog.iter_mut().for_each(|harvest| rules.append(&mut harvest.constraints));
    spare.append(backlog);
}

impl Piece {
    fn work(&mut self, rule: &Rule, plan: &Plan, database: &Database, store: &mut Store) {
        let is_digested = plan.layout.product != Product::Anything && !plan.layout.has_new_heads;
        while self.state == State::Unfinished && self.harvest.matches.steps < 8 * MOST_STEPS {
            self.harvest.batch.clear();
            let matches = if is_digested { &mut self.harvest.batch } else { &mut self.harvest.matches };
            self.state = match self.join.advance(plan, database, store, matches) {
                Ok(true) => State::Unfinished,
                Ok(false) => State::Done,
                Err(_) => State::NeedsStore,
            };
            if is_digested {
                self.harvest.digest(rule, plan, database);
            }
        }
    }
}

impl Harvest {
    fn digest(&mut self, rule: &Rule, plan: &Plan, database: &Database) {
        let batch = &self.batch;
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

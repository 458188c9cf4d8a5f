//! A large join on several threads.
//!
//! Its outermost unfinished loop is cut into pieces. In each round the threads find the matches of some pieces, and
//! those are emitted in order, so the ground program is the one that a single thread makes. Only one thread emits.
//! Where it can, it does so while the others are at the next round, and they do the part that needs no writing.

use anset_ir::{Literal, Rules};
use rayon_core::{ThreadPool, ThreadPoolBuilder};

use super::body::add_constraints;
use super::emit::add_facts;
use super::join::{Join, Matches};
use super::machine::Store;
use crate::context::Context;
use crate::database::{Database, Rows};
use crate::plan::{Plan, Product, Source};
use crate::rule::{Goal, Rule};
use crate::{Failure, Options};

/// The rows that a piece should look at: at least enough to be worth handing out, at most what stays in the cache.
const FEWEST_STEPS: u64 = 1 << 11;
const MOST_STEPS: u64 = 1 << 14;
/// With several pieces for each thread, a round ends for all of them at about the same time.
const PIECES_PER_THREAD: usize = 8;
/// A round takes this share of what is left, so that little is stored after the last, when the threads are idle.
const ROUNDS_AHEAD: usize = 3;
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

/// How the matches of the pieces reach the ground program.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Route {
    /// They are emitted after their round.
    Plain,
    /// The same, once the threads have dropped the facts that are known.
    Sifted,
    /// The threads make the constraints, which are stored during the next round.
    Constraints,
    /// The facts are inserted during the next round. If the loop that is cut scans their relation, the pieces
    /// scan copies.
    Facts { is_scanned: bool },
}

impl Route {
    fn of(rule: &Rule, plan: &Plan, depth: usize, database: &Database) -> Self {
        let head = match plan.layout.product {
            Product::Anything => return Self::Plain,
            Product::Constraints => return Self::Constraints,
            Product::Facts => rule.head[0].predicate,
        };
        let readers = rule.goals.iter().filter_map(Goal::as_atom).filter(|goal| goal.atom.predicate == head).count();
        let is_scanned = matches!(plan.levels[depth].source, Source::Scan { predicate, .. } if predicate == head);
        if readers == usize::from(is_scanned) && database[head].takes_plain_facts() {
            Self::Facts { is_scanned }
        } else if plan.layout.has_new_heads {
            Self::Plain
        } else {
            Self::Sifted
        }
    }
}

/// A loop that the threads share.
struct Shared<'a> {
    rule: &'a Rule,
    plan: &'a Plan,
    route: Route,
    /// What waits for the next round to be stored.
    backlog: Vec<Harvest>,
}

impl Context<'_> {
    /// It must be called on a thread of the pool.
    pub(super) fn run_shared(&mut self, rule: &Rule, plan: &Plan, join: &mut Join) -> Result<(), Failure> {
        if !self.run_batch(rule, plan, join)? {
            return Ok(());
        }
        let Some(mut rest) = join.split_off(plan) else { return self.run_alone(rule, plan, join) };
        self.run_shared(rule, plan, join)?;
        let route = Route::of(rule, plan, rest.depth(), self.database);
        let mut shared = Shared { rule, plan, route, backlog: Vec::new() };
        let (mut length, mut count) = (1, 1);
        while rest.len() > 0 {
            let before = rest.len();
            let joins = (0..count).map_while(|_| rest.take_piece(length));
            let mut pieces: Vec<_> = joins.map(|join| self.piece(join, &shared)).collect();
            self.work_on(&mut pieces, &mut shared);
            let steps: u64 = pieces.iter().map(|piece| piece.harvest.matches.steps).sum();
            pieces.into_iter().try_for_each(|piece| self.gather(piece, &mut shared))?;

            let steps_per_row = (steps as f64 / (before - rest.len()) as f64).max(1.0);
            count = if steps < FEWEST_STEPS { 1 } else { rayon_core::current_num_threads() * PIECES_PER_THREAD };
            let share = rest.len() as f64 * steps_per_row / (count * ROUNDS_AHEAD) as f64;
            let share = share.clamp(FEWEST_STEPS as f64, MOST_STEPS as f64);
            length = ((share / steps_per_row).ceil() as u64).min(64 * length);
        }
        self.work_on(&mut [], &mut shared);
        self.check()
    }

    fn piece(&mut self, mut join: Join, shared: &Shared) -> Piece {
        if shared.route == (Route::Facts { is_scanned: true }) {
            join.detach_from(&self.database[shared.rule.head[0].predicate].rows);
        }
        Piece { join, harvest: self.harvests.pop().unwrap_or_default(), state: State::Unfinished }
    }

    /// Stores the backlog meanwhile.
    fn work_on(&mut self, pieces: &mut [Piece], shared: &mut Shared) {
        let Shared { rule, plan, route, ref mut backlog } = *shared;
        let head = matches!(route, Route::Facts { .. }).then(|| rule.head[0].predicate);
        let mut facts = head.map_or_else(Rows::default, |head| std::mem::take(&mut self.database[head].rows));
        let (database, symbols, known) = (&*self.database, &*self.symbols, facts.len());
        let work = |piece: &mut Piece| piece.work(rule, plan, route, database, &mut Store::Shared(symbols));
        rayon_core::in_place_scope(|scope| {
            match pieces {
                [only] => work(only),
                _ => pieces.iter_mut().for_each(|piece| scope.spawn(|_| work(piece))),
            }
            for Harvest { matches, constraints, .. } in backlog.iter_mut() {
                match route {
                    Route::Constraints => self.builder.program.rules.append(constraints),
                    _ => add_facts(&plan.layout, matches, &mut facts),
                }
                matches.clear();
            }
        });
        self.harvests.append(backlog);
        self.options.monitor.add_atoms(facts.len() - known);
        if let Some(head) = head {
            self.database[head].rows = facts;
        }
    }

    fn gather(&mut self, Piece { mut join, mut harvest, state }: Piece, shared: &mut Shared) -> Result<(), Failure> {
        let Shared { rule, plan, route, .. } = *shared;
        if matches!(route, Route::Plain | Route::Sifted) {
            self.absorb(rule, &plan.layout, &harvest.matches)?;
            harvest.matches.clear();
            self.harvests.push(harvest);
        } else {
            self.cost.instances += (harvest.matches.count + harvest.constraints.len()) as u64;
            self.cost.steps += harvest.matches.steps;
            shared.backlog.push(harvest);
            self.check()?;
        }
        if state == State::Done {
            return Ok(());
        }
        self.work_on(&mut [], shared);
        match state {
            State::NeedsStore => self.run_alone(rule, plan, &mut join),
            _ => self.run_shared(rule, plan, &mut join),
        }
    }
}

impl Piece {
    fn work(&mut self, rule: &Rule, plan: &Plan, route: Route, database: &Database, store: &mut Store) {
        let is_digested = matches!(route, Route::Sifted | Route::Constraints);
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

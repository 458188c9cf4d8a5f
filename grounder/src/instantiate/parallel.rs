//! A large join on several threads.
//!
//! Its outermost loop is cut into pieces. In each round the threads find the matches of one piece each, and then
//! those are emitted in order, so the ground program is the one that a single thread makes.

use anset_ir::Literal;

use super::join::{Join, Matches};
use super::machine::Store;
use crate::Failure;
use crate::context::Context;
use crate::database::{Database, Relation};
use crate::plan::Plan;
use crate::rule::{Effect, Rule};

/// A join that ends within this many batches is not worth a thread.
pub const BATCHES_ALONE: usize = 16;
/// The rows that a piece should look at: enough to outweigh starting a thread.
const STEPS_PER_PIECE: u64 = 1 << 18;

struct Piece {
    join: Join,
    matches: Matches,
    is_done: bool,
}

impl Context<'_> {
    /// A join that stops at its first match has nothing to share.
    pub(super) fn can_share(&self, plan: &Plan) -> bool {
        self.options.threads > 1 && self.trace.is_none() && plan.resume > 0
    }

    /// Does the rest of a paused join.
    pub(super) fn share(&mut self, rule: &Rule, plan: &Plan, join: &mut Join) -> Result<(), Failure> {
        let (mut rest, mut length) = (join.give_up_rest(), 1);
        self.run_batches(rule, plan, join, usize::MAX)?;
        let makes_facts =
            matches!(rule.effect, Effect::Derive | Effect::Mark) && plan.parts.is_empty() && rule.head.len() == 1;
        let mut spare = Vec::new();
        loop {
            let frames = (0..self.options.threads).map_while(|_| rest.take_piece(length));
            let piece =
                |frame| Piece { join: join.fork(frame), matches: spare.pop().unwrap_or_default(), is_done: false };
            let mut pieces: Vec<_> = frames.map(piece).collect();
            let Some((own, others)) = pieces.split_first_mut() else { return Ok(()) };
            let (database, symbols) = (&*self.database, &*self.symbols);
            let facts = makes_facts.then(|| &database[rule.head[0].predicate]);
            let work = |piece: &mut Piece| piece.work(plan, database, &mut Store::Shared(symbols), facts);
            std::thread::scope(|scope| {
                for piece in others {
                    // A piece whose thread cannot start is simply left undone.
                    std::thread::Builder::new().spawn_scoped(scope, || work(piece)).ok();
                }
                work(own);
            });
            let steps = pieces.iter().map(|piece| piece.matches.steps).max().unwrap_or_default().max(1);
            length = (length as u64 * STEPS_PER_PIECE / steps).clamp(1, STEPS_PER_PIECE.min(16 * length as u64)) as i64;
            for Piece { mut join, mut matches, is_done } in pieces {
                self.absorb(rule, &plan.parts, plan.outputs.len(), &matches)?;
                if !is_done {
                    self.run_batches(rule, plan, &mut join, usize::MAX)?;
                }
                matches.clear();
                spare.push(matches);
            }
        }
    }
}

impl Piece {
    /// Stops early if the piece is far larger than it should be, or needs a new term. Matches that would only repeat
    /// one of the `facts` are dropped here, which spares the one thread that emits most of its work.
    fn work(&mut self, plan: &Plan, database: &Database, store: &mut Store, facts: Option<&Relation>) {
        let mut batch = Matches::default();
        while !self.is_done && self.matches.steps < 8 * STEPS_PER_PIECE {
            batch.clear();
            let progress = self.join.advance(plan, database, store, &mut batch);
            for record in batch.records(plan.outputs.len()) {
                if facts.is_none_or(|facts| facts.literal_of(record) != Literal::TRUE) {
                    self.matches.count += 1;
                    self.matches.values.extend(record.iter().copied());
                }
            }
            self.matches.steps += batch.steps;
            let Ok(has_more) = progress else { return };
            self.is_done = !has_more;
        }
    }
}

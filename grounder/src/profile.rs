//! What grounding cost, by source statement.
//!
//! The figures are handed to the [`Monitor`](crate::Monitor) as grounding goes on, since they are wanted most when it
//! never returns.

use std::time::{Duration, Instant};

use anset_syntax::Span;
use rustc_hash::FxHashMap;

use crate::Failure;
use crate::context::Context;

/// The least time between two reports.
const INTERVAL: Duration = Duration::from_millis(2);
/// Reports take at most one part in this many of the time.
const THRIFT: u32 = 50;

#[derive(Clone, Copy, Debug, Default)]
pub struct Cost {
    /// The matches of the statement's body, and of the conditions within it.
    pub instances: u64,
    /// The candidate rows that its joins looked at.
    pub steps: u64,
    pub time: Duration,
}

#[derive(Clone, Debug, Default)]
pub struct Profile {
    /// In source order. Plain facts have no statement.
    pub statements: Vec<(Span, Cost)>,
    /// The number of atoms of each predicate, which is written as `p/2`.
    pub predicates: Vec<(String, usize)>,
}

#[derive(Default)]
pub(crate) struct Accounts {
    costs: FxHashMap<Span, Cost>,
    /// The statement at hand, and when it was last charged.
    running: Option<(Span, Instant)>,
    next_report: Option<Instant>,
}

impl Context<'_> {
    pub(crate) fn profiled(
        &mut self,
        statement: Span,
        work: impl FnOnce(&mut Self) -> Result<(), Failure>,
    ) -> Result<(), Failure> {
        self.accounts.running = Some((statement, Instant::now()));
        let result = work(self);
        self.charge();
        self.accounts.running = None;
        if result.is_err() {
            self.report_profile();
        }
        result
    }

    #[cold]
    pub(crate) fn report_profile_if_due(&mut self) {
        if self.accounts.next_report.is_none_or(|due| Instant::now() >= due) {
            self.report_profile();
        }
    }

    pub(crate) fn report_profile(&mut self) {
        self.charge();
        let start = Instant::now();
        let mut statements: Vec<_> = self.accounts.costs.iter().map(|(&span, &cost)| (span, cost)).collect();
        statements.sort_unstable_by_key(|&(span, _)| span);
        let relations = self.database.named().iter().map(|&predicate| &self.database[predicate]);
        let filled = relations.filter(|relation| relation.len() > 0);
        let predicates = filled.map(|it| (self.symbols.display_signature(it.signature), it.rows.len())).collect();
        self.options.monitor.set_profile(Profile { statements, predicates });
        self.accounts.next_report = Some(start + INTERVAL.max(start.elapsed() * THRIFT));
        self.accounts.running.iter_mut().for_each(|(_, since)| *since = Instant::now());
    }

    fn charge(&mut self) {
        let Some((statement, since)) = self.accounts.running else { return };
        let (total, cost) = (self.accounts.costs.entry(statement).or_default(), std::mem::take(&mut self.cost));
        total.instances += cost.instances;
        total.steps += cost.steps;
        total.time += since.elapsed();
    }
}

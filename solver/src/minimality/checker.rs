//! The search for an unfounded set in one component.
//!
//! A set's loop formula names the false conditions that it relies on. So a second search *generalises* the set: it
//! looks for one that stays unfounded with as many of them true as it can, and which thus refutes more candidates.

use std::cmp::Reverse;
use std::sync::Arc;

use super::Component;
use super::encode::{Encoding, Input, encode};
use crate::base::Lit;
use crate::cdcl::{Core, Signal, Trail};
use crate::{Config, Event};

/// Generalising gives up a condition after so many conflicts.
const GENERALIZE_CONFLICTS: u64 = 50;
/// How many conditions it tries at first.
const FIRST_GROUP: usize = 8;
/// Beyond a first allowance of ticks, it gets this share of the other work.
const GENERALIZE_TICKS: u64 = 1_000_000;
const GENERALIZE_PERCENT: u64 = 500;

#[derive(Clone, Debug)]
pub struct Checker {
    pub component: Arc<Component>,
    core: Core,
    kept: Vec<Lit>,
    is_exact: Lit,
    /// Those that change least come first, so that a check can start from the decisions of the one before.
    inputs: Vec<Input>,
    generalizing_ticks: u64,
}

impl Checker {
    pub fn new(component: Component, outer: &Trail, config: &Config) -> Self {
        let Encoding { core, kept, is_exact, inputs } = encode(&component, outer, config);
        Self { component: Arc::new(component), core, kept, is_exact, inputs, generalizing_ticks: 0 }
    }

    /// Gives, by atom, whether it is in an unfounded set that has a true one. Otherwise it is exhausted or stopped.
    /// Adds the work to `ticks`.
    pub fn find_unfounded_set(
        &mut self,
        candidate: &Trail,
        signal: &Signal,
        ticks: &mut u64,
    ) -> Result<Vec<bool>, Event> {
        let mut changed: Vec<Input> = self.inputs.extract_if(.., |input| candidate.is_false(input.lit)).collect();
        changed.iter_mut().for_each(|input| (input.lit, input.copy) = (!input.lit, !input.copy));
        self.inputs.append(&mut changed);
        let assumptions: Vec<Lit> =
            [self.is_exact].into_iter().chain(self.inputs.iter().map(|input| input.copy)).collect();
        let start = self.core.ticks;
        self.core.signal = signal.clone();
        self.core.assume(&assumptions);
        let event = self.core.search(u64::MAX);
        *ticks += self.core.ticks - start + self.inputs.len() as u64 / 8;
        if event != Event::Model {
            return Err(event);
        }
        let start = self.core.ticks;
        let granted = GENERALIZE_TICKS + (*ticks - self.generalizing_ticks) / 100 * GENERALIZE_PERCENT;
        let set = self.generalize(candidate, start + granted.saturating_sub(self.generalizing_ticks));
        self.generalizing_ticks += self.core.ticks - start;
        *ticks += self.core.ticks - start;
        Ok(set)
    }

    /// Makes false conditions true for as long as an unfounded set remains. The latest go first, so that the
    /// conflict lies as low as it can. They go in groups, which double with each success and halve with each failure.
    fn generalize(&mut self, candidate: &Trail, last_tick: u64) -> Vec<bool> {
        let mut set = self.dropped_atoms();
        let (mut optional, required): (Vec<Input>, _) =
            self.inputs.iter().partition(|input| input.is_condition && !input.copy.is_positive());
        optional.sort_unstable_by_key(|input| Reverse(candidate.assignment(input.lit.var()).position));
        let mut assumptions: Vec<Lit> =
            [!self.is_exact].into_iter().chain(required.iter().map(|input| input.copy)).collect();
        let mut untried = &optional[..];
        let mut size = if self.generalizing_ticks == 0 { untried.len() } else { FIRST_GROUP };
        while !untried.is_empty() && self.core.ticks < last_tick && !self.core.is_stopped() {
            let (group, rest) = untried.split_at(size.min(untried.len()));
            let settled = assumptions.len();
            assumptions.extend(group.iter().map(|input| !input.copy));
            self.core.ticks += (assumptions.len() + set.len()) as u64 / 16;
            self.core.assume(&assumptions);
            if self.core.search(self.core.statistics.conflicts + GENERALIZE_CONFLICTS) == Event::Model {
                (set, untried, size) = (self.dropped_atoms(), rest, 2 * group.len());
                continue;
            }
            assumptions.truncate(settled);
            size = group.len().div_ceil(2);
            if group.len() == 1 {
                untried = rest;
            }
        }
        set
    }

    fn dropped_atoms(&self) -> Vec<bool> {
        self.kept.iter().map(|&kept| self.core.trail.is_false(kept)).collect()
    }
}

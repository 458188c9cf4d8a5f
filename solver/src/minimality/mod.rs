//! The minimality check for components with head cycles.
//!
//! Source pointers let a disjunctive rule support all its head atoms at once, so a model may pass them and still hold
//! an unfounded set. Finding one is NP-complete. Each component has a solver of its own for it, which gets the
//! candidate as assumptions and keeps what it learns.

mod checker;

use std::sync::Arc;
use std::sync::atomic::AtomicBool;

use checker::Checker;

use crate::base::Lit;
use crate::cdcl::{Conflict, Trail};
use crate::propagators::LoopRule;
use crate::{Config, Event, Statistics};

#[derive(Clone, Default, Debug)]
pub struct Minimality {
    checkers: Vec<Checker>,
}

impl Minimality {
    /// Adds a component. Its rules number the atoms by their places in `lits`.
    pub fn add(&mut self, lits: Vec<Lit>, rules: Vec<LoopRule>, config: &Config) {
        self.checkers.push(Checker::new(lits, rules, config));
    }

    pub fn listen_to(&mut self, signal: &Arc<AtomicBool>) {
        self.checkers.iter_mut().for_each(|checker| checker.core.listen_to(signal.clone()));
    }

    pub fn component_count(&self) -> usize {
        self.checkers.len()
    }

    /// Judges a total assignment: it is a model, or it breaks a loop formula, or the check was stopped.
    #[inline]
    pub fn check(&mut self, trail: &mut Trail, statistics: &mut Statistics) -> Result<Event, Conflict> {
        for checker in &mut self.checkers {
            statistics.minimality_checks += 1;
            match checker.find_unfounded_set(trail) {
                Event::Model => return Err(checker.loop_formula(trail)),
                Event::Stopped => return Ok(Event::Stopped),
                Event::Exhausted => {}
            }
        }
        Ok(Event::Model)
    }
}

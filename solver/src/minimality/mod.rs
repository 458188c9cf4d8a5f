//! The minimality check for components with head cycles.
//!
//! Source pointers let a disjunctive rule support all its head atoms at once, so a model may pass them and still hold
//! an unfounded set. Finding one is NP-complete. Each component has a solver of its own for it, which gets the
//! candidate as assumptions and keeps what it learns. A set that it finds refutes the candidate by its loop formula.

mod checker;
mod component;
mod encode;
mod formula;
mod unfold;

use std::sync::Arc;

use checker::Checker;
pub use component::{Component, ReductRule};
use formula::{Formula, Lemma};

use crate::base::Lit;
use crate::cdcl::{Conflict, Core, Reason};
use crate::{Config, Event};

/// All lemmas together have at most this many terms, for each slows propagation down.
const LEMMA_TERMS: usize = 100_000;
/// Loop formulas are kept as long as learnt clauses of this glue.
const FORMULA_GLUE: u32 = 2;

#[derive(Clone, Debug)]
enum Stage {
    /// Until its first check, by when the root assignment has simplified it.
    Waiting(Arc<Component>),
    Ready(Box<Checker>),
}

#[derive(Clone, Default, Debug)]
pub struct Minimality {
    components: Vec<Stage>,
    config: Config,
    /// It waits until the search can return to the root.
    lemma: Option<Lemma>,
    lemma_terms: usize,
}

impl Minimality {
    pub fn add(&mut self, component: Component, config: &Config) {
        self.config = Config { progress: Arc::default(), domain_heuristic: false, reusable: true, ..config.clone() };
        self.components.push(Stage::Waiting(Arc::new(component)));
    }

    pub fn component_count(&self) -> usize {
        self.components.len()
    }

    /// The literals that checks read, or that their results speak of.
    pub fn lits(&self) -> impl Iterator<Item = Lit> {
        self.components.iter().flat_map(|stage| match stage {
            Stage::Waiting(component) => component.outer_lits(),
            Stage::Ready(checker) => checker.component.outer_lits(),
        })
    }

    #[inline]
    pub fn has_lemma(&self) -> bool {
        self.lemma.is_some()
    }
}

impl Core {
    /// Judges a total assignment: it is a model, or it breaks a loop formula, or the check was stopped.
    #[inline]
    pub fn check_minimality(&mut self) -> Result<Event, Conflict> {
        let may_add_variables = !self.trades_branches();
        let Self { minimality, trail, statistics, ticks, signal, .. } = self;
        for stage in &mut minimality.components {
            if let Stage::Waiting(component) = stage {
                *stage = Stage::Ready(Box::new(Checker::new(component.simplified(trail), trail, &minimality.config)));
            }
            let Stage::Ready(checker) = stage else { continue };
            if !checker.component.has_tie(trail) {
                continue;
            }
            statistics.minimality_checks += 1;
            let set = match checker.find_unfounded_set(trail, signal, ticks) {
                Ok(set) => set,
                Err(Event::Exhausted) => continue,
                Err(_) => return Ok(Event::Stopped),
            };
            let formula = Formula::new(&checker.component, set, trail);
            *ticks += checker.component.rules.len() as u64;
            let clause = formula.clause(trail);
            if may_add_variables && minimality.lemma_terms < LEMMA_TERMS {
                minimality.lemma = formula.into_lemma();
            }
            // What analysis learns from the formula is weaker, and finding it again would take another check.
            self.sharing.offer(&clause, 0);
            let reason =
                if clause.len() > 1 { self.attach_learnt(&clause, FORMULA_GLUE) } else { Reason::Binary(Lit::FALSE) };
            return Err(Conflict { lit: clause[0], reason });
        }
        Ok(Event::Model)
    }

    /// Adds the last loop formula in its full strength. Returns false if there can be no model.
    pub fn add_lemma(&mut self) -> bool {
        if let Some(lemma) = self.minimality.lemma.take().filter(|_| !self.trades_branches()) {
            self.minimality.lemma_terms += lemma.size();
            lemma.constrain(self);
        }
        let is_consistent = self.settle();
        self.decider.admit_new_variables(&self.trail, &self.clauses);
        is_consistent
    }
}

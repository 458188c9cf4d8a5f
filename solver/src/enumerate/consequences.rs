//! Brave and cautious consequences.
//!
//! Both look for *witnesses*: models in which a shown literal is true, or false. One clause asks for a witness that is
//! still missing. It only gets stronger, so all that was learnt stays valid.

use crate::base::{Lit, Table};
use crate::cdcl::Core;
use crate::model::Model;

#[derive(Clone, Debug)]
pub struct Consequences {
    brave: bool,
    missing: Vec<Lit>,
    /// For the literals that are looked for: whether a model has had them.
    witnessed: Table<Lit, Option<bool>>,
}

impl Consequences {
    pub fn new(shown: &[Lit], brave: bool, core: &Core) -> Self {
        let mut witnessed = Table::filled(2 * core.trail.variable_count(), None);
        let sought = shown.iter().map(|lit| lit.negated_if(!brave)).filter(|&lit| core.trail.is_open(lit));
        let missing = sought.filter(|&lit| witnessed[lit].replace(false).is_none()).collect();
        Self { brave, missing, witnessed }
    }

    /// Returns whether the model has a witness that was missing.
    pub fn note(&mut self, model: &Model) -> bool {
        let before = self.missing.len();
        for lit in self.missing.extract_if(.., |lit| model.holds(*lit)) {
            self.witnessed[lit] = Some(true);
        }
        self.missing.len() < before
    }

    pub fn is_complete(&self) -> bool {
        self.missing.is_empty()
    }

    pub fn demand_news(&self, guard: Lit, core: &mut Core) {
        core.strengthen_provisional(self.missing.iter().copied().chain([!guard]));
        // The more witnesses one model gives, the fewer models it takes.
        self.missing.iter().for_each(|&lit| core.decider.phases.prefer(lit));
    }

    /// Whether a shown literal is among the consequences so far.
    pub fn includes(&self, lit: Lit) -> Option<bool> {
        let witnessed = (*self.witnessed.get(lit.negated_if(!self.brave))?)?;
        Some(witnessed == self.brave)
    }
}

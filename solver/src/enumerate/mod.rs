//! The ways to get from one model to the next.

mod consequences;

use consequences::Consequences;

use crate::base::{Lit, Table, Var};
use crate::cdcl::Core;
use crate::model::Model;
use crate::task::Phase;

#[derive(Clone, Debug)]
pub enum Enumerator {
    /// Every model, by flipping decisions.
    All,
    /// One model for each assignment to some variables, by flipping decisions on those alone.
    Projected {
        lits: Vec<Lit>,
        is_projected: Table<Var, bool>,
    },
    Consequences(Consequences),
    /// The models that no other beats in the preferred literals. The domain heuristic decides those first, so each
    /// model found is such a one, and a clause then asks for a preference that it misses.
    Undominated {
        preferred: Vec<Lit>,
    },
}

impl Enumerator {
    pub fn projected(lits: &[Lit], core: &Core) -> Self {
        let mut is_projected = Table::filled(core.trail.variable_count(), false);
        let is_new = |lit: &Lit| !std::mem::replace(&mut is_projected[lit.var()], true);
        let lits = lits.iter().copied().filter(|&lit| core.trail.is_open(lit)).filter(is_new).collect();
        Self::Projected { lits, is_projected }
    }

    pub fn consequences(shown: &[Lit], brave: bool, core: &Core) -> Self {
        Self::Consequences(Consequences::new(shown, brave, core))
    }

    /// What a task is busy with once it has a first model.
    #[inline]
    pub fn phase(&self) -> Phase {
        match self {
            Self::All | Self::Projected { .. } => Phase::Listing,
            Self::Consequences(_) => Phase::Converging,
            Self::Undominated { .. } => Phase::Recording,
        }
    }

    /// The literals that tell models apart, unless all do.
    pub fn projection(&self) -> Option<&[Lit]> {
        match self {
            Self::Projected { lits, .. } => Some(lits),
            _ => None,
        }
    }

    /// Takes note of the model that the core holds. Returns false if there is plainly no other to report.
    #[inline]
    pub fn note(&mut self, model: &Model, core: &mut Core) -> bool {
        let may_have_more = match self {
            Self::All => true,
            Self::Projected { lits, is_projected } => {
                core.branch_on(lits, |lit| is_projected.get(lit.var()) == Some(&true));
                true
            }
            Self::Consequences(consequences) => {
                consequences.note(model);
                !consequences.is_complete()
            }
            Self::Undominated { preferred } => preferred.iter().any(|&lit| !model.holds(lit)),
        };
        may_have_more && !core.is_last_model()
    }

    /// Excludes the model that was noted. Clauses hold only under `guard`. Returns false if nothing is left.
    #[inline]
    pub fn move_on(&mut self, model: &Model, guard: Lit, core: &mut Core) -> bool {
        match self {
            Self::All | Self::Projected { .. } => return core.next_branch(),
            Self::Consequences(consequences) => consequences.demand_news(guard, core),
            Self::Undominated { preferred } => {
                core.add_clause(preferred.iter().copied().filter(|&lit| !model.holds(lit)).chain([!guard]));
            }
        }
        true
    }
}

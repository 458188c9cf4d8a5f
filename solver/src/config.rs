//! What is settled once for a solver's whole life.

use std::sync::Arc;
use std::sync::atomic::AtomicBool;

use crate::Progress;

#[derive(Clone, Debug)]
pub struct Config {
    /// With one thread, the same seed gives the same run.
    pub seed: u64,
    /// The seed also chooses the value that each variable is tried with first, for varied answer sets.
    pub random_signs: bool,
    pub threads: usize,
    /// Setting it makes the running call return soon. The solver never clears it.
    pub stop: Arc<AtomicBool>,
    pub progress: Arc<Progress>,
    /// Whether `#heuristic` entries are obeyed.
    pub domain_heuristic: bool,
    /// A preference for whole classes of atoms. It counts only under the domain heuristic.
    pub domain_default: Option<DomainDefault>,
    /// Whether further steps or further searches may follow the first. If not, the solver simplifies more freely.
    pub reusable: bool,
    /// Restart, reduce and simplify every few conflicts, so that tiny test programs reach every path.
    pub hurried: bool,
}

impl Default for Config {
    fn default() -> Self {
        Self {
            seed: 0,
            random_signs: false,
            threads: 1,
            stop: Arc::default(),
            progress: Arc::default(),
            domain_heuristic: false,
            domain_default: None,
            reusable: false,
            hurried: false,
        }
    }
}

/// clingo's `--dom-mod=MODIFIER,SCOPE`.
#[derive(Clone, Copy, PartialEq, Eq, Debug)]
pub struct DomainDefault {
    pub modifier: DomainModifier,
    pub scope: DomainScope,
}

/// In the order of clingo's numbers, 1 to 7.
#[derive(Clone, Copy, PartialEq, Eq, Debug)]
pub enum DomainModifier {
    Level,
    Positive,
    True,
    Negative,
    False,
    Init,
    Factor,
}

/// The atoms to which a [`DomainModifier`] applies. With no field set, it applies to all.
#[derive(Clone, Copy, PartialEq, Eq, Default, Debug)]
pub struct DomainScope {
    /// On positive loops: clingo's `scc`, 1.
    pub loops: bool,
    /// In components with a head cycle: `hcc`, 2.
    pub head_cycles: bool,
    /// In disjunctive heads: `disj`, 4.
    pub disjunctions: bool,
    /// In the objective: `opt`, 8.
    pub costs: bool,
    /// Shown: `show`, 16.
    pub shown: bool,
}

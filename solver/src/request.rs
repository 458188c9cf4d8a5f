//! What one search is asked for, and what it reports.

use anset_ir::Literal;

#[derive(Clone, Default, Debug)]
pub struct Request {
    pub enumeration: Enumeration,
    /// Report one answer set for each assignment to the program's projection atoms, or else to what it shows.
    pub project: bool,
    pub optimization: Optimization,
    /// Only answer sets that cost at most this much count. The highest priority comes first; missing ones are free.
    pub bound: Vec<i64>,
    /// They hold besides those of the last step.
    pub assumptions: Vec<Literal>,
    pub part: Option<Part>,
    /// The search stops after this many conflicts. Called again, it goes on for as many more.
    pub conflict_limit: Option<u64>,
    /// How many models the caller means to take; `None` for all. It may take more only if this is not 1.
    pub models: Option<u64>,
}

#[derive(Clone, Copy, PartialEq, Eq, Default, Debug)]
pub enum Enumeration {
    /// Each answer set once.
    #[default]
    All,
    /// Each model is the union of the shown parts of the answer sets so far.
    Brave,
    /// Each model is their intersection.
    Cautious,
    /// clingo's `domRec`: the answer sets that are subset-minimal in the domain heuristic's preferences.
    DomainRecord,
}

/// What to do about the costs, if the program has any.
#[derive(Clone, Copy, PartialEq, Eq, Default, Debug)]
pub enum Optimization {
    /// clingo's `opt`: ever better models. The search is exhausted when the last is known to be optimal.
    #[default]
    Optimum,
    /// `optN`: the same, and then every optimal model, the last one found among them again.
    AllOptima,
    /// `enum`: every model within the bound.
    Enumerate,
    /// `ignore`: as if there were no costs.
    Ignore,
}

/// Part `index` of `count` disjoint parts of the search space, counted from zero.
#[derive(Clone, Copy, PartialEq, Eq, Debug)]
pub struct Part {
    pub index: u32,
    pub count: u32,
}

#[derive(Clone, Copy, PartialEq, Eq, Debug)]
pub enum Event {
    Model,
    /// There is no further model.
    Exhausted,
    /// The stop flag or the conflict limit ended the call.
    Stopped,
}

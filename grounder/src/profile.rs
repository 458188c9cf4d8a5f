//! What grounding cost, by source statement.

use std::time::Duration;

use anset_syntax::Span;
use anset_terms::Signature;

#[derive(Clone, Copy, Debug, Default)]
pub struct Cost {
    /// The matches of the statement's body, and of the conditions within it.
    pub instances: u64,
    /// The candidate rows that its joins looked at.
    pub steps: u64,
    pub time: Duration,
}

/// It covers the work so far, also after grounding has stopped or failed.
#[derive(Clone, Debug, Default)]
pub struct Profile {
    /// In source order. Plain facts have no statement.
    pub statements: Vec<(Span, Cost)>,
    /// The number of atoms of each predicate.
    pub predicates: Vec<(Signature, usize)>,
}

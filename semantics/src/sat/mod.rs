//! Boolean circuits as clauses, and varisat to solve them.

mod circuit;
mod oracle;
mod sum;

pub(crate) use circuit::Circuit;
pub(crate) use oracle::{Oracle, Stopped};
pub(crate) use sum::Sum;

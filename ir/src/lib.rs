//! The ground program and its file formats.
//!
//! Internal to `anset`: this crate promises no stable API.

mod directive;
pub mod formats;
mod literal;
mod output;
mod program;
mod rules;
mod steps;

pub use directive::{Cost, Edge, External, Heuristic, Modifier};
pub use literal::{Atom, Literal, Weighted};
pub use output::{AtomTable, Output};
pub use program::Program;
pub use rules::{Body, HeadKind, Rule, RuleId, Rules, SetId};

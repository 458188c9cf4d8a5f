//! The grounder, from syntax tree to ground program.
//!
//! Internal to `anset`: this crate promises no stable API.
//!
//! A step goes through these modules in turn: `rewrite` lowers statements to the plain rules of `rule`, `dependency`
//! orders them, `plan` compiles their joins, `instantiate` runs those to a fixpoint over the `database`, and
//! `aggregate`, `directives` and `output` read the ground program's other parts off auxiliary relations.

mod aggregate;
pub mod arithmetic;
mod builder;
mod constants;
mod context;
mod database;
mod dependency;
mod directives;
mod facts;
mod grounder;
mod instantiate;
mod options;
mod outline;
mod output;
mod plan;
pub mod profile;
mod report;
mod rewrite;
mod rule;
mod signatures;
pub mod trace;

pub use grounder::Grounder;
pub use options::{Failure, Monitor, Options};
pub use profile::{Cost, Profile};
pub use trace::{Instance, Role, Trace};

//! The answer set solver: completion, conflict-driven search, unfounded sets, enumeration and optimisation.
//!
//! `translate` turns each step of a ground program into the clauses and `propagators` of a `cdcl` core. A `task` then
//! drives that core through one search, by way of `optimize` and `enumerate`. `parallel` shares a task among threads,
//! and `part` among processes.
//!
//! Internal to `anset`: this crate promises no stable API.

mod base;
mod cdcl;
mod config;
mod decide;
mod directives;
mod enumerate;
mod error;
mod minimality;
mod model;
mod optimize;
mod parallel;
mod part;
mod propagators;
mod request;
mod simplify;
mod solver;
mod statistics;
mod task;
mod translate;

pub use config::{Config, DomainDefault, DomainModifier, DomainScope};
pub use error::Error;
pub use request::{Enumeration, Event, Optimization, Part, Request};
pub use solver::Solver;
pub use statistics::{Progress, Statistics};

//! The definitions of stable, supported and well-founded models, and a second solver made of them.
//!
//! `reduct` is the test of an answer set, and `well_founded` and `supported` are the other two semantics. `reference`
//! solves by `completion` and loop formulas, on the circuits of `sat`. All of them read a program through `theory`.
//!
//! Nothing here shares search code with `anset-solver`, so that each can test the other. Everything takes a whole
//! program: join the steps of an incremental one with [`anset_ir::Program::append_step`].
//!
//! Internal to `anset`: this crate promises no stable API.

mod completion;
mod dimacs;
mod error;
mod grouped;
mod interpretation;
mod listing;
mod loops;
mod minimality;
mod reduct;
mod reference;
mod sat;
mod supported;
mod theory;
mod well_founded;

pub use dimacs::write_dimacs;
pub use error::Error;
pub use interpretation::Interpretation;
pub use listing::write_completion;
pub use loops::Loops;
pub use reduct::{Checker, Refusal};
pub use reference::{Costs, Event, Goal, Reference, Task};
pub use supported::allow_self_support;
pub use well_founded::{Truth, WellFounded, well_founded};

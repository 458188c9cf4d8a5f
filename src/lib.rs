//! Answer set programming: describe a problem in rules, and iterate over its solutions.
//!
//! A [`Program`] collects rules and facts. Grounding it gives a [`Solver`], whose searches yield [`AnswerSet`]s of
//! [`Symbol`]s. [`Prolog`] answers queries by resolution instead. Nothing here prints or ends the process: what goes
//! wrong is an [`Error`].
//!
//! ```
//! let mut program = anset::Program::new();
//! program.add_rules(
//!     "node(X;Y) :- edge(X,Y).
//!      1 { color(X,1..k) } 1 :- node(X).
//!      :- edge(X,Y), color(X,C), color(Y,C).
//!      #show color/2.",
//! );
//! program.set_constant("k", 3).add_facts("edge", [[1, 2], [2, 3], [3, 1]]);
//!
//! let mut solver = program.ground()?;
//! for answer_set in solver.answer_sets().take(2) {
//!     for atom in answer_set?.relation("color", 2) {
//!         println!("vertex {} has colour {}", atom.argument(0).unwrap(), atom.argument(1).unwrap());
//!     }
//! }
//! assert_eq!(solver.answer_sets().count(), 6);
//! # Ok::<(), anset::Error>(())
//! ```

#![deny(missing_docs)]

mod answer_set;
mod canceller;
mod error;
#[doc(hidden)]
pub mod internal;
mod program;
mod prolog;
mod solver;
mod symbol;
mod term;

pub use answer_set::AnswerSet;
pub use canceller::Canceller;
pub use error::{Error, Message, Place};
pub use program::Program;
pub use prolog::{Prolog, Solution, Solutions};
pub use solver::{AnswerSets, Solver};
pub use symbol::{Kind, Symbol};
pub use term::Term;

#[cfg(doctest)]
#[doc = include_str!("../README.md")]
struct Readme;

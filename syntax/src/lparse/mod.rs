//! The language of Lparse and gringo 3, translated as it is read.
//!
//! Commas separate elements and colons separate conditions; square brackets hold a multiset of weighted literals;
//! `;` pools one argument, and a pool in a body is a conjunction. What needs the whole program is in [`finish`].

mod derived;
mod directive;
mod finish;
mod pool;
mod rule;
mod term;
mod weight;

pub(crate) use finish::finish;

use crate::ast::{Atom, Conditional};

/// What the directives read so far say about the rest of the program.
#[derive(Default)]
pub(crate) struct Declarations {
    /// Each atom joins the body of every rule that has one of its variables.
    domains: Vec<Atom>,
    weights: Vec<weight::Declaration>,
    /// Atoms that `show` and `hide` select, each with its condition.
    shown: Vec<Conditional>,
    hidden: Vec<Conditional>,
    /// How many `minimize` and `maximize` statements there were: a later one ranks higher.
    objectives: i64,
}

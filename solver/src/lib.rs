//! API sketch: the signatures are final, the bodies follow.
mod config;
mod request;
mod statistics;
pub use config::{Config, DomainDefault, DomainModifier, DomainScope};
pub use request::{Enumeration, Event, Optimization, Part, Request};
pub use statistics::{Progress, Statistics};
use anset_ir::{Atom, External, Literal, Program};

/// Implements Display and Error.
#[derive(Clone, Copy, PartialEq, Eq, Debug)]
pub enum Error { Stopped, Redefined(Atom), TooLarge }

pub struct Solver;
#[allow(unused)]
impl Solver {
    pub fn new(config: Config) -> Self { Self }
    /// Adds one step. Takes the rules and leaves everything else of the program.
    pub fn add(&mut self, program: &mut Program) -> Result<(), Error> { unimplemented!() }
    /// No effect if the atom is not external (any more). Ends the running search.
    pub fn set_external(&mut self, atom: Atom, value: External) {}
    pub fn start(&mut self, request: Request) {}
    pub fn next(&mut self) -> Event { unimplemented!() }
    /// In the last model, also after Exhausted or Stopped. Brave/cautious: for shown literals, the consequences so far.
    pub fn holds(&self, literal: Literal) -> bool { unimplemented!() }
    /// Of the last model, highest priority first; empty without costs or under Ignore.
    pub fn costs(&self) -> &[i64] { &[] }
    /// The priorities that `costs` refers to.
    pub fn priorities(&self) -> &[i64] { &[] }
    /// Whether the last model is proved optimal (under Optimum that is known only after Exhausted, or is_exhausted()).
    pub fn is_optimal(&self) -> bool { false }
    /// Whether the next call of `next` is known to give Exhausted (exit code 30 instead of 10).
    pub fn is_exhausted(&self) -> bool { false }
    /// After Exhausted without a model: a subset of the assumptions that has no answer set.
    pub fn core(&self) -> &[Literal] { &[] }
    pub fn statistics(&self) -> Statistics { Statistics::default() }
}

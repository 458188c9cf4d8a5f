//! Why a step could not be added.

use std::fmt;

use anset_ir::Atom;

/// After an error the solver is of no further use.
#[derive(Clone, Copy, PartialEq, Eq, Debug)]
pub enum Error {
    Stopped,
    /// The step has a rule for an atom of an earlier step that is not external.
    Redefined(Atom),
    TooLarge,
}

impl fmt::Display for Error {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        match self {
            Self::Stopped => write!(out, "stopped while preparing the search"),
            Self::Redefined(atom) => write!(out, "atom {} was defined in an earlier step", atom.number()),
            Self::TooLarge => write!(out, "the program has too many rules, or costs whose sum exceeds 64 bits"),
        }
    }
}

impl std::error::Error for Error {}

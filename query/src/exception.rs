//! What breaks off a goal, and ISO's error terms.

use anset_terms::Cell;
use anset_terms::heap::Unbounded;

use crate::machine::Machine;

/// Whether a step succeeds, or what it yields.
pub type Outcome<T = bool> = Result<T, Exception>;

#[derive(Clone, Copy, PartialEq, Eq, Debug)]
pub enum Exception {
    /// The argument of `throw/1`.
    Ball(Cell),
    /// The first argument of an `error/2` term, whose context is yet to be added.
    Error(Cell),
    Unbounded(Unbounded),
    /// No `catch/3` stops the rest.
    Halt(u8),
    Stopped,
    /// The output has failed; the machine keeps the cause.
    Output,
}

impl From<Unbounded> for Exception {
    fn from(unbounded: Unbounded) -> Self {
        Self::Unbounded(unbounded)
    }
}

impl Machine {
    /// An error term whose arguments are `words`, then `terms`.
    #[cold]
    pub fn error(&mut self, name: &str, words: &[&str], terms: &[Cell]) -> Exception {
        let arguments: Vec<_> = words.iter().map(|word| self.atom(word)).chain(terms.iter().copied()).collect();
        Exception::Error(self.term(name, &arguments))
    }

    pub fn instantiation_error(&mut self) -> Exception {
        self.error("instantiation_error", &[], &[])
    }

    /// A type error, or an instantiation error if the resolved `culprit` is a variable.
    pub fn type_error(&mut self, expected: &str, culprit: Cell) -> Exception {
        if culprit.is_variable() {
            self.instantiation_error()
        } else {
            self.error("type_error", &[expected], &[culprit])
        }
    }

    pub fn domain_error(&mut self, domain: &str, culprit: Cell) -> Exception {
        self.error("domain_error", &[domain], &[culprit])
    }

    pub fn permission_error(&mut self, action: &str, kind: &str, culprit: Cell) -> Exception {
        self.error("permission_error", &[action, kind], &[culprit])
    }

    pub fn memory_error(&mut self) -> Exception {
        self.error("resource_error", &["memory"], &[])
    }
}

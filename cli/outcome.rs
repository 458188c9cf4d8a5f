//! How a command ends, and the exit status that says so.

use std::fmt::Display;
use std::io;

pub type Outcome = Result<Verdict, Failure>;

#[derive(Clone, Copy, PartialEq, Eq, Debug)]
pub enum Verdict {
    /// Found, or done.
    Yes,
    No,
    /// A signal or a limit came before the answer.
    Stopped,
}

impl Verdict {
    pub fn status(self) -> u8 {
        match self {
            Self::Yes => 0,
            Self::No => 1,
            Self::Stopped => 3,
        }
    }
}

#[derive(Debug)]
pub enum Failure {
    /// The messages that explain it have been printed.
    Reported,
    /// The command line is wrong, and that has been said.
    Usage,
    /// The stop flag was raised before there was anything to print.
    Stopped,
    /// An error that has no place in the source.
    Message(String),
    /// Standard output could not be written.
    Output(io::Error),
}

impl Failure {
    pub fn message(text: impl Display) -> Self {
        Self::Message(text.to_string())
    }
}

/// For errors of standard output. Any other file's error must become a message that names the file.
impl From<io::Error> for Failure {
    fn from(error: io::Error) -> Self {
        Self::Output(error)
    }
}

impl From<anset_grounder::Failure> for Failure {
    fn from(failure: anset_grounder::Failure) -> Self {
        match failure {
            anset_grounder::Failure::Stopped => Self::Stopped,
            anset_grounder::Failure::Error => Self::Reported,
        }
    }
}

impl From<anset_solver::Error> for Failure {
    fn from(error: anset_solver::Error) -> Self {
        match error {
            anset_solver::Error::Stopped => Self::Stopped,
            error => Self::message(error),
        }
    }
}

impl From<anset_semantics::Error> for Failure {
    fn from(error: anset_semantics::Error) -> Self {
        match error {
            anset_semantics::Error::Stopped => Self::Stopped,
            anset_semantics::Error::Io(error) => Self::Output(error),
            error => Self::message(error),
        }
    }
}

impl From<serde_json::Error> for Failure {
    fn from(error: serde_json::Error) -> Self {
        if error.is_io() { Self::Output(error.into()) } else { Self::message(error) }
    }
}

/// The sets of exit statuses.
#[derive(Clone, Copy, PartialEq, Eq, Debug)]
pub enum Convention {
    Subcommand,
    Clingo,
    /// Success whether or not there is an answer set.
    Smodels,
}

impl Convention {
    pub fn error(self) -> u8 {
        match self {
            Self::Subcommand => 2,
            Self::Clingo => 65,
            Self::Smodels => 1,
        }
    }

    pub fn usage_error(self) -> u8 {
        match self {
            Self::Subcommand => 2,
            Self::Clingo | Self::Smodels => 1,
        }
    }

    pub fn out_of_memory(self) -> u8 {
        match self {
            Self::Subcommand => 2,
            Self::Clingo => 33,
            Self::Smodels => 1,
        }
    }

    pub fn stopped(self) -> u8 {
        match self {
            Self::Subcommand => Verdict::Stopped.status(),
            Self::Clingo | Self::Smodels => 1,
        }
    }
}

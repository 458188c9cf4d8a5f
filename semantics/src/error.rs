//! Why a definition does not apply to a program.

use std::io;

#[derive(Debug, thiserror::Error)]
pub enum Error {
    #[error("the well-founded model is not defined for {0}")]
    NoWellFoundedModel(&'static str),
    #[error("DIMACS cannot express {0}; use aspif")]
    Inexpressible(&'static str),
    #[error("DIMACS needs a tight program, but {0} depends positively on itself; use aspif")]
    NotTight(String),
    #[error(transparent)]
    Io(#[from] io::Error),
    #[error("the work was stopped")]
    Stopped,
}

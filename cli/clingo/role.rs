//! The tool whose part anset takes when it is called through a link of that name.

use std::ffi::{OsStr, OsString};
use std::path::Path;

use crate::outcome::Convention;

/// The release whose language and answer sets are anset's.
const CLINGO_VERSION: &str = "5.8.0";
const CLASP_VERSION: &str = "3.4.0";

#[derive(Clone, Copy, PartialEq, Eq, Debug)]
pub enum Role {
    Anset,
    Clingo,
    Gringo,
    Clasp,
    Lparse,
    Smodels,
}

impl Role {
    /// The name may go on after the tool's, as in `clingo-5.8` or `gringo4.exe`.
    pub fn of(program: &OsStr) -> Self {
        let name = Path::new(program).file_name().unwrap_or_default().to_string_lossy().to_lowercase();
        match name.split(|character: char| !character.is_alphabetic()).next() {
            Some("clingo") => Self::Clingo,
            Some("gringo") => Self::Gringo,
            Some("clasp") => Self::Clasp,
            Some("lparse") => Self::Lparse,
            Some("smodels") => Self::Smodels,
            _ => Self::Anset,
        }
    }

    pub fn convention(self) -> Convention {
        if matches!(self, Self::Lparse | Self::Smodels) { Convention::Smodels } else { Convention::Clingo }
    }

    /// Rewrites the options that this tool spells otherwise than clingo.
    pub fn translate(self, mut words: Vec<OsString>) -> Result<Vec<OsString>, String> {
        let options = words.iter().position(|word| word == "--").unwrap_or(words.len());
        for word in &mut words[..options] {
            match (self, word.to_str().unwrap_or_default()) {
                (Self::Gringo | Self::Lparse, "-t") => *word = "--text".into(),
                (Self::Lparse, text) if text.starts_with("-d") => {
                    return Err("Lparse's -d is not supported; leave atoms out with `hide`".into());
                }
                (Self::Lparse, text) if text.starts_with("-n") => {
                    return Err("Lparse's -n is not supported; give the number to the solver: `smodels 0`".into());
                }
                _ => {}
            }
        }
        Ok(words)
    }

    /// Scripts check a tool's version before they call it, so a link names the release that it stands in for.
    pub fn version(self) -> String {
        let first = match self {
            Self::Anset | Self::Lparse | Self::Smodels => String::new(),
            Self::Clingo => format!("clingo version {CLINGO_VERSION}\n"),
            Self::Gringo => format!("gringo version {CLINGO_VERSION}\n"),
            Self::Clasp => format!("clasp version {CLASP_VERSION}\n"),
        };
        format!(
            "{first}anset version {}\nAddress model: {}-bit\n\n\
             Compatible with clingo version {CLINGO_VERSION} without Python and without Lua\n\
             (libgringo version {CLINGO_VERSION}, libclasp version {CLASP_VERSION}, libpotassco version 1.2.0).\n",
            env!("CARGO_PKG_VERSION"),
            usize::BITS
        )
    }
}

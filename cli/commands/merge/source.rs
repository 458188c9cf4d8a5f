//! A saved result that can be read more than once.

use std::fs::File;
use std::io::Read;
use std::path::PathBuf;

use anset_data::merge::{Answer, Saved};

use crate::input;
use crate::outcome::Failure;

pub struct Source {
    path: PathBuf,
    /// The content of a pipe.
    held: Option<Vec<u8>>,
}

impl Source {
    pub fn new(path: PathBuf) -> Result<Self, Failure> {
        Ok(Self { held: (!path.is_file()).then(|| input::read_all(&path)).transpose()?, path })
    }

    /// The file's name, and all but its answer sets.
    pub fn scan(&self) -> Result<(String, Saved), Failure> {
        Ok((self.path.display().to_string(), self.read(|input| Saved::scan(input))?))
    }

    fn read(&self, read: impl FnOnce(&mut dyn Read) -> serde_json::Result<Saved>) -> Result<Saved, Failure> {
        let name = self.path.display();
        let saved = match &self.held {
            Some(bytes) => read(&mut &bytes[..]),
            None => File::open(&self.path).map_err(serde_json::Error::io).and_then(|mut file| read(&mut file)),
        };
        saved.map_err(|error| match error.is_io() {
            true => Failure::message(format!("cannot read {name}: {error}")),
            false => Failure::message(format!("{name} is no result of `anset solve --format json`: {error}")),
        })
    }

    /// Hands on the answer sets until `take` returns false.
    pub fn answers(&self, mut take: impl FnMut(Answer) -> Result<bool, Failure>) -> Result<(), Failure> {
        let mut failure = None;
        self.read(|input| Saved::read(input, |answer| take(answer).map_err(|it| failure = Some(it)).unwrap_or(false)))?;
        failure.map_or(Ok(()), Err)
    }
}

pub fn atoms(answer: &Answer) -> Result<Vec<String>, Failure> {
    let atoms = serde_json::from_str(answer.atoms.get());
    atoms.map_err(|error| Failure::message(format!("an answer set is damaged: {error}")))
}

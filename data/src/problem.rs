//! What is wrong with a data file, or worth a warning.

use std::fmt;

/// An error or a warning about a file, at a line if one is to blame.
#[derive(Clone, PartialEq, Eq, Debug)]
pub struct Problem {
    pub file: String,
    /// Counted from one.
    pub line: Option<usize>,
    pub message: String,
}

impl fmt::Display for Problem {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Self { file, line, message } = self;
        match line {
            Some(line) => write!(out, "{file}:{line}: {message}"),
            None => write!(out, "{file}: {message}"),
        }
    }
}

impl std::error::Error for Problem {}

/// Makes the errors of one file and collects its warnings.
pub(crate) struct Report<'a> {
    file: &'a str,
    pub warnings: Vec<Problem>,
}

impl<'a> Report<'a> {
    pub fn new(file: &'a str) -> Self {
        Self { file, warnings: Vec::new() }
    }

    pub fn problem(&self, line: impl Into<Option<usize>>, message: impl Into<String>) -> Problem {
        Problem { file: self.file.to_owned(), line: line.into(), message: message.into() }
    }

    pub fn warn(&mut self, line: impl Into<Option<usize>>, message: impl Into<String>) {
        self.warnings.push(self.problem(line, message));
    }

    /// The file's extension in lower case; empty if it has none.
    pub fn extension(&self) -> String {
        std::path::Path::new(self.file).extension().map_or_else(String::new, |end| end.to_string_lossy().to_lowercase())
    }
}

/// Text from a file, quoted and cut to a length that suits a message.
pub(crate) fn excerpt(text: &str) -> String {
    let mut characters = text.chars();
    let start: String = characters.by_ref().take(40).map(|c| if c.is_control() { ' ' } else { c }).collect();
    format!("`{start}{}`", if characters.next().is_some() { "..." } else { "" })
}

//! A program's text before it is decoded: a file, standard input or a string.

use std::io;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use crate::{Diagnostic, Severity, Source, Sources, Span, Warning, decode};

#[derive(Clone, Debug)]
pub struct Input {
    /// What messages call it.
    pub name: String,
    /// For a file: `#include` looks beside it, and does not read it again.
    pub path: Option<PathBuf>,
    pub bytes: Vec<u8>,
}

impl Input {
    pub fn new(name: impl Into<String>, bytes: impl Into<Vec<u8>>) -> Self {
        Self { name: name.into(), path: None, bytes: bytes.into() }
    }

    pub fn file(path: &Path) -> io::Result<Self> {
        Ok(Self { name: path.display().to_string(), path: Some(path.into()), bytes: std::fs::read(path)? })
    }

    /// Decodes the text and adds it to `sources`. A failure is reported at `origin`.
    pub fn open(self, origin: Span, sources: &mut Sources, diagnostics: &mut Vec<Diagnostic>) -> Option<Arc<Source>> {
        let unreadable = |cause| Diagnostic::error(origin, format!("{} cannot be read: {cause}", self.name));
        let decoded = decode(self.bytes).map_err(|cause| diagnostics.push(unreadable(cause))).ok()?;
        let source = sources.add(self.name, decoded.text).map_err(|error| diagnostics.push(*error)).ok()?;
        if let Some(offset) = decoded.guessed {
            let end = source.text().ceil_char_boundary(offset + 1);
            let span = Span { start: source.start() + offset as u32, end: source.start() + end as u32 };
            let message = "this string is not UTF-8, so it is read as Windows-1252";
            let help = "save the file as UTF-8 if letters come out wrong";
            diagnostics.push(Diagnostic::new(Severity::Warning(Warning::Other), span, message).help(help));
        }
        Some(source)
    }
}

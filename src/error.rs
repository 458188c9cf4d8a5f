//! Errors and warnings, as values.

use std::fmt;

use anset_syntax::{Diagnostic, Location, Sources, Span};

use crate::internal::{Style, render};

/// Why a call gave no result.
#[derive(Clone, PartialEq, Eq, Debug)]
#[non_exhaustive]
pub enum Error {
    /// The program, or something given with it, is at fault or too large. There is at least one message.
    Invalid(Vec<Message>),
    /// A [`Canceller`](crate::Canceller) was used.
    Cancelled,
}

/// An error or a warning. It displays as the command prints it: with the place, the source line and any advice.
#[derive(Clone, PartialEq, Eq, Debug)]
pub struct Message {
    text: String,
    place: Option<Place>,
    rendered: String,
}

/// A stretch of source text. Lines and columns count from one.
#[derive(Clone, PartialEq, Eq, Debug)]
#[non_exhaustive]
pub struct Place {
    /// The path of the file, or a name in angle brackets for text that came from none.
    pub file: String,
    /// The line on which it starts.
    pub line: usize,
    /// The column at which it starts.
    pub column: usize,
    /// The line on which it ends.
    pub end_line: usize,
    /// The first column after its end.
    pub end_column: usize,
}

impl Error {
    pub(crate) fn invalid(text: impl fmt::Display) -> Self {
        Self::of(&[Diagnostic::error(Span::NONE, text.to_string())], &Sources::default())
    }

    /// The errors among the diagnostics. Without any, the work was stopped.
    pub(crate) fn of(diagnostics: &[Diagnostic], sources: &Sources) -> Self {
        let errors = diagnostics.iter().filter(|diagnostic| diagnostic.is_error());
        let messages: Vec<_> = errors.map(|error| Message::new(error, sources)).collect();
        if messages.is_empty() { Self::Cancelled } else { Self::Invalid(messages) }
    }
}

impl Message {
    pub(crate) fn new(diagnostic: &Diagnostic, sources: &Sources) -> Self {
        Self {
            text: headline(diagnostic),
            place: place_of(diagnostic.span, sources),
            rendered: render(diagnostic, sources, Style::Plain).trim_end().into(),
        }
    }

    /// The cause, without the place. Its wording may change between releases.
    pub fn text(&self) -> &str {
        &self.text
    }

    /// Where the cause lies, if in any source text.
    pub fn place(&self) -> Option<&Place> {
        self.place.as_ref()
    }
}

pub(crate) fn headline(Diagnostic { message, subject, .. }: &Diagnostic) -> String {
    subject.as_ref().map_or_else(|| message.clone(), |subject| format!("{message} {subject}"))
}

/// `None` for what has no source text.
pub fn place_of(span: Span, sources: &Sources) -> Option<Place> {
    let Location { line, column } = sources.locate(span)?;
    let Location { line: end_line, column: end_column } = sources.locate_end(span)?;
    Some(Place { file: sources.file(span)?.name().into(), line, column, end_line, end_column })
}

impl fmt::Display for Error {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Invalid(messages) => {
                out.write_str(&messages.iter().map(Message::to_string).collect::<Vec<_>>().join("\n\n"))
            }
            Self::Cancelled => out.write_str("cancelled"),
        }
    }
}

impl std::error::Error for Error {}

impl fmt::Display for Message {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.write_str(&self.rendered)
    }
}

impl fmt::Display for Place {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Self { file, line, column, end_line, end_column } = self;
        match line == end_line {
            true => write!(out, "{file}:{line}:{column}-{end_column}"),
            false => write!(out, "{file}:{line}:{column}-{end_line}:{end_column}"),
        }
    }
}

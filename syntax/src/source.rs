//! The text of a program's files, and the way from a [`Span`] back to a file, a line and a column.

use std::sync::{Arc, OnceLock};

use crate::{Diagnostic, Span};

/// One file, or other named text. Its lines end with `\n` alone.
#[derive(Debug)]
pub struct Source {
    name: String,
    text: String,
    start: u32,
    /// Where each line starts. Most runs report nothing, and so never need this.
    lines: OnceLock<Vec<u32>>,
}

impl Source {
    pub fn name(&self) -> &str {
        &self.name
    }

    pub fn text(&self) -> &str {
        &self.text
    }

    /// The offset that spans give to the first byte.
    pub fn start(&self) -> u32 {
        self.start
    }

    /// The offset just past the last byte. It still belongs to this file, so that a message can point at the end.
    pub fn end(&self) -> u32 {
        self.start + self.text.len() as u32
    }

    fn locate(&self, offset: u32) -> Location {
        let lines = self.lines.get_or_init(|| {
            std::iter::once(0).chain(self.text.match_indices('\n').map(|(index, _)| index as u32 + 1)).collect()
        });
        let offset = self.text.floor_char_boundary((offset - self.start) as usize);
        let line = lines.partition_point(|&start| start as usize <= offset);
        Location { line, column: self.text[lines[line - 1] as usize..offset].chars().count() + 1 }
    }
}

/// Both numbers start at 1, and a column counts characters.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Location {
    pub line: usize,
    pub column: usize,
}

/// All sources of one program. A clone shares their text.
#[derive(Clone, Debug, Default)]
pub struct Sources {
    files: Vec<Arc<Source>>,
}

impl Sources {
    /// Gives the text the next free range of offsets.
    pub fn add(&mut self, name: impl Into<String>, text: String) -> Result<Arc<Source>, Box<Diagnostic>> {
        let name = name.into();
        let start = self.files.last().map_or(0, |last| last.end()) + 1;
        if u64::from(start) + text.len() as u64 >= u64::from(u32::MAX - 1) {
            let message = format!("with {name}, the program is longer than the limit of 4 GiB");
            return Err(Diagnostic::error(Span::NONE, message).into());
        }
        let source = Arc::new(Source { name, text, start, lines: OnceLock::new() });
        self.files.push(Arc::clone(&source));
        Ok(source)
    }

    pub fn iter(&self) -> impl Iterator<Item = &Source> {
        self.files.iter().map(|file| &**file)
    }

    /// The file in which the span starts; `None` for [`Span::NONE`].
    pub fn file(&self, span: Span) -> Option<&Source> {
        let following = self.files.partition_point(|file| file.start <= span.start);
        self.files[..following].last().map(|file| &**file).filter(|file| span.start <= file.end())
    }

    /// Where the span starts.
    pub fn locate(&self, span: Span) -> Option<Location> {
        Some(self.file(span)?.locate(span.start))
    }

    /// The place just past the span.
    pub fn locate_end(&self, span: Span) -> Option<Location> {
        Some(self.file(span)?.locate(span.end.max(span.start)))
    }

    /// What the user wrote there; empty for [`Span::NONE`].
    pub fn text(&self, span: Span) -> &str {
        let slice = |file: &'_ Source| (span.start - file.start) as usize..span.end.saturating_sub(file.start) as usize;
        self.file(span).and_then(|file| file.text.get(slice(file))).unwrap_or("")
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_span_names_its_file_line_and_column() {
        let mut sources = Sources::default();
        let first = sources.add("first", "a.\n".into()).unwrap();
        let second = sources.add("second", "b.\np(\"é\",X).".into()).unwrap();
        let variable = Span { start: second.end() - 3, end: second.end() - 2 };
        assert_eq!(sources.text(variable), "X");
        assert_eq!(sources.file(variable).unwrap().name(), "second");
        assert_eq!(sources.locate(variable), Some(Location { line: 2, column: 7 }));
        assert_eq!(sources.locate_end(variable), Some(Location { line: 2, column: 8 }));
        assert_eq!(sources.file(Span { start: first.end(), end: first.end() }).unwrap().name(), "first");
        assert_eq!(sources.locate(Span::NONE), None);
    }
}

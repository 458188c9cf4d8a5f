//! A diagnostic as text: the cause, the user's own lines, and the fix.

use std::fmt::Write;
use std::ops::Range;

use annotate_snippets::{Annotation, AnnotationKind, Group, Level, Origin, Renderer, Snippet};
use anset_syntax::{Diagnostic, Severity, Sources, Span};

use crate::error::{headline, place_of};

/// An excerpt shows at most this many bytes to either side of a mark.
const MARGIN: usize = 200;
/// Marks that lie further apart than this get excerpts of their own.
const REACH: usize = 2000;

#[derive(Clone, Copy, PartialEq, Eq, Debug)]
pub enum Style {
    /// `FILE:LINE:COLUMN-COLUMN: error: TEXT`, and all else indented, as editors and clingo's clients expect.
    Plain,
    Terminal {
        colored: bool,
    },
}

pub fn render(diagnostic: &Diagnostic, sources: &Sources, style: Style) -> String {
    let (level, word) = match diagnostic.severity {
        Severity::Error => (Level::ERROR, "error"),
        Severity::Warning(_) => (Level::WARNING, "warning"),
        Severity::Info(_) => (Level::INFO, "info"),
    };
    let place = place_of(diagnostic.span, sources);
    let advice = diagnostic.help.iter().map(|text| Level::HELP.message(text));
    // An excerpt can say the place itself, unless the start of its line is cut off.
    let is_placed = style != Style::Plain && place.as_ref().is_some_and(|place| place.column <= MARGIN);
    let excerpts = excerpts(diagnostic, sources, is_placed);
    if let Style::Terminal { colored } = style {
        let origin = place
            .as_ref()
            .filter(|_| !is_placed)
            .map(|place| Origin::path(&place.file).line(place.line).char_column(place.column));
        let title = level.primary_title(headline(diagnostic));
        let group = Group::with_title(title).elements(origin).elements(excerpts).elements(advice);
        return if colored { Renderer::styled() } else { Renderer::plain() }.render(&[group]) + "\n\n";
    }
    let place = place.map_or_else(|| "anset".into(), |place| place.to_string());
    let mut text = format!("{place}: {word}: {}\n", diagnostic.message);
    let details = if excerpts.is_empty() {
        diagnostic.help.iter().map(|text| format!("help: {text}\n")).collect()
    } else {
        Renderer::plain().render(&[Group::with_level(level).elements(excerpts).elements(advice)])
    };
    for line in diagnostic.subject.iter().flat_map(|subject| subject.lines()).chain(details.lines()) {
        let _ = writeln!(text, "  {}", line.trim_end());
    }
    text + "\n"
}

/// A stretch of one file's text to underline.
struct Mark<'a> {
    file: &'a str,
    text: &'a str,
    line: usize,
    range: Range<usize>,
    kind: AnnotationKind,
    label: Option<&'a str>,
}

fn excerpts<'a>(
    diagnostic: &'a Diagnostic,
    sources: &'a Sources,
    names_home: bool,
) -> Vec<Snippet<'a, Annotation<'a>>> {
    let mark = |span: Span, label| {
        let (source, location) = sources.file(span).zip(sources.locate(span))?;
        let (text, start) = (source.text(), (span.start - source.start()) as usize);
        let start = text.floor_char_boundary(start);
        let end = text.floor_char_boundary(start + (span.end.saturating_sub(span.start) as usize).min(REACH));
        let kind = if span == diagnostic.span { AnnotationKind::Primary } else { AnnotationKind::Context };
        Some(Mark { file: source.name(), text, line: location.line, range: start..end, kind, label })
    };
    let unlabelled = diagnostic.labels.iter().all(|(span, _)| *span != diagnostic.span);
    let labelled = diagnostic.labels.iter().map(|(span, label)| mark(*span, Some(label.as_str())));
    let mut marks: Vec<Mark> = labelled.chain([mark(diagnostic.span, None).filter(|_| unlabelled)]).flatten().collect();
    let home = mark(diagnostic.span, None).map(|mark| mark.file);
    marks.sort_by_key(|mark| (Some(mark.file) != home, mark.file, mark.range.start));
    let near =
        |first: &Mark, next: &Mark| std::ptr::eq(first.text, next.text) && next.range.start < first.range.end + REACH;
    marks
        .chunk_by(near)
        .map(|marks| excerpt(marks).path(Some(marks[0].file).filter(|&file| names_home || Some(file) != home)))
        .collect()
}

/// The lines around marks that lie near each other, in order.
fn excerpt<'a>(marks: &[Mark<'a>]) -> Snippet<'a, Annotation<'a>> {
    let Mark { text, line, range: Range { start: first, .. }, .. } = marks[0];
    let last = marks.iter().map(|mark| mark.range.end).max().unwrap_or(first);
    let earliest = text.floor_char_boundary(first.saturating_sub(MARGIN));
    let latest = text.floor_char_boundary(last + MARGIN);
    let start = text[earliest..first].rfind('\n').map_or(earliest, |newline| earliest + newline + 1);
    let end = text[last..latest].find(['\r', '\n']).map_or(latest, |newline| last + newline);
    let annotations =
        marks.iter().map(|mark| mark.kind.span(mark.range.start - start..mark.range.end - start).label(mark.label));
    Snippet::source(&text[start..end]).line_start(line).annotations(annotations)
}

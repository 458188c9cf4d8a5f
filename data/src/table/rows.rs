//! Separated text cut into rows of cells, and the detection of its separator.

use std::ops::Range;

use csv::StringRecord;

use crate::Problem;
use crate::problem::Report;

/// How many rows the detection looks at.
const SAMPLE: usize = 200;
/// A title and its subtitles fill at most this many rows.
pub(crate) const LONGEST_TITLE: usize = 5;

pub(crate) struct Row {
    pub line: usize,
    /// Where its cells lie in [`Rows::cells`].
    pub cells: Range<usize>,
    /// Whether it has a cell that is not empty.
    pub filled: bool,
}

/// Every row of a text, blank ones included.
pub(crate) struct Rows {
    pub cells: StringRecord,
    pub rows: Vec<Row>,
}

impl Rows {
    /// Cuts at most `limit` rows from a text whose first line has the number `first_line`.
    pub fn split(text: &str, first_line: usize, separator: u8, limit: usize, report: &Report) -> Result<Self, Problem> {
        if matches!(separator, b'"' | b'\n' | b'\r' | 128..) {
            return Err(report.problem(None, "the separator must be an ASCII character, and not a quote"));
        }
        let (tidy, lines) = tidy(text, first_line, separator.into(), limit, report)?;
        let mut reader = csv::ReaderBuilder::new()
            .delimiter(separator)
            .has_headers(false)
            .flexible(true)
            .from_reader(tidy.as_bytes());
        let (mut all, mut record) = (Self { cells: StringRecord::new(), rows: Vec::new() }, StringRecord::new());
        for line in lines {
            reader.read_record(&mut record).map_err(|error| report.problem(line, error.to_string()))?;
            let start = all.cells.len();
            all.cells.extend(&record);
            all.rows.push(Row { line, cells: start..all.cells.len(), filled: !record.as_slice().is_empty() });
        }
        Ok(all)
    }

    /// The cell in a column; empty beyond the row's end.
    pub fn cell(&self, row: &Row, column: usize) -> &str {
        if column < row.cells.len() { &self.cells[row.cells.start + column] } else { "" }
    }

    /// The most common number of cells in a filled row, and how many rows have it. The earliest wins a tie, unless it
    /// is a single cell.
    pub fn usual_width(&self) -> (usize, usize) {
        let widths: Vec<_> =
            self.rows.iter().filter(|row| row.filled).take(SAMPLE).map(|row| row.cells.len()).collect();
        let counted = widths.iter().rev().map(|&width| (width, widths.iter().filter(|&&other| other == width).count()));
        counted.max_by_key(|&(width, count)| (count, width > 1)).unwrap_or_default()
    }
}

/// The csv crate takes a quote after a blank as text, lets an open quote swallow the rest of the file, and passes over
/// blank lines. This pass drops the blanks around cells, rejects broken quoting and keeps one record for each row,
/// whose lines it returns.
fn tidy(
    text: &str,
    mut line: usize,
    separator: char,
    limit: usize,
    report: &Report,
) -> Result<(String, Vec<usize>), Problem> {
    let is_blank = |character: char| character.is_whitespace() && character != separator && character != '\n';
    let (mut tidy, mut lines, mut rest) = (String::new(), Vec::new(), text);
    while !rest.is_empty() && lines.len() < limit {
        lines.push(line);
        let row_start = tidy.len();
        loop {
            rest = rest.trim_start_matches(is_blank);
            let quoted = if rest.starts_with('"') {
                quoted_length(rest).ok_or_else(|| report.problem(line, "a quote opens here and never closes"))?
            } else {
                0
            };
            let end = rest[quoted..].find([separator, '\n']).map_or(rest.len(), |end| quoted + end);
            let cell = rest[..end].trim_end_matches(is_blank);
            if quoted > 0 && cell.len() > quoted {
                let message = "text follows a quoted cell; a quote inside a cell is written twice";
                return Err(report.problem(line, message));
            }
            line += cell[..quoted].matches('\n').count();
            tidy.push_str(cell);
            let more = rest[end..].starts_with(separator);
            rest = &rest[rest.len().min(end + 1)..];
            if !more {
                break;
            }
            tidy.push(separator);
        }
        tidy.push_str(if tidy.len() == row_start { "\"\"\n" } else { "\n" });
        line += 1;
    }
    Ok((tidy, lines))
}

/// The length of the quoted cell that opens the text, both quotes included.
fn quoted_length(text: &str) -> Option<usize> {
    let mut end = 0;
    while text[end..].starts_with('"') {
        end += text[end + 1..].find('"')? + 2;
    }
    Some(end)
}

/// The separator that cuts the most rows into equally many cells; `None` if the text is a single column.
pub(crate) fn detect_separator(text: &str, first_line: usize, report: &Report) -> Result<Option<u8>, Problem> {
    let (mut fits, mut failure, mut single_column) = (Vec::new(), None, false);
    for separator in [b'\t', b';', b','] {
        match Rows::split(text, first_line, separator, SAMPLE, report).map(|sample| sample.usual_width()) {
            Ok((2.., agreeing)) => fits.push((agreeing, separator)),
            Ok(_) => single_column = true,
            // A wrong separator fails at the first quoted cell, so the failure that comes last is the true one.
            Err(problem) if failure.as_ref().is_none_or(|old: &Problem| old.line <= problem.line) => {
                failure = Some(problem);
            }
            Err(_) => {}
        }
    }
    fits.sort_by_key(|&(agreeing, _)| std::cmp::Reverse(agreeing));
    match (&fits[..], failure) {
        (&[(semicolons, b';'), (commas, b','), ..], _) if semicolons == commas => {
            Err(report.problem(None, "both commas and semicolons could separate the cells; name one with --separator"))
        }
        (&[(_, separator), ..], _) => Ok(Some(separator)),
        ([], Some(problem)) if !single_column => Err(problem),
        ([], _) => Ok(None),
    }
}

/// For messages.
pub(super) fn count_cells(count: usize) -> String {
    format!("{count} cell{}", if count == 1 { "" } else { "s" })
}

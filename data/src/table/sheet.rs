//! The rectangle of cells in a file that a person or a spreadsheet wrote: without the title above it, blank rows, and
//! empty columns at its sides.

use std::ops::Range;

use super::rows::{LONGEST_TITLE, Row, Rows, count_cells, detect_separator};
use crate::Problem;
use crate::problem::{Report, excerpt};
use crate::text::is_integer;

pub(super) struct Sheet {
    /// Only the rows of the table itself, the header among them.
    all: Rows,
    columns: Range<usize>,
}

impl Sheet {
    pub fn read(text: &str, separator: Option<u8>, header: bool, report: &mut Report) -> Result<Self, Problem> {
        let (text, first_line, declared) = skip_preamble(text);
        let separator = match separator.or(declared) {
            Some(separator) => separator,
            None => {
                let usual = if report.extension() == "tsv" { b'\t' } else { b',' };
                detect_separator(text, first_line, report)?.unwrap_or(usual)
            }
        };
        let mut all = Rows::split(text, first_line, separator, usize::MAX, report)?;
        let title = title_rows(&all, header, report);
        all.rows.drain(..title);
        all.rows.retain(|row| row.filled);
        let columns = filled_columns(&all, report)?;
        Ok(Self { all, columns })
    }

    pub fn height(&self) -> usize {
        self.all.rows.len()
    }

    pub fn width(&self) -> usize {
        self.columns.len()
    }

    pub fn line(&self, row: usize) -> usize {
        self.all.rows[row].line
    }

    pub fn cell(&self, row: usize, column: usize) -> &str {
        self.all.cell(&self.all.rows[row], self.columns.start + column)
    }

    pub fn row(&self, row: usize) -> impl Iterator<Item = &str> {
        (0..self.width()).map(move |column| self.cell(row, column))
    }
}

/// Passes over Excel's `sep=;` line and `# ` comments at the top. Returns the rest, its line, and that separator.
fn skip_preamble(mut text: &str) -> (&str, usize, Option<u8>) {
    let (mut line, mut declared) = (1, None);
    while let Some((first, rest)) = text.split_once('\n') {
        match first.trim_end_matches(' ').as_bytes() {
            [b's', b'e', b'p', b'=', separator] => declared = Some(*separator),
            [] | [b'#'] => {}
            // `# of rooms,name` is a header: a comment has another number of separators than the line below it.
            [b'#', b' ', ..] if is_comment(first, rest) => {}
            _ => break,
        }
        (text, line) = (rest, line + 1);
    }
    (text, line, declared)
}

fn is_comment(line: &str, rest: &str) -> bool {
    let below = rest.lines().next().unwrap_or_default();
    below.starts_with('#')
        || ![',', ';', '\t'].into_iter().any(|separator| {
            line.contains(separator) && line.matches(separator).count() == below.matches(separator).count()
        })
}

/// How many rows lie above the table. A title has a single cell, or another width than the table and a blank row
/// below it. Without that blank row it could be a damaged header, so the reading is stated in a warning.
fn title_rows(all: &Rows, header: bool, report: &mut Report) -> usize {
    let (width, _) = all.usual_width();
    let cells = |row| (0..Row::width(row)).map(move |column| all.cell(row, column)).filter(|cell| !cell.is_empty());
    let is_title = |row| (width > 1 && cells(row).count() == 1 && !all.cell(row, 0).is_empty()) || row.width() != width;
    let top = all.rows.iter().take_while(|&row| !row.filled || is_title(row)).count();
    let (above, Some(first)) = (&all.rows[..top], all.rows.get(top)) else { return 0 };
    let titles: Vec<_> = above.iter().filter(|row| row.filled).collect();
    let Some(last) = titles.last().filter(|_| titles.len() <= LONGEST_TITLE) else { return 0 };
    let first_is_data = cells(first).any(is_integer);
    if header && first_is_data && last.width() == width {
        // The last of them is a header that names its first column alone.
        return above.iter().rposition(|row| row.filled).unwrap_or_default();
    }
    if above.last().is_some_and(|row| !row.filled) {
        return top;
    }
    if !header || first_is_data || cells(last).count() > 1 {
        return above.iter().rposition(|row| !row.filled).unwrap_or_default();
    }
    let title = excerpt(all.cell(last, 0));
    report.warn(last.line, format!("{title} is taken as a title, and line {} as the header", first.line));
    top
}

/// The columns from the first to the last that has any content. Every row must reach the last, and none may pass the
/// end of the first row.
fn filled_columns(all: &Rows, report: &Report) -> Result<Range<usize>, Problem> {
    let Some(first) = all.rows.first() else { return Ok(0..0) };
    let span = |row: &Row| {
        let filled = |&column: &usize| !all.cell(row, column).is_empty();
        (0..row.width()).find(filled).unwrap_or(0)..(0..row.width()).rfind(filled).map_or(0, |last| last + 1)
    };
    let start = all.rows.iter().map(|row| span(row).start).min().unwrap_or(0);
    let end = all.rows.iter().map(|row| span(row).end).filter(|&end| end <= first.width()).max().unwrap_or(0);
    match all.rows.iter().find(|row| row.width() < end || span(row).end > end) {
        None => Ok(start..end),
        Some(ragged) => {
            let (found, wanted, line) = (ragged.width(), first.width(), first.line);
            let advice = if found > wanted { "; put a cell that holds the separator in quotes" } else { "" };
            let message = format!("this row has {}, but line {line} has {wanted}{advice}", count_cells(found));
            Err(report.problem(ragged.line, message))
        }
    }
}

impl Row {
    fn width(&self) -> usize {
        self.cells.len()
    }
}

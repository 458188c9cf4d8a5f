//! Tables as facts: CSV, TSV, or a JSON array of rows or objects.
//!
//! Cells become symbols directly and never pass through a parser of programs, so no cell can become a rule.

mod columns;
mod json;
pub(crate) mod rows;
mod sheet;
#[cfg(test)]
mod tests;

use anset_terms::{Symbol, Symbols};

use crate::Problem;
use crate::problem::Report;
use crate::text::{decode, is_constant, is_integer};
use sheet::Sheet;

#[derive(Clone, Copy, Debug)]
pub struct Options {
    /// Whether the first row of a CSV or TSV file names the columns.
    pub header: bool,
    /// An ASCII character; `None` detects commas, semicolons and tabs.
    pub separator: Option<u8>,
}

impl Default for Options {
    fn default() -> Self {
        Self { header: true, separator: None }
    }
}

#[derive(Clone, Default, Debug)]
pub struct Table {
    /// Zero only if there are no rows.
    pub arity: usize,
    /// Row after row.
    pub cells: Vec<Symbol>,
    pub warnings: Vec<Problem>,
}

impl Table {
    pub fn rows(&self) -> impl Iterator<Item = &[Symbol]> {
        self.cells.chunks_exact(self.arity.max(1))
    }
}

/// Reads the table in `bytes`. `file` is its name for messages; its extension is a hint at the format.
pub fn read(file: &str, bytes: &[u8], options: &Options, symbols: &mut Symbols) -> Result<Table, Problem> {
    let mut report = Report::new(file);
    let text = decode(bytes, &mut report)?;
    let opens_as_json = text.trim_start().starts_with(['[', '{']);
    let (arity, cells) = match report.extension().as_str() {
        "jsonl" | "ndjson" => json::read_lines(&text, symbols, &mut report)?,
        "json" => json::read_array(&text, symbols, &mut report)?,
        "csv" | "tsv" => read_separated(&text, options, symbols, &mut report)?,
        _ if opens_as_json => json::read_array(&text, symbols, &mut report)?,
        _ => read_separated(&text, options, symbols, &mut report)?,
    };
    if cells.is_empty() {
        report.warn(None, "the table has no rows of data");
    }
    Ok(Table { arity, cells, warnings: report.warnings })
}

fn read_separated(
    text: &str,
    options: &Options,
    symbols: &mut Symbols,
    report: &mut Report,
) -> Result<(usize, Vec<Symbol>), Problem> {
    let sheet = Sheet::read(text, options.separator, options.header, report)?;
    let first = usize::from(options.header).min(sheet.height());
    if first == 1 && columns::header_looks_like_data(&sheet) {
        let message = "this row is taken as the header but looks like data; pass --no-header to keep it";
        report.warn(sheet.line(0), message);
    }
    columns::warn_of_odd_cells(&sheet, first, report);
    let cells = (first..sheet.height()).flat_map(|row| sheet.row(row)).map(|cell| symbol_of(cell, symbols)).collect();
    Ok((sheet.width(), cells))
}

fn symbol_of(cell: &str, symbols: &mut Symbols) -> Symbol {
    if !is_integer(cell) {
        return symbol_of_text(cell, symbols);
    }
    match cell.parse() {
        Ok(value) => symbols.integer(value),
        Err(_) => symbols.big(cell.parse().expect("digits make an integer")),
    }
}

fn symbol_of_text(text: &str, symbols: &mut Symbols) -> Symbol {
    if is_constant(text) { symbols.constant(text) } else { symbols.string(text) }
}

//! Signs, in the content of columns, that a table will not mean what its author thinks.

use super::sheet::Sheet;
use crate::problem::{Report, excerpt};
use crate::text::is_integer;

/// A header holds no numbers, and none of its names comes again as a value.
pub(super) fn header_looks_like_data(sheet: &Sheet) -> bool {
    let recurs = |name: &str| (1..sheet.height()).any(|row| sheet.row(row).any(|cell| cell == name));
    sheet.row(0).any(|name| looks_numeric(name) || (!name.is_empty() && recurs(name)))
}

/// Warns, once for a column, of cells that become strings among numbers. A sum would pass over them, and a comparison
/// would find them greater than any integer.
pub(super) fn warn_of_odd_cells(sheet: &Sheet, first: usize, report: &mut Report) {
    let rows = first..sheet.height();
    for column in 0..sheet.width() {
        let cells = || rows.clone().map(|row| (row, sheet.cell(row, column)));
        let Some((row, odd)) = cells().find(|(_, cell)| !is_integer(cell) && !is_code(cell)) else { continue };
        let numbers = cells().filter(|(_, cell)| looks_numeric(cell) && !is_code(cell)).count();
        if numbers * 2 >= rows.len() {
            report.warn(sheet.line(row), odd_cell(odd, column));
        }
    }
    if let Some(last) = rows.last()
        && ["total", "totals", "sum", "grand total"].iter().any(|word| sheet.cell(last, 0).eq_ignore_ascii_case(word))
    {
        report.warn(sheet.line(last), "this looks like a row of totals, and becomes a fact like the others");
    }
}

pub(super) fn odd_cell(cell: &str, column: usize) -> String {
    let cell = if cell.is_empty() { "an empty cell".to_owned() } else { excerpt(cell) };
    format!("{cell} in column {} is not a plain integer, so it does not become a number", column + 1)
}

/// Digits with leading zeros are meant as text.
fn is_code(cell: &str) -> bool {
    cell.len() > 1 && cell.starts_with('0') && cell.bytes().all(|byte| byte.is_ascii_digit())
}

fn looks_numeric(cell: &str) -> bool {
    let bare = cell.trim_matches(['+', '-', '\u{2212}', '(', ')', '$', '€', '£', '%']);
    bare.starts_with(char::is_numeric)
        && bare.ends_with(char::is_numeric)
        && (bare.parse::<f64>().is_ok() || bare.chars().all(|c| c.is_numeric() || ".,' \u{a0}\u{202f}".contains(c)))
}

//! Edge lists: two names a row, separated by blanks, commas, semicolons or tabs. A name alone is a vertex.
//!
//! Further columns are passed over only where they are surely not vertices: under a header, or as weights.

use rustc_hash::FxHashMap;
use unicode_normalization::UnicodeNormalization;

use super::Options;
use crate::Problem;
use crate::graph::{Builder, Graph};
use crate::problem::{Report, excerpt};
use crate::table::rows::{LONGEST_TITLE, Rows, detect_separator};
use crate::text::{is_integer, numbered_lines};

/// What people call the two ends of an edge.
const ENDS: [(&str, &str); 12] = [
    ("source", "target"),
    ("source", "destination"),
    ("source", "dest"),
    ("source", "sink"),
    ("src", "dst"),
    ("src", "dest"),
    ("from", "to"),
    ("origin", "destination"),
    ("start", "end"),
    ("tail", "head"),
    ("parent", "child"),
    ("left", "right"),
];
/// What may follow such a word, as in `from_node`.
const NOUNS: [&str; 4] = ["node", "vertex", "id", "name"];

struct Row {
    line: usize,
    /// Without the empty cells at the end; never empty.
    cells: Vec<String>,
}

pub(super) fn read(text: &str, options: &Options, report: &mut Report) -> Result<Graph, Problem> {
    let mut rows = rows(text, options.separator, report)?;
    let columns = take_header(&mut rows, options.header, report)?;
    let (from, to) = columns.unwrap_or((0, 1));
    if columns.is_none() {
        check_further_columns(&rows, report)?;
    }
    let mut graph = Builder::default();
    for row in &rows {
        let cell = |column: usize| row.cells.get(column).map(String::as_str).filter(|cell| !cell.is_empty());
        match (cell(from), cell(to)) {
            (Some(from), Some(to)) => graph.edge(from, to),
            (Some(alone), None) => drop(graph.vertex(alone)),
            (None, _) => return Err(report.problem(row.line, "this edge lacks its first vertex")),
        }
    }
    let mut has_edge = vec![false; graph.names.len()];
    graph.edges.iter().for_each(|&(from, to)| (has_edge[from], has_edge[to]) = (true, true));
    if let Some(row) = rows.iter().find(|row| !has_edge[graph.numbers[&row.cells[from]]]) {
        let name = excerpt(&row.cells[from]);
        if graph.edges.is_empty() {
            return Err(report.problem(row.line, format!("no row has two vertices; is {name} meant as an edge?")));
        }
        report.warn(row.line, format!("{name} stands alone, and is taken as a vertex without edges"));
    }
    warn_of_twins(&graph.names, &rows, report);
    Ok(graph.finish(options.directed == Some(true)))
}

/// Names that differ only in case, in blanks, or in how a number or an accent is written are most likely one vertex.
fn warn_of_twins(names: &[String], rows: &[Row], report: &mut Report) {
    let plain = |name: &str| match name.parse::<f64>() {
        Ok(number) if !is_integer(name) => number.to_string(),
        _ => name.split_whitespace().collect::<Vec<_>>().join(" ").to_lowercase().nfc().collect(),
    };
    let mut seen = FxHashMap::default();
    if let Some((first, second)) = names.iter().find_map(|name| Some((seen.insert(plain(name), name)?, name))) {
        let line = rows.iter().find(|row| row.cells.contains(second)).map(|row| row.line);
        report.warn(line, format!("{} and {} are taken as two vertices", excerpt(first), excerpt(second)));
    }
}

fn rows(text: &str, separator: Option<u8>, report: &mut Report) -> Result<Vec<Row>, Problem> {
    let (mut separator, mut content) = (separator, String::new());
    for (index, line) in text.lines().enumerate() {
        match line.trim_matches(' ').as_bytes() {
            [b's', b'e', b'p', b'=', declared] if index == 0 => separator = separator.or(Some(*declared)),
            [b'#' | b'%'] | [b'#' | b'%', b' ' | b'\t' | b'#' | b'%', ..] | [b'/', b'/', ..] => {}
            _ => content.push_str(line),
        }
        content.push('\n');
    }
    let separator = match separator {
        Some(b' ') => None,
        Some(separator) => Some(separator),
        None => detect(&content, report)?,
    };
    let mut rows = Vec::new();
    if let Some(separator) = separator {
        let all = Rows::split(&content, 1, separator, usize::MAX, report)?;
        for row in all.rows.iter().filter(|row| row.filled) {
            rows.push(Row {
                line: row.line,
                cells: row.cells.clone().map(|cell| all.cells[cell].to_owned()).collect(),
            });
        }
    } else {
        for (line, text) in numbered_lines(&content) {
            let cells = words(text).ok_or_else(|| report.problem(line, "a quote opens here and never closes"))?;
            rows.push(Row { line, cells });
        }
    }
    for row in &mut rows {
        while row.cells.pop_if(|cell| cell.is_empty()).is_some() {}
    }
    rows.retain(|row| !row.cells.is_empty());
    let margin = rows.iter().filter_map(|row| row.cells.iter().position(|cell| !cell.is_empty())).min().unwrap_or(0);
    rows.iter_mut().for_each(|row| drop(row.cells.drain(..margin)));
    if let Some(row) = rows.iter().find(|row| row.cells[0].starts_with(['#', '%'])) {
        let message = format!("{} is not a comment, which needs a blank after its sign", excerpt(&row.cells[0]));
        report.warn(row.line, message);
    }
    Ok(rows)
}

/// The separator of cells; `None` for blanks.
fn detect(text: &str, report: &Report) -> Result<Option<u8>, Problem> {
    let lines = || text.lines().map(outside_names);
    if let Some(line) = lines().find(|line| line.contains([',', ';'])) {
        // Among many single vertices, the few edges tell the separator.
        let first = [b'\t', b';', b','].into_iter().find(|separator| line.as_bytes().contains(separator));
        return Ok(detect_separator(text, 1, report)?.or(first));
    }
    let is_table = ["csv", "tsv"].contains(&report.extension().as_str());
    if is_table && !text.contains('\t') && lines().any(|line| line.split_whitespace().count() == 1) {
        // A single column, in which a name with a blank must not pass for an edge.
        return Ok(Some(b','));
    }
    let has_blank_in_cell =
        |line: String| line.contains('\t') && line.split('\t').any(|cell| cell.trim().contains(' '));
    let is_tabbed = text.contains('\t') && (is_table || lines().any(has_blank_in_cell));
    Ok(is_tabbed.then_some(b'\t'))
}

/// A line without what is in quotes or brackets, as in `(0,1)` or NetworkX's `{'weight': 1}`, and without a comment.
fn outside_names(line: &str) -> String {
    let mut closing = Vec::new();
    let is_outside = |&character: &char| {
        match (closing.last(), character) {
            (Some(&wanted), _) if wanted == character => drop(closing.pop()),
            (Some('"'), _) => {}
            (_, '"') => closing.push('"'),
            (_, '(') => closing.push(')'),
            (_, '{') => closing.push('}'),
            _ => {}
        }
        closing.is_empty()
    };
    line.split(" # ").next().unwrap_or(line).chars().filter(is_outside).collect()
}

/// The names in a line of blank-separated ones, less an arrow between them and a comment after them. `None` if a
/// quote stays open.
fn words(line: &str) -> Option<Vec<String>> {
    let (mut words, mut rest) = (Vec::new(), line.trim());
    while !rest.is_empty() && (words.len() < 2 || !rest.starts_with('#')) {
        let (word, after) = match rest.strip_prefix('"') {
            Some(quoted) => quoted.split_once('"')?,
            None if words.len() == 2 && rest.starts_with('{') => (rest, ""),
            None => rest.split_once(char::is_whitespace).unwrap_or((rest, "")),
        };
        if !(words.len() == 1 && ["-", "--", "->"].contains(&word) && !after.is_empty()) {
            words.push(word.to_owned());
        }
        rest = after.trim_start();
    }
    Some(words)
}

/// Removes the header and any title above it, and returns the columns of an edge's ends.
fn take_header(
    rows: &mut Vec<Row>,
    wanted: Option<bool>,
    report: &mut Report,
) -> Result<Option<(usize, usize)>, Problem> {
    let titles = rows.iter().take(LONGEST_TITLE).take_while(|row| row.cells.len() == 1).count();
    let Some(first) = rows.get(titles).filter(|_| wanted != Some(false)) else { return Ok(None) };
    let named =
        rows.iter().take(LONGEST_TITLE + 1).enumerate().find_map(|(index, row)| Some((index, named_ends(row)?)));
    let recurs = |index: usize, column: usize| {
        rows[index + 1..].iter().any(|row| row.cells.iter().take(2).any(|cell| *cell == rows[index].cells[column]))
    };
    let (index, columns) = match named {
        Some((index, (from, to))) if wanted.is_some() || !(recurs(index, from) || recurs(index, to)) => {
            (index, (from, to))
        }
        _ if wanted.is_some() => (titles, (0, 1)),
        _ if first.cells.len() < 2 || rows.len() == titles + 1 || recurs(titles, 0) || recurs(titles, 1) => {
            return Ok(None);
        }
        _ => {
            let is_numeric = |row: &Row| row.cells.iter().take(2).all(|cell| is_integer(cell));
            if first.cells.iter().any(|cell| is_integer(cell)) {
                return Ok(None);
            }
            if !rows[titles + 1..].iter().all(is_numeric) {
                let message = "this row is taken as an edge, though its names occur nowhere else; \
                               pass --header if it names the columns, or --no-header to confirm";
                report.warn(first.line, message);
                return Ok(None);
            }
            (titles, (0, 1))
        }
    };
    if let Some(above) = rows[..index].iter().find(|row| row.cells.len() > 1 && rows[index].line == row.line + 1) {
        let message = format!(
            "line {} looks like a header, but this row is above it; pass --no-header if both are edges",
            rows[index].line
        );
        return Err(report.problem(above.line, message));
    }
    let width = rows[index].cells.len();
    if let Some(row) = rows[index..].iter().find(|row| row.cells.len() > width.max(2)) {
        let message = format!("this row has {} cells, but the header has {width}", row.cells.len());
        return Err(report.problem(row.line, message));
    }
    rows.drain(..=index);
    Ok(Some(columns))
}

/// The columns that a row names as the ends of an edge.
fn named_ends(row: &Row) -> Option<(usize, usize)> {
    let cells: Vec<_> = row.cells.iter().map(|cell| cell.to_lowercase()).collect();
    let named = |word: &str| {
        let is_suffix = |rest: &str| {
            rest.is_empty() || NOUNS.iter().any(|noun| rest.trim_start_matches(['_', ' ']).starts_with(noun))
        };
        cells.iter().position(|cell| cell.strip_prefix(word).is_some_and(is_suffix))
    };
    let numbered = ["node", "vertex"].into_iter().find_map(|noun| {
        let has = |mark: char| cells.iter().position(|cell| cell.replace(['_', ' '], "") == format!("{noun}{mark}"));
        has('1').zip(has('2')).or(has('a').zip(has('b')))
    });
    ENDS.iter().find_map(|(from, to)| named(from).zip(named(to))).or(numbered)
}

/// Without a header, a third column could as well be a second neighbour, or a row of a matrix.
fn check_further_columns(rows: &[Row], report: &mut Report) -> Result<(), Problem> {
    let Some(wide) = rows.iter().find(|row| row.cells.len() > 2) else { return Ok(()) };
    let is_data = |cell: &String| cell.starts_with('{') || cell.parse::<f64>().is_ok();
    if let Some(row) =
        rows.iter().find(|row| row.cells.len() > 3 || row.cells.get(2).is_some_and(|cell| !is_data(cell)))
    {
        let message = format!(
            "this row has {} cells, but an edge is two names and at most a weight; \
             put a name with blanks or separators in quotes, or name the columns in a header such as `from,to,label`",
            row.cells.len()
        );
        return Err(report.problem(row.line, message));
    }
    if let Some(narrow) = rows.iter().find(|row| row.cells.len() == 2) {
        return Err(report.problem(wide.line, format!("this row has 3 cells, but line {} has 2", narrow.line)));
    }
    if !wide.cells[2].starts_with('{') {
        report.warn(wide.line, "the third column is taken as weights, and ignored");
    }
    Ok(())
}

//! Markdown tables, and the way figures are written in them.

use std::fmt;

use crate::runner::Run;

pub struct Table {
    rows: Vec<Vec<String>>,
}

impl Table {
    /// The first two columns hold the case and its result; the others hold figures.
    pub fn new(figures: &[&str]) -> Self {
        Self { rows: vec![["case", "result"].iter().chain(figures).map(|&title| title.to_owned()).collect()] }
    }

    pub fn row(&mut self, case: &str, result: String, figures: impl IntoIterator<Item = String>) {
        self.rows.push([case.to_owned(), result].into_iter().chain(figures).collect());
    }
}

impl fmt::Display for Table {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(out, "| {} |\n|---|---|{}", self.rows[0].join(" | "), "--:|".repeat(self.rows[0].len() - 2))?;
        self.rows[1..].iter().try_for_each(|row| write!(out, "\n| {} |", row.join(" | ")))
    }
}

pub fn seconds(seconds: f64) -> String {
    format!("{seconds:.*} s", if seconds < 0.1 { 3 } else { 2 })
}

pub fn time(run: &Run) -> String {
    if run.finding.is_some() { seconds(run.seconds) } else { format!("> {:.0} s", run.seconds.floor()) }
}

pub fn memory(run: &Run) -> String {
    format!("{}{:.0} MB", if run.finding.is_some() { "" } else { "> " }, run.megabytes)
}

pub fn factor(ratio: f64) -> String {
    format!("{ratio:.*}×", if ratio < 3.0 { 2 } else { 1 })
}

/// How many times as fast `new` is as `old`: a bound, if one of them ran out of time.
pub fn speedup(old: &Run, new: &Run) -> String {
    let ratio = factor(old.seconds / new.seconds);
    match (&old.finding, &new.finding) {
        (Some(_), Some(_)) => ratio,
        (None, Some(_)) => format!("> {ratio}"),
        (Some(_), None) => format!("< {ratio}"),
        (None, None) => "unknown".to_owned(),
    }
}

pub fn geometric_mean(ratios: &[f64]) -> f64 {
    (ratios.iter().map(|ratio| ratio.ln()).sum::<f64>() / ratios.len() as f64).exp()
}

//! A merged result, in the layouts of `anset solve`.

use std::io::{self, BufWriter, Write};

use anset_data::Problem;
use anset_data::merge::{Answer, Consequences, Merged, Status};
use serde_json::{Value, json};

use super::source::atoms;
use crate::console::{self, Stdout};
use crate::outcome::Failure;

#[derive(Clone, Copy, PartialEq, Eq, clap::ValueEnum)]
pub enum Format {
    Text,
    Json,
    Jsonl,
}

pub struct Printer {
    out: BufWriter<Stdout>,
    format: Format,
    pub count: u64,
}

impl Printer {
    pub fn open(format: Format) -> io::Result<Self> {
        let mut out = console::stdout();
        if format == Format::Json {
            write!(out, "{{\"version\": 1,\n \"answer_sets\": [")?;
        }
        Ok(Self { out, format, count: 0 })
    }

    pub fn answer(&mut self, answer: &Answer) -> Result<(), Failure> {
        self.count += 1;
        let (before, after) = match self.format {
            Format::Text => {
                writeln!(self.out, "Answer: {}\n{}", self.count, atoms(answer)?.join(" "))?;
                return Ok(self.costs("Optimization:", &answer.cost)?);
            }
            Format::Json => (if self.count > 1 { ",\n  " } else { "\n  " }, ""),
            Format::Jsonl => ("", "\n"),
        };
        // JSON has line ends only between its tokens, where a tool such as jq may have put them.
        let [atoms, relations] = [&answer.atoms, &answer.relations].map(|json| json.get().replace(['\n', '\r'], ""));
        write!(self.out, "{before}{{\"atoms\": {atoms}, \"relations\": {relations}")?;
        self.json_cost(&answer.cost)?;
        Ok(write!(self.out, "}}{after}")?)
    }

    pub fn close(mut self, merged: &Merged) -> io::Result<()> {
        self.summary(merged)?;
        self.out.flush()
    }

    fn summary(&mut self, merged: &Merged) -> io::Result<()> {
        let Merged { count, complete, cost, faults, .. } = merged;
        let (result, word) = match merged.status {
            Status::Unknown => ("unknown", "UNKNOWN"),
            Status::Unsatisfiable => ("unsatisfiable", "UNSATISFIABLE"),
            Status::Satisfiable => ("satisfiable", "SATISFIABLE"),
            Status::Optimal => ("optimal", "OPTIMUM FOUND"),
        };
        match self.format {
            Format::Text => {
                writeln!(self.out, "{word}\n\nModels       : {count}{}", if *complete { "" } else { "+" })?;
                return self.costs("Optimization :", cost);
            }
            Format::Json => write!(self.out, "],\n ")?,
            Format::Jsonl => write!(self.out, "{{\"version\": 1, ")?,
        }
        write!(self.out, "\"result\": \"{result}\", \"count\": {count}, \"complete\": {complete}")?;
        self.json_cost(cost)?;
        if let Some(kind) = merged.consequences {
            write!(
                self.out,
                ", \"consequences\": \"{}\"",
                if kind == Consequences::Brave { "brave" } else { "cautious" }
            )?;
        }
        let files = |faults: &[Problem]| Value::from_iter(faults.iter().map(|fault| fault.file.as_str()));
        let parts = json!({
            "of": merged.parts,
            "missing": Value::from_iter(faults.missing.iter().flat_map(|&(first, last)| first..=last)),
            "unfinished": files(&faults.unfinished),
            "repeated": files(&faults.repeated),
            "foreign": files(&faults.foreign),
        });
        writeln!(self.out, ", \"parts\": {parts}}}")
    }

    fn costs(&mut self, label: &str, costs: &[i64]) -> io::Result<()> {
        let numbers: String = costs.iter().map(|cost| format!(" {cost}")).collect();
        if costs.is_empty() { Ok(()) } else { writeln!(self.out, "{label}{numbers}") }
    }

    fn json_cost(&mut self, costs: &[i64]) -> io::Result<()> {
        if costs.is_empty() { Ok(()) } else { write!(self.out, ", \"cost\": {costs:?}") }
    }
}

//! Runs anset or clingo on a program, and reads its JSON.

use std::io::{Seek, Write};
use std::path::PathBuf;
use std::process::Command;

use anyhow::{Context, Result};
use serde_json::Value;

#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct AnswerSet {
    /// Sorted, and each once: clingo repeats an atom that is also shown as a term.
    pub atoms: Vec<String>,
    pub costs: Vec<i64>,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Outcome {
    /// Sorted.
    Answers(Vec<AnswerSet>),
    /// The program is refused, with these messages.
    Refused(String),
    TooManyAnswers,
    /// A crash, or no result in time.
    Failed(String),
}

pub struct System(pub PathBuf);

impl System {
    pub fn run(&self, program: &str, options: &[&str], most_answers: usize) -> Result<Outcome> {
        let mut input = tempfile::tempfile()?;
        input.write_all(program.as_bytes())?;
        input.rewind()?;
        let mut command = Command::new(&self.0);
        command.args(["--outf=2", "-Wnone", "--time-limit=10", &(most_answers + 1).to_string()]).stdin(input);
        command.args(if options.is_empty() { &["--opt-mode=enum"] } else { options });
        let output = command.output().with_context(|| format!("cannot run {}", self.0.display()))?;
        let messages = String::from_utf8_lossy(&output.stderr).into_owned();
        Ok(match (output.status.code(), serde_json::from_slice(&output.stdout)) {
            (Some(20 | 30), Ok(document)) => answers(&document, most_answers),
            (Some(10), _) => Outcome::TooManyAnswers,
            (Some(65), _) => Outcome::Refused(messages),
            _ => Outcome::Failed(format!("{}: {messages}", output.status)),
        })
    }
}

fn answers(document: &Value, most_answers: usize) -> Outcome {
    fn items(value: &Value) -> &[Value] {
        value.as_array().map_or(&[], Vec::as_slice)
    }
    let (witnesses, summary) = (items(&document["Call"][0]["Witnesses"]), &document["Models"]);
    if witnesses.len() > most_answers {
        return Outcome::TooManyAnswers;
    }
    // Estimates of the consequences, and improvements, come before the result and depend on the search.
    let wanted = match summary["Optimal"].as_u64() {
        _ if summary.get("Consequences").is_some() => 1,
        Some(optimal @ 1..) => optimal as usize,
        _ => witnesses.len(),
    };
    let answer = |witness: &Value| {
        let mut atoms: Vec<_> = items(&witness["Value"]).iter().filter_map(Value::as_str).map(String::from).collect();
        atoms.sort();
        atoms.dedup();
        // Whether a level that costs nothing exists at all depends on how much the grounder simplifies.
        let costs = items(&witness["Costs"]).iter().filter_map(Value::as_i64).filter(|&cost| cost != 0).collect();
        AnswerSet { atoms, costs }
    };
    let mut answers: Vec<_> = witnesses.iter().rev().take(wanted).map(answer).collect();
    answers.sort();
    Outcome::Answers(answers)
}

//! The suite `parts`: a search cut by `--part`, run one part after another and merged.
//!
//! The speed-ups are estimates: workers take at least their share of the total time, and at least the longest part's.

use std::fs;

use anyhow::Result;
use serde_json::Value;

use crate::cases::*;
use crate::runner::{Question, Runner, System};
use crate::table::{Table, factor, seconds, time};

const CASES: [Case; 3] = [HARDER_COLORING, MORE_QUEENS, MORE_TOURS];
const PARTS: u32 = 64;

pub fn run(runner: &mut Runner) -> Result<Table> {
    runner.limit(12);
    let figures =
        ["clingo", "anset", "64 parts in all", "longest part", "8 workers (estimate)", "64 workers (estimate)"];
    let mut table = Table::new(&figures);
    for case in CASES {
        if !runner.takes(case.name) {
            continue;
        }
        let program = case.write(runner)?;
        let whole = runner.solve(System::Anset, &program, case.question, &[])?;
        let clingo = runner.solve(System::Clingo, &program, case.question, &[])?;
        let (mut merge, mut total, mut longest) = (runner.command(System::Anset), 0.0, 0.0);
        merge.args(["merge", "--format=json", "--quiet"]);
        for part in 1..=PARTS {
            let mut solve = runner.command(System::Anset);
            solve.arg("solve").arg(&program).args(case.question.options());
            solve.args(["--format=json", "--quiet", &format!("--part={part}/{PARTS}")]);
            let run = runner.measure(solve, |output| finding(case.question, output))?;
            (total, longest) = (total + run.seconds, run.seconds.max(longest));
            let saved = runner.path(&format!("{} {part}", case.name), "json");
            fs::copy(runner.last_output(), &saved)?;
            merge.arg(saved);
        }
        let mut merged = whole.clone();
        merged.finding = finding(case.question, &serde_json::from_slice(&merge.output()?.stdout)?);
        let [few, many] = [8.0, 64.0].map(|workers: f64| match (&whole.finding, &merged.finding) {
            (Some(_), Some(_)) => factor(whole.seconds / (total / workers).max(longest)),
            _ => "unknown".to_owned(),
        });
        let figures = [time(&clingo), time(&whole), seconds(total), seconds(longest), few, many];
        table.row(case.name, runner.agree(case.name, [&whole, &clingo, &merged]), figures);
    }
    Ok(table)
}

/// Reads anset's own JSON.
fn finding(question: Question, output: &Value) -> Option<String> {
    match (question, output["result"].as_str()?) {
        (_, "unsatisfiable") => Some("none".to_owned()),
        (Question::Any, "satisfiable") => Some("found".to_owned()),
        (Question::Count, _) if output["complete"] == true => Some(format!("{} answer sets", output["count"])),
        (Question::Optimum, "optimal") => Some(format!("optimum {}", output["cost"][0])),
        _ => None,
    }
}

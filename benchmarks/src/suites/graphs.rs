//! The suite `graphs`. The commands owe as much to their encodings as to the solver, so each question is asked four
//! ways: by the command, of both systems with the command's own program, and of clingo with the textbook's.

use std::fs;
use std::path::{Path, PathBuf};

use anyhow::{Context, Result, ensure};
use serde::Deserialize;

use crate::cases::{COLOR, HAMILTON};
use crate::generate::Graph;
use crate::runner::{Question, Runner, System};
use crate::table::{Table, time};

struct Task {
    name: String,
    graph: PathBuf,
    /// `None` asks for a Hamiltonian cycle.
    colors: Option<u32>,
}

pub fn run(runner: &mut Runner, list: Option<&Path>) -> Result<Table> {
    runner.limit(3);
    let mut table =
        Table::new(&["command", "anset on its program", "clingo on its program", "clingo on the textbook's"]);
    for Task { name, graph, colors } in list.map_or_else(|| generated(runner), listed)? {
        if !runner.takes(&name) {
            continue;
        }
        let command = |option| {
            let mut command = runner.command(System::Anset);
            command.arg(if colors.is_some() { "color" } else { "hamilton" }).arg(&graph).arg(option);
            command.args(colors.map(|colors| format!("--colors={colors}")));
            command
        };
        let printed = command("--print-program").output()?;
        ensure!(printed.status.success(), "{}", String::from_utf8_lossy(&printed.stderr));
        let ours = String::from_utf8(printed.stdout)?;
        let textbook = runner.write(&format!("{name} textbook"), |out| {
            out.write_all(
                colors.map_or(HAMILTON.to_owned(), |colors| format!("{COLOR}#const k={colors}.\n")).as_bytes(),
            )?;
            let is_graph = |line: &&str| line.starts_with("node(") || line.starts_with("edge(");
            ours.lines().filter(is_graph).try_for_each(|fact| writeln!(out, "{fact}"))
        })?;
        let ours = runner.write(&name, |out| out.write_all(ours.as_bytes()))?;
        let runs = [
            runner.measure(command("--format=json"), finding)?,
            runner.solve(System::Anset, &ours, Question::Any, &[])?,
            runner.solve(System::Clingo, &ours, Question::Any, &[])?,
            runner.solve(System::Clingo, &textbook, Question::Any, &[])?,
        ];
        table.row(&name, runner.agree(&name, &runs), runs.iter().map(time));
    }
    Ok(table)
}

#[derive(Deserialize)]
struct Output {
    result: String,
}

fn finding(output: &Output) -> Option<String> {
    match output.result.as_str() {
        "unknown" => None,
        "unsatisfiable" => Some("none".to_owned()),
        _ => Some("found".to_owned()),
    }
}

fn task(name: &str, graph: PathBuf, colors: Option<u32>) -> Task {
    let question = colors.map_or("cycle".to_owned(), |colors| format!("{colors} colours"));
    Task { name: format!("{name}, {question}"), graph, colors }
}

fn generated(runner: &Runner) -> Result<Vec<Task>> {
    let graphs = [
        ("queen 8×8", Graph::queen(8), Some(9)),
        ("queen 8×8", Graph::queen(8), Some(8)),
        ("Mycielski 6", Graph::mycielski(6), Some(5)),
        ("planted, 450 vertices", Graph::planted_coloring(450, 5700, 5, 1), Some(5)),
        ("random, 125 vertices", Graph::random(125, 3900, 1), Some(18)),
        ("knight 30×30", Graph::knight(30), None),
        ("knight 60×60", Graph::knight(60), None),
        ("cubic, 1,000 vertices", Graph::planted_cycle(1000, 1), None),
        ("Petersen 47", Graph::petersen(47), None),
    ];
    let save = |(name, graph, colors): (&str, Graph, _)| {
        let path = runner.path(name, "col");
        fs::write(&path, graph.dimacs())?;
        Ok(task(name, path, colors))
    };
    graphs.into_iter().map(save).collect()
}

#[derive(Deserialize)]
struct Entry {
    /// Relative to the list. The graph must have a vertex `1`.
    file: PathBuf,
    chromatic: Option<u32>,
}

fn listed(list: &Path) -> Result<Vec<Task>> {
    let text = fs::read_to_string(list).with_context(|| format!("cannot read {}", list.display()))?;
    let entries = serde_json::Deserializer::from_str(&text).into_iter().collect::<Result<Vec<Entry>, _>>()?;
    let ask = |entry: &Entry, colors| {
        task(&entry.file.with_extension("").to_string_lossy(), list.with_file_name("").join(&entry.file), colors)
    };
    let colorings = entries.iter().filter_map(|entry| Some(ask(entry, Some(entry.chromatic?))));
    Ok(colorings.chain(entries.iter().map(|entry| ask(entry, None))).collect())
}

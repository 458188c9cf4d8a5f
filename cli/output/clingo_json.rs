//! clingo's JSON (`--outf=2`), streamed, with its order of keys and its indentation.

use std::io::{self, Write};
use std::time::Instant;

use anset::internal::Scene;

use super::atoms::Atoms;
use super::layout::{Answer, Layout, Out, put, put_numbers};
use super::notation::Notation;
use super::statistics;
use super::summary::{Aim, Estimate, Reasoning, Status, Summary};
use crate::context::Interruption;

pub struct ClingoJson {
    inputs: Vec<String>,
    terse: bool,
    started: Instant,
    has_calls: bool,
    has_witnesses: bool,
}

impl ClingoJson {
    pub fn new(inputs: Vec<String>, terse: bool, started: Instant) -> Self {
        Self { inputs, terse, started, has_calls: false, has_witnesses: false }
    }

    fn put_time(&self, out: &mut Out) -> io::Result<()> {
        let time = self.started.elapsed();
        let (mut seconds, mut thousandths) = (itoa::Buffer::new(), itoa::Buffer::new());
        put(out, [seconds.format(time.as_secs()), ".", &thousandths.format(1000 + time.subsec_millis())[1..]])
    }

    fn open_call(&mut self, out: &mut Out) -> io::Result<()> {
        let comma = if std::mem::replace(&mut self.has_calls, true) { "," } else { "" };
        put(out, [comma, "\n    {\n      \"Start\": "])?;
        self.put_time(out)
    }
}

impl Layout for ClingoJson {
    fn notation(&self) -> Notation {
        Notation::Quoted
    }

    fn open(&mut self, out: &mut Out) -> io::Result<()> {
        let inputs = self.inputs.iter().map(serde_json::to_string).collect::<Result<Vec<_>, _>>()?.join(",");
        write!(out, "{{\n  \"Solver\": \"anset version {}\",\n", env!("CARGO_PKG_VERSION"))?;
        write!(out, "  \"Input\": [\n    {inputs}\n  ],\n  \"Call\": [")
    }

    fn begin_call(&mut self, out: &mut Out, _: &Scene) -> io::Result<()> {
        self.open_call(out)
    }

    fn answer(&mut self, out: &mut Out, answer: &Answer) -> io::Result<()> {
        let before = if std::mem::replace(&mut self.has_witnesses, true) { "," } else { ",\n      \"Witnesses\": [" };
        put(out, [before, "\n        {\n          \"Time\": "])?;
        self.put_time(out)?;
        answer.atoms.map_or(Ok(()), |atoms| put_atoms(out, "Value", atoms))?;
        answer.undefined.map_or(Ok(()), |atoms| put_atoms(out, "Undefined", atoms))?;
        answer.estimate.map_or(Ok(()), |estimate| put_estimate(out, "          ", estimate))?;
        put_costs(out, "          ", answer.costs)?;
        put(out, ["\n        }"])
    }

    fn end_call(&mut self, out: &mut Out) -> io::Result<()> {
        put(out, [if std::mem::take(&mut self.has_witnesses) { "\n      ]" } else { "" }, ",\n      \"Stop\": "])?;
        self.put_time(out)?;
        put(out, ["\n    }"])
    }

    fn close(&mut self, out: &mut Out, summary: &Summary) -> io::Result<()> {
        if !self.has_calls {
            self.open_call(out)?;
            self.end_call(out)?;
        }
        write!(out, "\n  ],\n  \"Result\": \"{}\"", summary.last.status().clingo_word())?;
        if !self.terse || summary.statistics.is_some() {
            put_summary(out, summary)?;
        }
        put(out, ["\n}\n"])
    }
}

fn put_summary(out: &mut Out, summary: &Summary) -> io::Result<()> {
    let Summary { last, times, .. } = summary;
    let known = |known| if known { "yes" } else { "unknown" };
    match summary.interruption {
        Some(Interruption::TimeLimit) => put(out, [",\n  \"TIME LIMIT\": 1"])?,
        Some(_) => put(out, [",\n  \"INTERRUPTED\": 1"])?,
        None => {}
    }
    let more = if last.complete { "no" } else { "yes" };
    write!(out, ",\n  \"Models\": {{\n    \"Number\": {},\n    \"More\": \"{more}\"", summary.models)?;
    if let Some(estimate) = last.estimate {
        let kind = if last.reasoning == Reasoning::Brave { "Brave" } else { "Cautious" };
        write!(out, ",\n    \"{kind}\": \"{}\"", known(last.complete))?;
        put_estimate(out, "    ", estimate)?;
    }
    if last.models > 0 && matches!(last.aim, Aim::Optimum | Aim::AllOptima) {
        let is_optimal = last.status() == Status::Optimal;
        let optimal = last.optimal.max(is_optimal.into());
        write!(out, ",\n    \"Optimum\": \"{}\",\n    \"Optimal\": {optimal}", known(is_optimal))?;
        put_costs(out, "    ", &last.costs)?;
    }
    write!(out, "\n  }},\n  \"Calls\": {},\n  \"Time\": {{", summary.calls.max(1))?;
    let spans =
        [("Total", times.total), ("Solve", times.solving), ("Model", times.to_first_model), ("Unsat", times.refuting)];
    for (key, time) in spans {
        write!(out, "\n    \"{key}\": {:.3},", time.as_secs_f64())?;
    }
    write!(out, "\n    \"CPU\": {:.3}\n  }}", times.processor.as_secs_f64())?;
    if summary.threads > 1 {
        write!(out, ",\n  \"Threads\": {}", summary.threads)?;
    }
    if let Some(counters) = &summary.statistics {
        write!(out, ",\n  \"Stats\": {}", format!("{:#}", statistics::json(counters)).replace('\n', "\n  "))?;
    }
    Ok(())
}

fn put_atoms(out: &mut Out, key: &str, atoms: &Atoms) -> io::Result<()> {
    put(out, [",\n          \"", key, "\": [\n            "])?;
    atoms.write(out)?;
    put(out, ["\n          ]"])
}

fn put_costs(out: &mut Out, indent: &str, costs: &[i64]) -> io::Result<()> {
    if costs.is_empty() {
        return Ok(());
    }
    put(out, [",\n", indent, "\"Costs\": [\n  ", indent])?;
    put_numbers(out, costs, ", ")?;
    put(out, ["\n", indent, "]"])
}

fn put_estimate(out: &mut Out, indent: &str, Estimate { certain, possible }: Estimate) -> io::Result<()> {
    write!(out, ",\n{indent}\"Consequences\": {{\n{indent}  \"True\": {certain},\n")?;
    write!(out, "{indent}  \"Open\": {}\n{indent}}}", possible - certain)
}

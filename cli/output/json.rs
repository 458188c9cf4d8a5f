//! anset's own JSON, as one document or as one object a line. Both are streamed.

use std::io::{self, Write};
use std::sync::{Arc, OnceLock};

use anset::internal::Scene;
use serde_json::Value;

use super::layout::{Answer, Layout, Out, Standing, put, put_numbers};
use super::notation::Notation;
use super::statistics;
use super::summary::{Aim, Reasoning, Status, Summary};
use crate::context::Interruption;

/// Raised only by a change that a reader of the present form could not follow.
const VERSION: u32 = 1;

#[derive(Default)]
pub struct Json {
    lines: bool,
    /// What `anset merge` needs to know of a `--part` run. It is known only after grounding.
    part: Arc<OnceLock<Value>>,
    calls: u64,
    has_answers: bool,
}

impl Json {
    pub fn new(lines: bool, part: Arc<OnceLock<Value>>) -> Self {
        Self { lines, part, ..Self::default() }
    }

    fn put_head(&self, out: &mut Out) -> io::Result<()> {
        write!(out, "{{\"version\": {VERSION},")?;
        self.part.get().map_or(Ok(()), |part| write!(out, " \"part\": {part},"))?;
        put(out, [if self.lines { " " } else { "\n \"answer_sets\": [" }])
    }
}

impl Layout for Json {
    fn notation(&self) -> Notation {
        Notation::Relational
    }

    fn begin_call(&mut self, out: &mut Out, _: &Scene) -> io::Result<()> {
        self.calls += 1;
        if self.calls == 1 && !self.lines { self.put_head(out) } else { Ok(()) }
    }

    fn answer(&mut self, out: &mut Out, answer: &Answer) -> io::Result<()> {
        let Some(atoms) = answer.atoms else { return Ok(()) };
        if !self.lines {
            put(out, [if std::mem::replace(&mut self.has_answers, true) { ",\n  " } else { "\n  " }])?;
        }
        put(out, ["{\"atoms\": ["])?;
        atoms.write(out)?;
        put(out, ["], \"relations\": {"])?;
        atoms.write_relations(out)?;
        put(out, ["}"])?;
        if let Some(undefined) = answer.undefined {
            put(out, [", \"undefined\": ["])?;
            undefined.write(out)?;
            put(out, ["]"])?;
        }
        put_cost(out, answer.costs)?;
        if self.lines && answer.standing == Standing::Optimal {
            put(out, [", \"optimal\": true"])?;
        }
        if self.calls > 1 {
            put(out, [", \"step\": ", itoa::Buffer::new().format(self.calls - 1)])?;
        }
        put(out, [if self.lines { "}\n" } else { "}" }])
    }

    fn close(&mut self, out: &mut Out, summary: &Summary) -> io::Result<()> {
        if self.calls == 0 && summary.failed {
            return Ok(());
        }
        if self.calls == 0 || self.lines {
            self.put_head(out)?;
        }
        let last = &summary.last;
        let result = match last.status() {
            Status::Unknown => "unknown",
            Status::Unsatisfiable => "unsatisfiable",
            Status::Optimal if last.aim != Aim::Priced => "optimal",
            Status::Optimal | Status::Satisfiable => "satisfiable",
        };
        let count =
            if self.lines && last.reasoning == Reasoning::AnswerSets { summary.models } else { summary.results };
        put(out, [if self.lines { "" } else { "],\n " }])?;
        write!(out, "\"result\": \"{result}\", \"count\": {count}, \"complete\": {}", last.complete)?;
        if last.aim != Aim::Priced {
            put_cost(out, &last.costs)?;
        }
        match last.reasoning {
            Reasoning::AnswerSets => {}
            Reasoning::Brave => put(out, [", \"consequences\": \"brave\""])?,
            Reasoning::Cautious => put(out, [", \"consequences\": \"cautious\""])?,
        }
        match summary.interruption {
            None => {}
            Some(Interruption::Signal) => put(out, [", \"stopped\": \"signal\""])?,
            Some(Interruption::TimeLimit) => put(out, [", \"stopped\": \"time-limit\""])?,
            Some(Interruption::MemoryLimit) => put(out, [", \"stopped\": \"memory-limit\""])?,
        }
        if let Some(counters) = &summary.statistics {
            write!(out, ", \"statistics\": {}", statistics::json(counters))?;
        }
        put(out, ["}\n"])
    }
}

fn put_cost(out: &mut Out, costs: &[i64]) -> io::Result<()> {
    if costs.is_empty() {
        return Ok(());
    }
    put(out, [", \"cost\": ["])?;
    put_numbers(out, costs, ", ")?;
    put(out, ["]"])
}

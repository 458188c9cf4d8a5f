//! clingo's text layout, and its variant for the ASP competitions (`--outf=1`).

use std::fmt::Display;
use std::io::{self, Write};

use anset::internal::Scene;

use super::layout::{Answer, Layout, Out, Standing, put, put_numbers};
use super::notation::Notation;
use super::statistics;
use super::summary::{Aim, Estimate, Reasoning, Status, Summary};
use crate::clingo::values::AtomFormat;
use crate::context::Interruption;

pub struct TextOptions {
    pub inputs: Vec<String>,
    pub competition: bool,
    /// `-V0`: only answers and the result.
    pub terse: bool,
    pub separator: Option<String>,
    pub atom_format: Option<AtomFormat>,
    /// A person reads it: say how each answer set ranks, since people take the first for the best, and let an error be
    /// the last thing on the screen.
    pub attended: bool,
    pub colored: bool,
}

pub struct Text(pub TextOptions);

impl Text {
    fn comment(&self) -> &'static str {
        if self.0.competition { "% " } else { "" }
    }

    fn separator(&self) -> &str {
        self.0.separator.as_deref().unwrap_or(" ")
    }

    fn field(&self, out: &mut Out, label: &str, value: impl Display) -> io::Result<()> {
        writeln!(out, "{}{label:<width$}: {value}", self.comment(), width = if self.0.competition { 15 } else { 13 })
    }

    fn write_costs(&self, out: &mut Out, costs: &[i64]) -> io::Result<()> {
        let (label, own_line) = match self.0.competition {
            true => ("COST ", "\nCOST "),
            false => ("Optimization: ", "\nOptimization: "),
        };
        put(out, [label])?;
        put_numbers(out, costs, if self.separator() == "\n" { own_line } else { self.separator() })?;
        put(out, ["\n"])
    }

    fn write_summary(&self, out: &mut Out, summary: &Summary) -> io::Result<()> {
        let Summary { last, times, .. } = summary;
        let known = |known| if known { "yes" } else { "unknown" };
        let more = if last.complete { "" } else { "+" };
        writeln!(out, "{}", self.comment())?;
        match summary.interruption {
            Some(Interruption::TimeLimit) => self.field(out, "TIME LIMIT", 1)?,
            Some(_) => self.field(out, "INTERRUPTED", 1)?,
            None => {}
        }
        self.field(out, "Models", format_args!("{}{more}", summary.models))?;
        if last.models > 0 {
            match last.reasoning {
                Reasoning::AnswerSets => {}
                Reasoning::Brave => self.field(out, "  Brave", known(last.complete))?,
                Reasoning::Cautious => self.field(out, "  Cautious", known(last.complete))?,
            }
            if last.aim != Aim::Any {
                self.field(out, "  Optimum", known(last.status() == Status::Optimal))?;
            }
            if last.optimal > 1 {
                self.field(out, "  Optimal", last.optimal)?;
            }
            if matches!(last.aim, Aim::Optimum | Aim::AllOptima) {
                self.field(out, "Optimization", last.display_costs())?;
            }
            if let Some(estimate) = last.estimate {
                self.field(out, "Consequences", format_args!("{}{more}", estimate.certain))?;
            }
        }
        self.field(out, "Calls", summary.calls.max(1))?;
        let [total, solving, first, refuting, processor] =
            [times.total, times.solving, times.to_first_model, times.refuting, times.processor]
                .map(|time| time.as_secs_f64());
        let time = format!("{total:.3}s (Solving: {solving:.2}s 1st Model: {first:.2}s Unsat: {refuting:.2}s)");
        self.field(out, "Time", time)?;
        self.field(out, "CPU Time", format_args!("{processor:.3}s"))?;
        if summary.threads > 1 {
            self.field(out, "Threads", summary.threads)?;
        }
        Ok(())
    }
}

impl Layout for Text {
    fn notation(&self) -> Notation {
        let default = AtomFormat { before: String::new(), after: if self.0.competition { "." } else { "" }.into() };
        let AtomFormat { before, after } = self.0.atom_format.clone().unwrap_or(default);
        Notation::Plain { separator: self.separator().into(), before, after }
    }

    fn open(&mut self, out: &mut Out) -> io::Result<()> {
        if self.0.terse {
            return Ok(());
        }
        let (comment, inputs) = (self.comment(), &self.0.inputs);
        writeln!(out, "{comment}anset version {}", env!("CARGO_PKG_VERSION"))?;
        writeln!(out, "{comment}Reading from {}{}", inputs[0], if inputs.len() > 1 { " ..." } else { "" })?;
        if self.0.attended { out.flush() } else { Ok(()) }
    }

    fn begin_call(&mut self, out: &mut Out, _: &Scene) -> io::Result<()> {
        if self.0.terse { Ok(()) } else { put(out, [self.comment(), "Solving...\n"]) }
    }

    fn answer(&mut self, out: &mut Out, answer: &Answer) -> io::Result<()> {
        let (remark, style) = match if self.0.attended { answer.standing } else { Standing::Unranked } {
            Standing::Unranked => ("", ""),
            Standing::Improvement => (" (the search goes on for a better one)", "\x1b[2m"),
            Standing::BestFound => (" (the best found, NOT PROVED OPTIMAL)", "\x1b[1;33m"),
            Standing::Optimal => (" (OPTIMAL)", "\x1b[1;32m"),
        };
        let (style, reset) = if self.0.colored && !style.is_empty() { (style, "\x1b[0m") } else { ("", "") };
        if !self.0.terse {
            put(out, [style, self.comment(), "Answer: ", itoa::Buffer::new().format(answer.number), remark, "\n"])?;
        }
        if let Some(atoms) = answer.atoms {
            put(out, [if self.0.competition { "ANSWER\n" } else { "" }])?;
            atoms.write(out)?;
            put(out, ["\n"])?;
        }
        if let Some(undefined) = answer.undefined {
            put(out, [self.comment(), "Undefined:", if undefined.is_empty() { "" } else { " " }])?;
            undefined.write(out)?;
            put(out, ["\n"])?;
        }
        if let Some(Estimate { certain, possible }) = answer.estimate {
            writeln!(out, "{}Consequences: [{certain};{possible}]", self.comment())?;
        }
        if !answer.costs.is_empty() {
            self.write_costs(out, answer.costs)?;
        }
        put(out, [reset])
    }

    fn close(&mut self, out: &mut Out, summary: &Summary) -> io::Result<()> {
        if self.0.attended && summary.failed && summary.calls == 0 {
            return Ok(());
        }
        match (summary.last.status(), self.0.competition) {
            (Status::Satisfiable, true) => {}
            (Status::Unsatisfiable, true) => writeln!(out, "INCONSISTENT")?,
            (Status::Optimal, true) => writeln!(out, "OPTIMUM")?,
            (status, _) => writeln!(out, "{}", status.clingo_word())?,
        }
        if !self.0.terse || summary.statistics.is_some() {
            self.write_summary(out, summary)?;
        }
        for group in summary.statistics.iter().flat_map(statistics::groups) {
            writeln!(out, "{}", self.comment())?;
            group.iter().try_for_each(|(label, value)| self.field(out, label, value))?;
        }
        Ok(())
    }
}

//! Writes aspif.

use anset_terms::Symbols;

use super::codes::{ASPIF_EXTERNALS, MODIFIERS, code_of};
use super::numbering::{Numbering, Shown};
use super::sink::{Result, Sink};
use crate::{Body, HeadKind, Literal, Program};

pub(super) struct AspifWriter {
    numbers: Numbering,
    shown: Shown,
}

impl AspifWriter {
    pub fn new(sink: &mut Sink, incremental: bool) -> Self {
        sink.text(if incremental { "asp 1 0 0 incremental\n" } else { "asp 1 0 0\n" });
        Self { numbers: Numbering::new(), shown: Shown::new(incremental) }
    }

    pub fn step(&mut self, sink: &mut Sink, program: &Program, symbols: &Symbols) -> Result {
        self.numbers.cover(program);
        self.numbers.new_falsum();
        self.rules(sink, program)?;
        self.directives(sink, program)?;
        let numbers = &self.numbers;
        self.shown.for_each_new(program, symbols, |text, condition| {
            sink.text("4").count(text.len()).text(" ").text(text);
            sink.list(condition.iter().map(|&literal| numbers.literal(literal))).end_line()
        })?;
        sink.text("0").end_line()
    }

    fn rules(&self, sink: &mut Sink, program: &Program) -> Result {
        for rule in program.rules.iter() {
            sink.text(if rule.kind == HeadKind::Choice { "1 1" } else { "1 0" });
            sink.list(rule.head.iter().map(|&atom| self.numbers.atom(atom)));
            match rule.body {
                Body::All(literals) => {
                    sink.text(" 0").list(literals.iter().map(|&literal| self.numbers.literal(literal)));
                }
                Body::AtLeast { bound, set } => {
                    // A bound far beyond the sum's range might not fit another reader's integers.
                    let members = program.rules.set(set);
                    let total: i64 = members.iter().map(|member| member.weight).sum();
                    sink.text(" 1").number(bound.clamp(0, total.saturating_add(1))).count(members.len());
                    for member in members {
                        sink.number(self.numbers.literal(member.literal)).number(member.weight);
                    }
                }
            }
            sink.end_line()?;
        }
        Ok(())
    }

    fn directives(&self, sink: &mut Sink, program: &Program) -> Result {
        let numbers = &self.numbers;
        let condition = |literal| (literal != Literal::TRUE).then(|| numbers.literal(literal)).into_iter();
        for costs in program.costs.chunk_by(|left, right| left.priority == right.priority) {
            sink.text("2").number(costs[0].priority).count(costs.len());
            for cost in costs {
                sink.number(numbers.literal(cost.literal)).number(cost.weight);
            }
            sink.end_line()?;
        }
        if let Some(atoms) = &program.projection {
            sink.text("3").list(atoms.iter().map(|&atom| numbers.atom(atom).abs())).end_line()?;
        }
        for (atom, value) in program.effective_externals() {
            let code = code_of(value, &ASPIF_EXTERNALS);
            sink.text("5").number(numbers.atom(atom)).count(code).end_line()?;
        }
        if !program.assumptions.is_empty() {
            sink.text("6").list(program.assumptions.iter().map(|&literal| numbers.literal(literal))).end_line()?;
        }
        for heuristic in &program.heuristics {
            let code = code_of(heuristic.modifier, &MODIFIERS);
            sink.text("7").count(code).number(numbers.atom(heuristic.atom).abs());
            sink.number(heuristic.bias.into()).number(heuristic.priority.into());
            sink.list(condition(heuristic.condition)).end_line()?;
        }
        for edge in &program.edges {
            sink.text("8").number(edge.from.into()).number(edge.to.into());
            sink.list(condition(edge.condition)).end_line()?;
        }
        Ok(())
    }
}

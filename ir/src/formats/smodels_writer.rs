//! Writes the numeric format of Lparse and Smodels. Only an incremental program needs clasp's extensions.
//!
//! Heuristics are left out. Negative costs move to the complement, which shifts every answer set's cost alike.

use std::collections::{BTreeMap, BTreeSet};
use std::fmt::Write;

use anset_terms::Symbols;

use super::WriteError::Inexpressible;
use super::codes::{SMODELS_EXTERNALS, code_of};
use super::numbering::{Numbering, Shown};
use super::sink::{Result, Sink};
use crate::{Atom, Body, External, HeadKind, Literal, Program, Rule};

pub(super) struct SmodelsWriter {
    incremental: bool,
    numbers: Numbering,
    shown: Shown,
    priorities: BTreeSet<i64>,
}

impl SmodelsWriter {
    pub fn new(incremental: bool) -> Self {
        Self { incremental, numbers: Numbering::new(), shown: Shown::new(incremental), priorities: BTreeSet::new() }
    }

    pub fn step(&mut self, sink: &mut Sink, program: &Program, symbols: &Symbols) -> Result {
        self.check_expressible(program)?;
        if self.incremental {
            sink.text("90 0\n");
        }
        let falsum = self.numbers.new_falsum();
        self.numbers.cover(program);
        for rule in program.rules.iter() {
            self.rule(sink, program, rule, falsum)?;
        }
        self.externals(sink, program)?;
        self.costs(sink, program)?;
        let names = self.names(sink, program, symbols)?;
        sink.text("0\n").text(&names).text("0\nB+\n");
        let assumed = program.assumptions.iter().map(|&literal| self.numbers.literal(literal));
        for number in assumed.clone().filter(|&number| number > 0) {
            sink.text(&number.to_string()).end_line()?;
        }
        sink.text("0\nB-\n");
        for number in assumed.filter(|&number| number < 0).chain([falsum]) {
            sink.text(&number.abs().to_string()).end_line()?;
        }
        sink.text("0\n1").end_line()
    }

    fn check_expressible(&mut self, program: &Program) -> Result {
        let had_costs = !self.priorities.is_empty();
        self.priorities.extend(program.costs.iter().map(|cost| cost.priority));
        if !program.edges.is_empty() {
            Err(Inexpressible("#edge"))
        } else if program.projection.is_some() {
            Err(Inexpressible("#project"))
        } else if self.incremental && !program.assumptions.is_empty() {
            Err(Inexpressible("assumptions for one step"))
        } else if had_costs && !program.costs.is_empty() && self.priorities.len() > 1 {
            Err(Inexpressible("priorities that span several steps"))
        } else {
            Ok(())
        }
    }

    fn rule(&mut self, sink: &mut Sink, program: &Program, rule: Rule, falsum: i64) -> Result {
        let single_head = match (rule.kind, rule.head) {
            (HeadKind::Choice, []) => return Ok(()),
            (HeadKind::Disjunction, []) => Some(falsum),
            (HeadKind::Disjunction, &[atom]) => Some(self.numbers.atom(atom)),
            _ => None,
        };
        match rule.body {
            Body::All(literals) => {
                match single_head {
                    Some(head) => _ = sink.text("1").number(head),
                    None => self.long_head(sink, rule),
                }
                conjunction(sink, &self.numbers, literals)
            }
            Body::AtLeast { bound, set } => {
                let head = single_head.unwrap_or_else(|| self.numbers.fresh());
                let members = program.rules.set(set).iter();
                let members: Vec<_> = members.map(|it| (self.numbers.literal(it.literal), it.weight)).collect();
                let total: i64 = members.iter().map(|&(_, weight)| weight).sum();
                sum_rule(sink, head, bound.clamp(0, total.saturating_add(1)), members)?;
                if single_head.is_none() {
                    self.long_head(sink, rule);
                    sink.text(" 1 0").number(head).end_line()?;
                }
                Ok(())
            }
        }
    }

    fn long_head(&self, sink: &mut Sink, rule: Rule) {
        sink.text(if rule.kind == HeadKind::Choice { "3" } else { "8" });
        sink.list(rule.head.iter().map(|&atom| self.numbers.atom(atom)));
    }

    fn externals(&self, sink: &mut Sink, program: &Program) -> Result {
        for (atom, value) in program.effective_externals() {
            let number = self.numbers.atom(atom);
            match (self.incremental, value) {
                (true, External::Released) => sink.text("92").number(number),
                (true, _) => sink.text("91").number(number).count(code_of(value, &SMODELS_EXTERNALS)),
                (false, External::True) => sink.text("1").number(number).text(" 0 0"),
                (false, External::Free) => sink.text("3 1").number(number).text(" 0 0"),
                (false, _) => continue,
            }
            .end_line()?;
        }
        Ok(())
    }

    fn costs(&self, sink: &mut Sink, program: &Program) -> Result {
        let mut levels = BTreeMap::<i64, Vec<(i64, i64)>>::new();
        for cost in &program.costs {
            let literal = if cost.weight < 0 { !cost.literal } else { cost.literal };
            levels.entry(cost.priority).or_default().push((self.numbers.literal(literal), cost.weight.abs()));
        }
        levels.into_values().try_for_each(|members| weighted_body(sink.text("6 0"), members))
    }

    /// The section of names. A name belongs to one atom and an atom has one name, so some need a rule of their own.
    fn names(
        &mut self,
        sink: &mut Sink,
        program: &Program,
        symbols: &Symbols,
    ) -> std::result::Result<String, super::WriteError> {
        let (mut section, mut named) = (String::new(), vec![false; program.atom_slots()]);
        let mut claim = |atom: Atom| !self.incremental && !std::mem::replace(&mut named[atom.index()], true);
        self.shown.for_each_new(program, symbols, |text, condition| {
            let number = match *condition {
                [literal] if !literal.is_negative() && claim(literal.atom()) => self.numbers.literal(literal),
                _ => {
                    let head = self.numbers.fresh();
                    conjunction(sink.text("1").number(head), &self.numbers, condition)?;
                    head
                }
            };
            _ = writeln!(section, "{number} {text}");
            Ok(())
        })?;
        Ok(section)
    }
}

fn conjunction(sink: &mut Sink, numbers: &Numbering, literals: &[Literal]) -> Result {
    let signed = |negative| literals.iter().filter(move |literal| literal.is_negative() == negative);
    sink.count(literals.len()).count(signed(true).count());
    for literal in signed(true).chain(signed(false)) {
        sink.number(numbers.atom(literal.atom()));
    }
    sink.end_line()
}

/// Members are pairs of a literal's number and its weight.
fn sum_rule(sink: &mut Sink, head: i64, bound: i64, mut members: Vec<(i64, i64)>) -> Result {
    if members.iter().any(|&(_, weight)| weight != 1) {
        return weighted_body(sink.text("5").number(head).number(bound), members);
    }
    let negative = put_negative_first(&mut members);
    sink.text("2").number(head).count(members.len()).count(negative).number(bound);
    members.iter().fold(sink, |sink, (literal, _)| sink.number(literal.abs())).end_line()
}

fn weighted_body(sink: &mut Sink, mut members: Vec<(i64, i64)>) -> Result {
    let negative = put_negative_first(&mut members);
    sink.count(members.len()).count(negative);
    let numbers = members.iter().map(|(literal, _)| literal.abs()).chain(members.iter().map(|&(_, weight)| weight));
    numbers.fold(sink, Sink::number).end_line()
}

/// Returns how many are negative.
fn put_negative_first(members: &mut [(i64, i64)]) -> usize {
    members.sort_by_key(|&(literal, _)| literal > 0);
    members.partition_point(|&(literal, _)| literal < 0)
}

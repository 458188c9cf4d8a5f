//! Writes a ground program in the input language, so that it has the same answer sets when it is read back.

use std::fmt::Write;

use anset_terms::{Signature, Symbols};
use rustc_hash::FxHashSet;

use super::AtomNames;
use super::codes::{MODIFIER_NAMES, MODIFIERS, code_of};
use super::names::term_as_atom;
use super::sink::{Result, Sink};
use crate::{Atom, External, Literal, Program};

pub(super) struct TextWriter {
    /// For an incremental program, whose every step repeats the names: the lines that came of them so far.
    written: Option<FxHashSet<String>>,
    /// Numbers the costs, since equal tuples would count once.
    cost_count: usize,
    line: String,
}

impl TextWriter {
    pub fn new(incremental: bool) -> Self {
        Self { written: incremental.then(FxHashSet::default), cost_count: 0, line: String::new() }
    }

    pub fn step(&mut self, sink: &mut Sink, program: &Program, symbols: &Symbols) -> Result {
        let names = AtomNames::new(&program.output, symbols);
        self.facts(sink, &names)?;
        for rule in program.rules.iter() {
            names.write_rule(rule, &program.rules, &mut self.line);
            self.emit(sink)?;
        }
        self.directives(sink, program, &names)?;
        self.shows(sink, program, &names, symbols)
    }

    /// The facts, and a rule for each further name of a literal.
    fn facts(&mut self, sink: &mut Sink, names: &AtomNames) -> Result {
        for (atom, literal) in names.named() {
            if literal != Literal::FALSE && (literal.is_negative() || names.get(literal.atom()) != Some(atom)) {
                names.write_name(atom, &mut self.line);
                self.line += &condition(" :- ", literal, names);
                self.emit_once(sink)?;
            }
        }
        Ok(())
    }

    fn directives(&mut self, sink: &mut Sink, program: &Program, names: &AtomNames) -> Result {
        let mut line = |text: String| sink.text(&text).end_line();
        let atom = |atom: Atom| names.literal(atom.positive());
        for cost in &program.costs {
            self.cost_count += 1;
            line(format!(
                ":~ {}. [{}@{},{}]",
                names.literal(cost.literal),
                cost.weight,
                cost.priority,
                self.cost_count
            ))?;
        }
        for (external, value) in program.effective_externals() {
            let value = match value {
                External::Free => " [free]",
                External::True => " [true]",
                External::False => "",
                External::Released => " [release]",
            };
            line(format!("#external {}.{value}", atom(external)))?;
        }
        for &literal in &program.assumptions {
            let lead = if self.written.is_some() { "% in this step only: " } else { "" };
            line(format!("{lead}:- {}.", names.literal(!literal)))?;
        }
        if let Some(projection) = &program.projection {
            let mut atoms = projection.iter().filter(|&&projected| projected != Atom::TRUE).peekable();
            if atoms.peek().is_none() {
                line(format!("#defined {0}/0.\n#project {0}/0.", names.auxiliary()))?;
            }
            atoms.try_for_each(|&projected| line(format!("#project {}.", atom(projected))))?;
        }
        for entry in program.heuristics.iter().filter(|entry| entry.atom != Atom::TRUE) {
            let modifier = MODIFIER_NAMES[code_of(entry.modifier, &MODIFIERS)];
            let (target, condition) = (atom(entry.atom), condition(" : ", entry.condition, names));
            line(format!("#heuristic {target}{condition} [{}@{},{modifier}]", entry.bias, entry.priority))?;
        }
        for edge in &program.edges {
            line(format!("#edge ({},{}){}", edge.from, edge.to, condition(" : ", edge.condition, names)))?;
        }
        Ok(())
    }

    fn shows(&mut self, sink: &mut Sink, program: &Program, names: &AtomNames, symbols: &Symbols) -> Result {
        let output = &program.output;
        let shown_tables = output.tables.iter().filter(|table| table.shown && !table.literals.is_empty());
        let mut signatures: Vec<Signature> = shown_tables.map(|table| table.signature).collect();
        let mut seen = FxHashSet::default();
        for &(term, literal) in output.terms.iter().filter(|&&(_, literal)| literal != Literal::FALSE) {
            if let Some(atom) = term_as_atom(output, symbols.view(term)) {
                signatures.extend(seen.insert(atom.signature()).then_some(atom.signature()));
            } else {
                self.line.push_str("#show ");
                symbols.write(symbols.view(term), &mut self.line);
                self.line += &condition(" : ", literal, names);
                self.emit_once(sink)?;
            }
        }
        let hides = output.tables.iter().any(|table| !table.shown && !table.literals.is_empty());
        if hides || self.written.is_some() || program.atoms().any(|atom| names.get(atom).is_none()) {
            self.line.push_str("#show.");
            self.emit_once(sink)?;
            for signature in signatures {
                _ = write!(self.line, "#show {}.", symbols.display_signature(signature));
                self.emit_once(sink)?;
            }
        }
        Ok(())
    }

    fn emit(&mut self, sink: &mut Sink) -> Result {
        sink.text(&self.line);
        self.line.clear();
        sink.end_line()
    }

    fn emit_once(&mut self, sink: &mut Sink) -> Result {
        if self.written.as_mut().is_some_and(|written| !written.insert(self.line.clone())) {
            self.line.clear();
            return Ok(());
        }
        self.emit(sink)
    }
}

/// The end of a statement that holds under one literal.
fn condition(lead: &str, literal: Literal, names: &AtomNames) -> String {
    if literal == Literal::TRUE { ".".into() } else { format!("{lead}{}.", names.literal(literal)) }
}

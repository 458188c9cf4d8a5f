//! Parses the numeric format of Lparse and Smodels, with clasp's extensions for steps and externals.
//!
//! A step has four sections: rules, the names of atoms, the atoms that must be true, and those that must be false.

use super::builder::Builder;
use super::codes::SMODELS_EXTERNALS;
use super::reader::Namer;
use super::scanner::{Result, Scanner};
use crate::{Atom, Body, External, HeadKind, Literal, Weighted};

/// Reads one step, and tells whether it declared the program incremental.
pub(super) fn step(scanner: &mut Scanner, builder: &mut Builder, name: Namer) -> Result<bool> {
    let mut parser = Parser { scanner, builder, head: vec![], literals: vec![], members: vec![], text: vec![] };
    let incremental = parser.rules()?;
    parser.names(name)?;
    parser.compute("B+", Atom::negative)?;
    parser.compute("B-", Atom::positive)?;
    parser.scanner.skip_empty_lines()?;
    if parser.scanner.accept(b'E')? {
        while let Some(number) = parser.listed_atom()? {
            parser.builder.external(number, External::False);
        }
    }
    // Like clasp, we leave the number of models to the command line.
    parser.scanner.start_statement("the number of models")?;
    parser.scanner.end_statement()?;
    Ok(incremental)
}

struct Parser<'a, 'input> {
    scanner: &'a mut Scanner<'input>,
    builder: &'a mut Builder,
    head: Vec<Atom>,
    literals: Vec<Literal>,
    members: Vec<Weighted>,
    text: Vec<u8>,
}

impl Parser<'_, '_> {
    fn rules(&mut self) -> Result<bool> {
        let (mut incremental, mut priority) = (false, 0);
        loop {
            match self.scanner.start_statement("a rule, or the `0` that ends the rules")? {
                0 => return self.scanner.end_statement().map(|()| incremental),
                kind @ (1 | 3 | 8) => self.plain_rule(kind)?,
                kind @ (2 | 5) => self.sum_rule(kind == 5)?,
                6 => {
                    self.minimize(priority)?;
                    priority += 1;
                }
                90 => incremental = self.scanner.within(0..=0, "the mark of a step")? == 0,
                91 => {
                    let number = self.scanner.atom()?;
                    let value = self.scanner.within(0..=2, "the value of an external")?;
                    self.builder.external(number, SMODELS_EXTERNALS[value as usize]);
                }
                92 => self.builder.external(self.scanner.atom()?, External::Released),
                kind => return Err(self.scanner.error(format!("there is no rule type {kind}"))),
            }
            self.scanner.end_statement()?;
        }
    }

    fn plain_rule(&mut self, kind: i64) -> Result<()> {
        let head_length = if kind == 1 { 1 } else { self.scanner.count()? };
        self.read_head(head_length)?;
        let lengths = self.lengths()?;
        self.read_literals(lengths)?;
        let kind = if kind == 3 { HeadKind::Choice } else { HeadKind::Disjunction };
        let added = self.builder.rule(kind, &self.head, Body::All(&self.literals));
        self.scanner.locate(added)
    }

    fn sum_rule(&mut self, weighted: bool) -> Result<()> {
        self.read_head(1)?;
        let (bound, lengths) = if weighted {
            (self.scanner.integer("a bound")?, self.lengths()?)
        } else {
            let lengths = self.lengths()?;
            (self.scanner.integer("a bound")?, lengths)
        };
        self.read_members(lengths, weighted)?;
        let body = self.builder.sum(bound, &mut self.members);
        let added = body.and_then(|body| self.builder.rule(HeadKind::Disjunction, &self.head, body));
        self.scanner.locate(added)
    }

    fn minimize(&mut self, priority: i64) -> Result<()> {
        self.scanner.within(0..=0, "the head of a minimize statement")?;
        let lengths = self.lengths()?;
        self.read_members(lengths, true)?;
        let added = self.builder.minimize(priority, &self.members);
        self.scanner.locate(added)
    }

    fn names(&mut self, name: Namer) -> Result<()> {
        while let Some(number) = self.listed_atom()? {
            self.scanner.rest_of_line(&mut self.text)?;
            if self.text.is_empty() {
                return Err(self.scanner.unexpected("the name of the atom"));
            }
            let literal = self.builder.atom(number).positive();
            self.builder.show(name(&String::from_utf8_lossy(&self.text)), literal);
        }
        Ok(())
    }

    fn compute(&mut self, title: &str, forbidden: fn(Atom) -> Literal) -> Result<()> {
        self.scanner.skip_empty_lines()?;
        for byte in title.bytes() {
            if !self.scanner.accept(byte)? {
                return Err(self.scanner.unexpected(&format!("`{title}`")));
            }
        }
        while let Some(number) = self.listed_atom()? {
            let literal = forbidden(self.builder.atom(number));
            self.builder.program.rules.constraint(&[literal]);
            self.builder.refuted.extend((!literal.is_negative()).then_some(literal.atom()));
        }
        Ok(())
    }

    /// The next atom of a section that a `0` ends.
    fn listed_atom(&mut self) -> Result<Option<u32>> {
        self.scanner.skip_empty_lines()?;
        let number = self.scanner.within(0..=Atom::MAX.into(), "an atom")?;
        Ok((number != 0).then_some(number as u32))
    }

    fn read_head(&mut self, length: usize) -> Result<()> {
        self.head.clear();
        for _ in 0..length {
            let number = self.scanner.atom()?;
            let atom = self.builder.atom(number);
            if !(self.builder.is_settled(atom) && self.builder.refuted.contains(&atom)) {
                let atom = self.builder.head_atom(number);
                self.head.push(self.scanner.locate(atom)?);
            }
        }
        Ok(())
    }

    /// How many literals a body has, and how many of them are negative.
    fn lengths(&mut self) -> Result<(usize, usize)> {
        let all = self.scanner.count()?;
        Ok((all, self.scanner.within(0..=all as i64, "a count of negative literals")? as usize))
    }

    fn read_literals(&mut self, (all, negative): (usize, usize)) -> Result<()> {
        self.literals.clear();
        for index in 0..all {
            let atom = self.builder.atom(self.scanner.atom()?);
            self.literals.push(if index < negative { atom.negative() } else { atom.positive() });
        }
        Ok(())
    }

    fn read_members(&mut self, lengths: (usize, usize), weighted: bool) -> Result<()> {
        self.read_literals(lengths)?;
        self.members.clear();
        for &literal in &self.literals {
            let weight = if weighted { self.scanner.integer("a weight")? } else { 1 };
            self.members.push(Weighted { literal, weight });
        }
        Ok(())
    }
}

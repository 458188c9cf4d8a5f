//! Parses aspif, the format in which gringo hands programs to clasp.

use super::builder::Builder;
use super::codes::{ASPIF_EXTERNALS, MODIFIERS};
use super::reader::Namer;
use super::scanner::{Result, Scanner};
use crate::{Atom, Body, HeadKind, Heuristic, Literal, Weighted};

/// Reads the first line, and tells whether the program is incremental.
pub(super) fn header(scanner: &mut Scanner) -> Result<bool> {
    for byte in *b"asp" {
        if !scanner.accept(byte)? {
            return Err(scanner.unexpected("a ground program in aspif or smodels format"));
        }
    }
    let [major, minor, revision] = [(); 3].map(|()| scanner.integer("a version number"));
    let (major, minor, _) = (major?, minor?, revision?);
    if (major, minor) != (1, 0) {
        return Err(scanner.error(format!("aspif version {major}.{minor} is not supported, only 1.0")));
    }
    let mut tags = Vec::new();
    scanner.rest_of_line(&mut tags)?;
    match &tags[..] {
        b"" => Ok(false),
        b"incremental" => Ok(true),
        _ => Err(scanner.error("the only tag that may follow the version is `incremental`")),
    }
}

/// Reads statements up to the `0` that ends the step.
pub(super) fn step(scanner: &mut Scanner, builder: &mut Builder, name: Namer) -> Result<()> {
    let mut parser = Parser { scanner, builder, atoms: vec![], literals: vec![], members: vec![], text: vec![] };
    loop {
        let kind = parser.scanner.start_statement("a statement, or the `0` that ends the program")?;
        match kind {
            0 => return parser.scanner.end_statement(),
            1 => parser.rule()?,
            2 => parser.minimize()?,
            3 => parser.projection()?,
            4 => parser.output(name)?,
            5 => parser.external()?,
            6 => parser.assumptions()?,
            7 => parser.heuristic()?,
            8 => parser.edge()?,
            9 => return Err(parser.scanner.error("theory atoms are not supported")),
            10 => parser.scanner.rest_of_line(&mut parser.text)?,
            _ => return Err(parser.scanner.out_of_range(kind, 0..=10, "a statement type")),
        }
        parser.scanner.end_statement()?;
    }
}

struct Parser<'a, 'input> {
    scanner: &'a mut Scanner<'input>,
    builder: &'a mut Builder,
    atoms: Vec<Atom>,
    literals: Vec<Literal>,
    members: Vec<Weighted>,
    text: Vec<u8>,
}

impl Parser<'_, '_> {
    #[inline]
    fn rule(&mut self) -> Result<()> {
        let kind = [HeadKind::Disjunction, HeadKind::Choice][self.scanner.within(0..=1, "a head type")? as usize];
        self.atoms.clear();
        for _ in 0..self.scanner.count()? {
            let atom = self.builder.head_atom(self.scanner.atom()?);
            self.atoms.push(self.scanner.locate(atom)?);
        }
        let body = if self.scanner.within(0..=1, "a body type")? == 0 {
            self.read_literals()?;
            Body::All(&self.literals)
        } else {
            let bound = self.scanner.integer("a bound")?;
            self.read_members()?;
            let sum = self.builder.sum(bound, &mut self.members);
            self.scanner.locate(sum)?
        };
        let added = self.builder.rule(kind, &self.atoms, body);
        self.scanner.locate(added)
    }

    fn minimize(&mut self) -> Result<()> {
        let priority = self.scanner.integer("a priority")?;
        self.read_members()?;
        let added = self.builder.minimize(priority, &self.members);
        self.scanner.locate(added)
    }

    fn projection(&mut self) -> Result<()> {
        self.builder.program.projection.get_or_insert_default();
        for _ in 0..self.scanner.count()? {
            let atom = self.builder.atom(self.scanner.atom()?);
            self.builder.program.projection.get_or_insert_default().push(atom);
        }
        Ok(())
    }

    fn output(&mut self, name: Namer) -> Result<()> {
        let length = self.scanner.count()?;
        self.scanner.counted_text(length, &mut self.text)?;
        let condition = self.condition()?;
        self.builder.show(name(&String::from_utf8_lossy(&self.text)), condition);
        Ok(())
    }

    fn external(&mut self) -> Result<()> {
        let number = self.scanner.atom()?;
        self.builder
            .external(number, ASPIF_EXTERNALS[self.scanner.within(0..=3, "the value of an external")? as usize]);
        Ok(())
    }

    fn assumptions(&mut self) -> Result<()> {
        self.read_literals()?;
        self.builder.program.assumptions.extend(&self.literals);
        Ok(())
    }

    fn heuristic(&mut self) -> Result<()> {
        let modifier = MODIFIERS[self.scanner.within(0..=5, "a heuristic modifier")? as usize];
        let atom = self.builder.atom(self.scanner.atom()?);
        let bias = self.scanner.within(i32::MIN.into()..=i32::MAX.into(), "a bias")? as i32;
        let priority = self.scanner.within(0..=u32::MAX.into(), "a priority")? as u32;
        let condition = self.condition()?;
        self.builder.program.heuristics.push(Heuristic { atom, modifier, bias, priority, condition });
        Ok(())
    }

    fn edge(&mut self) -> Result<()> {
        let from = self.scanner.within(0..=u32::MAX.into(), "a node")?;
        let to = self.scanner.within(0..=u32::MAX.into(), "a node")?;
        let condition = self.condition()?;
        self.builder.edge(from, to, condition);
        Ok(())
    }

    fn condition(&mut self) -> Result<Literal> {
        self.read_literals()?;
        Ok(self.builder.condition(&self.literals))
    }

    #[inline]
    fn literal(&mut self) -> Result<Literal> {
        let value = self.scanner.within(-i64::from(Atom::MAX)..=Atom::MAX.into(), "a literal")?;
        if value == 0 {
            return Err(self.scanner.error("expected a literal, found 0"));
        }
        let atom = self.builder.atom(value.unsigned_abs() as u32);
        Ok(if value < 0 { atom.negative() } else { atom.positive() })
    }

    #[inline]
    fn read_literals(&mut self) -> Result<()> {
        self.literals.clear();
        for _ in 0..self.scanner.count()? {
            let literal = self.literal()?;
            self.literals.push(literal);
        }
        Ok(())
    }

    fn read_members(&mut self) -> Result<()> {
        self.members.clear();
        for _ in 0..self.scanner.count()? {
            let member = Weighted { literal: self.literal()?, weight: self.scanner.integer("a weight")? };
            self.members.push(member);
        }
        Ok(())
    }
}

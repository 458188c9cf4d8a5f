//! The completion, written for people.

use std::io::Write;
use std::sync::atomic::{AtomicBool, Ordering};

use anset_ir::formats::AtomNames;
use anset_ir::{Atom, Body, HeadKind, Literal, Program, Rule};
use anset_terms::Symbols;

use crate::theory::{Theory, rivals};
use crate::{Error, Loops};

/// How many atoms of a loop the heading names.
const NAMED_ATOMS: usize = 5;

/// Writes whether the program is tight, and then a formula for each fact, each other atom and each constraint.
///
/// The program should be ground with its loops kept. Sums apart, the syntax is that of the dialect `formulas`.
pub fn write_completion(program: &Program, symbols: &Symbols, out: impl Write, stop: &AtomicBool) -> Result<(), Error> {
    let listing = Listing { theory: Theory::new(program), names: AtomNames::new(&program.output, symbols) };
    let Listing { theory, names } = &listing;
    let mut out = std::io::BufWriter::new(out);
    let mut line = |text: String| -> Result<(), Error> {
        if stop.load(Ordering::Relaxed) { Err(Error::Stopped) } else { Ok(writeln!(out, "{text}")?) }
    };
    line(listing.heading())?;
    if !program.costs.is_empty() || !program.edges.is_empty() {
        line("% Its optimisation and #edge statements are no part of the completion.".into())?;
    }
    for (atom, literal) in names.named() {
        let mut name = String::new();
        names.write_name(atom, &mut name);
        match literal {
            Literal::TRUE => line(format!("{name}."))?,
            Literal::FALSE => line(format!("not {name}."))?,
            _ if !literal.is_negative() && names.get(literal.atom()) == Some(atom) => {}
            _ => line(format!("{name} <-> {}.", names.literal(literal)))?,
        }
    }
    theory.atoms().map(|atom| listing.definition(atom)).try_for_each(&mut line)?;
    for (_, rule) in theory.constraints() {
        line(format!("not ({}).", listing.conjunction(rule.body, &[])))?;
    }
    Ok(out.flush()?)
}

struct Listing<'a> {
    theory: Theory,
    names: AtomNames<'a>,
}

impl Listing<'_> {
    fn heading(&self) -> String {
        let loops = Loops::of(&self.theory);
        let Some(atoms) = loops.all().first() else {
            return "% The program is tight: the models of its completion are its answer sets.".into();
        };
        let named: Vec<_> = atoms.iter().take(NAMED_ATOMS).map(|atom| self.names.literal(atom.positive())).collect();
        format!(
            "% The program is not tight: there is a positive loop through {}{}.\n\
             % The models of its completion are its supported models, which need not be answer sets.",
            named.join(", "),
            if atoms.len() > NAMED_ATOMS { ", ..." } else { "" }
        )
    }

    /// The bodies that force an atom imply it, and it implies one of the bodies that permit it.
    fn definition(&self, atom: Atom) -> String {
        let name = self.names.literal(atom.positive());
        let rules = self.theory.definitions(atom).iter().map(|threshold| self.theory.rules.get(threshold.rule));
        let (forcing, choices): (Vec<Rule>, Vec<Rule>) = rules.partition(|rule| rule.kind == HeadKind::Disjunction);
        let is_free = choices.iter().any(|rule| rule.body == Body::All(&[]));
        let permitted = || self.supports(atom, forcing.iter().chain(&choices));
        let forced = || self.supports(atom, forcing.iter());
        match (forcing.is_empty(), choices.is_empty()) {
            (true, true) => format!("not {name}."),
            (false, true) => format!("{name} <-> {}.", forced()),
            (true, false) if is_free => format!("{name} | not {name}."),
            (true, false) => format!("{name} -> {}.", permitted()),
            (false, false) if is_free => format!("{name} <- {}.", forced()),
            (false, false) => format!("{name} <- {}.\n{name} -> {}.", forced(), permitted()),
        }
    }

    fn supports<'r>(&self, atom: Atom, rules: impl Iterator<Item = &'r Rule<'r>>) -> String {
        let support = |rule: &Rule| {
            let absent: Vec<_> =
                rivals(*rule).iter().filter(|&&rival| rival != atom).map(|rival| rival.negative()).collect();
            self.conjunction(rule.body, &absent)
        };
        rules.map(support).collect::<Vec<_>>().join(" | ")
    }

    fn conjunction(&self, body: Body, further: &[Literal]) -> String {
        let mut text = String::new();
        self.names.write_body(body, &self.theory.rules, " & ", &mut text);
        for &literal in further {
            text.push_str(if text.is_empty() { "" } else { " & " });
            self.names.write_literal(literal, &mut text);
        }
        if text.is_empty() { "#true".into() } else { text }
    }
}

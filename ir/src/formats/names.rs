//! Ground atoms and rules in the syntax of the input language.

use std::fmt::Write;

use anset_terms::{Function, Name, Symbols, View};

use crate::{Atom, Body, HeadKind, Literal, Output, Rule, Rules};

/// The name of every atom. One that has none in the program is called `__aux(N)`.
pub struct AtomNames<'a> {
    symbols: &'a Symbols,
    output: &'a Output,
    /// For each atom: a table and a row in it. One past the last table stands for the shown terms.
    places: Vec<Option<(u32, u32)>>,
    auxiliary: String,
}

impl<'a> AtomNames<'a> {
    pub fn new(output: &'a Output, symbols: &'a Symbols) -> Self {
        let mut auxiliary = "__aux".to_owned();
        while symbols.find_name(&auxiliary).is_some() {
            auxiliary.insert(0, '_');
        }
        let mut names = Self { symbols, output, places: Vec::new(), auxiliary };
        for (place, _, literal) in names.candidates() {
            if literal != Literal::TRUE && !literal.is_negative() {
                let index = literal.atom().index();
                names.places.resize(names.places.len().max(index + 1), None);
                names.places[index].get_or_insert(place);
            }
        }
        names
    }

    /// Everything that can be written as an atom, with its place and its literal.
    fn candidates(&self) -> impl Iterator<Item = ((u32, u32), Function<'a>, Literal)> + use<'a> {
        let (output, symbols) = (self.output, self.symbols);
        let tables =
            (0..).zip(&output.tables).filter(|(_, table)| !symbols.text(table.signature.name).starts_with('#'));
        let rows = tables.flat_map(|(table, rows)| {
            (0..).zip(rows.rows()).map(move |(row, (atom, literal))| ((table, row), atom, literal))
        });
        let terms = (0..).zip(&output.terms).filter_map(move |(index, &(term, literal))| {
            Some(((output.tables.len() as u32, index), term_as_atom(output, symbols.view(term))?, literal))
        });
        rows.chain(terms)
    }

    /// Every atom that the program names, with the literal that decides it: `Literal::TRUE` for a fact.
    pub fn named(&self) -> impl Iterator<Item = (Function<'a>, Literal)> + use<'a> {
        self.candidates().map(|(_, atom, literal)| (atom, literal))
    }

    /// What the program calls this atom.
    pub fn get(&self, atom: Atom) -> Option<Function<'a>> {
        let (table, row) = (*self.places.get(atom.index())?)?;
        match self.output.tables.get(table as usize) {
            Some(table) => Some(table.row(row as usize)),
            None => self.symbols.as_function(self.output.terms[row as usize].0),
        }
    }

    /// The predicate of the unnamed atoms, which is none of the program's.
    pub fn auxiliary(&self) -> &str {
        &self.auxiliary
    }

    pub fn write_name(&self, name: Function, out: &mut String) {
        self.symbols.write(View::Function(name), out);
    }

    pub fn write_atom(&self, atom: Atom, out: &mut String) {
        match self.get(atom) {
            Some(name) => self.write_name(name, out),
            None => _ = write!(out, "{}({})", self.auxiliary, atom.number()),
        }
    }

    pub fn write_literal(&self, literal: Literal, out: &mut String) {
        match literal {
            Literal::TRUE => out.push_str("#true"),
            Literal::FALSE => out.push_str("#false"),
            _ => {
                out.push_str(if literal.is_negative() { "not " } else { "" });
                self.write_atom(literal.atom(), out);
            }
        }
    }

    pub fn literal(&self, literal: Literal) -> String {
        let mut text = String::new();
        self.write_literal(literal, &mut text);
        text
    }

    /// `conjunction` stands between the literals of a body that is no sum.
    pub fn write_body(&self, body: Body, rules: &Rules, conjunction: &str, out: &mut String) {
        match body {
            Body::All(literals) => {
                for (index, &literal) in literals.iter().enumerate() {
                    out.push_str(if index > 0 { conjunction } else { "" });
                    self.write_literal(literal, out);
                }
            }
            Body::AtLeast { bound, set } => {
                let members = rules.set(set);
                let total: i64 = members.iter().map(|member| member.weight).sum();
                _ = write!(out, "{} <= #sum {{", bound.clamp(0, total.saturating_add(1)));
                for (index, member) in members.iter().enumerate() {
                    _ = write!(out, "{} {},{index} : ", if index > 0 { ";" } else { "" }, member.weight);
                    self.write_literal(member.literal, out);
                }
                out.push_str(" }");
            }
        }
    }

    pub fn write_rule(&self, rule: Rule, rules: &Rules, out: &mut String) {
        let is_choice = rule.kind == HeadKind::Choice;
        out.push_str(if is_choice { "{" } else { "" });
        for (index, &atom) in rule.head.iter().enumerate() {
            out.push_str(if index > 0 { "; " } else { "" });
            self.write_atom(atom, out);
        }
        out.push_str(if is_choice { "}" } else { "" });
        match (rule.head.is_empty() && !is_choice, rule.body == Body::All(&[])) {
            (true, true) => out.push_str("#false"),
            (true, false) => out.push_str(":- "),
            (false, true) => {}
            (false, false) => out.push_str(" :- "),
        }
        self.write_body(rule.body, rules, ", ", out);
        out.push('.');
    }
}

/// A program that was read ground has no tables, and then its shown terms are the best names there are. A classically
/// negated one cannot serve, because as an atom it would exclude its opposite.
pub(super) fn term_as_atom<'a>(output: &Output, term: View<'a>) -> Option<Function<'a>> {
    match term {
        View::Function(atom) if output.tables.is_empty() && atom.name != Name::TUPLE && !atom.negated => Some(atom),
        _ => None,
    }
}

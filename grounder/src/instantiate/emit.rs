//! What a match does: it adds atoms to the database and rules to the ground program.

use anset_ir::{Atom, Body, HeadKind, Literal};
use anset_syntax::Diagnostic;
use anset_terms::Symbol;

use super::body::add_constraints;
use super::join::Matches;
use crate::Failure;
use crate::builder::Negation;
use crate::context::Context;
use crate::database::{PredicateId, RowId, Rows};
use crate::plan::{Layout, Product};
use crate::rule::{Effect, Rule};

/// The row of a head atom. If it is new, it has no literal yet.
#[derive(Clone, Copy)]
struct Entry {
    predicate: PredicateId,
    row: RowId,
    is_new: bool,
}

/// Makes a fact of each match, in a relation that takes plain facts.
pub fn add_facts(layout: &Layout, matches: &Matches, rows: &mut Rows) {
    if layout.has_new_heads {
        rows.append(&matches.values, matches.count);
    } else {
        rows.insert_all(&matches.values, |_| {});
    }
}

impl Context<'_> {
    pub(super) fn emit(&mut self, rule: &Rule, layout: &Layout, matches: &Matches) -> Result<(), Failure> {
        match layout.product {
            Product::Constraints => add_constraints(layout, matches, self.database, &mut self.builder.program.rules),
            Product::Facts if self.database[rule.head[0].predicate].takes_plain_facts() => {
                add_facts(layout, matches, &mut self.database[rule.head[0].predicate].rows);
            }
            Product::Facts | Product::Anything => self.emit_each(rule, layout, matches)?,
        }
        Ok(())
    }

    fn emit_each(&mut self, rule: &Rule, layout: &Layout, matches: &Matches) -> Result<(), Failure> {
        let negation = if rule.head.is_empty() { Negation::Classical } else { Negation::Default };
        let mut body = std::mem::take(&mut self.builder.body);
        for record in matches.records(layout.width) {
            let first = self.builder.program.rules.next_id();
            if self.ground_body(&layout.parts, record, negation, &mut body) {
                self.fire(rule, layout, record, &body)?;
                if self.trace.is_some() {
                    self.record_instance(rule, &layout.parts, record, first);
                }
            }
        }
        self.builder.body = body;
        Ok(())
    }

    #[inline]
    fn fire(&mut self, rule: &Rule, layout: &Layout, record: &[Symbol], body: &[Literal]) -> Result<(), Failure> {
        match (rule.effect, &rule.head[..]) {
            (Effect::Derive, []) => self.builder.program.rules.constraint(body),
            (effect, [head]) => {
                let entry = self.enter(head.predicate, &record[..head.arguments.len()], layout.has_new_heads);
                if effect == Effect::Collect {
                    self.collect(entry, body);
                } else if body.is_empty() && effect != Effect::Choose {
                    self.make_certain(entry)?;
                } else if let Some(atom) = self.define(entry)? {
                    self.builder.program.rules.push(head_kind(rule), &[atom], Body::All(body));
                }
            }
            (Effect::Offer | Effect::External, [head, mark]) => {
                let (arguments, rest) = record.split_at(head.arguments.len());
                let entry = self.enter(head.predicate, arguments, false);
                if rule.effect == Effect::Offer {
                    self.define(entry)?;
                } else {
                    self.make_possible(entry);
                }
                self.add_fact(mark.predicate, &rest[..mark.arguments.len()])?;
            }
            _ => self.choose_among(rule, record, body)?,
        }
        Ok(())
    }

    /// A choice or a disjunction of several atoms.
    fn choose_among(&mut self, rule: &Rule, record: &[Symbol], body: &[Literal]) -> Result<(), Failure> {
        let kind = head_kind(rule);
        let is_fact =
            |(predicate, arguments): (PredicateId, _)| self.database[predicate].literal_of(arguments) == Literal::TRUE;
        if kind == HeadKind::Disjunction && heads(rule, record).any(is_fact) {
            return Ok(());
        }
        let mut atoms = smallvec::SmallVec::<[Atom; 8]>::new();
        for (predicate, arguments) in heads(rule, record) {
            let entry = self.enter(predicate, arguments, false);
            atoms.extend(self.define(entry)?);
        }
        if !atoms.is_empty() {
            self.builder.program.rules.push(kind, &atoms, Body::All(body));
        }
        Ok(())
    }

    pub fn add_fact(&mut self, predicate: PredicateId, arguments: &[Symbol]) -> Result<(), Failure> {
        let entry = self.enter(predicate, arguments, false);
        self.make_certain(entry)
    }

    #[inline]
    fn enter(&mut self, predicate: PredicateId, arguments: &[Symbol], is_known_new: bool) -> Entry {
        let rows = &mut self.database[predicate].rows;
        let (row, is_new) = if is_known_new {
            rows.append(arguments, 1);
            (rows.len() as RowId - 1, true)
        } else {
            rows.insert(arguments)
        };
        Entry { predicate, row, is_new }
    }

    /// Earlier rules may mention the atom by a number, which then needs a rule too.
    #[inline]
    fn make_certain(&mut self, Entry { predicate, row, is_new }: Entry) -> Result<(), Failure> {
        let relation = &self.database[predicate];
        let numbered = if is_new { relation.awaited(row) } else { Some(relation.literal(row).atom()) };
        if let Some(atom) = numbered.filter(|&atom| atom != Atom::TRUE) {
            self.check_definable(predicate, row, atom)?;
            self.database[predicate].set_literal(row, Literal::TRUE);
            self.builder.program.rules.normal(atom, &[]);
        }
        Ok(())
    }

    /// The atom that a rule is about to have in its head, unless it is a fact.
    #[inline]
    fn define(&mut self, entry: Entry) -> Result<Option<Atom>, Failure> {
        match self.make_possible(entry) {
            Atom::TRUE => Ok(None),
            atom => self.check_definable(entry.predicate, entry.row, atom).map(|()| Some(atom)),
        }
    }

    #[inline]
    fn make_possible(&mut self, Entry { predicate, row, is_new }: Entry) -> Atom {
        let relation = &mut self.database[predicate];
        if is_new {
            let atom = relation.awaited(row).unwrap_or_else(|| self.builder.program.new_atom());
            relation.set_literal(row, atom.positive());
        }
        relation.literal(row).atom()
    }

    #[inline]
    fn check_definable(&mut self, predicate: PredicateId, row: RowId, atom: Atom) -> Result<(), Failure> {
        if self.builder.is_definable(atom) { Ok(()) } else { Err(self.redefinition(predicate, row)) }
    }

    #[cold]
    fn redefinition(&mut self, predicate: PredicateId, row: RowId) -> Failure {
        let atom = self.database.symbol(predicate, self.database[predicate].rows.get(row), self.symbols);
        let message =
            format!("redefinition of atom `{}`, which an earlier step has defined", self.symbols.display(atom));
        let error = Diagnostic::error(self.options.monitor.statement(), message);
        self.reporter
            .fail(error.help("give the predicate the step as an argument, or declare the atom `#external` first"))
    }

    fn collect(&mut self, Entry { predicate, row, is_new }: Entry, body: &[Literal]) {
        let (relation, program) = (&mut self.database[predicate], &mut self.builder.program);
        let old = if is_new { Literal::FALSE } else { relation.literal(row) };
        match body {
            _ if old == Literal::TRUE => {}
            [] => relation.set_literal(row, Literal::TRUE),
            &[only] if is_new || only == old => {
                relation.set_literal(row, only);
                relation.set_alias(row, true);
            }
            _ if is_new || relation.is_alias(row) => {
                let atom = program.new_atom();
                if !is_new {
                    program.rules.normal(atom, &[old]);
                    relation.set_alias(row, false);
                }
                program.rules.normal(atom, body);
                relation.set_literal(row, atom.positive());
            }
            _ => program.rules.normal(old.atom(), body),
        }
    }
}

fn head_kind(rule: &Rule) -> HeadKind {
    if rule.effect == Effect::Choose { HeadKind::Choice } else { HeadKind::Disjunction }
}

/// The head atoms of a match.
pub fn heads<'r>(rule: &'r Rule, mut record: &'r [Symbol]) -> impl Iterator<Item = (PredicateId, &'r [Symbol])> {
    rule.head.iter().map(move |atom| {
        let arguments;
        (arguments, record) = record.split_at(atom.arguments.len());
        (atom.predicate, arguments)
    })
}

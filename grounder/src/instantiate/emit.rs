//! What a match does: it adds atoms to the database and rules to the ground program.

use anset_ir::{Atom, Body, HeadKind, Literal};
use anset_syntax::Diagnostic;
use anset_terms::Symbol;

use super::join::Matches;
use crate::Failure;
use crate::builder::Negation;
use crate::context::Context;
use crate::database::{PredicateId, RowId};
use crate::plan::{ABSENT, Part, PartForm};
use crate::rule::{Effect, Providers, Rule, Test};

impl Context<'_> {
    pub(super) fn emit(&mut self, rule: &Rule, parts: &[Part], width: usize, matches: &Matches) -> Result<(), Failure> {
        let mut records = matches.records(width);
        let is_plain = self.trace.is_none() && matches!(rule.effect, Effect::Derive | Effect::Mark);
        if let ([head], [], true) = (&rule.head[..], parts, is_plain) {
            return records.try_for_each(|record| self.add_fact(head.predicate, record));
        }
        let negation = if rule.head.is_empty() { Negation::Classical } else { Negation::Default };
        let mut body = std::mem::take(&mut self.builder.body);
        for record in records {
            let first = self.builder.program.rules.next_id();
            if self.ground_body(parts, record, negation, &mut body) {
                self.fire(rule, record, &body)?;
                if self.trace.is_some() {
                    self.record_instance(rule, parts, record, first);
                }
            }
        }
        self.builder.body = body;
        Ok(())
    }

    /// Leaves the literals that are not known to hold in `body`, and says whether all of them can.
    #[inline]
    fn ground_body(&mut self, parts: &[Part], record: &[Symbol], negation: Negation, body: &mut Vec<Literal>) -> bool {
        body.clear();
        for part in parts {
            let relation = &mut self.database[part.predicate];
            let atom = match part.form {
                PartForm::Row if record[part.column] == ABSENT => Literal::FALSE,
                PartForm::Row => relation.literal(record[part.column].bits()),
                PartForm::Arguments(providers) => {
                    let arguments = &record[part.column..][..relation.rows.width()];
                    match (relation.rows.find(arguments), providers) {
                        (Some(row), _) => relation.literal(row),
                        (None, Providers::Done) => Literal::FALSE,
                        (None, Providers::Open) => {
                            relation.await_atom(arguments, || self.builder.program.new_atom()).positive()
                        }
                    }
                }
            };
            match match part.test {
                Test::Not => !atom,
                Test::NotNot => self.builder.not(!atom, negation),
                Test::Positive | Test::Silent | Test::Assumed => atom,
            } {
                Literal::TRUE => {}
                Literal::FALSE => return false,
                literal => body.push(literal),
            }
        }
        true
    }

    #[inline]
    fn fire(&mut self, rule: &Rule, record: &[Symbol], body: &[Literal]) -> Result<(), Failure> {
        match (rule.effect, &rule.head[..]) {
            (Effect::Derive, []) => self.builder.program.rules.constraint(body),
            (Effect::Derive | Effect::Mark, [head]) => {
                let arguments = &record[..head.arguments.len()];
                if body.is_empty() {
                    self.add_fact(head.predicate, arguments)?;
                } else if let Some(atom) = self.define(head.predicate, arguments)? {
                    self.builder.program.rules.normal(atom, body);
                }
            }
            (Effect::Collect, [head]) => self.collect(head.predicate, &record[..head.arguments.len()], body),
            (Effect::Offer | Effect::External, [head, mark]) => {
                let (arguments, rest) = record.split_at(head.arguments.len());
                if rule.effect == Effect::Offer {
                    self.define(head.predicate, arguments)?;
                } else {
                    self.make_possible(head.predicate, arguments);
                }
                self.add_fact(mark.predicate, &rest[..mark.arguments.len()])?;
            }
            _ => self.choose_among(rule, record, body)?,
        }
        Ok(())
    }

    /// A choice or a disjunction.
    fn choose_among(&mut self, rule: &Rule, record: &[Symbol], body: &[Literal]) -> Result<(), Failure> {
        let kind = if rule.effect == Effect::Choose { HeadKind::Choice } else { HeadKind::Disjunction };
        let is_fact =
            |(predicate, arguments): (PredicateId, _)| self.database[predicate].literal_of(arguments) == Literal::TRUE;
        if kind == HeadKind::Disjunction && heads(rule, record).any(is_fact) {
            return Ok(());
        }
        let mut atoms = smallvec::SmallVec::<[Atom; 8]>::new();
        for (predicate, arguments) in heads(rule, record) {
            atoms.extend(self.define(predicate, arguments)?);
        }
        if !atoms.is_empty() {
            self.builder.program.rules.push(kind, &atoms, Body::All(body));
        }
        Ok(())
    }

    #[inline]
    pub fn add_fact(&mut self, predicate: PredicateId, arguments: &[Symbol]) -> Result<(), Failure> {
        let relation = &mut self.database[predicate];
        let (row, is_new) = relation.rows.insert(arguments);
        let numbered = if is_new { relation.awaited(arguments) } else { Some(relation.literal(row).atom()) };
        match numbered {
            None | Some(Atom::TRUE) => Ok(()),
            Some(atom) => self.make_certain(predicate, row, atom),
        }
    }

    /// Earlier rules may mention the atom by its number, so that needs a rule too.
    fn make_certain(&mut self, predicate: PredicateId, row: RowId, atom: Atom) -> Result<(), Failure> {
        self.check_definable(predicate, row, atom)?;
        self.database[predicate].set_literal(row, Literal::TRUE);
        self.builder.program.rules.normal(atom, &[]);
        Ok(())
    }

    /// The atom that a rule is about to have in its head, unless it is a fact.
    #[inline]
    fn define(&mut self, predicate: PredicateId, arguments: &[Symbol]) -> Result<Option<Atom>, Failure> {
        match self.make_possible(predicate, arguments) {
            (_, Atom::TRUE) => Ok(None),
            (row, atom) => self.check_definable(predicate, row, atom).map(|()| Some(atom)),
        }
    }

    #[inline]
    fn make_possible(&mut self, predicate: PredicateId, arguments: &[Symbol]) -> (RowId, Atom) {
        let relation = &mut self.database[predicate];
        let (row, is_new) = relation.rows.insert(arguments);
        if is_new {
            let atom = relation.awaited(arguments).unwrap_or_else(|| self.builder.program.new_atom());
            relation.set_literal(row, atom.positive());
        }
        (row, relation.literal(row).atom())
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

    fn collect(&mut self, predicate: PredicateId, arguments: &[Symbol], body: &[Literal]) {
        let (relation, program) = (&mut self.database[predicate], &mut self.builder.program);
        let (row, is_new) = relation.rows.insert(arguments);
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

/// The head atoms of a match.
pub fn heads<'r>(rule: &'r Rule, mut record: &'r [Symbol]) -> impl Iterator<Item = (PredicateId, &'r [Symbol])> {
    rule.head.iter().map(move |atom| {
        let arguments;
        (arguments, record) = record.split_at(atom.arguments.len());
        (atom.predicate, arguments)
    })
}

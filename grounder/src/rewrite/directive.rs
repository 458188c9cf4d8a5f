//! Directives, as rules that fill the relations of [`Directives`](crate::directives::Directives).

use anset_syntax::ast::{self, BodyLiteral, StatementKind};

use super::Rewriter;
use crate::Role;
use crate::directives::{AtomDirective, Shared};
use crate::rule::{Atom, Effect, Goal, Term, Test};

impl Rewriter<'_> {
    pub(super) fn statement(&mut self, statement: &StatementKind) {
        match statement {
            StatementKind::Rule { head, body } => self.source_rule(head, body),
            StatementKind::Minimize { weight, priority, tuple, body } => {
                self.body(body.iter(), false);
                let terms: Vec<_> = [weight, priority].into_iter().chain(tuple).map(|term| self.term(term)).collect();
                let numbers = terms.iter().zip([weight.span, priority.span]);
                self.draft.goals.extend(numbers.map(|(term, span)| Goal::Weight(term.clone(), span)));
                self.gather(Shared::Cost { terms: tuple.len() }, terms);
            }
            StatementKind::ShowTerm { term, body } => {
                self.body(body.iter(), false);
                let terms = vec![self.term(term)];
                self.gather(Shared::Show, terms);
            }
            StatementKind::Edge { from, to, body } => {
                self.body(body.iter(), false);
                let terms = vec![self.term(from), self.term(to)];
                self.gather(Shared::Edge, terms);
            }
            StatementKind::External { atom, body, value } => {
                self.body(body.iter(), false);
                let atom = self.atom(atom);
                let value = match value {
                    Some(value) => self.term(value),
                    None => Term::Symbol(self.symbols.constant("false")),
                };
                let (mark, directive) = self.about(&atom, "external", [value]);
                self.lowered.directives.externals.push(directive);
                self.finish(Effect::External, Role::External, vec![atom, mark]);
            }
            StatementKind::ProjectSignature(signature) => {
                self.lowered.directives.projected_predicates.push(self.database.predicate(*signature));
            }
            StatementKind::ProjectAtom { atom, body } => {
                let atom = self.subject(atom, body);
                let (mark, directive) = self.about(&atom, "project", []);
                self.lowered.directives.projected_atoms.push(directive);
                self.finish(Effect::Mark, Role::Auxiliary, vec![mark]);
            }
            StatementKind::Heuristic { atom, body, bias, priority, modifier } => {
                let atom = self.subject(atom, body);
                let terms = [bias, priority, modifier].map(|term| self.term(term));
                let (mark, directive) = self.about(&atom, "heuristic", terms);
                self.lowered.directives.heuristics.push(directive);
                self.finish(Effect::Collect, Role::Auxiliary, vec![mark]);
            }
            StatementKind::ShowNothing
            | StatementKind::ShowSignature(_)
            | StatementKind::HideSignature(_)
            | StatementKind::Constant { .. }
            | StatementKind::Defined(_) => {}
        }
    }

    /// Ends the draft with a head in a relation that all such statements share, so that equal tuples merge.
    fn gather(&mut self, kind: Shared, terms: Vec<Term>) {
        let new = || (self.database.auxiliary("directive", terms.len(), self.symbols), self.draft.statement);
        let &mut (predicate, _) = self.lowered.directives.shared.entry(kind).or_insert_with(new);
        self.finish(Effect::Collect, Role::Auxiliary, vec![Atom { predicate, arguments: terms.into() }]);
    }

    /// The atom that a directive is about. It binds variables, but need not be true.
    fn subject(&mut self, atom: &ast::Atom, body: &[BodyLiteral]) -> Atom {
        let atom = self.used_atom(atom);
        self.draft.goals.push(Goal::atom(Test::Silent, atom.clone()));
        self.body(body.iter(), false);
        atom
    }

    fn about(&mut self, atom: &Atom, purpose: &str, terms: impl IntoIterator<Item = Term>) -> (Atom, AtomDirective) {
        let mark = self.auxiliary_atom(purpose, atom.arguments.iter().cloned().chain(terms).collect());
        let directive = AtomDirective { subject: atom.predicate, entries: mark.predicate, span: self.draft.statement };
        (mark, directive)
    }
}

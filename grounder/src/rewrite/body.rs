//! Bodies and their literals.

use anset_syntax::Span;
use anset_syntax::ast::{self, AggregateFunction, BodyLiteral, LiteralKind, Relation, Sign};
use anset_terms::{Name, Signature};

use super::Rewriter;
use super::term::ANONYMOUS;
use crate::Role;
use crate::rule::{Atom, Declaration, Effect, Goal, Rule, Term, Test, Variable, variables_of};
use crate::trace::{GAP, PROJECTION};

impl Rewriter<'_> {
    /// Adds the goals of a body to the draft. In a body that `derives` nothing, negation is classical.
    pub(super) fn body<'b>(&mut self, literals: impl Iterator<Item = &'b BodyLiteral> + Clone, derives: bool) {
        // All global variables must be declared before any element can tell them from its own.
        let mut guards = Vec::new();
        for literal in literals.clone() {
            match literal {
                BodyLiteral::Literal(literal) => self.literal(literal),
                BodyLiteral::Conditional(_) => {}
                BodyLiteral::Cardinality(_, aggregate) => guards.push(self.guards(&aggregate.guards)),
                BodyLiteral::Aggregate(_, _, aggregate) => guards.push(self.guards(&aggregate.guards)),
            }
        }
        let mut guards = guards.into_iter();
        let mut drafts = Vec::new();
        for literal in literals {
            let (sign, function, elements, span) = match literal {
                BodyLiteral::Literal(_) => continue,
                BodyLiteral::Conditional(conditional) => {
                    self.conditional(conditional, &mut drafts);
                    continue;
                }
                BodyLiteral::Cardinality(sign, aggregate) => {
                    (*sign, AggregateFunction::Count, self.counted_literals(&aggregate.elements), aggregate.span)
                }
                BodyLiteral::Aggregate(sign, function, aggregate) => {
                    let elements = aggregate.elements.iter().map(|element| (&element.tuple, None, &element.condition));
                    (*sign, *function, self.tuples(*function, elements), aggregate.span)
                }
            };
            drafts.push(self.draft_aggregate(sign, function, guards.next().unwrap_or_default(), elements, span));
        }
        self.place_aggregates(drafts, derives);
    }

    pub(super) fn guards(&mut self, guards: &[ast::Guard]) -> Vec<(Relation, Term)> {
        guards.iter().map(|guard| (guard.relation, self.term(&guard.term))).collect()
    }

    pub(super) fn literals(&mut self, literals: &[ast::Literal]) {
        literals.iter().for_each(|literal| self.literal(literal));
    }

    /// The goal of an atom comes last among those that this adds.
    pub(super) fn literal(&mut self, literal: &ast::Literal) {
        match &literal.kind {
            LiteralKind::Boolean(value) if *value != (literal.sign == Sign::Not) => {}
            LiteralKind::Boolean(_) => self.draft.goals.push(Goal::never()),
            LiteralKind::Atom(source) => {
                let atom = self.used_atom(source);
                let goal = match literal.sign {
                    Sign::Positive => Goal::atom(Test::Positive, atom),
                    Sign::Not => Goal::atom(Test::Not, self.project_anonymous(atom)),
                    Sign::NotNot => Goal::atom(Test::NotNot, self.project_anonymous(atom)),
                };
                self.draft.goals.push(goal);
            }
            LiteralKind::Comparison(first, guards) => drop(self.chain(literal.sign, first, guards)),
        }
    }

    /// Adds the goals of a chain of comparisons, and returns its terms.
    pub(super) fn chain(&mut self, sign: Sign, first: &ast::Term, guards: &[ast::Guard]) -> Vec<Term> {
        if sign == Sign::Not {
            return self.negated_chain(first, guards);
        }
        let mut terms = vec![self.term(first)];
        for (relation, right) in self.guards(guards) {
            self.comparison(relation, [terms[terms.len() - 1].clone(), right.clone()]);
            terms.push(right);
        }
        terms
    }

    /// An equation of two functions becomes one for each argument, and each of those can bind or be looked up.
    fn comparison(&mut self, relation: Relation, sides: [Term; 2]) {
        match (relation, sides) {
            (Relation::Equal, [Term::Function(f, left), Term::Function(g, right)])
                if f == g && left.len() == right.len() =>
            {
                left.into_iter().zip(right).for_each(|pair| self.comparison(relation, pair.into()));
            }
            (_, sides) => self.draft.goals.push(Goal::Compare(relation, sides)),
        }
    }

    /// A chain fails if some link does, so each negated link is a case. The other links may be undefined.
    fn negated_chain(&mut self, first: &ast::Term, guards: &[ast::Guard]) -> Vec<Term> {
        let chosen = self.draft.pools.choose_case(guards.len());
        let mut terms = Vec::new();
        for (position, term) in std::iter::once(first).chain(guards.iter().map(|guard| &guard.term)).enumerate() {
            let known = self.draft.goals.len();
            terms.push(self.term(term));
            if position != chosen && position != chosen + 1 {
                self.draft.goals.extract_if(known.., |goal| goal.is_never()).for_each(drop);
            }
        }
        let sides = [terms[chosen].clone(), terms[chosen + 1].clone()];
        self.comparison(guards[chosen].relation.negated(), sides);
        terms
    }

    /// `not p(X+1,_)` means that there is no such atom, so it becomes `not some(X+1)` with `some(A) :- p(A,_)`.
    fn project_anonymous(&mut self, atom: Atom) -> Atom {
        if !atom.arguments.iter().any(|term| self.has_anonymous(term)) {
            return atom;
        }
        let mut projection = Projection::default();
        let pattern = atom.arguments.iter().map(|term| self.pattern(term, &mut projection)).collect();
        let Signature { name, negated, .. } = self.database[atom.predicate].signature;
        let purpose = format!("{PROJECTION}{}{}", if negated { "-" } else { "" }, self.template(name, &atom.arguments));
        let predicate = self.database.auxiliary(&purpose, projection.kept.len(), self.symbols);
        let (kept, arguments): (Vec<_>, Vec<_>) = projection.kept.into_iter().unzip();
        self.lowered.rules.push(Rule {
            effect: Effect::Derive,
            head: vec![Atom::over(predicate, kept)],
            goals: vec![Goal::atom(Test::Positive, Atom { predicate: atom.predicate, arguments: pattern })],
            variables: vec![Declaration { name: None, span: Span::NONE }; projection.variables as usize],
            statement: self.draft.statement,
            role: Role::Auxiliary,
        });
        Atom { predicate, arguments: arguments.into() }
    }

    fn pattern(&self, term: &Term, projection: &mut Projection) -> Term {
        match term {
            Term::Symbol(_) => term.clone(),
            Term::Function(name, arguments) if self.has_anonymous(term) => {
                Term::Function(*name, arguments.iter().map(|term| self.pattern(term, projection)).collect())
            }
            _ => {
                let variable = Variable(projection.variables);
                projection.variables += 1;
                if !(matches!(term, Term::Variable(_)) && self.has_anonymous(term)) {
                    projection.kept.push((variable, term.clone()));
                }
                Term::Variable(variable)
            }
        }
    }

    /// The text of a pattern, with a gap for each term that its projection keeps.
    fn template(&self, name: Name, arguments: &[Term]) -> String {
        let texts = arguments.iter().map(|term| match term {
            Term::Symbol(symbol) => self.symbols.display(*symbol),
            Term::Function(name, arguments) if self.has_anonymous(term) => self.template(*name, arguments),
            Term::Variable(_) if self.has_anonymous(term) => ANONYMOUS.into(),
            _ => GAP.into(),
        });
        format!("{}({})", self.symbols.text(name), texts.collect::<Vec<_>>().join(","))
    }

    fn has_anonymous(&self, term: &Term) -> bool {
        let mut names =
            variables_of([term]).into_iter().filter_map(|variable| self.draft.variables[variable.index()].name);
        names.any(|name| self.symbols.text(name) == ANONYMOUS)
    }
}

#[derive(Default)]
struct Projection {
    variables: u32,
    /// The variables that stay, each with the term that it stands for.
    kept: Vec<(Variable, Term)>,
}

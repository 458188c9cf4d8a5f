//! Multisets of weighted literals, and `weight` declarations.
//!
//! clingo sums over a set of tuples. Here a tuple is the weight and a number that no other element has;
//! [`finish`](super::finish) appends the element's local variables, so that every instance counts.

use anset_terms::Name;

use super::pool;
use crate::ast::{Atom, Conditional, HeadElement, Literal, LiteralKind, Relation, Sign, Term, TermKind};
use crate::lexer::Token;
use crate::parser::{Parsed, Parser};
use crate::{Diagnostic, Span};

pub(super) struct Weighted {
    pub counted: HeadElement,
    pub priority: Option<Term>,
}

/// `weight p(X) = X.`
#[derive(Clone)]
pub(super) struct Declaration {
    sign: Sign,
    atom: Atom,
    weight: Term,
}

impl Parser<'_> {
    /// `[ a : b = 2 @ 1, c ]`
    pub(super) fn weighted_literals(&mut self, has_priorities: bool) -> Parsed<Vec<Weighted>> {
        let open = self.expect(Token::OpenSquare, "`[`")?;
        let mut elements = Vec::new();
        if !self.at(Token::CloseSquare) {
            self.in_weights = true;
            elements = self.separated(Token::Comma, |parser| parser.weighted_literal(has_priorities))?;
            self.in_weights = false;
        }
        self.close(open, Token::CloseSquare, "`,` or `]`")?;
        Ok(elements.into_iter().flatten().collect())
    }

    fn weighted_literal(&mut self, has_priorities: bool) -> Parsed<Vec<Weighted>> {
        let literal = self.literal()?;
        let mut condition = self.chained_conditions()?;
        let weight = self.eat(Token::Equal).then(|| self.term()).transpose()?;
        let priority = (has_priorities && self.eat(Token::At)).then(|| self.term()).transpose()?;
        condition.append(&mut self.chained_conditions()?);
        let mut elements = Vec::new();
        for literal in pool::expand(literal)? {
            let element = self.with_named_parts(Conditional { literal, condition: condition.clone() });
            let weighed = match &weight {
                Some(weight) => vec![(weight.clone(), element)],
                None => self.declared_weights(element),
            };
            for (weight, Conditional { literal, condition }) in weighed {
                let tuple = vec![weight, self.fresh_tag(literal.span)];
                elements
                    .push(Weighted { counted: HeadElement { tuple, literal, condition }, priority: priority.clone() });
            }
        }
        Ok(elements)
    }

    /// Gives a variable to each `_` and each interval, so that the variables tell all instances apart.
    pub(super) fn with_named_parts(&mut self, mut element: Conditional) -> Conditional {
        let mut bindings = Vec::new();
        for literal in std::iter::once(&mut element.literal).chain(&mut element.condition) {
            let (is_positive, is_atom) = (literal.sign == Sign::Positive, matches!(literal.kind, LiteralKind::Atom(_)));
            for term in literal.terms_mut() {
                term.visit_mut(&mut |term| match term.kind {
                    TermKind::Anonymous if is_positive => *term = self.fresh_variable(term.span),
                    TermKind::Interval(_) if is_atom => {
                        let variable = self.fresh_variable(term.span);
                        let interval = std::mem::replace(term, variable.clone());
                        bindings.push(Literal::comparison(variable, Relation::Equal, interval));
                    }
                    _ => {}
                });
            }
        }
        element.condition.append(&mut bindings);
        element
    }

    /// Reads a declaration after its keyword.
    pub(super) fn weight_declaration(&mut self) -> Parsed<()> {
        let (sign, mut atom) = (self.sign(), self.atom()?);
        self.expect(Token::Equal, "`=`")?;
        let weight = self.term()?;
        let is_ground = atom.alternatives.len() == 1 && atom.alternatives[0].iter_mut().all(is_one_value);
        if !is_ground && !is_most_general(&atom) {
            let message =
                "a weight can be declared for a ground atom, or for one whose arguments are distinct variables";
            return Err(Diagnostic::error(atom.span, message)
                .help("give the weight where it is used: `[ p(X) = 2 ]`")
                .into());
        }
        self.builder.lparse.weights.push(Declaration { sign, atom, weight });
        self.finish("`.`")
    }

    /// Splits an element without a weight by the declaration that applies: the latest one that matches, where
    /// those for `not` come first for a negative literal. The weight is 1 if none does.
    fn declared_weights(&mut self, mut element: Conditional) -> Vec<(Term, Conditional)> {
        let Literal { sign, kind, span } = element.literal.clone();
        let mut cases = Vec::new();
        if let LiteralKind::Atom(atom) = kind {
            let applies = |declaration: &&Declaration| {
                declaration.atom.signature() == atom.signature() && [sign, Sign::Positive].contains(&declaration.sign)
            };
            let mut declarations: Vec<_> = self.builder.lparse.weights.iter().rev().filter(applies).cloned().collect();
            declarations.sort_by_key(|declaration| declaration.sign != sign);
            for Declaration { atom: pattern, mut weight, .. } in declarations {
                let (actual, formal) = (&atom.alternatives[0], &pattern.alternatives[0]);
                if is_most_general(&pattern) {
                    substitute(&mut weight, formal, actual);
                    cases.push((weight, element));
                    return cases;
                }
                let test = |relation| Literal::comparison(tuple(actual, span), relation, tuple(formal, span));
                let mut matching = element.clone();
                matching.condition.push(test(Relation::Equal));
                cases.push((weight, matching));
                element.condition.push(test(Relation::NotEqual));
            }
        }
        cases.push((Term::small(1, span), element));
        cases
    }
}

/// Whether the atom stands for its whole predicate: its arguments are distinct variables.
pub(super) fn is_most_general(atom: &Atom) -> bool {
    let [arguments] = &atom.alternatives[..] else { return false };
    arguments.iter().enumerate().all(|(index, argument)| match argument.kind {
        TermKind::Variable(_) => arguments[..index].iter().all(|earlier| earlier.kind != argument.kind),
        _ => argument.kind == TermKind::Anonymous,
    })
}

fn is_one_value(term: &mut Term) -> bool {
    !matches!(term.kind, TermKind::Variable(_) | TermKind::Anonymous | TermKind::Pool(_) | TermKind::Interval(_))
        && term.parts_mut().iter_mut().all(is_one_value)
}

fn substitute(term: &mut Term, variables: &[Term], values: &[Term]) {
    match variables.iter().position(|variable| variable.kind == term.kind) {
        Some(index) => *term = values[index].clone(),
        None => term.parts_mut().iter_mut().for_each(|part| substitute(part, variables, values)),
    }
}

fn tuple(members: &[Term], span: Span) -> Term {
    Term { kind: TermKind::Function(Name::TUPLE, members.to_vec()), span }
}

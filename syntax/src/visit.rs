//! Walks over the syntax tree, for translations.

use anset_terms::Name;

use crate::ast::{
    Aggregate, Atom, BodyLiteral, Conditional, Head, Literal, LiteralKind, StatementKind, Term, TermKind,
};

/// A literal or a term that is not part of another.
pub(crate) enum Part<'a> {
    /// A literal that a head may derive.
    Derived(&'a mut Literal),
    Tested(&'a mut Literal),
    Term(&'a mut Term),
}

/// Whether variables here belong to the whole statement, or may be local to an element.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Scope {
    Global,
    Local,
}

type Action<'a> = &'a mut dyn FnMut(Part, Scope);

impl Term {
    /// Calls `action` on this term, and then on the parts of what it left there.
    pub(crate) fn visit_mut(&mut self, action: &mut impl FnMut(&mut Self)) {
        action(self);
        for part in self.parts_mut() {
            part.visit_mut(action);
        }
    }

    pub(crate) fn parts_mut(&mut self) -> &mut [Self] {
        match &mut self.kind {
            TermKind::Symbol(_) | TermKind::Variable(_) | TermKind::Anonymous => &mut [],
            TermKind::Function(_, parts) | TermKind::Pool(parts) => parts,
            TermKind::Unary(_, operand) => std::slice::from_mut(operand),
            TermKind::Binary(_, operands) | TermKind::Interval(operands) => &mut operands[..],
        }
    }
}

impl Literal {
    /// The arguments of an atom, or the sides of a comparison.
    pub(crate) fn terms_mut(&mut self) -> Vec<&mut Term> {
        match &mut self.kind {
            LiteralKind::Boolean(_) => Vec::new(),
            LiteralKind::Atom(atom) => atom.alternatives.iter_mut().flatten().collect(),
            LiteralKind::Comparison(left, guards) => {
                std::iter::once(left).chain(guards.iter_mut().map(|guard| &mut guard.term)).collect()
            }
        }
    }
}

impl Part<'_> {
    /// Appends the variables that `names` does not hold yet.
    pub fn collect_variables(self, names: &mut Vec<Name>) {
        let terms = match self {
            Self::Derived(literal) | Self::Tested(literal) => literal.terms_mut(),
            Self::Term(term) => vec![term],
        };
        for term in terms {
            term.visit_mut(&mut |term| match term.kind {
                TermKind::Variable(name) if !names.contains(&name) => names.push(name),
                _ => {}
            });
        }
    }
}

impl StatementKind {
    pub(crate) fn body_mut(&mut self) -> Option<&mut Vec<BodyLiteral>> {
        match self {
            Self::Rule { body, .. }
            | Self::Minimize { body, .. }
            | Self::ShowTerm { body, .. }
            | Self::External { body, .. }
            | Self::ProjectAtom { body, .. }
            | Self::Heuristic { body, .. }
            | Self::Edge { body, .. } => Some(body),
            _ => None,
        }
    }

    pub(crate) fn variables(&mut self) -> Vec<Name> {
        let mut names = Vec::new();
        self.visit_mut(&mut |part, _| part.collect_variables(&mut names));
        names
    }

    pub(crate) fn global_variables(&mut self) -> Vec<Name> {
        let mut names = Vec::new();
        self.visit_mut(&mut |part, scope| {
            if scope == Scope::Global {
                part.collect_variables(&mut names);
            }
        });
        names
    }

    pub(crate) fn visit_mut(&mut self, action: Action) {
        fn arguments(atom: &mut Atom) -> impl Iterator<Item = &mut Term> {
            atom.alternatives.iter_mut().flatten()
        }
        let terms: Vec<&mut Term> = match self {
            Self::Rule { head, .. } => {
                visit_head(head, action);
                Vec::new()
            }
            Self::Minimize { weight, priority, tuple, .. } => [weight, priority].into_iter().chain(tuple).collect(),
            Self::ShowTerm { term, .. } | Self::Constant { value: term, .. } => vec![term],
            Self::External { atom, value, .. } => arguments(atom).chain(value).collect(),
            Self::ProjectAtom { atom, .. } => arguments(atom).collect(),
            Self::Heuristic { atom, bias, priority, modifier, .. } => {
                arguments(atom).chain([bias, priority, modifier].map(Box::as_mut)).collect()
            }
            Self::Edge { from, to, .. } => vec![from, to],
            _ => Vec::new(),
        };
        terms.into_iter().for_each(|term| action(Part::Term(term), Scope::Global));
        self.body_mut().into_iter().flatten().for_each(|literal| visit_body(literal, action));
    }
}

fn visit_head(head: &mut Head, action: Action) {
    match head {
        Head::Literal(literal) => action(Part::Derived(literal), Scope::Global),
        Head::Disjunction(elements) => {
            for Conditional { literal, condition } in elements {
                action(Part::Derived(literal), if condition.is_empty() { Scope::Global } else { Scope::Local });
                visit_element(&mut [], condition, action);
            }
        }
        Head::Choice(aggregate) => visit_aggregate(aggregate, action, |element, action| {
            action(Part::Derived(&mut element.literal), Scope::Local);
            visit_element(&mut [], &mut element.condition, action);
        }),
        Head::Aggregate(_, aggregate) => visit_aggregate(aggregate, action, |element, action| {
            action(Part::Derived(&mut element.literal), Scope::Local);
            visit_element(&mut element.tuple, &mut element.condition, action);
        }),
    }
}

fn visit_body(literal: &mut BodyLiteral, action: Action) {
    let conditional = |element: &mut Conditional, action: Action| {
        action(Part::Tested(&mut element.literal), Scope::Local);
        visit_element(&mut [], &mut element.condition, action);
    };
    match literal {
        BodyLiteral::Literal(literal) => action(Part::Tested(literal), Scope::Global),
        BodyLiteral::Conditional(element) => conditional(element, action),
        BodyLiteral::Cardinality(_, aggregate) => visit_aggregate(aggregate, action, conditional),
        BodyLiteral::Aggregate(_, _, aggregate) => visit_aggregate(aggregate, action, |element, action| {
            visit_element(&mut element.tuple, &mut element.condition, action);
        }),
    }
}

fn visit_aggregate<T>(aggregate: &mut Aggregate<T>, action: Action, visit: impl Fn(&mut T, Action)) {
    aggregate.guards.iter_mut().for_each(|guard| action(Part::Term(&mut guard.term), Scope::Global));
    aggregate.elements.iter_mut().for_each(|element| visit(element, action));
}

fn visit_element(tuple: &mut [Term], condition: &mut [Literal], action: Action) {
    tuple.iter_mut().for_each(|term| action(Part::Term(term), Scope::Local));
    condition.iter_mut().for_each(|literal| action(Part::Tested(literal), Scope::Local));
}

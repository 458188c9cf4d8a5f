//! Writes out the pools of a literal. Where clingo copies the rule for each alternative, Lparse copies the literal.

use crate::ast::{Atom, Literal, LiteralKind, Term, TermKind};
use crate::parser::Parsed;
use crate::{Diagnostic, Span};

/// The pools of one literal multiply.
const MAX_COPIES: usize = 100_000;

/// One literal for each way of choosing from the pools.
pub(super) fn expand(literal: Literal) -> Parsed<Vec<Literal>> {
    let Literal { sign, kind, span } = literal;
    let kinds = match kind {
        LiteralKind::Atom(Atom { name, negated, alternatives, span }) => {
            let atom = |arguments| LiteralKind::Atom(Atom { name, negated, alternatives: vec![arguments], span });
            alternatives.into_iter().map(atom).collect()
        }
        other => vec![other],
    };
    let mut literals = Vec::new();
    for kind in kinds {
        let mut literal = Literal { sign, kind, span };
        for choice in choices(literal.terms_mut(), span)? {
            literal.terms_mut().into_iter().zip(choice).for_each(|(place, term)| *place = term);
            literals.push(literal.clone());
        }
    }
    Ok(literals)
}

/// Takes the terms from their places, and returns every list with one alternative of each.
fn choices<'a>(places: impl IntoIterator<Item = &'a mut Term>, span: Span) -> Parsed<Vec<Vec<Term>>> {
    let mut lists = vec![Vec::new()];
    for place in places {
        let mut terms = alternatives(std::mem::replace(place, Term::small(0, span)))?;
        if let ([list], 1) = (&mut lists[..], terms.len()) {
            list.append(&mut terms);
        } else if lists.len() * terms.len() > MAX_COPIES {
            let message = format!("these pools have more combinations than the limit of {MAX_COPIES}");
            return Err(Diagnostic::error(span, message).into());
        } else {
            let extend = |list: &Vec<Term>| {
                terms.iter().map(|term| [list, std::slice::from_ref(term)].concat()).collect::<Vec<_>>()
            };
            lists = lists.iter().flat_map(extend).collect();
        }
    }
    Ok(lists)
}

fn alternatives(mut term: Term) -> Parsed<Vec<Term>> {
    let mut terms = Vec::new();
    if let TermKind::Pool(members) = term.kind {
        for member in members {
            terms.append(&mut alternatives(member)?);
        }
        return Ok(terms);
    }
    let span = term.span;
    for choice in choices(term.parts_mut(), span)? {
        let mut copy = term.clone();
        copy.parts_mut().iter_mut().zip(choice).for_each(|(place, part)| *place = part);
        terms.push(copy);
    }
    Ok(terms)
}

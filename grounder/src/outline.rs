//! What the whole program says about its predicates, whichever parts are ground: which are defined, and which shown.

use anset_syntax::ast::{self, Head, LiteralKind, Sign, StatementKind};
use anset_syntax::{Diagnostic, Severity, Span, Warning};
use anset_terms::{Signature, Symbols};
use rustc_hash::FxHashSet;

use crate::report::Reporter;
use crate::signatures::BySignature;

#[derive(Default)]
pub struct Outline {
    defined: BySignature<()>,
    /// `None` while no statement restricts the output.
    shown: Option<FxHashSet<Signature>>,
    hidden: FxHashSet<Signature>,
}

impl Outline {
    pub fn of(program: &ast::Program, symbols: &Symbols, reporter: &mut Reporter) -> Self {
        let mut outline = Self::default();
        let statements = || program.sections.iter().flat_map(|section| &section.statements);
        let facts = program.sections.iter().flat_map(|section| &section.facts);
        facts.for_each(|facts| outline.define(facts.signature));
        statements().for_each(|statement| outline.note(&statement.kind));
        for statement in statements() {
            if let StatementKind::ShowSignature(signature) | StatementKind::ProjectSignature(signature) = statement.kind
                && !outline.is_defined(signature, symbols)
            {
                let info = undefined(statement.span, "no atoms over signature occur in program:");
                let info = info.subject(symbols.display_signature(signature));
                reporter.report(outline.suggest(info, signature, symbols));
            }
        }
        outline
    }

    fn note(&mut self, statement: &StatementKind) {
        match statement {
            StatementKind::Rule { head, .. } => match head {
                Head::Literal(literal) => self.note_head(literal),
                Head::Disjunction(elements) | Head::Choice(ast::Aggregate { elements, .. }) => {
                    elements.iter().for_each(|element| self.note_head(&element.literal));
                }
                Head::Aggregate(_, head) => head.elements.iter().for_each(|element| self.note_head(&element.literal)),
            },
            StatementKind::External { atom, .. } => self.note_atom(atom),
            StatementKind::Defined(signature) => self.define(*signature),
            StatementKind::ShowNothing => self.shown = Some(self.shown.take().unwrap_or_default()),
            StatementKind::ShowSignature(signature) => self.shown.get_or_insert_default().extend([*signature]),
            StatementKind::HideSignature(signature) => self.hidden.extend([*signature]),
            _ => {}
        }
    }

    fn note_head(&mut self, literal: &ast::Literal) {
        if let (Sign::Positive, LiteralKind::Atom(atom)) = (literal.sign, &literal.kind) {
            self.note_atom(atom);
        }
    }

    fn note_atom(&mut self, atom: &ast::Atom) {
        let arities = atom.alternatives.iter().map(|arguments| arguments.len() as u32);
        arities.for_each(|arity| self.define(Signature { name: atom.name, arity, negated: atom.negated }));
    }

    fn define(&mut self, signature: Signature) {
        self.defined.get_or_insert_with(signature, || ());
    }

    pub fn is_shown(&self, signature: Signature) -> bool {
        self.shown.as_ref().map_or_else(|| !self.hidden.contains(&signature), |shown| shown.contains(&signature))
    }

    pub fn is_defined(&self, signature: Signature, symbols: &Symbols) -> bool {
        self.defined.get(signature).is_some() || is_made_up(signature, symbols)
    }

    /// The message for an atom in a body whose predicate nothing defines.
    pub fn undefined_atom(&self, span: Span, text: String, signature: Signature, symbols: &Symbols) -> Diagnostic {
        let name = symbols.display_signature(signature);
        let info = undefined(span, "atom does not occur in any rule head:").subject(text);
        let info = info.label(span, format!("nothing defines `{name}`, so this is never true"));
        self.suggest(info, signature, symbols).help(format!("if it may have no facts, say so with `#defined {name}.`"))
    }

    /// Names the defined predicate that was most likely meant.
    fn suggest(&self, info: Diagnostic, wanted: Signature, symbols: &Symbols) -> Diagnostic {
        /// Beyond this the program is generated, and a search for each message would be quadratic.
        const MOST_CANDIDATES: usize = 2000;
        if self.defined.len() > MOST_CANDIDATES {
            return info;
        }
        let name = symbols.text(wanted.name);
        let candidates = self.defined.keys().filter(|&candidate| !is_made_up(candidate, symbols));
        let rated = candidates.filter_map(|candidate| {
            let edits = strsim::osa_distance(name, symbols.text(candidate.name));
            let rating = (edits, candidate.arity.abs_diff(wanted.arity), symbols.display_signature(candidate));
            (edits <= name.len() / 3).then_some(rating)
        });
        match rated.min() {
            Some((0, 1.., other)) => info.help(format!("`{other}` is defined, with another number of arguments")),
            Some((.., other)) => info.help(format!("did you mean `{other}`?")),
            None => info,
        }
    }
}

/// Whether a translation from another dialect introduced the predicate.
pub fn is_made_up(signature: Signature, symbols: &Symbols) -> bool {
    symbols.text(signature.name).starts_with('#')
}

fn undefined(span: Span, message: &str) -> Diagnostic {
    Diagnostic::new(Severity::Info(Warning::AtomUndefined), span, message)
}

//! Why nothing derives an atom: the rules that come closest, and what they lack.
//!
//! The grounder keeps no record of instances that fail, so the source rules are matched once more, backwards from
//! the atom.

mod clause;
mod closest;
mod pattern;

use anset_syntax::Span;
use anset_terms::{Signature, Symbol, Symbols};
use clause::Clause;
use closest::{Failure, Wanted};
use rustc_hash::FxHashSet;

use crate::Traced;

/// How many rules are listed for one atom.
const MOST_ATTEMPTS: usize = 3;
/// How many lacking atoms are followed in all.
const MOST_FOLLOWED: usize = 6;
/// So many of the nearest atoms are compared by their spelling.
const MOST_SPELLINGS: usize = 1000;

/// An atom that the grounder found no way to derive. Open arguments are written `_`.
#[derive(Clone, Debug)]
pub struct Underivable {
    pub atom: String,
    pub predicate: String,
    /// The closest first. It is empty if the predicate has only facts, or nothing at all.
    pub attempts: Vec<Attempt>,
    /// How many other atoms of the predicate can be derived, and the one that shares most arguments with this.
    pub siblings: (usize, Option<String>),
    /// If nothing defines the predicate: one that is defined, with a similar name or another arity.
    pub similar: Option<String>,
}

/// The instance of a rule that comes closest.
#[derive(Clone, Debug)]
pub struct Attempt {
    pub statement: Span,
    pub bindings: Vec<(String, String)>,
    /// It is empty if the rule could apply, but never does: its part is not grounded, or its body is contradictory.
    pub lacks: Vec<Lack>,
}

#[derive(Clone, Debug)]
pub enum Lack {
    /// A positive literal that cannot be derived either, with the reason unless that is given elsewhere or too far off.
    Atom(String, Option<Underivable>),
    /// The atom that the rule is to derive.
    Itself(String),
    /// An atom under `not` that is a fact.
    Absence(String),
    /// A comparison that is false, with its values.
    Comparison(String),
    /// An aggregate, conditional literal or constant that cannot hold.
    Literal(Span),
    /// The head is another atom: this one, or with `None` whatever the source says.
    Head(Option<String>),
}

/// `None` if the term is no atom.
pub fn near_misses(traced: &Traced, atom: Symbol) -> Option<Underivable> {
    let function = traced.symbols.as_function(atom)?;
    let arguments = function.arguments.iter().copied().map(Some).collect();
    let wanted = Wanted { signature: function.signature(), arguments, text: traced.symbols.display(atom) };
    let clauses = clause::clauses(traced);
    let followed = FxHashSet::from_iter([wanted.clone()]);
    Some(Inquiry { traced, symbols: traced.symbols.clone(), clauses: &clauses, followed }.explain(wanted))
}

struct Inquiry<'a> {
    traced: &'a Traced,
    /// A copy, since evaluating a term may intern it.
    symbols: Symbols,
    clauses: &'a [Clause],
    followed: FxHashSet<Wanted>,
}

impl Inquiry<'_> {
    fn explain(&mut self, wanted: Wanted) -> Underivable {
        let tables = &self.traced.program.output.tables;
        let clauses = || self.clauses.iter().filter(|clause| clause.signature == wanted.signature);
        let mut instances: Vec<_> =
            clauses().filter_map(|it| Some((it, closest::closest(it, &wanted, tables, &mut self.symbols)?))).collect();
        instances.sort_by_key(|(_, instance)| instance.failures.len());
        // Further down, the rules that are not the very closest would bury the cause.
        let fewest = instances.first().map(|(_, instance)| instance.failures.len()).filter(|_| self.followed.len() > 1);
        instances.retain(|(_, instance)| fewest.is_none_or(|fewest| instance.failures.len() == fewest));
        let attempts = if instances.is_empty() {
            // What has no body is as good as a list of facts, and `siblings` speaks for it.
            let rules = clauses().filter(|clause| !clause.goals.is_empty() || !clause.aggregates.is_empty());
            let mut statements: Vec<Span> = rules.map(|clause| clause.statement).collect();
            statements.dedup();
            let mismatch = |statement| Attempt { statement, bindings: Vec::new(), lacks: vec![Lack::Head(None)] };
            statements.into_iter().take(MOST_ATTEMPTS).map(mismatch).collect()
        } else {
            let closest = instances.into_iter().take(MOST_ATTEMPTS);
            closest.map(|(clause, instance)| self.attempt(clause, instance, &wanted)).collect()
        };
        let siblings = self.siblings(&wanted);
        let is_defined = siblings.0 > 0 || self.clauses.iter().any(|clause| clause.signature == wanted.signature);
        Underivable {
            predicate: self.symbols.display_signature(wanted.signature),
            similar: if is_defined { None } else { self.similar(wanted.signature) },
            atom: wanted.text,
            attempts,
            siblings,
        }
    }

    fn attempt(&mut self, clause: &Clause, instance: closest::Instance, wanted: &Wanted) -> Attempt {
        let mut lacks: Vec<Lack> = instance.failures.into_iter().map(|failure| self.lack(failure, wanted)).collect();
        if lacks.is_empty() {
            lacks.extend(clause.aggregates.iter().copied().map(Lack::Literal));
        }
        let telling = instance.bindings.iter().take(instance.telling.unwrap_or(usize::MAX));
        let named = telling.filter(|&&(name, _)| !self.symbols.text(name).starts_with('#'));
        let bindings = named.map(|&(name, value)| (self.symbols.text(name).to_owned(), self.symbols.display(value)));
        Attempt { statement: clause.statement, bindings: bindings.collect(), lacks }
    }

    fn lack(&mut self, failure: Failure, head: &Wanted) -> Lack {
        match failure {
            Failure::Absent(wanted) if wanted == *head => Lack::Itself(wanted.text),
            Failure::Absent(wanted) => {
                let is_followed = self.followed.len() <= MOST_FOLLOWED && self.followed.insert(wanted.clone());
                Lack::Atom(wanted.text.clone(), is_followed.then(|| self.explain(wanted)))
            }
            Failure::Fact(atom) => Lack::Absence(atom),
            Failure::Comparison(text) => Lack::Comparison(text),
            Failure::Never(span) => Lack::Literal(span),
            Failure::OtherHead(atom) => Lack::Head(Some(atom)),
        }
    }

    fn siblings(&self, wanted: &Wanted) -> (usize, Option<String>) {
        let tables = self.traced.program.output.tables.iter().filter(|table| table.signature == wanted.signature);
        let rows = tables.flat_map(|table| table.rows()).filter(|&(_, literal)| literal != anset_ir::Literal::FALSE);
        let rows: Vec<_> = rows.map(|(row, _)| row).collect();
        // An argument in the wrong place counts too: swapped arguments are a common slip.
        let distance = |row: &[Symbol]| -> usize {
            let given = wanted.arguments.iter().zip(row).filter_map(|(wanted, value)| Some(((*wanted)?, value)));
            given.map(|(wanted, &value)| usize::from(wanted != value) + 2 * usize::from(!row.contains(&wanted))).sum()
        };
        let least = rows.iter().map(|row| distance(row.arguments)).min();
        let texts = rows.iter().filter(|row| Some(distance(row.arguments)) == least).take(MOST_SPELLINGS).map(|&row| {
            let mut text = String::new();
            self.symbols.write(anset_terms::View::Function(row), &mut text);
            text
        });
        let start = |text: &str| text.chars().take(100).collect::<String>();
        let nearest = texts.min_by_key(|text| strsim::damerau_levenshtein(&start(text), &start(&wanted.text)));
        (rows.len(), nearest)
    }

    fn similar(&self, signature: Signature) -> Option<String> {
        let tables = self.traced.program.output.tables.iter().filter(|table| !table.literals.is_empty());
        let defined = tables.map(|table| table.signature).chain(self.clauses.iter().map(|clause| clause.signature));
        let name = self.symbols.text(signature.name);
        let distances = defined.filter(|&other| other != signature).map(|other| {
            (
                strsim::damerau_levenshtein(name, self.symbols.text(other.name)),
                other.arity.abs_diff(signature.arity),
                other,
            )
        });
        let near = distances.filter(|&(edits, ..)| edits <= name.len() / 3);
        near.min_by_key(|&(edits, arity, _)| (edits, arity)).map(|(.., other)| self.symbols.display_signature(other))
    }
}

//! Costs, shown terms, edges, externals, projections and heuristics, read off their relations when a step ends.

use std::collections::BTreeMap;

use anset_ir::{Atom, Cost, Edge, External, Heuristic, Literal, Modifier};
use anset_syntax::Span;
use anset_terms::{Symbol, Symbols};
use rustc_hash::FxHashMap;

use crate::Failure;
use crate::context::Context;
use crate::database::{PredicateId, Relation};
use crate::report::brief;

/// A kind of directive whose tuples form one set, whichever statements they come from.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Shared {
    /// A weight, a priority and this many terms.
    Cost {
        terms: usize,
    },
    Show,
    Edge,
}

/// A statement about the atoms of `subject`. Its entries are their arguments, then its own terms.
pub struct AtomDirective {
    pub subject: PredicateId,
    pub entries: PredicateId,
    pub span: Span,
}

/// The relations of one step.
#[derive(Default)]
pub struct Directives {
    /// Each with its first statement.
    pub shared: BTreeMap<Shared, (PredicateId, Span)>,
    pub externals: Vec<AtomDirective>,
    pub heuristics: Vec<AtomDirective>,
    pub projected_atoms: Vec<AtomDirective>,
    pub projected_predicates: Vec<PredicateId>,
}

/// What directives carry from one step to the next.
#[derive(Default)]
pub struct Ledger {
    /// The tuples of costs and of shown terms so far, each with the literal that says that it holds.
    tuples: BTreeMap<Shared, Relation>,
    /// For each priority, the sum of the absolute weights.
    totals: FxHashMap<i64, i64>,
    nodes: FxHashMap<Symbol, u32>,
    projected_predicates: Vec<PredicateId>,
}

impl Ledger {
    pub fn shown_terms(&self) -> impl Iterator<Item = (Symbol, Literal)> {
        self.tuples.get(&Shared::Show).into_iter().flat_map(Relation::entries).map(|(row, literal)| (row[0], literal))
    }

    pub fn harvest(&mut self, directives: Directives, context: &mut Context) -> Result<(), Failure> {
        for (kind, (predicate, span)) in directives.shared {
            context.options.monitor.enter(span);
            let tuples = context.database.take(predicate);
            if kind == Shared::Edge {
                self.add_edges(&tuples, context);
                continue;
            }
            let earlier = self.tuples.get(&kind);
            for (tuple, literal) in tuples.entries().filter(|_| kind != Shared::Show) {
                // A tuple costs once, even if two steps have it.
                let literal = context
                    .builder
                    .all(vec![literal, !earlier.map_or(Literal::FALSE, |earlier| earlier.literal_of(tuple))]);
                add_cost(tuple, literal, &mut self.totals, context)?;
            }
            self.remember(kind, tuples, context);
        }
        // In a ground program the last value counts, but of those declared in one step clingo keeps the first.
        directives.externals.iter().rev().for_each(|directive| add_externals(directive, context));
        directives.heuristics.iter().for_each(|directive| add_heuristics(directive, context));
        self.project(&directives.projected_atoms, directives.projected_predicates, context);
        Ok(())
    }

    fn remember(&mut self, kind: Shared, tuples: Relation, context: &mut Context) {
        let Some(all) = self.tuples.get_mut(&kind) else { return self.tuples.extend([(kind, tuples)]) };
        for (tuple, literal) in tuples.entries() {
            let either = context.builder.any(vec![literal, all.literal_of(tuple)]);
            let (row, _) = all.rows.insert(tuple);
            all.set_literal(row, either);
        }
    }

    fn add_edges(&mut self, edges: &Relation, context: &mut Context) {
        for (ends, condition) in edges.entries() {
            let [from, to] = [ends[0], ends[1]].map(|end| {
                let next = self.nodes.len() as u32;
                *self.nodes.entry(end).or_insert(next)
            });
            context.builder.program.edges.push(Edge { from, to, condition });
        }
    }

    fn project(&mut self, directives: &[AtomDirective], predicates: Vec<PredicateId>, context: &mut Context) {
        self.projected_predicates.extend(predicates);
        if directives.is_empty() && self.projected_predicates.is_empty() {
            return;
        }
        let mut atoms = Vec::new();
        directives.iter().for_each(|directive| for_each_entry(directive, context, |atom, _, _, _| atoms.push(atom)));
        let literals = self.projected_predicates.iter().flat_map(|&predicate| context.database[predicate].entries());
        atoms.extend(literals.map(|(_, literal)| literal.atom()).filter(|&atom| atom != Atom::TRUE));
        context.builder.program.projection = Some(atoms);
    }
}

fn add_cost(
    tuple: &[Symbol],
    literal: Literal,
    totals: &mut FxHashMap<i64, i64>,
    context: &mut Context,
) -> Result<(), Failure> {
    let numbers = context.symbols.as_integer(tuple[0]).zip(context.symbols.as_integer(tuple[1]));
    let fitting = numbers.filter(|&(weight, priority)| {
        let total = totals.entry(priority).or_default();
        weight.checked_abs().and_then(|weight| total.checked_add(weight)).inspect(|&sum| *total = sum).is_some()
    });
    let Some((weight, priority)) = fitting else {
        return Err(context.error("the costs are too large: a priority, and the sum of its weights, must fit 64 bits"));
    };
    context.builder.program.costs.push(Cost { priority, literal, weight });
    Ok(())
}

/// Visits the atom, the terms and the condition of each entry that is not about a fact.
fn for_each_entry(
    directive: &AtomDirective,
    context: &mut Context,
    mut visit: impl FnMut(Atom, &[Symbol], Literal, &mut Context),
) {
    for (entry, condition) in context.database.take(directive.entries).entries() {
        let subject = &context.database[directive.subject];
        let (arguments, terms) = entry.split_at(subject.rows.width());
        let atom = subject.literal_of(arguments).atom();
        if atom != Atom::TRUE {
            visit(atom, terms, condition, context);
        }
    }
}

fn add_externals(directive: &AtomDirective, context: &mut Context) {
    const VALUES: [(&str, External); 4] = [
        ("false", External::False),
        ("true", External::True),
        ("free", External::Free),
        ("release", External::Released),
    ];
    for_each_entry(directive, context, |atom, terms, _, context| match keyword(terms[0], &VALUES, context.symbols) {
        Some(_) if !context.builder.is_definable(atom) => {}
        Some(value) => context.builder.program.externals.push((atom, value)),
        None => ignore(terms[0], "`true`, `false`, `free` or `release`", directive.span, context),
    });
}

fn add_heuristics(directive: &AtomDirective, context: &mut Context) {
    const MODIFIERS: [(&str, Modifier); 6] = [
        ("level", Modifier::Level),
        ("sign", Modifier::Sign),
        ("factor", Modifier::Factor),
        ("init", Modifier::Init),
        ("true", Modifier::True),
        ("false", Modifier::False),
    ];
    for_each_entry(directive, context, |atom, terms, condition, context| {
        let bias = context.symbols.as_integer(terms[0]).and_then(|bias| bias.try_into().ok());
        let priority = context.symbols.as_integer(terms[1]).and_then(|priority| priority.try_into().ok());
        match (bias, priority, keyword(terms[2], &MODIFIERS, context.symbols)) {
            (Some(bias), Some(priority), Some(modifier)) => {
                context.builder.program.heuristics.push(Heuristic { atom, modifier, bias, priority, condition });
            }
            (None, ..) => ignore(terms[0], "an integer of 32 bits", directive.span, context),
            (_, None, _) => ignore(terms[1], "an integer that is not negative", directive.span, context),
            _ => ignore(terms[2], "`level`, `sign`, `factor`, `init`, `true` or `false`", directive.span, context),
        }
    });
}

fn keyword<T: Copy>(term: Symbol, meanings: &[(&str, T)], symbols: &Symbols) -> Option<T> {
    let name = symbols.as_function(term).filter(|function| function.arguments.is_empty() && !function.negated)?.name;
    meanings.iter().find(|(word, _)| *word == symbols.text(name)).map(|&(_, meaning)| meaning)
}

fn ignore(term: Symbol, expected: &str, span: Span, context: &mut Context) {
    context.reporter.undefined(span, "tuple ignored:", |info| {
        let text = brief(term, context.symbols);
        info.label(span, format!("`{text}` is not {expected}")).subject(text)
    });
}

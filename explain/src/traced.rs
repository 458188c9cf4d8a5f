//! A ground program together with its source, and the way back from one to the other.

use anset_grounder::trace::projected_pattern;
use anset_grounder::{Grounder, Instance, Trace};
use anset_ir::{Atom, Literal, Program, RuleId};
use anset_syntax::Span;
use anset_syntax::ast::{self, Head, LiteralKind, Sign, StatementKind};
use anset_terms::{Symbol, Symbols};
use rustc_hash::FxHashSet;

pub struct Traced {
    pub source: ast::Program,
    pub symbols: Symbols,
    /// The one that made the program, with tracing on.
    pub grounder: Grounder,
    pub program: Program,
    pub trace: Trace,
}

impl Traced {
    /// `steps` holds each step's ground program with its trace.
    pub fn new(source: ast::Program, symbols: Symbols, grounder: Grounder, steps: Vec<(Program, Trace)>) -> Self {
        let mut steps = steps.into_iter();
        let (mut program, mut trace) = steps.next().unwrap_or_default();
        for (step, Trace { instances, facts }) in steps {
            let start = program.rules.next_id();
            program.append_step(&step);
            trace.facts.extend(facts);
            trace.instances.extend(instances.into_iter().map(|instance| {
                let rules = instance.rules.start.appended_at(start)..instance.rules.end.appended_at(start);
                Instance { rules, ..instance }
            }));
        }
        Self { source, symbols, grounder, program, trace }
    }

    /// `Literal::TRUE` for a fact, and `Literal::FALSE` for an atom that nothing derives.
    pub fn literal(&self, atom: Symbol) -> Literal {
        self.grounder.literal_of(atom, &self.symbols).unwrap_or(Literal::FALSE)
    }

    /// Whether the grounder or a translation made the atom up.
    pub fn is_auxiliary(&self, atom: Symbol) -> bool {
        self.symbols.as_function(atom).is_some_and(|atom| self.symbols.text(atom.name).starts_with('#'))
    }

    /// Whether a constraint was written as a rule that needs its own head to be false, such as `p :- q, not p.`
    pub fn denies_its_head(&self, constraint: &Instance) -> bool {
        let mut statements = self.source.sections.iter().flat_map(|section| &section.statements);
        let kind = statements.find(|statement| statement.span == constraint.statement).map(|statement| &statement.kind);
        matches!(kind, Some(StatementKind::Rule { head: Head::Literal(head), .. })
            if head.sign == Sign::Positive && matches!(head.kind, LiteralKind::Atom(_)))
    }

    /// The instance that became this ground rule.
    pub fn origin(&self, rule: RuleId) -> Option<&Instance> {
        self.trace.instances.iter().find(|instance| instance.rules.contains(&rule))
    }

    /// The first statement that gives an atom. For a plain fact, that is the empty span at its start.
    pub fn first_source(&self, atom: Symbol) -> Option<Span> {
        let fact =
            self.trace.facts.iter().find(|&&(fact, _)| fact == atom).map(|&(_, start)| Span { start, end: start });
        let rules = || self.trace.instances.iter().filter(|instance| instance.head.contains(&atom));
        fact.or_else(|| rules().min_by_key(|instance| !instance.rules.is_empty()).map(|instance| instance.statement))
    }

    /// An atom as text. The auxiliary atom that `not p(1,_)` negates is written `p(1,_)`.
    pub fn describe(&self, atom: Symbol) -> String {
        projected_pattern(atom, &self.symbols).unwrap_or_else(|| self.symbols.display(atom))
    }

    /// The values of the variables that the user named, as text.
    pub fn bindings(&self, instance: &Instance) -> Vec<(&str, String)> {
        let named = instance.bindings.iter().map(|&(name, value)| (self.symbols.text(name), value));
        let written = named.filter(|&(name, _)| name != "_" && !name.starts_with('#'));
        written.map(|(name, value)| (name, self.symbols.display(value))).collect()
    }

    /// The literals of an instance's body that are about the user's own atoms, as text.
    pub fn body(&self, instance: &Instance) -> Vec<String> {
        let parts = [("", &instance.positive), ("not ", &instance.negative), ("not not ", &instance.doubly_negative)];
        let literals = parts.into_iter().flat_map(|(sign, atoms)| atoms.iter().map(move |&atom| (sign, atom)));
        let own =
            literals.filter(|&(_, atom)| !self.is_auxiliary(atom) || projected_pattern(atom, &self.symbols).is_some());
        let mut seen = FxHashSet::default();
        own.filter(|&literal| seen.insert(literal))
            .map(|(sign, atom)| format!("{sign}{}", self.describe(atom)))
            .collect()
    }

    /// The instances that define the auxiliary atoms in the bodies of these: their aggregates, or those their tuples.
    pub fn beneath(&self, instances: &[&Instance]) -> Vec<&Instance> {
        let body = instances.iter().flat_map(|instance| &instance.positive);
        let atoms: FxHashSet<Symbol> = body.copied().filter(|&atom| self.is_auxiliary(atom)).collect();
        self.trace.instances.iter().filter(|it| it.head.first().is_some_and(|head| atoms.contains(head))).collect()
    }

    /// The facts that the aggregates of these instances count, if others of their predicates are still open: the
    /// givens of a puzzle, and not its domains.
    pub fn counted_givens(&self, instances: &[&Instance]) -> Vec<Symbol> {
        let is_open = |literal: &Literal| literal.atom() != Atom::TRUE;
        let tables = self.program.output.tables.iter().filter(|table| table.literals.iter().any(is_open));
        let open: FxHashSet<_> = tables.map(|table| table.signature).collect();
        let is_given = |&atom: &Symbol| {
            self.literal(atom) == Literal::TRUE
                && self.symbols.as_function(atom).is_some_and(|atom| open.contains(&atom.signature()))
        };
        let tuples = self.beneath(&self.beneath(instances));
        let mut givens: Vec<Symbol> =
            tuples.iter().flat_map(|tuple| &tuple.positive).copied().filter(is_given).collect();
        givens.sort_by(|&left, &right| self.symbols.compare(left, right));
        givens.dedup();
        givens
    }
}

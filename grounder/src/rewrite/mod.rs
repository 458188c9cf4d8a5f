//! From the syntax tree to plain [`Rule`]s over auxiliary predicates.

mod aggregate;
mod body;
mod bounds;
mod directive;
mod head;
mod pools;
mod safety;
mod term;

use std::mem::take;

use anset_syntax::Span;
use anset_syntax::ast::Statement;
use anset_terms::Symbols;
use pools::Odometer;

use crate::aggregate::{Aggregate, Disjunction};
use crate::constants::Constants;
use crate::database::Database;
use crate::directives::Directives;
use crate::outline::Outline;
use crate::report::Reporter;
use crate::rule::{Atom, Declaration, Effect, Goal, Rule};
use crate::{Failure, Options, Role};

/// The statements of one step, rewritten.
#[derive(Default)]
pub struct Lowered {
    pub rules: Vec<Rule>,
    pub aggregates: Vec<Aggregate>,
    pub disjunctions: Vec<Disjunction>,
    pub directives: Directives,
}

pub struct Rewriter<'a> {
    pub symbols: &'a mut Symbols,
    pub database: &'a mut Database,
    pub reporter: &'a mut Reporter,
    pub constants: &'a mut Constants,
    pub outline: &'a Outline,
    pub options: &'a Options,
    pub lowered: &'a mut Lowered,
    pub draft: Draft,
}

/// The rule being made.
#[derive(Default)]
pub struct Draft {
    statement: Span,
    /// The global variables, then those of the element at hand.
    variables: Vec<Declaration>,
    /// Terms add to these too: an interval its range, and an undefined operation a goal that never holds.
    goals: Vec<Goal>,
    pools: Odometer,
}

impl Rewriter<'_> {
    pub fn rewrite(&mut self, statements: &[Statement]) -> Result<(), Failure> {
        statements.iter().try_for_each(|statement| {
            self.draft.statement = statement.span;
            self.options.monitor.enter(statement.span);
            self.in_scope(|this| this.statement(&statement.kind));
            self.options.monitor.check()
        })
    }

    /// Runs `lower` once for each way to choose from the pools that it meets. Each run starts without goals, and the
    /// variables that it declares are local to it.
    fn in_scope(&mut self, mut lower: impl FnMut(&mut Self)) {
        let outer = (take(&mut self.draft.pools), take(&mut self.draft.goals));
        let globals = self.draft.variables.len();
        loop {
            lower(self);
            self.draft.goals.clear();
            self.draft.variables.truncate(globals);
            if !self.draft.pools.advance() || self.options.monitor.check().is_err() {
                break;
            }
        }
        (self.draft.pools, self.draft.goals) = outer;
    }

    fn rule(&self, effect: Effect, role: Role, head: Vec<Atom>, goals: Vec<Goal>) -> Rule {
        Rule { effect, head, goals, variables: self.draft.variables.clone(), statement: self.draft.statement, role }
    }

    /// Ends the draft with this head.
    fn finish(&mut self, effect: Effect, role: Role, head: Vec<Atom>) {
        let goals = self.draft.goals.drain(..).collect();
        self.add(self.rule(effect, role, head, goals), &[]);
    }

    /// Keeps a rule, if it is safe and can apply. The `outer` goals may bound its global variables.
    fn add(&mut self, mut rule: Rule, outer: &[Goal]) {
        if self.make_safe(&mut rule, outer) && !rule.goals.iter().any(Goal::is_never) {
            self.lowered.rules.push(rule);
        }
    }
}

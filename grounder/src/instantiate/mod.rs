//! Grounds the rules component by component, each until no rule of it has a new match.

mod agenda;
mod body;
mod decompose;
mod emit;
mod frame;
mod join;
mod machine;
mod parallel;
mod record;
mod scout;
mod sieve;
mod task;

use agenda::Agenda;
use anset_syntax::Diagnostic;
pub use join::Matches;
pub use parallel::{Harvest, thread_pool};
use task::Task;

use crate::aggregate::{self, Aggregate};
use crate::context::Context;
use crate::database::PredicateId;
use crate::rule::{Effect, Goal, Providers, Rule, Test, bind_to_fixpoint};
use crate::{Failure, dependency};

impl Context<'_> {
    pub fn instantiate(
        &mut self,
        mut rules: Vec<Rule>,
        aggregates: &mut [aggregate::Aggregate],
    ) -> Result<(), Failure> {
        let components = dependency::analyse(&mut rules, self.symbols);
        aggregate::mark_open(aggregates, &rules);
        if self.options.keep_loops {
            rules.iter_mut().try_for_each(|rule| self.keep_loops(rule))?;
        }
        let mut order: Vec<_> = components.into_iter().zip(0_u32..).collect();
        order.sort_by_key(|&(component, _)| component);
        let (mut rules, mut component): (Vec<_>, _) = (rules.into_iter().map(Some).collect(), Vec::new());
        for members in order.chunk_by(|left, right| left.0 == right.0) {
            component.extend(members.iter().filter_map(|&(_, rule)| rules[rule as usize].take()));
            self.ground_component(&mut component, aggregates)?;
        }
        Ok(())
    }

    /// Lets a rule fire before the atoms of its loop are derived, which needs its other goals to bind all variables.
    fn keep_loops(&mut self, rule: &mut Rule) -> Result<(), Failure> {
        let mut has_changed = false;
        for goal in &mut rule.goals {
            if let Goal::Atom(goal) = goal
                && (goal.test, goal.providers) == (Test::Positive, Providers::Open)
                && self.database.is_named(goal.atom.predicate)
            {
                (goal.test, has_changed) = (Test::Assumed, true);
            }
        }
        let mut bound = vec![false; rule.variables.len()];
        if has_changed && {
            bind_to_fixpoint(&rule.goals, &mut bound);
            !rule.terms().all(|term| term.is_known(&bound))
        } {
            let error = Diagnostic::error(rule.statement, "only a positive loop binds a variable of this rule");
            let advice =
                "supported models need every instance of a loop: bind the variable with an atom from outside it";
            return Err(self.reporter.fail(error.help(advice)));
        }
        Ok(())
    }

    fn ground_component(&mut self, rules: &mut Vec<Rule>, aggregates: &mut [Aggregate]) -> Result<(), Failure> {
        if let Some(rule) = rules.pop_if(|rule| rule.goals.iter().all(|goal| goal.as_recursive().is_none())) {
            debug_assert!(rules.is_empty() || self.options.keep_loops);
            self.ground_alone(rule, aggregates)?;
        }
        if rules.is_empty() {
            return Ok(());
        }
        let mut growing: Vec<_> = rules.iter().flat_map(|rule| &rule.head).map(|atom| atom.predicate).collect();
        growing.sort_unstable();
        growing.dedup();
        let mut agenda = Agenda::new(rules, self.database);
        let mut tasks: Vec<_> = rules.drain(..).map(Task::new).collect();
        while let Some(task) = agenda.next().map(|number| &mut tasks[number]) {
            self.within(task.rule.statement, |this| this.run(task, &growing, aggregates))?;
            task.rule.head.iter().for_each(|atom| agenda.announce(atom.predicate, self.database));
        }
        Ok(())
    }

    fn ground_alone(&mut self, mut rule: Rule, aggregates: &mut [Aggregate]) -> Result<(), Failure> {
        self.within(rule.statement, |this| {
            let auxiliaries = this.decompose(&mut rule)?;
            let mut task = Task::new(rule);
            this.run(&mut task, &[], aggregates)?;
            auxiliaries.into_iter().for_each(|predicate| drop(this.database.take(predicate)));
            if let Effect::Evaluate(aggregate) = task.rule.effect {
                aggregates[aggregate.0].release(this.database);
            }
            Ok(())
        })
    }

    fn run(&mut self, task: &mut Task, growing: &[PredicateId], aggregates: &mut [Aggregate]) -> Result<(), Failure> {
        match task.rule.effect {
            Effect::Evaluate(aggregate) => aggregates[aggregate.0].evaluate(self),
            _ => task.run(growing, self),
        }
    }
}

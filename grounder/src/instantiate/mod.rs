//! Grounds the rules of one component, until none has a new match.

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
pub use join::Matches;
pub use parallel::Harvest;
use task::Task;

use crate::Failure;
use crate::aggregate::Aggregate;
use crate::context::Context;
use crate::database::PredicateId;
use crate::rule::{Effect, Rule};

impl Context<'_> {
    pub fn ground_component(&mut self, rules: &mut Vec<Rule>, aggregates: &mut [Aggregate]) -> Result<(), Failure> {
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

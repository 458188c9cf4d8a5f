//! Writes matches into the [`Trace`](crate::Trace).

use anset_ir::RuleId;
use anset_terms::Symbol;

use super::emit::heads;
use crate::Instance;
use crate::context::Context;
use crate::plan::{Part, traced_variables};
use crate::rule::{Effect, Rule, Test};

impl Context<'_> {
    /// Notes a match that has made the ground rules from `first` on.
    pub(super) fn record_instance(&mut self, rule: &Rule, parts: &[Part], record: &[Symbol], first: RuleId) {
        let shown_heads = match rule.effect {
            Effect::Mark => return,
            Effect::Offer | Effect::External => 1,
            _ => rule.head.len(),
        };
        let mut instance = Instance::new(rule.statement, rule.role, first..self.builder.program.rules.next_id());
        let head = heads(rule, record).take(shown_heads);
        instance
            .head
            .extend(head.map(|(predicate, arguments)| self.database.symbol(predicate, arguments, self.symbols)));
        for part in parts {
            let arguments = &record[part.column..][..self.database[part.predicate].rows.width()];
            let atom = self.database.symbol(part.predicate, arguments, self.symbols);
            match part.test {
                Test::Not => instance.negative.push(atom),
                Test::NotNot => instance.doubly_negative.push(atom),
                Test::Positive | Test::Silent | Test::Assumed => instance.positive.push(atom),
            }
        }
        let names: Vec<_> =
            traced_variables(rule).iter().filter_map(|variable| rule.variables[variable.index()].name).collect();
        let values = record[record.len() - names.len()..].iter().copied();
        instance.bindings.extend(names.into_iter().zip(values).filter(|&(name, _)| self.symbols.text(name) != "_"));
        self.trace.iter_mut().for_each(|trace| trace.instances.push(instance.clone()));
    }
}

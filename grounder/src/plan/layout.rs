//! The record that a join makes of each match, and what becomes of it.

use crate::database::{Database, PredicateId};
use crate::rule::{Effect, Goal, Providers, Rule, Test, bind_all};

/// A record holds the arguments of the head, then what the `parts` refer to, then the traced variables.
#[derive(Default)]
pub struct Layout {
    pub width: usize,
    pub parts: Vec<Part>,
    pub product: Product,
    /// The head of each match differs from all atoms before it, and so need not be looked for.
    pub has_new_heads: bool,
}

/// What the matches become. The simple kinds are emitted in bulk.
#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub enum Product {
    /// A record is the arguments of a fact, and there is at least one.
    Facts,
    /// Their bodies have no open part.
    Constraints,
    #[default]
    Anything,
}

/// Where in the record of a match a literal of the ground body comes from.
#[derive(Clone, Copy)]
pub struct Part {
    pub predicate: PredicateId,
    pub test: Test,
    pub column: usize,
    pub form: PartForm,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum PartForm {
    /// The number of the atom's row, or [`ABSENT`](super::ABSENT).
    Row,
    /// The atom's arguments, to be looked up when the rule is made.
    Arguments(Providers),
}

impl Part {
    /// Whether the atom may yet be derived if it has no row.
    pub fn is_open(&self) -> bool {
        self.form == PartForm::Arguments(Providers::Open)
    }
}

impl Product {
    pub fn of(rule: &Rule, parts: &[Part]) -> Self {
        match (rule.effect, &rule.head[..]) {
            (Effect::Derive, []) if !parts.iter().any(Part::is_open) => Self::Constraints,
            (Effect::Derive | Effect::Mark | Effect::Collect, [head])
                if parts.is_empty() && !head.arguments.is_empty() =>
            {
                Self::Facts
            }
            _ => Self::Anything,
        }
    }
}

/// Whether the rule fills an empty relation in one run, and its head tells which row each of these loops was at.
pub fn has_new_heads(rule: &Rule, loops: &[usize], database: &Database) -> bool {
    let [head] = &rule.head[..] else { return false };
    if head.predicate == PredicateId::NONE
        || head.arguments.is_empty()
        || !database[head.predicate].rows.is_empty()
        || rule.goals.iter().any(|goal| goal.as_recursive().is_some())
    {
        return false;
    }
    let mut determined = vec![false; rule.variables.len()];
    let equations = rule.goals.iter().filter(|goal| matches!(goal, Goal::Compare(..)));
    while bind_all(&head.arguments, &mut determined) || equations.clone().any(|goal| goal.bind(&mut determined)) {}
    loops.iter().all(|&goal| rule.goals[goal].is_known(&determined))
}

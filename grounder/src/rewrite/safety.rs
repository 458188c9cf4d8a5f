//! A rule is safe if its goals bind all its variables. If it is not, the message says why not.

use anset_syntax::Diagnostic;

use super::term::ANONYMOUS;
use super::{Rewriter, bounds};
use crate::Role;
use crate::rule::{Goal, Rule, Variable, bind_to_fixpoint, variables_of};

impl Rewriter<'_> {
    /// Adds ranges where only comparisons bound a variable. Reports the variables that stay unbound.
    pub(super) fn make_safe(&mut self, rule: &mut Rule, outer: &[Goal]) -> bool {
        let mut bound = vec![false; rule.variables.len()];
        loop {
            bind_to_fixpoint(&rule.goals, &mut bound);
            if rule.terms().all(|term| term.is_known(&bound)) || rule.goals.iter().any(Goal::is_never) {
                return true;
            }
            if !bounds::add_ranges(&mut rule.goals, outer, &bound) {
                break;
            }
        }
        let mut unbound = variables_of(rule.terms());
        unbound.retain(|variable| !bound[variable.index()] && rule.variables[variable.index()].name.is_some());
        unbound.sort_by_key(|variable| rule.variables[variable.index()].span);
        self.reporter.report(self.unsafe_variables(rule, &unbound));
        false
    }

    fn unsafe_variables(&self, rule: &Rule, unbound: &[Variable]) -> Diagnostic {
        let declaration = |variable: &Variable| rule.variables[variable.index()];
        let name = |variable: &Variable| declaration(variable).name.map_or(ANONYMOUS, |name| self.symbols.text(name));
        let names: Vec<_> = unbound.iter().map(|variable| format!("`{}`", name(variable))).collect();
        let message = format!("unsafe variable{} {}", if names.len() == 1 { "" } else { "s" }, names.join(", "));
        let mut error =
            Diagnostic::error(unbound.first().map_or(rule.statement, |first| declaration(first).span), message);
        for variable in unbound {
            let (cause, advice) = diagnose(rule, *variable, name(variable));
            error = error.label(declaration(variable).span, cause);
            if error.help.len() < 2 && !error.help.contains(&advice) {
                error = error.help(advice);
            }
        }
        error
    }
}

/// Why a variable is unbound, and what to do about it.
fn diagnose(rule: &Rule, variable: Variable, name: &str) -> (String, String) {
    let mut uses = rule.goals.iter().filter(|goal| variables_of(goal.terms()).contains(&variable));
    let add_atom = format!("add a positive atom that says what `{name}` ranges over, such as `domain({name})`");
    let cause = if uses.clone().any(|goal| goal.as_binder().is_some()) {
        "occurs in a positive atom only within arithmetic that cannot be solved for it"
    } else if uses.clone().any(|goal| goal.as_atom().is_some()) {
        "occurs in the body only under `not`, which binds nothing"
    } else if uses.any(|goal| !matches!(goal, Goal::Weight(..))) {
        "occurs in the body only in comparisons or intervals, which leave it infinitely many values"
    } else if name == ANONYMOUS {
        return (
            "`_` stands for any term, and nothing here binds it".to_owned(),
            "write a term in its place".to_owned(),
        );
    } else if rule.role == Role::Aggregate {
        "also occurs outside the aggregate or condition, so it is global, and a condition cannot bind it"
    } else if rule.goals.is_empty() && rule.role != Role::Auxiliary {
        let mut letters = name.chars();
        let constant: String = letters.next().into_iter().flat_map(char::to_lowercase).chain(letters).collect();
        let cause = format!("`{name}` starts with a capital letter, so it is a variable, and nothing binds it");
        return (cause, format!("for a constant write `{constant}`, or `\"{name}\"` for a string"));
    } else {
        "occurs in no positive atom of the body; one inside an aggregate or a condition does not count"
    };
    (format!("`{name}` {cause}"), add_atom)
}

//! The end of a plan: the registers that make up the record of a match.

use super::{Compiler, Setting};
use crate::database::Database;
use crate::plan::layout::has_new_heads;
use crate::plan::{Order, Part, PartForm, Plan, Product, Register};
use crate::rule::{AtomGoal, Goal, Rule, Term, Test, Variable, variables_of};

impl<'a> Compiler<'a> {
    fn output(&mut self, terms: impl IntoIterator<Item = &'a Term>) {
        for term in terms {
            let register = self.value(term);
            self.plan.outputs.push(register);
        }
    }

    pub(super) fn finish(mut self, order: &Order, setting: Setting, database: &Database) -> Plan {
        let rule = self.rule;
        self.output(rule.head_terms());
        for (position, goal) in rule.goals.iter().enumerate() {
            match goal {
                Goal::Weight(..) => self.test(position),
                Goal::Atom(goal) if goal.test != Test::Silent && rule.effect.needs_literals() => {
                    self.add_part(goal, self.rows[position].filter(|_| !setting.trace), database);
                }
                // It can still be undefined.
                Goal::Atom(goal) if self.rows[position].is_none() => {
                    for argument in goal.atom.arguments.iter().filter(|argument| argument.computes()) {
                        self.value(argument);
                    }
                }
                _ => {}
            }
        }
        for variable in if setting.trace { traced_variables(rule) } else { Vec::new() } {
            let register = self.read(self.homes[variable.index()]);
            self.plan.outputs.push(register);
        }
        let layout = &mut self.plan.layout;
        layout.width = self.plan.outputs.len();
        if !setting.trace {
            layout.product = Product::of(rule, &layout.parts);
            layout.has_new_heads = has_new_heads(rule, &order.generators[..self.culprit], database);
        }
        Plan { finish: self.ops, resume: self.culprit, ..self.plan }
    }

    fn add_part(&mut self, goal: &'a AtomGoal, row: Option<Register>, database: &Database) {
        let predicate = goal.atom.predicate;
        let part = Part { predicate, test: goal.test, column: self.plan.outputs.len(), form: PartForm::Row };
        match row {
            Some(_) if database[predicate].is_certain() => self.plan.assumed_certain.push(predicate),
            Some(row) => {
                self.read(row);
                self.plan.outputs.push(row);
                self.plan.layout.parts.push(part);
            }
            None => {
                self.output(&goal.atom.arguments);
                self.plan.layout.parts.push(Part { form: PartForm::Arguments(goal.providers), ..part });
            }
        }
    }
}

/// The variables whose values end a traced record.
pub fn traced_variables(rule: &Rule) -> Vec<Variable> {
    let mut variables = variables_of(rule.terms());
    variables.retain(|variable| rule.variables[variable.index()].name.is_some());
    variables
}

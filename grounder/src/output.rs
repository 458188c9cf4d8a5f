//! The end of a step: the constraints of classical negation, and the tables that name the atoms.

use anset_ir::{AtomTable, Literal, Output};
use anset_syntax::Span;
use anset_terms::{Signature, Symbol};

use crate::context::Context;
use crate::outline::{Outline, is_made_up};
use crate::{Instance, Role};

impl Context<'_> {
    /// No answer set has both `p` and `-p`.
    pub fn forbid_clashes(&mut self) {
        for &predicate in self.database.named() {
            let negative = &self.database[predicate];
            let counterpart = self.database.find(Signature { negated: false, ..negative.signature });
            let Some(counterpart) = counterpart.filter(|_| negative.signature.negated) else { continue };
            let positive = &self.database[counterpart];
            for (row, (arguments, literal)) in (0..).zip(negative.entries()) {
                let is_new = |other: &_| row >= negative.first_new || *other >= positive.first_new;
                let Some(other) = positive.rows.find(arguments).filter(is_new) else { continue };
                let first = self.builder.program.rules.next_id();
                self.builder.rule(&[], &[positive.literal(other), literal]);
                if let Some(trace) = &mut self.trace {
                    let mut instance =
                        Instance::new(Span::NONE, Role::Clash, first..self.builder.program.rules.next_id());
                    instance.positive.extend(
                        [counterpart, predicate]
                            .map(|predicate| self.database.symbol(predicate, arguments, self.symbols)),
                    );
                    trace.instances.push(instance);
                }
            }
        }
    }

    /// In the last step the relations themselves become the tables.
    pub fn output(
        &mut self,
        outline: &Outline,
        terms: impl Iterator<Item = (Symbol, Literal)>,
        is_last: bool,
    ) -> Output {
        let mut output = Output::default();
        let mut also_terms = Vec::new();
        for (term, literal) in terms {
            let function = self.symbols.as_function(term).filter(|function| outline.is_shown(function.signature()));
            let atom = function.and_then(|function| {
                let predicate = self.database.find(function.signature())?;
                Some((predicate, self.database[predicate].rows.find(function.arguments)?))
            });
            let Some((predicate, row)) = atom else {
                output.terms.push((term, literal));
                continue;
            };
            // It is shown once: by the table when the atom holds, and otherwise as a term.
            also_terms.push((term, literal, self.database[predicate].literal(row)));
        }
        for (term, literal, atom) in also_terms.into_iter().filter(|(_, literal, atom)| literal != atom) {
            output.terms.push((term, self.builder.all(vec![literal, !atom])));
        }
        for predicate in self.database.named().to_vec() {
            let relation = &self.database[predicate];
            let signature = relation.signature;
            if !relation.rows.is_empty() && !is_made_up(signature, self.symbols) {
                let literals = relation.literals();
                let arguments = if is_last {
                    self.database.take(predicate).rows.into_flat()
                } else {
                    relation.rows.flat().to_vec()
                };
                output.tables.push(AtomTable { signature, arguments, literals, shown: outline.is_shown(signature) });
            }
        }
        output
    }
}

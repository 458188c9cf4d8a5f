//! Plain facts, which go from the parser's flat rows into their relation without becoming rules.

use anset_syntax::Span;
use anset_syntax::ast::Facts;
use anset_terms::Symbol;

use crate::Failure;
use crate::constants::Constants;
use crate::context::Context;
use crate::report::brief;

/// The facts between two looks at the stop flag.
const BLOCK: usize = 1 << 16;

impl Context<'_> {
    pub fn load_facts(&mut self, facts: &Facts, constants: &mut Constants) -> Result<(), Failure> {
        let predicate = self.database.predicate(facts.signature);
        let arity = facts.signature.arity as usize;
        let changes = |&argument: &Symbol| constants.replace(argument, self.symbols) != Some(argument);
        let replaced = facts.arguments.iter().any(changes).then(|| self.replace_constants(facts, constants));
        let Facts { arguments, offsets, .. } = replaced.as_ref().unwrap_or(facts);
        if offsets.len() > self.database[predicate].rows.len() {
            self.database[predicate].rows.reserve(arguments);
        }
        for (block, offsets) in offsets.chunks(BLOCK).enumerate() {
            let arguments = &arguments[block * BLOCK * arity..][..offsets.len() * arity];
            let rows = (0..offsets.len()).map(|row| &arguments[row * arity..][..arity]);
            if arity > 0 && self.database[predicate].takes_plain_facts() {
                self.database[predicate].rows.insert_all(arguments, |_| {});
            } else {
                rows.clone().try_for_each(|row| self.add_fact(predicate, row))?;
            }
            if let Some(trace) = &mut self.trace {
                let atoms = rows.map(|row| self.database.symbol(predicate, row, self.symbols));
                trace.facts.extend(atoms.zip(offsets.iter().copied()));
            }
            self.options.monitor.add_atoms(offsets.len());
            self.check()?;
        }
        Ok(())
    }

    /// Leaves out the facts that become undefined.
    fn replace_constants(&mut self, facts: &Facts, constants: &mut Constants) -> Facts {
        let arity = facts.signature.arity as usize;
        let mut arguments: Vec<Symbol> = Vec::with_capacity(facts.arguments.len());
        let mut offsets = Vec::with_capacity(facts.offsets.len());
        'facts: for (row, &offset) in facts.offsets.iter().enumerate() {
            for &argument in &facts.arguments[row * arity..][..arity] {
                // Rows without a place come from tables, whose cells are data: no `#const` changes them.
                let value = if offset == 0 { Some(argument) } else { constants.replace(argument, self.symbols) };
                let Some(value) = value else {
                    let span = Span { start: offset, end: offset + 1 };
                    let subject = brief(argument, self.symbols);
                    self.reporter.undefined(span, "operation undefined:", |info| info.subject(subject));
                    arguments.truncate(offsets.len() * arity);
                    continue 'facts;
                };
                arguments.push(value);
            }
            offsets.push(offset);
        }
        Facts { signature: facts.signature, arguments, offsets }
    }
}

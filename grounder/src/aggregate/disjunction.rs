//! Disjunctions with conditions, put together when all their atoms are known.

use anset_ir::{Atom, Literal};
use anset_syntax::Span;

use crate::builder::{Builder, Negation};
use crate::context::Context;
use crate::database::{Index, PredicateId};
use crate::{Failure, Instance, Role};

/// Each relation's rows start with a row of the one before it.
pub struct Disjunction {
    /// A row for each ground disjunction, with the literal of its body.
    pub bodies: PredicateId,
    /// A row for each disjunct, with the literal of its condition.
    pub conditions: PredicateId,
    /// A row for each atom of a disjunct, which ends with that atom. Pools and intervals make several.
    pub offered: PredicateId,
    pub statement: Span,
}

impl Disjunction {
    pub fn close(&self, context: &mut Context) -> Result<(), Failure> {
        let [bodies, conditions, offered] =
            [self.bodies, self.conditions, self.offered].map(|predicate| context.database.take(predicate));
        let (mut disjuncts, mut members) =
            (Index::on_prefix(bodies.rows.width()), Index::on_prefix(conditions.rows.width()));
        disjuncts.catch_up(&conditions.rows, context.symbols);
        members.catch_up(&offered.rows, context.symbols);
        for (key, literal) in bodies.entries() {
            let first = context.builder.program.rules.next_id();
            let atoms_of = |disjunct| {
                members
                    .rows(conditions.rows.get(disjunct))
                    .iter()
                    .filter_map(|&row| offered.rows.get(row).last().copied())
            };
            let (mut head, mut body) = (Vec::new(), vec![literal]);
            for &disjunct in disjuncts.rows(key) {
                let literals = atoms_of(disjunct).filter_map(|atom| context.database.literal_of(atom, context.symbols));
                let atoms: Vec<_> = literals.map(Literal::atom).filter(|&atom| atom != Atom::TRUE).collect();
                match (&atoms[..], conditions.literal(disjunct)) {
                    ([], condition) => body.push(context.builder.not(condition, Negation::Default)),
                    (&[only], Literal::TRUE) => head.push(only),
                    (_, condition) => head.push(stand_in(&atoms, condition, context.builder)),
                }
            }
            context.builder.rule(&head, &body);
            if let Some(trace) = &mut context.trace {
                let mut instance =
                    Instance::new(self.statement, Role::Rule, first..context.builder.program.rules.next_id());
                instance.head.extend(disjuncts.rows(key).iter().flat_map(|&disjunct| atoms_of(disjunct)));
                instance.positive.push(context.database.symbol(self.bodies, key, context.symbols));
                trace.instances.push(instance);
            }
            context.check()?;
        }
        Ok(())
    }
}

/// An atom that holds when the condition and all the atoms do, and that derives the atoms.
fn stand_in(atoms: &[Atom], condition: Literal, builder: &mut Builder) -> Atom {
    let disjunct = builder.program.new_atom();
    let everything: Vec<_> = atoms.iter().map(|atom| atom.positive()).chain([condition]).collect();
    builder.rule(&[disjunct], &everything);
    atoms.iter().for_each(|&atom| builder.rule(&[atom], &[disjunct.positive(), condition]));
    builder.rule(&[], &[disjunct.positive(), !condition]);
    disjunct
}

//! Conditional literals in bodies: each instance of the condition implies its consequence.

use anset_ir::{Literal, Weighted};
use anset_terms::Symbol;

use super::Aggregate;
use super::saturation::{Inequality, Saturation};
use crate::context::Context;
use crate::database::{Database, PredicateId, RowId};

impl Aggregate {
    /// The literals of each condition and its consequence, but for the first `skipped`.
    fn implications<'a>(
        &'a self,
        key: &[Symbol],
        skipped: usize,
        consequences: PredicateId,
        database: &'a Database,
    ) -> impl Iterator<Item = (Literal, Literal)> + use<'a> {
        let (conditions, consequences) = (&database[self.tuples], &database[consequences]);
        let rows = self.tuples_by_key.rows(key)[skipped..].iter();
        rows.map(|&row| (conditions.literal(row), consequences.literal_of(conditions.rows.get(row))))
    }

    pub(super) fn translate_implication(
        &self,
        key: &[Symbol],
        consequences: PredicateId,
        saturation: Option<&Saturation>,
        context: &mut Context,
    ) -> Literal {
        let implications = || self.implications(key, 0, consequences, context.database);
        if implications().any(|pair| pair == (Literal::TRUE, Literal::FALSE)) {
            return Literal::FALSE;
        }
        let builder = &mut *context.builder;
        let conjuncts = implications().map(|(condition, consequence)| match saturation {
            _ if condition == Literal::TRUE || consequence == Literal::TRUE => consequence,
            Some(saturation) if consequence != Literal::FALSE && !condition.is_negative() => {
                let members =
                    vec![Weighted { literal: consequence, weight: 1 }, Weighted { literal: condition, weight: -1 }];
                saturation.any([Inequality { members, bound: 0 }], builder)
            }
            _ => {
                let exempt = builder.not(condition, self.negation);
                builder.any(vec![consequence, exempt])
            }
        });
        let conjuncts = conjuncts.collect();
        builder.all(conjuncts)
    }

    /// False while a certain condition lacks its consequence; true if all are there for good.
    pub(super) fn foresee_implication(
        &mut self,
        question: RowId,
        key: &[Symbol],
        consequences: PredicateId,
        database: &Database,
    ) -> Option<bool> {
        let cleared = self.cleared.remove(&question).unwrap_or(0);
        let obstacle = self
            .implications(key, cleared, consequences, database)
            .position(|pair| pair == (Literal::TRUE, Literal::FALSE));
        if let Some(obstacle) = obstacle {
            self.cleared.insert(question, cleared + obstacle);
            return Some(false);
        }
        let mut implications = self.implications(key, 0, consequences, database);
        (!self.has_recursive_tuples && implications.all(|(_, consequence)| consequence == Literal::TRUE))
            .then_some(true)
    }
}

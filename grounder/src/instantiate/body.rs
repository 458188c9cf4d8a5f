//! The ground body of a match: the literals of its atoms, without those that are known to hold.

use anset_ir::{Literal, Rules};
use anset_terms::Symbol;

use super::join::Matches;
use crate::builder::Negation;
use crate::context::Context;
use crate::database::Database;
use crate::plan::{ABSENT, Layout, Part, PartForm};
use crate::rule::Test;

impl Context<'_> {
    /// Fills `body`, and says whether it can hold.
    #[inline]
    pub(super) fn ground_body(
        &mut self,
        parts: &[Part],
        record: &[Symbol],
        negation: Negation,
        body: &mut Vec<Literal>,
    ) -> bool {
        conjoin(parts, body, |part| {
            let atom = match literal_of(part, record, self.database) {
                Literal::FALSE if part.is_open() => {
                    let relation = &mut self.database[part.predicate];
                    let arguments = &record[part.column..][..relation.rows.width()];
                    relation.await_atom(arguments, || self.builder.program.new_atom()).positive()
                }
                known => known,
            };
            match part.test {
                Test::Not => !atom,
                Test::NotNot => self.builder.not(!atom, negation),
                Test::Positive | Test::Silent | Test::Assumed => atom,
            }
        })
    }
}

/// Makes a constraint of each match. No part is open, so this only reads the database.
pub fn add_constraints(layout: &Layout, matches: &Matches, database: &Database, rules: &mut Rules) {
    let mut body = Vec::new();
    for record in matches.records(layout.width) {
        let literal = |part: &Part| {
            let atom = literal_of(part, record, database);
            if part.test == Test::Not { !atom } else { atom }
        };
        if conjoin(&layout.parts, &mut body, literal) {
            rules.constraint(&body);
        }
    }
}

/// It is false for an atom that has not been derived.
#[inline(always)]
fn literal_of(part: &Part, record: &[Symbol], database: &Database) -> Literal {
    let relation = &database[part.predicate];
    match part.form {
        PartForm::Row if record[part.column] == ABSENT => Literal::FALSE,
        PartForm::Row => relation.literal(record[part.column].bits()),
        PartForm::Arguments(_) => relation.literal_of(&record[part.column..][..relation.rows.width()]),
    }
}

#[inline(always)]
fn conjoin(parts: &[Part], body: &mut Vec<Literal>, mut literal: impl FnMut(&Part) -> Literal) -> bool {
    body.clear();
    for part in parts {
        match literal(part) {
            Literal::TRUE => {}
            Literal::FALSE => return false,
            open => body.push(open),
        }
    }
    true
}

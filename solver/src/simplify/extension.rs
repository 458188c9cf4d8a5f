//! The values of eliminated variables, worked out from the clauses that went with them.
//!
//! On the trail such a variable has a value that means nothing.

use crate::base::{Groups, Key, Lit, Table, Var};
use crate::cdcl::Trail;

#[derive(Clone, Default, Debug)]
pub struct Extension {
    /// Read from the last to the first: if the rest of a clause is false, its first literal is made true.
    clauses: Groups<Lit>,
    is_eliminated: Table<Var, bool>,
    lits: Vec<Lit>,
}

impl Extension {
    #[inline]
    pub fn is_empty(&self) -> bool {
        self.clauses.len() == 0
    }

    /// Whether the variable of `lit` is eliminated.
    pub fn defines(&self, lit: Lit) -> bool {
        self.is_eliminated.get(lit.var()) == Some(&true)
    }

    /// Takes all clauses with `lit`, whose variable is eliminated.
    pub fn record<'a>(&mut self, lit: Lit, clauses: impl Iterator<Item = &'a [Lit]>) {
        for clause in clauses {
            self.clauses.push([lit].into_iter().chain(clause.iter().copied().filter(|&other| other != lit)));
        }
        self.clauses.push([!lit]);
        self.is_eliminated.resize(self.is_eliminated.len().max(lit.var().index() + 1), false);
        self.is_eliminated[lit.var()] = true;
    }

    /// The true literals of the model that a total assignment stands for.
    pub fn complete(&mut self, trail: &Trail) -> &[Lit] {
        let mut values: Table<Var, bool> = Table::default();
        trail.variables().for_each(|var| values.push(trail.is_true(var.positive())));
        for clause in self.clauses.iter().rev() {
            if clause[1..].iter().all(|lit| values[lit.var()] != lit.is_positive()) {
                values[clause[0].var()] = clause[0].is_positive();
            }
        }
        self.lits.clear();
        self.lits.extend(trail.variables().map(|var| var.with_sign(values[var])));
        &self.lits
    }
}

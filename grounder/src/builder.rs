//! The ground program being made, with the connectives that aggregates are translated into.

use anset_ir::{Atom, Body, HeadKind, Literal, Program, SetId};
use rustc_hash::{FxHashMap, FxHashSet};

/// How `not` is read where a literal ends up.
#[derive(Clone, Copy, PartialEq, Eq, Debug)]
pub enum Negation {
    /// `not not a` needs no support from `a`, so it is not `a`.
    Default,
    /// Nothing is derived from the literal, so only its truth matters.
    Classical,
}

#[derive(Default)]
pub struct Builder {
    pub program: Program,
    /// Room for the body of the rule at hand.
    pub body: Vec<Literal>,
    /// For an atom `a`, one that holds when `not a` does.
    complements: FxHashMap<Atom, Atom>,
    /// The number of atoms of earlier steps.
    settled: u32,
    /// The atoms of earlier steps that are still external.
    inputs: FxHashSet<Atom>,
}

impl Builder {
    #[inline]
    pub fn is_definable(&self, atom: Atom) -> bool {
        atom.number() > self.settled || self.inputs.contains(&atom)
    }

    /// Hands out this step's program, and starts the next.
    pub fn end_step(&mut self) -> Program {
        self.settled = self.program.atom_count;
        self.inputs.extend(self.program.externals.iter().map(|&(atom, _)| atom));
        if !self.inputs.is_empty() {
            for atom in self.program.rules.iter().flat_map(|rule| rule.head) {
                self.inputs.remove(atom);
            }
        }
        std::mem::replace(&mut self.program, Program { atom_count: self.settled, ..Program::default() })
    }

    #[inline]
    pub fn not(&mut self, literal: Literal, negation: Negation) -> Literal {
        if !literal.is_negative() || literal == Literal::FALSE || negation == Negation::Classical {
            return !literal;
        }
        let complement = self.complements.entry(literal.atom()).or_insert_with(|| {
            let atom = self.program.new_atom();
            self.program.rules.normal(atom, &[literal]);
            atom
        });
        complement.negative()
    }

    pub fn all(&mut self, mut literals: Vec<Literal>) -> Literal {
        literals.retain(|&literal| literal != Literal::TRUE);
        match literals[..] {
            _ if literals.contains(&Literal::FALSE) => Literal::FALSE,
            [] => Literal::TRUE,
            [only] => only,
            _ => {
                let atom = self.program.new_atom();
                self.program.rules.normal(atom, &literals);
                atom.positive()
            }
        }
    }

    pub fn any(&mut self, mut literals: Vec<Literal>) -> Literal {
        literals.retain(|&literal| literal != Literal::FALSE);
        match literals[..] {
            _ if literals.contains(&Literal::TRUE) => Literal::TRUE,
            [] => Literal::FALSE,
            [only] => only,
            _ => {
                let atom = self.program.new_atom();
                literals.iter().for_each(|&literal| self.program.rules.normal(atom, &[literal]));
                atom.positive()
            }
        }
    }

    pub fn at_least(&mut self, bound: i64, set: SetId) -> Literal {
        let atom = self.program.new_atom();
        self.program.rules.push(HeadKind::Disjunction, &[atom], Body::AtLeast { bound, set });
        atom.positive()
    }

    /// Adds `head :- body.`, where the literals may be constants.
    pub fn rule(&mut self, head: &[Atom], body: &[Literal]) {
        if !body.contains(&Literal::FALSE) {
            self.body.clear();
            self.body.extend(body.iter().filter(|&&literal| literal != Literal::TRUE));
            self.program.rules.push(HeadKind::Disjunction, head, Body::All(&self.body));
        }
    }
}

//! Gates, written as clauses after Tseitin.
//!
//! Every gate is defined by an equivalence, so each assignment to the inputs extends in exactly one way.

use anset_ir::{Body, Literal, Rules};
use rustc_hash::FxHashMap;
use varisat::{CnfFormula, ExtendFormula, Lit};

use super::Sum;

/// The variables are the inputs, then one that is always true, then the gates.
pub(crate) struct Circuit {
    input_count: usize,
    variable_count: usize,
    /// Those that no solver has taken yet.
    clauses: CnfFormula,
    conjunctions: FxHashMap<Vec<Lit>, Lit>,
}

impl Circuit {
    pub fn new(input_count: usize) -> Self {
        let mut clauses = CnfFormula::new();
        clauses.add_clause(&[Lit::from_index(input_count, true)]);
        Self { input_count, variable_count: input_count + 1, clauses, conjunctions: FxHashMap::default() }
    }

    pub fn input(index: usize) -> Lit {
        Lit::from_index(index, true)
    }

    pub fn input_count(&self) -> usize {
        self.input_count
    }

    pub fn variable_count(&self) -> usize {
        self.variable_count
    }

    pub fn constant(&self, value: bool) -> Lit {
        Lit::from_index(self.input_count, value)
    }

    pub fn take_clauses(&mut self) -> CnfFormula {
        std::mem::take(&mut self.clauses)
    }

    /// Adds the clause that one of the literals holds.
    pub fn require(&mut self, literals: impl IntoIterator<Item = Lit>) {
        let mut clause: Vec<Lit> = literals.into_iter().filter(|&literal| literal != self.constant(false)).collect();
        if clause.is_empty() {
            clause.push(self.constant(false));
        }
        if !clause.contains(&self.constant(true)) {
            self.clauses.add_clause(&clause);
        }
    }

    pub fn and(&mut self, literals: impl IntoIterator<Item = Lit>) -> Lit {
        let mut literals: Vec<Lit> = literals.into_iter().filter(|&literal| literal != self.constant(true)).collect();
        literals.sort_unstable();
        literals.dedup();
        match literals[..] {
            [] => self.constant(true),
            [literal] => literal,
            _ if literals.contains(&self.constant(false)) => self.constant(false),
            _ => self.conjunctions.get(&literals).copied().unwrap_or_else(|| {
                let gate = Lit::from_index(self.variable_count, true);
                self.variable_count += 1;
                literals.iter().for_each(|&literal| self.clauses.add_clause(&[!gate, literal]));
                self.require(literals.iter().map(|&literal| !literal).chain([gate]));
                self.conjunctions.insert(literals, gate);
                gate
            }),
        }
    }

    pub fn or(&mut self, literals: impl IntoIterator<Item = Lit>) -> Lit {
        !self.and(literals.into_iter().map(|literal| !literal))
    }

    pub fn xor(&mut self, left: Lit, right: Lit) -> Lit {
        let (either, both) = (self.or([left, right]), self.and([left, right]));
        self.and([either, !both])
    }

    /// The body of a rule, with `read` to say what each of its literals stands for.
    pub fn body(&mut self, rules: &Rules, body: Body, read: impl Fn(Literal) -> Lit) -> Lit {
        match body {
            Body::All(literals) => self.and(literals.iter().map(|&literal| read(literal))),
            Body::AtLeast { bound, set } => {
                let members = rules.set(set).iter().map(|member| (read(member.literal), member.weight));
                Sum::new(self, members).at_least(self, bound.into())
            }
        }
    }
}

//! Clark's completion and Lin and Zhao's loop formulas, as clauses.
//!
//! Both say that a true atom needs support from outside a set: the completion for each single atom, a loop formula
//! for a loop. The models that satisfy all of them are the answer sets. Disjunction follows Lee and Lifschitz (2003).

use std::sync::atomic::{AtomicBool, Ordering};

use anset_ir::{Atom, Body, HeadKind, Literal, Rule, Rules, SetId};
use rustc_hash::{FxHashMap, FxHashSet};
use varisat::Lit;

use crate::sat::{Circuit, Stopped, Sum};
use crate::theory::{Theory, rivals};

/// A circuit whose inputs are the atoms of a program, in order.
pub(crate) struct Completion {
    pub circuit: Circuit,
    sums: FxHashMap<SetId, Sum>,
}

impl Completion {
    pub fn new(theory: &Theory, stop: &AtomicBool) -> Result<Self, Stopped> {
        let go_on = || if stop.load(Ordering::Relaxed) { Err(Stopped) } else { Ok(()) };
        let mut completion = Self { circuit: Circuit::new(theory.atom_count as usize), sums: FxHashMap::default() };
        for rule in theory.rules.iter().filter(|rule| rule.kind == HeadKind::Disjunction) {
            go_on()?;
            let head = rule.head.iter().map(|atom| input(atom.positive()));
            if let Body::All(literals) = rule.body
                && rule.head.is_empty()
            {
                completion.circuit.require(literals.iter().map(|&literal| !input(literal)));
            } else {
                let body = completion.body(&theory.rules, rule.body);
                completion.circuit.require(head.chain([!body]));
            }
        }
        for atom in theory.atoms() {
            go_on()?;
            let mut clause = vec![input(atom.negative())];
            for rule in theory.definitions(atom).iter().map(|threshold| theory.rules.get(threshold.rule)) {
                let body = completion.body(&theory.rules, rule.body);
                clause.push(completion.support(rule, body, &[atom]));
            }
            completion.circuit.require(clause);
        }
        Ok(completion)
    }

    pub fn literal(&self, literal: Literal) -> Lit {
        if literal.atom() == Atom::TRUE { self.circuit.constant(literal == Literal::TRUE) } else { input(literal) }
    }

    /// If one of these sorted atoms holds, then some rule must derive one of them without using any.
    pub fn add_loop_formula(&mut self, theory: &Theory, atoms: &[Atom]) {
        let is_inside = |literal: Literal| !literal.is_negative() && atoms.binary_search(&literal.atom()).is_ok();
        let falsum = self.circuit.constant(false);
        let from_outside = |literal| if is_inside(literal) { falsum } else { input(literal) };
        let (mut supports, mut seen) = (Vec::new(), FxHashSet::default());
        for threshold in atoms.iter().flat_map(|&atom| theory.definitions(atom)).filter(|it| seen.insert(it.rule)) {
            let rule = theory.rules.get(threshold.rule);
            let body = if theory.members(threshold.sum).any(|member| is_inside(member.literal)) {
                self.circuit.body(&theory.rules, rule.body, from_outside)
            } else {
                self.body(&theory.rules, rule.body)
            };
            supports.push(self.support(rule, body, atoms));
        }
        let supported = self.circuit.or(supports);
        atoms.iter().for_each(|atom| self.circuit.require([input(atom.negative()), supported]));
    }

    /// A disjunction supports a set only while its other atoms are false.
    fn support(&mut self, rule: Rule, body: Lit, atoms: &[Atom]) -> Lit {
        let rivals = rivals(rule).iter().filter(|atom| atoms.binary_search(atom).is_err());
        self.circuit.and(rivals.map(|atom| input(atom.negative())).chain([body]))
    }

    fn body(&mut self, rules: &Rules, body: Body) -> Lit {
        let Body::AtLeast { bound, set } = body else { return self.circuit.body(rules, body, input) };
        let members = rules.set(set).iter().map(|member| (input(member.literal), member.weight));
        let sum = self.sums.entry(set).or_insert_with(|| Sum::new(&self.circuit, members));
        sum.at_least(&mut self.circuit, bound.into())
    }
}

fn input(literal: Literal) -> Lit {
    Circuit::input(literal.atom().index() - 1) ^ literal.is_negative()
}

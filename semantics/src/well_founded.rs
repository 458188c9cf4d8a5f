//! The well-founded model (Van Gelder, Ross and Schlipf, 1991).
//!
//! Two steps alternate. Propagation makes the head of a true body true, and an atom false whose bodies are all false;
//! it takes linear time in all. Then the greatest unfounded set of one loop is made false, in time linear in that
//! loop. A choice leaves its atoms undefined unless its body is false.

use std::cmp::Reverse;
use std::collections::BinaryHeap;
use std::sync::atomic::{AtomicBool, Ordering};

use anset_ir::{Atom, Body, HeadKind, Literal, Program, RuleId};

use crate::reduct::has_several;
use crate::theory::{Theory, Threshold, bound, members};
use crate::{Error, Loops};

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Debug)]
pub enum Truth {
    False,
    Undefined,
    True,
}

/// What is true here is in every answer set, and what is false is in none.
#[derive(Clone, Debug)]
pub struct WellFounded {
    values: Vec<Truth>,
    violated: Option<RuleId>,
}

impl WellFounded {
    pub fn value(&self, literal: Literal) -> Truth {
        match (self.values[literal.atom().index()], literal.is_negative()) {
            (Truth::Undefined, _) => Truth::Undefined,
            (Truth::True, false) | (Truth::False, true) => Truth::True,
            (Truth::True, true) | (Truth::False, false) => Truth::False,
        }
    }

    /// A constraint whose body is true, so that there is no answer set. Constraints have no other effect here.
    pub fn violated_constraint(&self) -> Option<RuleId> {
        self.violated
    }

    fn is_true(&self, theory: &Theory, body: Body) -> bool {
        let true_members = members(&theory.rules, body).filter(|member| self.value(member.literal) == Truth::True);
        true_members.map(|member| member.weight).sum::<i64>() >= bound(body)
    }
}

pub fn well_founded(program: &Program, stop: &AtomicBool) -> Result<WellFounded, Error> {
    if program.rules.iter().any(|rule| rule.kind == HeadKind::Disjunction && has_several(rule.head.iter().copied())) {
        return Err(Error::NoWellFoundedModel("disjunctions, nor for recursive aggregates that need them"));
    }
    if !program.edges.is_empty() {
        return Err(Error::NoWellFoundedModel("#edge"));
    }
    let theory = Theory::new(program);
    let loops = Loops::of(&theory);
    let mut fixpoint = Fixpoint::new(&theory, &loops);
    fixpoint.propagate();
    while let Some(Reverse((_, index))) = fixpoint.suspects.pop() {
        if stop.load(Ordering::Relaxed) {
            return Err(Error::Stopped);
        }
        fixpoint.falsify_unfounded(index);
        fixpoint.propagate();
    }
    let mut model = fixpoint.model;
    model.violated = theory.constraints().find(|(_, rule)| model.is_true(&theory, rule.body)).map(|(id, _)| id);
    Ok(model)
}

struct Fixpoint<'a> {
    theory: &'a Theory,
    loops: &'a Loops,
    model: WellFounded,
    /// Literals that have become true, and that the sums do not reflect yet.
    pending: Vec<Literal>,
    /// For each sum, the weight of its true members.
    certain: Vec<i64>,
    /// For each sum, the weight of its members that are not false.
    possible: Vec<i64>,
    /// For each atom, the number of its rules whose bodies are not false.
    open_rules: Vec<usize>,
    /// The loops that have lost support since they were last examined, by size: the cheap ones settle first.
    suspects: BinaryHeap<Reverse<(usize, usize)>>,
    is_suspect: Vec<bool>,
    /// Within a round: for each sum of the loop, the weight of its members that might be derived.
    derivable: Vec<Option<i64>>,
    /// Within a round: the atoms of the loop for which no derivation has been found.
    doubted: Vec<bool>,
}

impl<'a> Fixpoint<'a> {
    fn new(theory: &'a Theory, loops: &'a Loops) -> Self {
        let slots = theory.atom_count as usize + 1;
        let mut fixpoint = Self {
            theory,
            loops,
            model: WellFounded { values: vec![Truth::Undefined; slots], violated: None },
            pending: Vec::new(),
            certain: vec![0; theory.sums().len()],
            possible: theory.weigh_all(|_| true),
            open_rules: vec![0; slots],
            suspects: loops.all().iter().enumerate().map(|(index, atoms)| Reverse((atoms.len(), index))).collect(),
            is_suspect: vec![true; loops.all().len()],
            derivable: vec![None; theory.sums().len()],
            doubted: vec![false; slots],
        };
        fixpoint.model.values[Atom::TRUE.index()] = Truth::True;
        for atom in theory.atoms() {
            let open = theory.definitions(atom).iter().filter(|it| fixpoint.possible[it.sum.index()] >= it.bound);
            fixpoint.open_rules[atom.index()] = open.count();
            if fixpoint.open_rules[atom.index()] == 0 {
                fixpoint.assign(atom.negative());
            }
        }
        theory.sums().flat_map(|sum| theory.reached(sum, 0)).for_each(|threshold| fixpoint.body_is_true(threshold));
        fixpoint
    }

    fn assign(&mut self, literal: Literal) {
        let value = &mut self.model.values[literal.atom().index()];
        if *value == Truth::Undefined {
            *value = if literal.is_negative() { Truth::False } else { Truth::True };
            self.pending.push(literal);
        }
    }

    fn propagate(&mut self) {
        let theory = self.theory;
        while let Some(literal) = self.pending.pop() {
            for &(sum, weight) in theory.occurrences(literal) {
                let before = self.certain[sum.index()];
                self.certain[sum.index()] += weight;
                theory.crossed(sum, before, before + weight).iter().for_each(|it| self.body_is_true(it));
            }
            for &(sum, weight) in theory.occurrences(!literal) {
                let before = self.possible[sum.index()];
                self.possible[sum.index()] -= weight;
                theory.crossed(sum, before - weight, before).iter().for_each(|it| self.body_is_false(it));
                // A sum that still reaches its bound may now do so only with the help of its own head.
                theory.reached(sum, before).iter().for_each(|it| self.suspect(it));
            }
        }
    }

    fn body_is_true(&mut self, threshold: &Threshold) {
        let rule = self.theory.rules.get(threshold.rule);
        if rule.kind == HeadKind::Disjunction {
            self.assign(rule.head[0].positive());
        }
    }

    fn body_is_false(&mut self, threshold: &Threshold) {
        for &atom in self.theory.rules.get(threshold.rule).head {
            self.open_rules[atom.index()] -= 1;
            if self.open_rules[atom.index()] == 0 {
                self.assign(atom.negative());
            }
        }
    }

    fn suspect(&mut self, threshold: &Threshold) {
        for &atom in self.theory.rules.get(threshold.rule).head {
            if let Some(index) = self.loops.index_of(atom)
                && self.model.values[atom.index()] == Truth::Undefined
                && !std::mem::replace(&mut self.is_suspect[index], true)
            {
                self.suspects.push(Reverse((self.loops.all()[index].len(), index)));
            }
        }
    }

    /// Derives all it can in one loop, taking every literal from outside for true that is not false. The rest is false.
    fn falsify_unfounded(&mut self, index: usize) {
        let theory = self.theory;
        self.is_suspect[index] = false;
        let undefined = |atom: &Atom| self.model.values[atom.index()] == Truth::Undefined;
        let atoms: Vec<Atom> = self.loops.all()[index].iter().copied().filter(undefined).collect();
        atoms.iter().for_each(|atom| self.doubted[atom.index()] = true);
        let is_doubted = |literal: Literal| !literal.is_negative() && self.doubted[literal.atom().index()];
        let mut derived = Vec::new();
        for &atom in &atoms {
            for &Threshold { sum, bound, .. } in theory.definitions(atom) {
                let from_outside = || self.possible[sum.index()] - theory.weigh(sum, is_doubted);
                if *self.derivable[sum.index()].get_or_insert_with(from_outside) >= bound {
                    derived.push(atom);
                }
            }
        }
        while let Some(atom) = derived.pop() {
            if !std::mem::take(&mut self.doubted[atom.index()]) {
                continue;
            }
            for &(sum, weight) in theory.occurrences(atom.positive()) {
                if let Some(value) = &mut self.derivable[sum.index()] {
                    let rules = theory.crossed(sum, *value, *value + weight);
                    derived.extend(rules.iter().flat_map(|threshold| theory.rules.get(threshold.rule).head));
                    *value += weight;
                }
            }
        }
        for atom in atoms {
            theory.definitions(atom).iter().for_each(|threshold| self.derivable[threshold.sum.index()] = None);
            if std::mem::take(&mut self.doubted[atom.index()]) {
                self.assign(atom.negative());
            }
        }
    }
}

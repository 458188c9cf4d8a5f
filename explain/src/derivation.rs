//! Why an atom holds in an answer set: a derivation down to facts, choices and absent atoms.
//!
//! The instances whose bodies hold are applied forwards from the facts, and each atom keeps the first that gave it.
//! A step thus rests on earlier steps alone, and is never circular.

use std::cmp::Reverse;
use std::collections::{BinaryHeap, VecDeque};
use std::sync::Arc;
use std::sync::atomic::AtomicBool;

use anset_grounder::{Instance, Role};
use anset_ir::Literal;
use anset_semantics::{Checker, Interpretation};
use anset_terms::Symbol;
use rustc_hash::{FxHashMap, FxHashSet};

use crate::search::{Search, with_rules};
use crate::{Halt, Traced};

/// What a step rests on.
#[derive(Clone, Copy, Debug)]
pub enum Basis<'a> {
    /// A plain fact, which starts at this offset in the source.
    Fact(u32),
    /// The atom is the head of this instance, or for an aggregate stands for it.
    Instance(&'a Instance),
    /// The atom is under `not`, and the answer set lacks it.
    Absent,
    /// The atom is under `not not`, and the answer set has it.
    Present,
}

#[derive(Clone, Debug)]
pub struct Step<'a> {
    pub atom: Symbol,
    pub basis: Basis<'a>,
    /// Indexes of earlier steps.
    pub because: Vec<usize>,
}

/// Steps may share their premises. Of the auxiliary atoms, only aggregates and those under `not` have steps.
pub struct Derivation<'a> {
    pub steps: Vec<Step<'a>>,
    pub conclusion: usize,
}

/// The derivation of an atom in some answer set that holds it, or `None` if there is no such answer set.
pub fn derive<'a>(traced: &'a Traced, atom: Symbol, stop: &Arc<AtomicBool>) -> Result<Option<Derivation<'a>>, Halt> {
    let mut search = Search::new(with_rules(&traced.program, traced.program.rules.clone()), stop)?;
    if !search.is_satisfiable(vec![traced.literal(atom)])? {
        return Ok(None);
    }
    let mut chain = Chain::new(traced, search.model());
    chain.run_until(atom);
    let conclusion = chain.derived.get(&atom).and_then(|steps| steps.first().copied());
    Ok(conclusion.map(|conclusion| Derivation { steps: chain.steps, conclusion }))
}

struct Chain<'a> {
    traced: &'a Traced,
    model: Interpretation,
    steps: Vec<Step<'a>>,
    /// The step of each derived atom. An auxiliary atom has none of its own, and passes on those of its premises.
    derived: FxHashMap<Symbol, Vec<usize>>,
    /// For each instance, how many of its true premises are not derived yet.
    missing: Vec<usize>,
    /// The instances that wait for an atom.
    waiting: FxHashMap<Symbol, Vec<usize>>,
    ready: VecDeque<usize>,
    /// What may be applied when nothing is ready, earliest in the ground program's own derivation first: an aggregate
    /// that needs only some of its true tuples, or a disjunction with several true atoms.
    fallbacks: BinaryHeap<Reverse<(usize, usize)>>,
}

impl<'a> Chain<'a> {
    fn new(traced: &'a Traced, model: Interpretation) -> Self {
        let mut ranks = vec![usize::MAX - 1; traced.program.atom_slots()];
        for (rank, atom) in Checker::new(&traced.program).derivation_order(&model).into_iter().enumerate() {
            ranks[atom.index()] = rank + 1;
        }
        let rank = |literal: Literal| match literal {
            _ if literal == Literal::TRUE || literal.is_negative() => 0,
            _ => ranks[literal.atom().index()],
        };
        let instances = &traced.trace.instances;
        let mut chain = Self {
            traced,
            model,
            steps: Vec::new(),
            derived: FxHashMap::default(),
            missing: vec![0; instances.len()],
            waiting: FxHashMap::default(),
            ready: VecDeque::new(),
            fallbacks: BinaryHeap::new(),
        };
        for (index, instance) in instances.iter().enumerate() {
            let Some(&head) = instance.head.iter().find(|&&atom| chain.holds(atom)) else { continue };
            if !chain.applies(instance) {
                continue;
            }
            for premise in chain.premises(instance) {
                chain.waiting.entry(premise).or_default().push(index);
                chain.missing[index] += 1;
            }
            if instance.role == Role::Aggregate {
                chain.fallbacks.push(Reverse((rank(traced.literal(head)), index)));
            }
            if chain.missing[index] == 0 {
                chain.enqueue(index);
            }
        }
        for &(atom, offset) in &traced.trace.facts {
            chain.conclude(atom, Basis::Fact(offset), Vec::new());
        }
        chain
    }

    fn holds(&self, atom: Symbol) -> bool {
        self.model.holds(self.traced.literal(atom))
    }

    /// Whether the body holds. For an aggregate, its true head has said so already.
    fn applies(&self, instance: &Instance) -> bool {
        matches!(instance.role, Role::Aggregate | Role::External)
            || (instance.positive.iter().chain(&instance.doubly_negative).all(|&atom| self.holds(atom))
                && !instance.negative.iter().any(|&atom| self.holds(atom)))
    }

    fn premises(&self, instance: &Instance) -> Vec<Symbol> {
        let needed = instance.positive.iter().copied().filter(|_| instance.role != Role::External);
        needed.filter(|&atom| self.holds(atom)).collect()
    }

    fn enqueue(&mut self, index: usize) {
        let instance = &self.traced.trace.instances[index];
        let mut true_head = instance.head.iter().filter(|&&atom| self.holds(atom));
        let has_rivals = true_head.next().is_some_and(|first| true_head.any(|atom| atom != first));
        if instance.role == Role::Rule && has_rivals {
            self.fallbacks.push(Reverse((usize::MAX, index)));
        } else {
            self.ready.push_back(index);
        }
    }

    fn run_until(&mut self, goal: Symbol) {
        while !self.derived.contains_key(&goal) {
            let next = self.ready.pop_front().or_else(|| self.fallbacks.pop().map(|Reverse((_, index))| index));
            let Some(index) = next else { return };
            let instance = &self.traced.trace.instances[index];
            let is_new = |atom: &Symbol| self.holds(*atom) && !self.derived.contains_key(atom);
            let news: Vec<Symbol> = instance.head.iter().copied().filter(is_new).collect();
            if !news.is_empty() {
                let because = self.reasons(instance);
                news.into_iter().for_each(|atom| self.conclude(atom, Basis::Instance(instance), because.clone()));
            }
        }
    }

    fn reasons(&mut self, instance: &Instance) -> Vec<usize> {
        let mut seen = FxHashSet::default();
        let premises = self.premises(instance).into_iter().filter_map(|premise| self.derived.get(&premise));
        let mut because: Vec<usize> = premises.flatten().copied().filter(|&step| seen.insert(step)).collect();
        for (atoms, basis) in [(&instance.negative, Basis::Absent), (&instance.doubly_negative, Basis::Present)] {
            for &atom in atoms {
                because.push(self.steps.len());
                self.steps.push(Step { atom, basis, because: Vec::new() });
            }
        }
        because
    }

    fn conclude(&mut self, atom: Symbol, basis: Basis<'a>, because: Vec<usize>) {
        if self.derived.contains_key(&atom) {
            return;
        }
        let is_aggregate = matches!(basis, Basis::Instance(instance) if instance.role == Role::Aggregate);
        if self.traced.is_auxiliary(atom) && !is_aggregate {
            self.derived.insert(atom, because);
        } else {
            self.derived.insert(atom, vec![self.steps.len()]);
            self.steps.push(Step { atom, basis, because });
        }
        for index in self.waiting.remove(&atom).unwrap_or_default() {
            self.missing[index] -= 1;
            if self.missing[index] == 0 {
                self.enqueue(index);
            }
        }
    }
}

//! What both readers do with a statement once it is parsed: renumber it, and bring it into the form that
//! [`Program`] promises.

use std::collections::hash_map::Entry;
use std::mem::take;

use anset_terms::Symbol;
use rustc_hash::{FxHashMap, FxHashSet};

use crate::{Atom, Body, Cost, Edge, External, HeadKind, Literal, Program, Weighted};

/// Why a well-formed statement cannot be taken.
pub(super) type Refusal = String;

#[derive(Default)]
pub(super) struct Builder {
    pub program: Program,
    /// Our atom for each of the input's numbers, or `Atom::TRUE` for none. It grows only with the atoms seen.
    near_atoms: Vec<Atom>,
    far_atoms: FxHashMap<u32, Atom>,
    nodes: FxHashMap<i64, u32>,
    /// Where each term stands in the output.
    shown: FxHashMap<Symbol, usize>,
    /// The atoms of this step that stand for "one of this term's conditions holds".
    merged: FxHashSet<Atom>,
    cost_totals: FxHashMap<i64, i64>,
    /// The atoms up to this one belong to earlier steps.
    earlier_atoms: u32,
    /// Those of them that a rule may still define.
    inputs: FxHashSet<Atom>,
    /// The atoms that a compute statement made false. Smodels files use one as the head of every step's constraints.
    pub refuted: FxHashSet<Atom>,
}

impl Builder {
    #[inline]
    pub fn atom(&mut self, number: u32) -> Atom {
        match self.near_atoms.get(number as usize) {
            Some(&atom) if atom != Atom::TRUE => atom,
            _ => self.unlisted_atom(number),
        }
    }

    fn unlisted_atom(&mut self, number: u32) -> Atom {
        let index = number as usize;
        let atom = self.far_atoms.get(&number).copied().unwrap_or_else(|| self.program.new_atom());
        if index < 8 * self.program.atom_slots() + (1 << 16) && index >= self.near_atoms.len() {
            self.near_atoms.resize(index + 1, Atom::TRUE);
        }
        match self.near_atoms.get_mut(index) {
            Some(slot) => *slot = atom,
            None => _ = self.far_atoms.insert(number, atom),
        }
        atom
    }

    #[inline]
    pub fn head_atom(&mut self, number: u32) -> Result<Atom, Refusal> {
        let atom = self.atom(number);
        if self.is_settled(atom) {
            return Err(format!(
                "atom {number} belongs to an earlier step and is not external, so no rule may define it"
            ));
        }
        Ok(atom)
    }

    #[inline]
    pub fn is_settled(&self, atom: Atom) -> bool {
        atom.number() <= self.earlier_atoms && !self.inputs.contains(&atom)
    }

    #[inline]
    pub fn rule(&mut self, kind: HeadKind, head: &[Atom], body: Body) -> Result<(), Refusal> {
        if self.program.rules.is_nearly_full() || self.program.atom_count >= Atom::MAX {
            return Err("the program is too large".into());
        }
        self.program.rules.push(kind, head, body);
        Ok(())
    }

    /// The body "the sum reaches `bound`". Zero weights go, and negative ones move to the complement.
    pub fn sum(&mut self, mut bound: i64, members: &mut Vec<Weighted>) -> Result<Body<'static>, Refusal> {
        let too_heavy = || "the weights add up to more than 64 bits".to_owned();
        members.retain(|member| member.weight != 0);
        let mut total = 0_i64;
        for member in members.iter_mut() {
            if member.weight < 0 {
                *member = Weighted { literal: self.negation(member.literal), weight: -member.weight };
                bound = bound.checked_add(member.weight).ok_or_else(too_heavy)?;
            }
            total = total.checked_add(member.weight).ok_or_else(too_heavy)?;
        }
        Ok(Body::AtLeast { bound, set: self.program.rules.add_set(members.iter().copied()) })
    }

    /// `not literal`. For `not not a` that takes an atom, since `a` itself would be a positive dependency.
    fn negation(&mut self, literal: Literal) -> Literal {
        if literal.is_negative() { self.define(&[literal]).negative() } else { !literal }
    }

    fn define(&mut self, body: &[Literal]) -> Atom {
        let atom = self.program.new_atom();
        self.program.rules.normal(atom, body);
        atom
    }

    /// One literal for a conjunction.
    pub fn condition(&mut self, literals: &[Literal]) -> Literal {
        match *literals {
            [] => Literal::TRUE,
            [literal] => literal,
            _ => self.define(literals).positive(),
        }
    }

    pub fn minimize(&mut self, priority: i64, members: &[Weighted]) -> Result<(), Refusal> {
        let total = self.cost_totals.entry(priority).or_default();
        // An empty statement still makes its priority a level of the cost.
        let nothing = [Weighted { literal: Literal::TRUE, weight: 0 }];
        for &Weighted { literal, weight } in if members.is_empty() { &nothing } else { members } {
            *total = total.checked_add(weight.abs()).ok_or("the costs of one priority add up to more than 64 bits")?;
            self.program.costs.push(Cost { priority, literal, weight });
        }
        Ok(())
    }

    pub fn show(&mut self, term: Symbol, condition: Literal) {
        let index = match self.shown.entry(term) {
            Entry::Occupied(entry) => *entry.get(),
            Entry::Vacant(entry) => {
                entry.insert(self.program.output.terms.len());
                return self.program.output.terms.push((term, condition));
            }
        };
        let known = self.program.output.terms[index].1;
        self.program.output.terms[index].1 = if known == Literal::TRUE || condition == Literal::TRUE {
            Literal::TRUE
        } else if known == condition {
            known
        } else {
            let either = if self.merged.contains(&known.atom()) { known.atom() } else { self.define(&[known]) };
            self.merged.insert(either);
            self.program.rules.normal(either, &[condition]);
            either.positive()
        };
    }

    pub fn external(&mut self, number: u32, value: External) {
        let atom = self.atom(number);
        if !self.is_settled(atom) {
            self.program.externals.push((atom, value));
        }
    }

    pub fn edge(&mut self, from: i64, to: i64, condition: Literal) {
        let [from, to] = [from, to].map(|node| {
            let next = self.nodes.len() as u32;
            *self.nodes.entry(node).or_insert(next)
        });
        self.program.edges.push(Edge { from, to, condition });
    }

    pub fn finish_step(&mut self, more_may_follow: bool) -> Program {
        let step = take(&mut self.program);
        if !more_may_follow {
            *self = Self::default();
            return step;
        }
        for &(atom, value) in &step.externals {
            match value {
                External::Released => self.inputs.remove(&atom),
                _ => self.inputs.insert(atom),
            };
        }
        if !self.inputs.is_empty() {
            step.rules.iter().flat_map(|rule| rule.head).for_each(|atom| _ = self.inputs.remove(atom));
        }
        self.merged.clear();
        self.earlier_atoms = step.atom_count;
        self.program.atom_count = step.atom_count;
        self.program.output = step.output.clone();
        step
    }
}

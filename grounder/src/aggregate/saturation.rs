//! Recursion through aggregates that are not convex, by the rewriting of Alviano, Faber and Gebser (2015).
//!
//! An atom with a negative weight is replaced by one that stands for its absence in the smaller models with which
//! stability is checked. When the aggregate holds, all those atoms are made true, so that each answer set stays one.

use anset_ir::{Atom, Body, HeadKind, Literal, Program, Weighted};
use rustc_hash::FxHashMap;

use crate::builder::{Builder, Negation};
use crate::database::{Database, PredicateId};

/// The weights of the true members, which may be negative, reach the bound.
pub struct Inequality {
    pub members: Vec<Weighted>,
    pub bound: i64,
}

impl Inequality {
    pub fn negated(mut self) -> Self {
        self.members.iter_mut().for_each(|member| member.weight = -member.weight);
        Self { bound: 1 - self.bound, ..self }
    }
}

pub struct Saturation {
    /// Whether an atom is in a head of this step. No other can be absent from a smaller model.
    is_derived: Vec<bool>,
    /// The conditions of the atoms that stand for tuples. A smaller model could keep such an atom without its
    /// conditions, so its absence is defined by theirs.
    conditions: FxHashMap<Atom, Vec<Vec<Literal>>>,
}

impl Saturation {
    pub fn new(tuples: &[PredicateId], database: &Database, program: &Program) -> Self {
        let mut conditions = FxHashMap::<_, Vec<_>>::default();
        for relation in tuples.iter().map(|&predicate| &database[predicate]) {
            let own = (0..relation.len()).filter(|&row| !relation.is_alias(row));
            conditions.extend(own.map(|row| (relation.literal(row).atom(), Vec::new())));
        }
        let mut is_derived = vec![false; program.atom_slots()];
        for rule in program.rules.iter() {
            rule.head.iter().for_each(|atom| is_derived[atom.index()] = true);
            if let (Some(bodies), Body::All(body)) =
                (rule.head.first().and_then(|atom| conditions.get_mut(atom)), rule.body)
            {
                bodies.push(body.to_vec());
            }
        }
        Self { is_derived, conditions }
    }

    /// A literal that holds when one of the inequalities does.
    pub fn any(&self, inequalities: impl IntoIterator<Item = Inequality>, builder: &mut Builder) -> Literal {
        let mut gadget =
            Gadget { saturation: self, holds: builder.program.new_atom(), absences: FxHashMap::default(), builder };
        for Inequality { mut members, mut bound } in inequalities {
            for member in members.iter_mut().filter(|member| member.weight < 0) {
                bound -= member.weight;
                *member = Weighted { literal: gadget.absence(member.literal), weight: -member.weight };
            }
            let set = gadget.builder.program.rules.add_set(members);
            gadget.builder.program.rules.push(HeadKind::Disjunction, &[gadget.holds], Body::AtLeast { bound, set });
        }
        gadget.holds.positive()
    }
}

struct Gadget<'a> {
    saturation: &'a Saturation,
    builder: &'a mut Builder,
    holds: Atom,
    absences: FxHashMap<Atom, Literal>,
}

impl Gadget<'_> {
    fn absence(&mut self, literal: Literal) -> Literal {
        let atom = literal.atom();
        if literal.is_negative() || !self.saturation.is_derived[atom.index()] {
            return self.builder.not(literal, Negation::Default);
        }
        if let Some(&known) = self.absences.get(&atom) {
            return known;
        }
        let absence = if let Some(conditions) = self.saturation.conditions.get(&atom) {
            let fails = |condition: &Vec<Literal>| {
                let absences = condition.iter().map(|&literal| self.absence(literal)).collect();
                self.builder.any(absences)
            };
            let failures = conditions.iter().map(fails).collect();
            self.builder.all(failures)
        } else {
            let absent = self.builder.program.new_atom();
            let holds_in_answer_set = self.builder.not(self.holds.negative(), Negation::Default);
            self.builder.rule(&[absent], &[atom.negative()]);
            self.builder.rule(&[absent], &[self.holds.positive()]);
            self.builder.rule(&[atom, absent], &[holds_in_answer_set]);
            absent.positive()
        };
        self.absences.insert(atom, absence);
        absence
    }
}

//! Handing the cyclic components to the checks for unfounded sets and for minimality.

use anset_ir::{Atom, Body, HeadKind, Literal, Rule, RuleId};
use smallvec::SmallVec;

use super::{Classes, Step};
use crate::Config;
use crate::base::Lit;
use crate::minimality::{Component, ReductRule};
use crate::propagators::{LoopBody, LoopRule, Member};

/// The cyclic components of a step.
struct Cycles {
    /// By atom: its component or 0, and its place in that.
    component: Vec<u32>,
    place: Vec<u32>,
}

impl Cycles {
    fn place_in(&self, component: u32, literal: Literal) -> Option<u32> {
        let atom = literal.atom().index();
        (!literal.is_negative() && self.component[atom] == component).then(|| self.place[atom])
    }
}

impl Step<'_> {
    pub(super) fn add_loops(&mut self, atoms: &[Atom], classes: &mut Classes, config: &Config) {
        let component = self.components(atoms);
        let is_cyclic = |atom: &&Atom| component.get(atom.index()).is_some_and(|&number| number != 0);
        let mut cyclic: Vec<Atom> = atoms.iter().filter(is_cyclic).copied().collect();
        if cyclic.is_empty() {
            return;
        }
        cyclic.sort_by_key(|atom| component[atom.index()]);
        let mut cycles = Cycles { place: vec![0; component.len()], component };
        let (mut all_lits, mut all_rules) = (Vec::new(), Vec::new());
        for members in
            cyclic.chunk_by(|a, b| cycles.component[a.index()] == cycles.component[b.index()]).collect::<Vec<_>>()
        {
            members.iter().zip(0..).for_each(|(atom, place)| cycles.place[atom.index()] = place);
            let lits: Vec<Lit> = members.iter().map(|atom| self.atoms.lit(atom.positive())).collect();
            let mut ids: Vec<RuleId> =
                members.iter().flat_map(|atom| &self.definitions[atom.number()]).copied().collect();
            ids.sort_unstable();
            ids.dedup();
            let first = all_rules.len();
            let number = cycles.component[members[0].index()];
            ids.retain(|&id| self.loop_rule(id, number, &cycles).map(|rule| all_rules.push(rule)).is_some());
            let rules = &mut all_rules[first..];
            if rules.iter().any(|rule| !rule.choice && rule.heads.len() > 1) {
                classes.head_cycles.extend(&lits);
                let reduct = ids
                    .iter()
                    .zip(&*rules)
                    .map(|(&id, rule)| ReductRule::new(rule, self.conditions(id, number, &cycles)));
                let component = Component::new(lits.clone(), reduct.collect());
                self.core.minimality.add(component, config);
            }
            let offset = self.core.unfounded.atom_count() + all_lits.len() as u32;
            rules.iter_mut().for_each(|rule| rule.renumber(offset));
            all_lits.extend(lits);
        }
        self.core.unfounded.extend(&all_lits, all_rules, self.core.trail.variable_count());
        classes.loops = all_lits;
    }

    /// What a rule without weights needs of the atoms outside the component, and of negated ones.
    fn conditions(&self, id: RuleId, component: u32, cycles: &Cycles) -> Option<SmallVec<[Lit; 4]>> {
        let Rule { kind, head, body: Body::All(body) } = self.rules.get(id) else { return None };
        let is_outside = |literal: &Literal| cycles.place_in(component, *literal).is_none();
        let rivals = head.iter().filter(|atom| kind != HeadKind::Choice && is_outside(&atom.positive()));
        let literals = body.iter().copied().filter(is_outside).chain(rivals.map(|atom| atom.negative()));
        Some(literals.map(|literal| self.atoms.lit(literal)).collect())
    }

    /// What the rule means to one component, unless it can never apply.
    fn loop_rule(&mut self, id: RuleId, component: u32, cycles: &Cycles) -> Option<LoopRule> {
        let rule @ Rule { kind, head, body } = self.rules.get(id);
        let place_of = |literal: Literal| cycles.place_in(component, literal);
        let is_inside = |atom: &&Atom| place_of(atom.positive()).is_some();
        let mut heads: SmallVec<[u32; 2]> = head.iter().filter_map(|atom| place_of(atom.positive())).collect();
        heads.sort_unstable();
        heads.dedup();
        let applies = if kind == HeadKind::Choice || heads.len() == 1 {
            self.known_support(id, rule, *head.iter().find(is_inside)?)
        } else {
            self.spell_body(body);
            let outside = head.iter().filter(|atom| !is_inside(atom));
            self.inputs.extend(outside.map(|atom| self.atoms.lit(atom.negative())));
            self.gates.conjunction(&mut self.inputs, None, self.core)
        };
        let body = match body {
            Body::All(body) => LoopBody::All(body.iter().filter_map(|&literal| place_of(literal)).collect()),
            Body::AtLeast { bound, set } => {
                let members = self.rules.set(set);
                if members.iter().all(|member| place_of(member.literal).is_none()) {
                    LoopBody::All(SmallVec::new())
                } else {
                    let members = members.iter().map(|member| Member {
                        lit: self.atoms.lit(member.literal),
                        weight: member.weight,
                        atom: place_of(member.literal),
                    });
                    LoopBody::AtLeast { bound, members: members.collect() }
                }
            }
        };
        (!self.core.trail.is_false(applies)).then_some(LoopRule {
            applies,
            choice: kind == HeadKind::Choice,
            heads,
            body,
        })
    }
}

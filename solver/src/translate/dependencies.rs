//! The positive dependency graph of one step, and its cyclic components.

use anset_ir::{Atom, Body, Literal, RuleId};
use rustc_hash::FxHashMap;

use super::Step;
use super::completion::is_free;
use crate::base::{Groups, Lit, strong_components};

impl Step<'_> {
    /// For each atom, the number of its cyclic component or else 0. It is empty if there is plainly no cycle.
    pub(super) fn components(&self, atoms: &[Atom]) -> Vec<u32> {
        // After the atoms come nodes for sets and for shared bodies. They keep the graph linear in size, and make a
        // cycle of two nodes out of an atom that depends on itself.
        let mut shared: FxHashMap<Result<RuleId, usize>, u32> = FxHashMap::default();
        let mut shared_bodies = Vec::new();
        let mut edges = Vec::new();
        let mut goes_upward = false;
        let slots = self.atoms.lits.len() as u32;
        let can_loop =
            |literal: &Literal| !literal.is_negative() && !self.definitions[literal.atom().number()].is_empty();
        for &atom in atoms {
            let ids = &self.definitions[atom.number()];
            if self.atoms.lit(atom.positive()) == Lit::FALSE || ids.iter().any(|&id| is_free(self.rules.get(id))) {
                continue;
            }
            for &id in ids {
                let rule = self.rules.get(id);
                let key = match rule.body {
                    Body::All(body) if rule.head.len() == 1 && !body.contains(&atom.positive()) => {
                        for premise in body.iter().copied().filter(can_loop).map(Literal::atom) {
                            goes_upward |= premise > atom;
                            edges.push((atom.number(), premise.number()));
                        }
                        continue;
                    }
                    Body::All(_) => Ok(id),
                    Body::AtLeast { set, .. } => Err(set.index()),
                };
                let node = *shared.entry(key).or_insert_with(|| {
                    shared_bodies.push((rule.body, atom));
                    slots + shared_bodies.len() as u32 - 1
                });
                let lowest_head = &mut shared_bodies[(node - slots) as usize].1;
                *lowest_head = atom.min(*lowest_head);
                edges.push((atom.number(), node));
            }
        }
        for (&(body, lowest_head), node) in shared_bodies.iter().zip(slots..) {
            let mut link = |literal: Literal| {
                goes_upward |= literal.atom() >= lowest_head;
                edges.push((node, literal.atom().number()));
            };
            match body {
                Body::All(body) => body.iter().copied().filter(can_loop).for_each(&mut link),
                Body::AtLeast { set, .. } => {
                    self.rules.set(set).iter().map(|member| member.literal).filter(can_loop).for_each(&mut link);
                }
            }
        }
        if !goes_upward {
            return Vec::new();
        }
        let successors = Groups::from_pairs(slots as usize + shared_bodies.len(), edges.iter().copied());
        drop(edges);
        strong_components(&successors)
    }
}

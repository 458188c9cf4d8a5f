//! The steps of an incremental program, taken together.

use crate::{Atom, Body, External, Program, SetId};

impl Program {
    /// Adds the next step, so that this becomes the whole program so far.
    pub fn append_step(&mut self, step: &Program) {
        let mut sets: Vec<Option<SetId>> = vec![None; step.rules.set_count()];
        for rule in step.rules.iter() {
            let body = match rule.body {
                Body::All(_) => rule.body,
                Body::AtLeast { bound, set } => {
                    let copy = || self.rules.add_set(step.rules.set(set).iter().copied());
                    Body::AtLeast { bound, set: *sets[set.index()].get_or_insert_with(copy) }
                }
            };
            self.rules.push(rule.kind, rule.head, body);
        }
        self.atom_count = step.atom_count;
        self.costs.extend(&step.costs);
        self.externals.extend(&step.externals);
        self.assumptions.clone_from(&step.assumptions);
        if let Some(atoms) = &step.projection {
            self.projection.get_or_insert_default().extend(atoms);
        }
        self.heuristics.extend(&step.heuristics);
        self.edges.extend(&step.edges);
        self.output.clone_from(&step.output);
    }

    /// The entries of `externals` that count: the last for each atom that no rule defines.
    pub fn effective_externals(&self) -> Vec<(Atom, External)> {
        if self.externals.is_empty() {
            return Vec::new();
        }
        let mut decided = vec![false; self.atom_slots()];
        decided[Atom::TRUE.index()] = true;
        for atom in self.rules.iter().flat_map(|rule| rule.head) {
            decided[atom.index()] = true;
        }
        let latest_first = self.externals.iter().rev().copied();
        let mut effective: Vec<_> =
            latest_first.filter(|(atom, _)| !std::mem::replace(&mut decided[atom.index()], true)).collect();
        effective.reverse();
        effective
    }
}

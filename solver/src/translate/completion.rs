//! Clark's completion: an atom is true exactly if a rule supports it.
//!
//! An atom with one rule takes that rule's body literal, so such atoms are visited depth first. A disjunctive rule is
//! shifted: it supports a head atom if the body holds and no other head atom does.

use anset_ir::{Atom, Body, HeadKind, Rule, RuleId};

use super::{Status, Step};
use crate::Error;
use crate::base::Lit;

/// Shifting takes quadratic space, so a longer head gets one literal for "at most one head atom holds".
const MAX_SHIFTED_HEAD: usize = 8;
/// Atoms between looks at the stop flag.
const STOP_INTERVAL: usize = 1 << 14;

/// Whether the rule is read as one normal rule for each head atom.
pub(super) fn is_shifted(rule: Rule) -> bool {
    rule.kind == HeadKind::Disjunction && (1..=MAX_SHIFTED_HEAD).contains(&rule.head.len())
}

impl Step<'_> {
    /// Gives each atom of the step its literal and its clauses.
    pub(super) fn complete(&mut self, atoms: &[Atom]) -> Result<(), Error> {
        let mut path = Vec::new();
        for atoms in atoms.chunks(STOP_INTERVAL) {
            self.check_stop()?;
            atoms.iter().for_each(|&atom| self.name_from(atom, &mut path));
        }
        for atoms in atoms.chunks(STOP_INTERVAL) {
            self.check_stop()?;
            for &atom in atoms {
                if self.status[atom.index()] == Status::Named {
                    self.define(atom);
                }
            }
        }
        Ok(())
    }

    /// The rule whose body is equivalent to the atom, if there is one.
    fn sole_rule(&self, atom: Atom) -> Option<RuleId> {
        let &[id] = &self.definitions[atom.number()] else { return None };
        is_shifted(self.rules.get(id)).then_some(id)
    }

    /// Gives literals to `root` and to the atoms that its sole rule mentions, those first.
    fn name_from(&mut self, root: Atom, path: &mut Vec<(Atom, RuleId, usize)>) {
        self.enter(root, path);
        while let Some(&mut (atom, id, ref mut visited)) = path.last_mut() {
            let rule = self.rules.get(id);
            let body = if let Body::All(body) = rule.body { body } else { &[] };
            let in_body = body.get(*visited).map(|literal| literal.atom());
            if let Some(next) = in_body.or_else(|| rule.head.get(*visited - body.len()).copied()) {
                *visited += 1;
                self.enter(next, path);
                continue;
            }
            path.pop();
            let own = |step: &Self| Some(step.atoms.lits[atom.index()]).filter(|&lit| lit != Lit::NONE);
            self.atoms.lits[atom.index()] = match rule.body {
                Body::AtLeast { bound, set } if rule.head.len() == 1 => {
                    self.gates.at_least(set, bound, own(self), self.core)
                }
                _ => {
                    self.spell_shifted(rule, atom);
                    let given = own(self);
                    self.gates.conjunction(&mut self.inputs, given, self.core)
                }
            };
        }
    }

    fn enter(&mut self, atom: Atom, path: &mut Vec<(Atom, RuleId, usize)>) {
        if self.status[atom.index()] != Status::Waiting {
            return;
        }
        if let Some(id) = self.sole_rule(atom) {
            self.status[atom.index()] = Status::Complete;
            path.push((atom, id, 0));
        } else {
            self.status[atom.index()] = Status::Named;
            self.atoms.name(atom.positive(), self.core);
        }
    }

    /// Adds the clauses of an atom that is not just a name for a body.
    fn define(&mut self, atom: Atom) {
        let own = self.atoms.lit(atom.positive());
        let ids = &self.definitions[atom.number()];
        let needs_support = !self.core.trail.is_false(own) && !ids.iter().any(|&id| is_free(self.rules.get(id)));
        let mut supports = std::mem::take(&mut self.supports);
        for (&id, place) in ids.iter().zip(self.definitions.range(atom.number())) {
            let rule = self.rules.get(id);
            if !needs_support {
                if is_shifted(rule) {
                    self.spell_shifted(rule, atom);
                    self.core.add_clause(self.inputs.iter().map(|&lit| !lit).chain([own]));
                }
            } else if ids.len() == 1 && rule.head.len() == 1 {
                self.spell_body(rule.body);
                self.inputs.iter().for_each(|&lit| self.core.add_binary(!own, lit));
                supports.push(Lit::TRUE);
            } else {
                let support = self.support(id, rule, atom);
                if is_shifted(rule) {
                    self.core.add_binary(!support, own);
                }
                supports.push(support);
                self.known_supports[place as usize] = support;
            }
        }
        if needs_support {
            self.core.add_clause(supports.drain(..).chain([!own]));
        }
        self.supports = supports;
    }

    /// Like [`Self::support`], but spares looking for the body again if the atom's definition has needed it.
    pub(super) fn known_support(&mut self, id: RuleId, rule: Rule, atom: Atom) -> Lit {
        let offset = self.definitions[atom.number()].partition_point(|&other| other < id);
        match self.known_supports[self.definitions.range(atom.number()).start as usize + offset] {
            Lit::NONE => self.support(id, rule, atom),
            known => known,
        }
    }

    /// A literal that, when `atom` is true, says whether the rule supports it.
    fn support(&mut self, id: RuleId, rule: Rule, atom: Atom) -> Lit {
        if is_shifted(rule) || rule.head.len() == 1 {
            self.spell_shifted(rule, atom);
            return self.gates.conjunction(&mut self.inputs, None, self.core);
        }
        if let Some(&support) = self.shared_supports.get(&id) {
            return support;
        }
        self.spell_body(rule.body);
        if rule.kind == HeadKind::Disjunction {
            let mut heads = rule.head.to_vec();
            heads.sort_unstable();
            heads.dedup();
            let lits = heads.iter().map(|head| self.atoms.lit(head.positive()));
            self.inputs.push(self.gates.at_most_one(lits, self.core));
        }
        let support = self.gates.conjunction(&mut self.inputs, None, self.core);
        self.shared_supports.insert(id, support);
        support
    }

    /// Fills `inputs` with literals whose conjunction is the body.
    pub(super) fn spell_body(&mut self, body: Body) {
        self.inputs.clear();
        match body {
            Body::All(body) => self.inputs.extend(body.iter().map(|&literal| self.atoms.name(literal, self.core))),
            Body::AtLeast { bound, set } => self.inputs.push(self.gates.at_least(set, bound, None, self.core)),
        }
    }

    fn spell_shifted(&mut self, rule: Rule, atom: Atom) {
        self.spell_body(rule.body);
        let others = rule.head.iter().filter(|&&other| other != atom);
        self.inputs.extend(others.map(|other| self.atoms.name(other.negative(), self.core)));
    }
}

/// Whether the rule supports its head atoms whatever else holds.
pub(super) fn is_free(rule: Rule) -> bool {
    matches!(rule.body, Body::All([])) && (rule.kind == HeadKind::Choice || rule.head.len() == 1)
}

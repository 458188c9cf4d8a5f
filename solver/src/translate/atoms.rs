//! What the solver remembers about the program's atoms from step to step.

use std::collections::BTreeMap;

use anset_ir::{Atom, External, Literal};

use crate::base::Lit;
use crate::cdcl::Core;

#[derive(Clone, Debug)]
pub struct Atoms {
    pub(super) lits: Vec<Lit>,
    /// The atoms that a later step may still define. None is `Released`.
    pub(super) externals: BTreeMap<Atom, External>,
}

impl Default for Atoms {
    fn default() -> Self {
        Self { lits: vec![Lit::TRUE], externals: BTreeMap::new() }
    }
}

impl Atoms {
    pub fn count(&self) -> usize {
        self.lits.len() - 1
    }

    /// An atom that no step has mentioned is false.
    #[inline]
    pub fn lit(&self, literal: Literal) -> Lit {
        self.lits.get(literal.atom().index()).unwrap_or(&Lit::FALSE).negated_if(literal.is_negative())
    }

    /// Like [`Self::lit`], but gives the atom a variable if it has no literal yet.
    #[inline]
    pub(super) fn name(&mut self, literal: Literal, core: &mut Core) -> Lit {
        let lit = &mut self.lits[literal.atom().index()];
        if *lit == Lit::NONE {
            *lit = core.new_variable(false);
        }
        lit.negated_if(literal.is_negative())
    }

    pub fn set_external(&mut self, atom: Atom, value: External, core: &mut Core) {
        if value != External::Released {
            self.externals.entry(atom).and_modify(|current| *current = value);
        } else if self.externals.remove(&atom).is_some() {
            core.add_unit(self.lit(atom.negative()));
        }
    }

    /// The values of the externals that are not free.
    pub fn external_values(&self) -> impl Iterator<Item = Lit> {
        let fixed = self.externals.iter().filter(|&(_, &value)| value != External::Free);
        fixed.map(|(atom, &value)| self.lit(atom.positive()).negated_if(value != External::True))
    }
}

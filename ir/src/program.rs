//! A ground program, or one step of an incremental one.

use crate::{Atom, Cost, Edge, External, Heuristic, Literal, Output, Rules};

/// Rules over numbered atoms. An atom that no rule defines and that is not external is false.
///
/// In an incremental program each step is a `Program` of its own. Atoms keep their numbers, and a step holds only
/// the rules and directives that it adds; `output` alone is complete in every step. A step may define an earlier
/// step's atom only if that atom is still external, and no positive loop spans two steps.
#[derive(Clone, Default, Debug)]
pub struct Program {
    /// The atoms are numbered from 1 to this.
    pub atom_count: u32,
    pub rules: Rules,
    pub costs: Vec<Cost>,
    /// The last entry for an atom counts. A rule for the atom cancels it.
    pub externals: Vec<(Atom, External)>,
    /// They hold for this step only.
    pub assumptions: Vec<Literal>,
    /// The atoms of `#project` statements, if there are any such statements.
    pub projection: Option<Vec<Atom>>,
    pub heuristics: Vec<Heuristic>,
    pub edges: Vec<Edge>,
    pub output: Output,
}

impl Program {
    #[inline]
    pub fn new_atom(&mut self) -> Atom {
        self.atom_count += 1;
        Atom::new(self.atom_count)
    }

    pub fn atoms(&self) -> impl Iterator<Item = Atom> + use<> {
        (1..=self.atom_count).map(Atom::new)
    }

    /// The length of a table indexed by [`Atom::index`], which has a slot for [`Atom::TRUE`] too.
    pub fn atom_slots(&self) -> usize {
        self.atom_count as usize + 1
    }
}

//! One solution of a program.

use std::fmt;

use serde::ser::{Serialize, SerializeMap, Serializer};

use crate::Symbol;
use crate::internal::{Row, Scene, Shown};

/// What an answer set shows, and what it costs. It outlives its solver, and can be sent to other threads.
///
/// It displays as its atoms with spaces between them, and serialises as an entry of `anset solve --format json`.
#[derive(Clone)]
pub struct AnswerSet {
    pub(crate) scene: Scene,
    /// In term order.
    pub(crate) shown: Vec<Shown>,
    pub(crate) costs: Vec<i64>,
}

impl AnswerSet {
    /// The shown atoms, and any other terms of `#show` statements, in the order of terms.
    pub fn atoms(&self) -> impl ExactSizeIterator<Item = Symbol<'_>> {
        self.shown.iter().map(|&item| self.scene.symbol(item))
    }

    /// The shown atoms of one predicate. A `-` before the name asks for its classical negation.
    pub fn relation(&self, name: &str, arity: usize) -> impl Iterator<Item = Symbol<'_>> {
        let wanted = (name.starts_with('-'), name.strip_prefix('-').unwrap_or(name), arity);
        self.atoms().filter(move |&atom| predicate(atom) == Some(wanted))
    }

    /// The sum at each priority, the highest first. Empty if the program has nothing to optimise.
    pub fn costs(&self) -> &[i64] {
        &self.costs
    }
}

fn predicate(atom: Symbol<'_>) -> Option<(bool, &str, usize)> {
    Some((atom.is_negated(), atom.name()?, atom.arguments().len()))
}

impl fmt::Display for AnswerSet {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.pad(&self.atoms().map(|atom| atom.to_string()).collect::<Vec<_>>().join(" "))
    }
}

impl fmt::Debug for AnswerSet {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.debug_set().entries(self.atoms()).finish()
    }
}

impl Serialize for AnswerSet {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let mut map = serializer.serialize_map(Some(2 + usize::from(!self.costs.is_empty())))?;
        map.serialize_entry("atoms", &self.atoms().map(|atom| atom.to_string()).collect::<Vec<_>>())?;
        map.serialize_entry("relations", &Relations(self.atoms().collect()))?;
        if !self.costs.is_empty() {
            map.serialize_entry("cost", &self.costs)?;
        }
        map.end()
    }
}

/// In term order, where a predicate's atoms are neighbours.
struct Relations<'a>(Vec<Symbol<'a>>);

impl Serialize for Relations<'_> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let runs = self.0.chunk_by(|&first, &next| predicate(first) == predicate(next));
        let entries = runs.filter_map(|atoms| {
            let (negated, name, arity) = predicate(atoms[0])?;
            let rows: Vec<_> = atoms.iter().copied().map(Row::of).collect();
            Some((format!("{}{name}/{arity}", if negated { "-" } else { "" }), rows))
        });
        serializer.collect_map(entries.collect::<Vec<_>>())
    }
}

//! The derived atoms: a relation for each predicate, with its indexes and statistics.

mod index;
mod relation;
mod rows;
mod statistics;
mod table;

use std::ops::IndexMut;

use anset_ir::Literal;
use anset_terms::{Signature, Symbol, Symbols};
pub use index::{Index, Key, Shape};
pub use relation::Relation;
pub use rows::{RowId, Rows};
use rustc_hash::FxHashMap;

use crate::signatures::BySignature;

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash, Debug)]
pub struct PredicateId(u32);

impl PredicateId {
    /// For the head of a rule that is only planned or tried, never emitted.
    pub const NONE: Self = Self(u32::MAX);
}

#[derive(Default)]
pub struct Database {
    relations: Vec<Relation>,
    by_signature: BySignature<PredicateId>,
    /// The predicates that the program names, in the order in which it does.
    named: Vec<PredicateId>,
    auxiliaries: Vec<PredicateId>,
    /// For a trace, which names auxiliary atoms: the literals of the relations that have been emptied.
    archive: Option<FxHashMap<Signature, Literals>>,
}

type Literals = FxHashMap<Box<[Symbol]>, Literal>;

impl Database {
    pub fn new(is_traced: bool) -> Self {
        Self { archive: is_traced.then(FxHashMap::default), ..Self::default() }
    }

    pub fn predicate(&mut self, signature: Signature) -> PredicateId {
        self.by_signature.get_or_insert_with(signature, || {
            self.named.push(PredicateId(self.relations.len() as u32));
            self.relations.push(Relation::new(signature));
            PredicateId(self.relations.len() as u32 - 1)
        })
    }

    pub fn find(&self, signature: Signature) -> Option<PredicateId> {
        self.by_signature.get(signature)
    }

    /// A new predicate that lasts for this step, and whose name says what it is for.
    pub fn auxiliary(&mut self, purpose: &str, arity: usize, symbols: &mut Symbols) -> PredicateId {
        let id = PredicateId(self.relations.len() as u32);
        let name = symbols.name(&format!("#{purpose}#{}", id.0));
        self.relations.push(Relation::new(Signature { name, arity: arity as u32, negated: false }));
        self.auxiliaries.push(id);
        id
    }

    pub fn is_named(&self, predicate: PredicateId) -> bool {
        self.find(self[predicate].signature).is_some()
    }

    pub fn named(&self) -> &[PredicateId] {
        &self.named
    }

    pub fn literal_of(&self, atom: Symbol, symbols: &Symbols) -> Option<Literal> {
        let function = symbols.as_function(atom)?;
        let Some(predicate) = self.find(function.signature()) else {
            return self.archive.as_ref()?.get(&function.signature())?.get(function.arguments).copied();
        };
        let relation = &self[predicate];
        relation.rows.find(function.arguments).map(|row| relation.literal(row))
    }

    /// The atom with these arguments, as a term.
    pub fn symbol(&self, predicate: PredicateId, arguments: &[Symbol], symbols: &mut Symbols) -> Symbol {
        let Signature { name, negated, .. } = self[predicate].signature;
        symbols.function(name, negated, arguments)
    }

    /// Empties a relation and returns what it held.
    pub fn take(&mut self, predicate: PredicateId) -> Relation {
        let empty = Relation::new(self[predicate].signature);
        let relation = std::mem::replace(&mut self[predicate], empty);
        if let Some(archive) = &mut self.archive {
            let entries = relation.entries().map(|(arguments, literal)| (arguments.into(), literal));
            archive.entry(relation.signature).or_default().extend(entries);
        }
        relation
    }

    pub fn end_step(&mut self) {
        for predicate in std::mem::take(&mut self.auxiliaries) {
            self.take(predicate);
        }
        for predicate in &self.named {
            self.relations[predicate.0 as usize].end_step();
        }
    }
}

impl std::ops::Index<PredicateId> for Database {
    type Output = Relation;

    #[inline]
    fn index(&self, predicate: PredicateId) -> &Relation {
        &self.relations[predicate.0 as usize]
    }
}

impl IndexMut<PredicateId> for Database {
    #[inline]
    fn index_mut(&mut self, predicate: PredicateId) -> &mut Relation {
        &mut self.relations[predicate.0 as usize]
    }
}

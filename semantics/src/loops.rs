//! Positive loops: the strongly connected components of the graph in which heads depend on their positive bodies.

use anset_ir::{Atom, Program};
use petgraph::algo::kosaraju_scc;
use petgraph::graph::{DiGraph, NodeIndex};
use rustc_hash::FxHashMap;

use crate::theory::{SumId, Theory, Threshold};

/// The greatest loops of a program. A program without any is tight: its supported models are stable (Fages, 1994).
pub struct Loops {
    loops: Vec<Vec<Atom>>,
    /// For each atom, the index of its loop.
    membership: Vec<Option<u32>>,
}

impl Loops {
    pub fn new(program: &Program) -> Self {
        Self::of(&Theory::new(program))
    }

    pub(crate) fn of(theory: &Theory) -> Self {
        let dependencies = Dependencies::among(theory, &theory.atoms().collect::<Vec<_>>(), |_| true);
        let cyclic = dependencies.components().filter(|component| component.len() > 1);
        let loops: Vec<_> = cyclic.map(|component| dependencies.atoms(&component)).collect();
        let mut membership = vec![None; theory.atom_count as usize + 1];
        for (index, atoms) in (0..).zip(&loops) {
            atoms.iter().for_each(|atom| membership[atom.index()] = Some(index));
        }
        Self { loops, membership }
    }

    pub fn all(&self) -> &[Vec<Atom>] {
        &self.loops
    }

    /// Where the atom's loop stands in [`all`](Self::all).
    pub fn index_of(&self, atom: Atom) -> Option<usize> {
        self.membership[atom.index()].map(|index| index as usize)
    }
}

/// Atoms point to the sums in their rules' bodies, and sums to their positive members. That keeps the graph linear.
pub(crate) struct Dependencies(DiGraph<Option<Atom>, ()>);

impl Dependencies {
    /// The dependencies between these sorted atoms, by way of the rules that pass the test.
    pub fn among(theory: &Theory, atoms: &[Atom], applies: impl Fn(&Threshold) -> bool) -> Self {
        let mut graph = DiGraph::new();
        atoms.iter().for_each(|&atom| _ = graph.add_node(Some(atom)));
        let mut sums = FxHashMap::<SumId, Option<NodeIndex>>::default();
        for (head, &atom) in atoms.iter().enumerate() {
            for threshold in theory.definitions(atom).iter().filter(|threshold| applies(threshold)) {
                let body = *sums.entry(threshold.sum).or_insert_with(|| {
                    let mut body = None;
                    let positive = theory.members(threshold.sum).filter(|member| !member.literal.is_negative());
                    for target in positive.filter_map(|member| atoms.binary_search(&member.literal.atom()).ok()) {
                        let body = *body.get_or_insert_with(|| graph.add_node(None));
                        graph.add_edge(body, NodeIndex::new(target), ());
                    }
                    body
                });
                if let Some(body) = body {
                    graph.add_edge(NodeIndex::new(head), body, ());
                }
            }
        }
        Self(graph)
    }

    /// The atoms of each component that depends on no other.
    pub fn sinks(&self) -> Vec<Vec<Atom>> {
        let is_closed = |component: &Vec<NodeIndex>| {
            component.iter().flat_map(|&node| self.0.neighbors(node)).all(|next| component.binary_search(&next).is_ok())
        };
        self.components().filter(is_closed).map(|component| self.atoms(&component)).collect()
    }

    /// Each is sorted. Kosaraju's algorithm is the one in petgraph that does not recurse.
    fn components(&self) -> impl Iterator<Item = Vec<NodeIndex>> {
        kosaraju_scc(&self.0).into_iter().map(|mut component| {
            component.sort_unstable();
            component
        })
    }

    fn atoms(&self, component: &[NodeIndex]) -> Vec<Atom> {
        component.iter().filter_map(|&node| self.0[node]).collect()
    }
}

//! The constraints as a labelled graph, whose automorphisms are their symmetries.
//!
//! The first vertices are the literals. A binary clause is an edge, and any other constraint a vertex.

use rustc_hash::FxHashMap;

use crate::base::{Groups, Key, Lit, Table, Var};
use crate::cdcl::Core;

/// Enough to tell the constraints as they were given from what has been learnt since. That is implied by them, and
/// would only hide their symmetries. It holds until the first round of simplification.
#[derive(Clone, Debug)]
pub struct Origin {
    units: usize,
    implications: Vec<u32>,
}

impl Origin {
    pub fn of(core: &Core) -> Self {
        let implications = core.trail.all_lits().map(|lit| core.clauses.implied[lit].len() as u32).collect();
        Self { units: core.trail.lits().len(), implications }
    }
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Label {
    Negation,
    Implication,
    Clause,
    Exclusion,
    Term(i64),
    Limit(i64),
}

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub struct Edge {
    pub to: u32,
    pub label: u32,
}

pub struct Graph {
    pub edges: Groups<Edge>,
    pub literals: u32,
    /// The literals that every symmetry must leave in place.
    pub fixed: Vec<u32>,
}

impl Graph {
    pub fn of(core: &Core, origin: &Origin, frozen: &Table<Var, bool>) -> Self {
        let Core { trail, clauses, sums, .. } = core;
        let was_open = |lit: Lit| trail.is_open(lit) || trail.assignment(lit.var()).position as usize >= origin.units;
        let vertex =
            |lit: Lit| if was_open(lit) { lit } else { Lit::TRUE.negated_if(trail.is_false(lit)) }.index() as u32;
        let mut labels = FxHashMap::default();
        let mut number = |label: Label| {
            let next = labels.len() as u32;
            *labels.entry(label).or_insert(next)
        };
        let (negation, implication) = (number(Label::Negation), number(Label::Implication));
        let mut edges = Vec::new();
        let mut others = Vec::new();
        for (lit, &count) in trail.all_lits().zip(&origin.implications).filter(|&(lit, _)| was_open(lit)) {
            edges.push((vertex(lit), Edge { to: vertex(!lit), label: negation }));
            others.extend(clauses.implied[lit][..count as usize].iter().filter(|&&other| was_open(other)));
            others.sort_unstable();
            others.dedup();
            edges.extend(others.drain(..).map(|other| (vertex(!lit), Edge { to: vertex(other), label: implication })));
        }
        let literals = 2 * trail.variable_count() as u32;
        let mut vertices = literals;
        let mut add_constraint = |members: &mut dyn Iterator<Item = (Lit, Label)>| {
            for (lit, label) in members.map(|(lit, label)| (vertex(lit), number(label))) {
                edges.extend([(lit, Edge { to: vertices, label }), (vertices, Edge { to: lit, label })]);
            }
            vertices += 1;
        };
        for clause in clauses.arena.iter().filter(|&clause| !clauses.arena.flags(clause).learnt) {
            let lits = clauses.arena.lits(clause);
            if lits.iter().all(|&lit| was_open(lit) || trail.is_false(lit)) {
                add_constraint(&mut lits.iter().filter(|&&lit| was_open(lit)).map(|&lit| (lit, Label::Clause)));
            }
        }
        for group in clauses.exclusions.iter() {
            add_constraint(&mut group.iter().map(|&lit| (lit, Label::Exclusion)));
        }
        for sum in sums.ids() {
            let terms = sums.terms(sum).map(|term| (term.lit, Label::Term(term.weight)));
            add_constraint(&mut terms.chain(sums.limits(sum).map(|limit| (limit.guard, Label::Limit(limit.bound)))));
        }
        let fixed = trail.all_lits().filter(|&lit| frozen[lit.var()] || !was_open(lit)).map(|lit| lit.index() as u32);
        Self { edges: Groups::from_pairs(vertices as usize, edges.iter().copied()), literals, fixed: fixed.collect() }
    }

    /// Whether the permutation `image` maps the edges of each vertex that it moves onto those of its image.
    pub fn is_automorphism(&self, image: &[u32], steps: &mut u64) -> bool {
        let (mut mapped, mut actual) = (Vec::new(), Vec::new());
        image.iter().zip(0..).filter(|&(&to, from)| to != from).all(|(&to, from)| {
            mapped.clear();
            mapped.extend(self.edges[from].iter().map(|&edge| Edge { to: image[edge.to as usize], ..edge }));
            self.edges[to].clone_into(&mut actual);
            mapped.sort_unstable();
            actual.sort_unstable();
            *steps += 2 * mapped.len() as u64;
            mapped == actual
        })
    }
}

//! Cutting the search space into parts that separate processes search, by look-ahead.
//!
//! A tree of decisions grows by splitting the leaf with the most open variables, on the variable whose two values
//! both propagate most. There are several leaves for each part, dealt out by size, so that errors in the estimates
//! even out. A process keeps its own leaves, and adds clauses that forbid the rest.
//!
//! Only propagation is consulted, so before a solver's first search the tree depends on nothing but the program.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use crate::Part;
use crate::base::Lit;
use crate::cdcl::Core;

const LEAVES_PER_PART: u64 = 8;
/// With more parts than this, the last ones are empty.
const MAX_LEAVES: u64 = 1 << 16;
/// How many variables are tried for one split, at most.
const MAX_CANDIDATES: usize = 64;
/// The literals that all trials together may assign. Each split gets an equal share, and always one trial.
const EFFORT: usize = 10_000_000;

struct Node {
    parent: usize,
    /// The decision that leads here, and then the literals whose complements were seen to fail.
    lits: Vec<Lit>,
    /// Whether the part that is searched has a leaf at or below this node.
    is_own: bool,
}

struct Tree {
    /// A copy, so that looking ahead leaves no trace in the search, or in another attempt after a stop.
    core: Core,
    /// The positive literals that may be decided, the most promising first.
    candidates: Vec<Lit>,
    /// The root is the first, and its own parent.
    nodes: Vec<Node>,
    /// The leaves that may have models, each with its count of open variables.
    leaves: BinaryHeap<(usize, Reverse<usize>)>,
    effort: usize,
}

/// Leaves the core with the models of one part, wherever `guard` holds. Only `branchable` literals tell the parts
/// apart. Returns false, and adds nothing, if it was stopped.
pub fn confine(Part { index, count }: Part, branchable: Vec<Lit>, guard: Lit, core: &mut Core) -> bool {
    if count == 1 || !core.settle() {
        return true;
    }
    let wanted = (u64::from(count) * LEAVES_PER_PART).min(MAX_LEAVES) as usize;
    let mut tree = Tree::new(branchable, EFFORT / wanted, core.clone());
    let Some(leaves) = tree.grow(wanted) else { return false };
    let mut nodes = tree.nodes;

    // Dealing back and forth gives the part with the largest leaf of one round the smallest of the next.
    for (round, dealt) in leaves.chunks(count as usize).enumerate() {
        let seat = if round % 2 == 0 { index } else { count - 1 - index };
        let path: Vec<usize> = dealt.get(seat as usize).into_iter().flat_map(|&leaf| path_up(&nodes, leaf)).collect();
        path.into_iter().for_each(|node| nodes[node].is_own = true);
    }
    for (number, node) in nodes.iter().enumerate() {
        if !node.is_own && (number == 0 || nodes[node.parent].is_own) {
            core.add_clause(path_up(&nodes, number).map(|step| !nodes[step].lits[0]).chain([!guard]));
        }
    }
    true
}

fn path_up(nodes: &[Node], from: usize) -> impl Iterator<Item = usize> {
    std::iter::successors(Some(from), |&node| (node > 0).then(|| nodes[node].parent))
}

impl Tree {
    fn new(branchable: Vec<Lit>, effort: usize, core: Core) -> Self {
        let mut candidates: Vec<Lit> = branchable.into_iter().map(|lit| lit.var().positive()).collect();
        candidates.retain(|&lit| core.trail.is_open(lit));
        let implied = |lit: Lit| core.clauses.implied[lit].len() + 1;
        candidates.sort_unstable_by_key(|&lit| (Reverse(implied(lit) as u64 * implied(!lit) as u64), lit));
        candidates.dedup();
        let nodes = vec![Node { parent: 0, lits: vec![Lit::TRUE], is_own: false }];
        Self { core, candidates, nodes, leaves: BinaryHeap::from([(usize::MAX, Reverse(0))]), effort }
    }

    /// Gives the leaves that may have models, the largest first, unless it is stopped.
    fn grow(&mut self, wanted: usize) -> Option<Vec<usize>> {
        let mut smallest = Vec::new();
        // Refuted leaves make room for others, but refuting the program is left to the search.
        while self.leaves.len() + smallest.len() < wanted
            && self.nodes.len() < 4 * wanted
            && let Some((_, Reverse(leaf))) = self.leaves.pop()
        {
            if self.core.is_stopped() {
                return None;
            }
            if self.go_to(leaf) && !self.split(leaf) {
                smallest.push(leaf);
            }
        }
        Some(std::iter::from_fn(|| self.leaves.pop()).map(|(_, Reverse(leaf))| leaf).chain(smallest).collect())
    }

    /// Returns false if the node has no model.
    fn go_to(&mut self, node: usize) -> bool {
        let mut path: Vec<Lit> =
            path_up(&self.nodes, node).flat_map(|step| self.nodes[step].lits.iter().rev()).copied().collect();
        path.reverse();
        let kept =
            self.core.trail.levels().iter().zip(&path).take_while(|(level, lit)| level.decision == **lit).count();
        self.core.backtrack(kept as u32);
        path[kept..].iter().all(|&lit| self.core.suppose(lit))
    }

    /// Replaces the leaf that the core is at by two, or by none if it has no model. Returns false if there is nothing
    /// to split on.
    fn split(&mut self, leaf: usize) -> bool {
        let mut best: Option<(u64, Lit, [usize; 2])> = None;
        let (mut trials, mut spent) = (0, 0);
        for index in 0..self.candidates.len() {
            let lit = self.candidates[index];
            if !self.core.trail.is_open(lit) {
                continue;
            }
            if trials >= MAX_CANDIDATES || spent > self.effort {
                break;
            }
            trials += 1;
            match [lit, !lit].map(|lit| self.try_out(lit)) {
                [Some(if_true), Some(if_false)] => {
                    spent += if_true + if_false;
                    let score = if_true as u64 * if_false as u64;
                    if best.is_none_or(|(highest, ..)| score > highest) {
                        best = Some((score, lit, [if_true, if_false]));
                    }
                }
                [if_true, if_false] => {
                    spent += if_true.or(if_false).unwrap_or(0);
                    let forced = lit.negated_if(if_true.is_none());
                    self.nodes[leaf].lits.push(forced);
                    if !self.core.suppose(forced) {
                        return true;
                    }
                }
            }
        }
        let trail = &self.core.trail;
        let best = best.filter(|&(_, lit, _)| trail.is_open(lit)).map(|(_, lit, assigned)| (lit, assigned));
        let first_open = || self.candidates.iter().find(|&&lit| trail.is_open(lit)).map(|&lit| (lit, [1, 1]));
        let Some((lit, assigned)) = best.or_else(first_open) else { return false };
        let open = trail.variable_count() - trail.lits().len();
        for (decision, assigned) in [lit, !lit].into_iter().zip(assigned) {
            self.leaves.push((open.saturating_sub(assigned), Reverse(self.nodes.len())));
            self.nodes.push(Node { parent: leaf, lits: vec![decision], is_own: false });
        }
        true
    }

    /// How many literals follow from `lit`, unless it fails.
    fn try_out(&mut self, lit: Lit) -> Option<usize> {
        let (level, before) = (self.core.trail.level(), self.core.trail.lits().len());
        let assigned = self.core.suppose(lit).then(|| self.core.trail.lits().len() - before);
        self.core.backtrack(level);
        assigned
    }
}

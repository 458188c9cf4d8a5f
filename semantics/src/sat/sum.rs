//! Sums of weighted literals as circuits (Eén and Sörensson, 2006).
//!
//! A decision diagram propagates well, but may be exponential in the length of the weights. When it would be large,
//! a network of adders takes its place, which is linear.

use std::collections::VecDeque;

use rustc_hash::FxHashMap;
use varisat::Lit;

use super::Circuit;

/// How many nodes one bound may add to the diagram, for each member of the sum.
const NODES_PER_MEMBER: usize = 64;

/// One sum, whose bounds share their gates.
pub(crate) struct Sum {
    /// The value when no member holds.
    offset: i128,
    /// The weights are positive, and the heaviest is last.
    members: Vec<(Lit, i64)>,
    /// `totals[n]` is the weight of the first `n` members.
    totals: Vec<i64>,
    /// The node `(n, k)` says that the first `n` members reach `k`.
    diagram: FxHashMap<(usize, i64), Lit>,
    /// The binary digits of the sum, lowest first, once the diagram has been given up.
    digits: Option<Vec<Lit>>,
}

impl Sum {
    /// The weights may have any sign. Their absolute values must sum to an `i64`.
    pub fn new(circuit: &Circuit, weighted: impl IntoIterator<Item = (Lit, i64)>) -> Self {
        let (mut offset, mut members) = (0, Vec::new());
        for (literal, weight) in weighted {
            offset += i128::from(weight.min(0));
            let (literal, weight) = (literal ^ (weight < 0), weight.abs());
            if literal == circuit.constant(true) {
                offset += i128::from(weight);
            } else if literal != circuit.constant(false) && weight > 0 {
                members.push((literal, weight));
            }
        }
        members.sort_by_key(|&(_, weight)| weight);
        let mut totals = vec![0];
        members.iter().for_each(|(_, weight)| totals.push(totals[totals.len() - 1] + weight));
        Self { offset, members, totals, diagram: FxHashMap::default(), digits: None }
    }

    pub fn at_least(&mut self, circuit: &mut Circuit, bound: i128) -> Lit {
        let (count, bound) = (self.members.len(), bound - self.offset);
        if bound <= 0 || bound > self.totals[count].into() {
            return circuit.constant(bound <= 0);
        }
        let bound = bound as i64;
        if self.digits.is_none()
            && let Some(nodes) = self.missing_nodes(bound)
        {
            for (count, needed) in nodes.into_iter().rev() {
                let (literal, weight) = self.members[count - 1];
                let [with, without] = [needed - weight, needed].map(|needed| self.node(circuit, count - 1, needed));
                let taken = circuit.and([literal, with]);
                self.diagram.insert((count, needed), circuit.or([taken, without]));
            }
            return self.node(circuit, count, bound);
        }
        let digits = self.digits.get_or_insert_with(|| add_up(circuit, &self.members));
        digits.iter().enumerate().fold(circuit.constant(true), |lower_digits_suffice, (place, &digit)| {
            match bound.checked_shr(place as u32).unwrap_or(0) & 1 {
                1 => circuit.and([digit, lower_digits_suffice]),
                _ => circuit.or([digit, lower_digits_suffice]),
            }
        })
    }

    fn node(&self, circuit: &Circuit, count: usize, needed: i64) -> Lit {
        if self.is_open(count, needed) { self.diagram[&(count, needed)] } else { circuit.constant(needed <= 0) }
    }

    fn is_open(&self, count: usize, needed: i64) -> bool {
        (1..=self.totals[count]).contains(&needed)
    }

    /// The nodes that a bound adds to the diagram, parents first, unless they are too many.
    fn missing_nodes(&self, bound: i64) -> Option<Vec<(usize, i64)>> {
        let (mut nodes, mut layer) = (Vec::new(), vec![bound]);
        for (index, &(_, weight)) in self.members.iter().enumerate().rev() {
            layer.sort_unstable();
            layer.dedup();
            layer.retain(|&needed| self.is_open(index + 1, needed) && !self.diagram.contains_key(&(index + 1, needed)));
            nodes.extend(layer.iter().map(|&needed| (index + 1, needed)));
            if nodes.len() > NODES_PER_MEMBER * self.members.len() {
                return None;
            }
            layer = layer.iter().flat_map(|&needed| [needed - weight, needed]).collect();
        }
        Some(nodes)
    }
}

/// The binary digits of a sum. Full adders reduce the literals of each place to one, and carry into the next.
fn add_up(circuit: &mut Circuit, members: &[(Lit, i64)]) -> Vec<Lit> {
    let (mut digits, mut carries) = (Vec::new(), VecDeque::new());
    for place in 0..i64::BITS - 1 {
        let mut column = std::mem::take(&mut carries);
        column.extend(members.iter().filter(|(_, weight)| weight >> place & 1 == 1).map(|&(literal, _)| literal));
        while column.len() > 1 {
            let [first, second, third] = [(); 3].map(|()| column.pop_front().unwrap_or(circuit.constant(false)));
            let half = circuit.xor(first, second);
            column.push_back(circuit.xor(half, third));
            let overflows = [circuit.and([first, second]), circuit.and([half, third])];
            carries.push_back(circuit.or(overflows));
        }
        digits.push(column.pop_front().unwrap_or(circuit.constant(false)));
    }
    digits
}

#[cfg(test)]
mod tests {
    use std::sync::Arc;

    use proptest::prelude::*;

    use super::*;
    use crate::sat::Oracle;

    proptest! {
        #[test]
        fn diagram_and_adders_compare_like_integers(
            members in prop::collection::vec((any::<bool>(), prop_oneof![-9_i64..9, -1_i64 << 58..1 << 58]), 0..20),
            distance in -2_i128..3,
            use_adders: bool,
        ) {
            let mut circuit = Circuit::new(members.len());
            let mut sum = Sum::new(&circuit, members.iter().enumerate().map(|(index, it)| (Circuit::input(index), it.1)));
            sum.digits = use_adders.then(|| add_up(&mut circuit, &sum.members));
            let value: i64 = members.iter().filter(|(holds, _)| *holds).map(|(_, weight)| weight).sum();
            let reached = sum.at_least(&mut circuit, i128::from(value) + distance);
            for (index, (holds, _)) in members.iter().enumerate() {
                circuit.require([Circuit::input(index) ^ !holds]);
            }
            let mut oracle = Oracle::new(Arc::default());
            prop_assert_eq!(oracle.solve(&mut circuit, &[reached]).unwrap().is_some(), distance <= 0);
            prop_assert_eq!(oracle.solve(&mut circuit, &[!reached]).unwrap().is_some(), distance > 0);
        }
    }
}

//! Finding groups of costs of which at most one can be avoided.
//!
//! Such a group of n costs is n - 1 certain costs and one new one. Cores would take n - 1 steps and a totalizer to
//! learn as much.

use std::cmp::Reverse;

use rustc_hash::FxHashMap;

use crate::base::Lit;
use crate::cdcl::Core;

/// The literals that all probes together may assign, besides a few for each cost.
const PROBE_EFFORT: usize = 2_000_000;

/// Disjoint groups of two or more places in `costs`. In each, propagation makes all others true if one is false.
pub fn exclusive_groups(costs: &[Lit], core: &mut Core) -> Vec<Vec<u32>> {
    let rivals = probe(costs, core);
    let mut is_taken = vec![false; costs.len()];
    let mut order: Vec<u32> = (0..costs.len() as u32).filter(|&cost| !rivals[cost as usize].is_empty()).collect();
    // Those with the fewest rivals are the hardest to place, so they choose first.
    order.sort_by_key(|&cost| Reverse(rivals[cost as usize].len()));
    let mut rank = vec![0; costs.len()];
    order.iter().zip(0u32..).for_each(|(&cost, place)| rank[cost as usize] = place);
    let mut groups = Vec::new();
    while let Some(seed) = order.pop() {
        if std::mem::replace(&mut is_taken[seed as usize], true) {
            continue;
        }
        let mut group = vec![seed];
        let mut candidates = rivals[seed as usize].clone();
        candidates.retain(|&cost| !is_taken[cost as usize]);
        candidates.sort_unstable_by_key(|&cost| rank[cost as usize]);
        while let Some(member) = candidates.pop() {
            is_taken[member as usize] = true;
            group.push(member);
            candidates.retain(|cost| rivals[member as usize].binary_search(cost).is_ok());
        }
        if group.len() > 1 {
            groups.push(group);
        }
    }
    groups
}

/// For each cost, in order, those that cannot be avoided together with it.
fn probe(costs: &[Lit], core: &mut Core) -> Vec<Vec<u32>> {
    let places: FxHashMap<Lit, u32> = costs.iter().copied().zip(0..).collect();
    let mut rivals = vec![Vec::new(); costs.len()];
    let mut effort = PROBE_EFFORT + 8 * costs.len();
    let phases = core.decider.phases.clone();
    for (&cost, place) in costs.iter().zip(0..) {
        if effort == 0 || core.is_stopped() || !core.settle() {
            break;
        }
        let root = core.trail.lits().len();
        let holds = core.suppose(!cost);
        let implied = &core.trail.lits()[root..];
        effort = effort.saturating_sub(implied.len());
        if !holds {
            core.add_unit(cost);
            continue;
        }
        for &rival in implied.iter().filter_map(|lit| places.get(lit)) {
            rivals[place as usize].push(rival);
            rivals[rival as usize].push(place);
        }
    }
    core.settle();
    core.decider.phases = phases;
    for list in &mut rivals {
        list.sort_unstable();
        list.dedup();
    }
    rivals
}

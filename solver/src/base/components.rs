//! Strongly connected components, by Tarjan's algorithm on a stack of its own: chains may be millions long.

use super::Groups;

/// For each node, the number of its component if that has several nodes, counted from 1, and otherwise 0.
pub fn strong_components(successors: &Groups<u32>) -> Vec<u32> {
    const UNSEEN: u32 = 0;
    const DONE: u32 = u32::MAX;
    let mut component = vec![0; successors.len()];
    let mut count = 0;
    // The lowest place on `open`, counted from 1, that each node is known to reach.
    let mut low = vec![UNSEEN; successors.len()];
    let mut open: Vec<u32> = Vec::new();
    let mut path = Vec::new();
    for root in 0..successors.len() as u32 {
        let mut entering = (low[root as usize] == UNSEEN).then_some(root);
        loop {
            if let Some(node) = entering.take() {
                open.push(node);
                low[node as usize] = open.len() as u32;
                path.push((node, open.len() as u32, 0));
            }
            let Some((node, place, followed)) = path.last_mut() else { break };
            match successors[*node].get(*followed as usize) {
                Some(&next) if low[next as usize] == UNSEEN => entering = Some(next),
                Some(&next) => {
                    low[*node as usize] = low[*node as usize].min(low[next as usize]);
                    *followed += 1;
                }
                None => {
                    if low[*node as usize] == *place {
                        let cyclic = open.len() > *place as usize;
                        count += u32::from(cyclic);
                        for member in open.drain(*place as usize - 1..) {
                            low[member as usize] = DONE;
                            component[member as usize] = if cyclic { count } else { 0 };
                        }
                    }
                    path.pop();
                }
            }
        }
    }
    component
}

//! Loops through an odd number of negations, such as `p :- not q. q :- p.`
//!
//! They are the only way in which a normal program without constraints can lack an answer set (Fages, 1994).

use anset_ir::{Body, HeadKind, Literal, Program, RuleId};
use petgraph::algo::kosaraju_scc;
use petgraph::graph::{DiGraph, NodeIndex};
use petgraph::visit::EdgeRef;

/// The rules that lie within a component of the dependency graph that has an odd loop, in rising order.
///
/// Choices are left out, since they can always be declined.
pub(super) fn rules_on_odd_loops(program: &Program) -> Vec<RuleId> {
    // The nodes are the atoms, then the sets, then the rules. An edge tells whether it passes a negation.
    let mut graph = DiGraph::<(), bool>::new();
    let (first_set, rules) = (program.atom_slots(), &program.rules);
    (0..first_set + rules.set_count()).for_each(|_| _ = graph.add_node(()));
    let depend = |graph: &mut DiGraph<(), bool>, node, literal: Literal| {
        graph.add_edge(node, NodeIndex::new(literal.atom().index()), literal.is_negative());
    };
    let mut rule_nodes = Vec::new();
    for (id, rule) in rules.with_ids().filter(|(_, rule)| rule.kind == HeadKind::Disjunction && !rule.head.is_empty()) {
        let node = graph.add_node(());
        rule_nodes.push((id, node));
        rule.head.iter().for_each(|atom| _ = graph.add_edge(NodeIndex::new(atom.index()), node, false));
        match rule.body {
            Body::All(literals) => literals.iter().for_each(|&literal| depend(&mut graph, node, literal)),
            Body::AtLeast { set, .. } => {
                let sum = NodeIndex::new(first_set + set.index());
                graph.add_edge(node, sum, false);
                if graph.neighbors(sum).next().is_none() {
                    rules.set(set).iter().for_each(|member| depend(&mut graph, sum, member.literal));
                }
            }
        }
    }

    let (mut is_odd, mut parities) = (vec![false; graph.node_count()], vec![None; graph.node_count()]);
    for mut component in kosaraju_scc(&graph).into_iter().filter(|component| component.len() > 1) {
        component.sort_unstable();
        if has_odd_loop(&graph, &component, &mut parities) {
            component.iter().for_each(|node| is_odd[node.index()] = true);
        }
    }
    rule_nodes.into_iter().filter(|(_, node)| is_odd[node.index()]).map(|(id, _)| id).collect()
}

/// A component has one unless its nodes can be given parities that exactly the negations change.
fn has_odd_loop(graph: &DiGraph<(), bool>, component: &[NodeIndex], parities: &mut [Option<bool>]) -> bool {
    let mut pending = vec![(component[0], false)];
    while let Some((node, parity)) = pending.pop() {
        match parities[node.index()].replace(parity) {
            Some(known) if known != parity => return true,
            Some(_) => {}
            None => {
                let inner = graph.edges(node).filter(|edge| component.binary_search(&edge.target()).is_ok());
                pending.extend(inner.map(|edge| (edge.target(), parity != *edge.weight())));
            }
        }
    }
    false
}

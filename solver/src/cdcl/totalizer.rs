//! Totalizers: trees that count true literals in unary, as clauses. An output is made when it is first asked for.
//!
//! At first an output is only forced true when its count is reached, which is all that a limit needs.

use super::Core;
use crate::base::Lit;

#[derive(Clone, Copy, Debug)]
pub struct NodeId(u32);

#[derive(Clone, Debug)]
struct Node {
    /// A leaf has none: its only output is an input.
    children: Option<[NodeId; 2]>,
    inputs: usize,
    /// The one at index `i` says that more than `i` inputs are true.
    outputs: Vec<Lit>,
}

#[derive(Clone, Default, Debug)]
pub struct Totalizers {
    nodes: Vec<Node>,
}

impl Totalizers {
    /// Gives the root of a new tree. There must be an input.
    pub fn count(&mut self, inputs: &[Lit]) -> NodeId {
        let node = if let &[only] = inputs {
            Node { children: None, inputs: 1, outputs: vec![only] }
        } else {
            let (left, right) = inputs.split_at(inputs.len() / 2);
            Node { children: Some([self.count(left), self.count(right)]), inputs: inputs.len(), outputs: Vec::new() }
        };
        self.nodes.push(node);
        NodeId(self.nodes.len() as u32 - 1)
    }

    /// The output for at least `count` true inputs, if there are so many.
    pub fn at_least(&mut self, root: NodeId, count: usize, core: &mut Core) -> Option<Lit> {
        self.extend(root, count, core);
        self.nodes[root.0 as usize].outputs.get(count - 1).copied()
    }

    /// Makes the outputs up to `count`.
    pub fn extend(&mut self, id: NodeId, count: usize, core: &mut Core) {
        let Node { children: Some([left, right]), inputs, ref outputs } = self.nodes[id.0 as usize] else { return };
        let missing = outputs.len() + 1..=count.min(inputs);
        if missing.is_empty() {
            return;
        }
        self.extend(left, count, core);
        self.extend(right, count, core);
        for total in missing {
            let output = core.new_variable(false);
            for on_left in 0..=total {
                core.add_clause([!self.reaches(left, on_left), !self.reaches(right, total - on_left), output]);
            }
            self.nodes[id.0 as usize].outputs.push(output);
        }
    }

    /// Forces each output false while its count is not reached, so that the inputs determine all of them.
    pub fn define(&self, core: &mut Core) {
        for node in &self.nodes {
            let Some([left, right]) = node.children else { continue };
            for (&output, total) in node.outputs.iter().zip(1..) {
                for on_left in 1..=total {
                    core.add_clause([self.reaches(left, on_left), self.reaches(right, total + 1 - on_left), !output]);
                }
            }
        }
    }

    /// The output must exist, unless it is constant.
    pub fn reaches(&self, id: NodeId, count: usize) -> Lit {
        let node = &self.nodes[id.0 as usize];
        match count {
            0 => Lit::TRUE,
            _ if count > node.inputs => Lit::FALSE,
            _ => node.outputs[count - 1],
        }
    }
}

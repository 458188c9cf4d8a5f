//! What control constructs, `findall/3` and coroutines are made of.

use anset_terms::Cell;
use anset_terms::heap::{Attributes, Tag};

use super::builtins;
use crate::exception::{Exception, Outcome};
use crate::machine::{Machine, Root, cell_index, index_cell};
use crate::names::NIL;

builtins! { machine:
    "throw"(ball) => Err(if ball.is_variable() { machine.instantiation_error() } else { Exception::Ball(ball) }),
    "halt"(status) => Err(Exception::Halt(machine.integer(status)? as u8)),
    "$soft_cut"(height) => {
        machine.soft_cut(height);
        Ok(true)
    },

    "$open_bag"(bag) => {
        machine.bags.push(Bag::default());
        machine.unify(bag, index_cell(machine.bags.len() - 1))
    },
    "$add_to_bag"(bag, item) => machine.add_to_bag(cell_index(bag), item),
    "$close_bag"(bag, list) => machine.close_bag(cell_index(bag), list),

    // A goal that runs on its own must not leave goals waiting; those of its caller are no concern of it.
    "$isolate"() => {
        machine.set_root(Root::Waiting, NIL);
        Ok(true)
    },
    "$settled"() => machine.check_settled(),
    "$note_waiting"(entry) => {
        machine.push_to_root(Root::Waiting, entry);
        Ok(true)
    },
    "$suspend"(variable, goal) => {
        machine.suspend_on(variable, goal);
        Ok(true)
    },
    "$suspended"(variable, goals) => {
        machine.unify(goals, if variable.tag() == Tag::Attributed { machine.heap.at(variable.address() + 1) } else { NIL })
    },
    "$first_variable"(term, variable) => match machine.heap.find_variable(term, |_| true)? {
        Some(first) => machine.unify(variable, first),
        None => Ok(false),
    },
    "unifiable"(left, right, unifier) => machine.unifiable(left, right, unifier),
}

/// Copies of terms, laid out in one block that goes back on the heap as it is.
#[derive(Default)]
pub struct Bag {
    block: Vec<Cell>,
    roots: Vec<usize>,
}

impl Machine {
    fn add_to_bag(&mut self, bag: usize, item: Cell) -> Outcome {
        self.check_settled()?;
        let Some(Bag { block, roots }) = self.bags.get_mut(bag) else { return Ok(false) };
        roots.push(block.len());
        self.heap.copy_out(item, Attributes::Keep, block)?;
        let cells = block.len() + 2 * roots.len();
        self.check_room(cells).map(|()| true)
    }

    fn close_bag(&mut self, bag: usize, list: Cell) -> Outcome {
        let Some(Bag { block, roots }) = self.bags.drain(bag.min(self.bags.len())..).next() else { return Ok(false) };
        let base = self.heap.top();
        if !block.is_empty() {
            self.heap.copy_in(&block);
        }
        let items = roots.iter().rev().fold(NIL, |tail, root| self.heap.cons(self.heap.at(base + root), tail));
        self.unify(list, items)
    }

    fn unifiable(&mut self, left: Cell, right: Cell, unifier: Cell) -> Outcome {
        let bindings = self.heap.tentatively(|heap| {
            let before = heap.mark();
            heap.unify(left, right).map(|unifies| unifies.then(|| heap.bindings_since(before).collect::<Vec<_>>()))
        })?;
        let Some(bindings) = bindings else { return Ok(false) };
        let equations: Vec<_> =
            bindings.iter().rev().map(|&(variable, value)| self.term("=", &[variable, value])).collect();
        self.unify_list(unifier, &equations)
    }
}

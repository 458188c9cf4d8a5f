//! The standard order of terms, and sorting by it.

use std::cmp::Ordering;

use anset_terms::Cell;
use anset_terms::heap::{CycleGuard, Tag, Unbounded};
use smallvec::SmallVec;

use super::builtins;
use crate::arithmetic::Number;
use crate::exception::Outcome;
use crate::machine::Machine;
use crate::names::{EQUAL, GREATER, LESS, PAIR};

builtins! { machine:
    "compare"(order, left, right) => {
        let found = [LESS, EQUAL, GREATER][(machine.compare(left, right)? as i8 + 1) as usize];
        machine.unify(order, found)
    },
    "sort"(list, sorted) => machine.sort(list, sorted, Sorting { is_strict: true, ..Sorting::default() }),
    "msort"(list, sorted) => machine.sort(list, sorted, Sorting::default()),
    "keysort"(list, sorted) => machine.sort(list, sorted, Sorting { key: 1, wants_pairs: true, ..Sorting::default() }),
    "sort"(key, order, list, sorted) => {
        let (key, name) = (machine.natural(key)?, machine.name(order)?);
        let (is_descending, is_strict) = match machine.symbols.text(name) {
            "@<" => (false, true),
            "@=<" => (false, false),
            "@>" => (true, true),
            "@>=" => (true, false),
            _ => return Err(machine.domain_error("order", order)),
        };
        machine.sort(list, sorted, Sorting { key, wants_pairs: false, is_descending, is_strict })
    },
}

#[derive(Clone, Copy, Default)]
struct Sorting {
    /// The argument to sort by, or zero for the whole item.
    key: usize,
    wants_pairs: bool,
    is_descending: bool,
    /// Of items with the same key only the first is kept.
    is_strict: bool,
}

fn rank(term: Cell) -> u8 {
    match term.tag() {
        Tag::Variable | Tag::Attributed => 0,
        Tag::Integer | Tag::Boxed => 1,
        Tag::Constant if term.as_string().is_none() => 3,
        Tag::Constant | Tag::Header => 2,
        Tag::Structure | Tag::List => 4,
    }
}

impl Machine {
    /// The terms are resolved.
    #[inline]
    pub fn compare(&self, left: Cell, right: Cell) -> Result<Ordering, Unbounded> {
        match (left.as_small(), right.as_small()) {
            (Some(left), Some(right)) => Ok(left.cmp(&right)),
            _ => self.compare_in_general(left, right),
        }
    }

    fn compare_in_general(&self, left_root: Cell, right_root: Cell) -> Result<Ordering, Unbounded> {
        let mut runs: SmallVec<[(&[Cell], &[Cell]); 8]> = SmallVec::new();
        let (mut left, mut right, mut guard) = (left_root, right_root, CycleGuard::new(&self.heap));
        loop {
            if left != right {
                let ordering = self.compare_outermost(left, right);
                if ordering.is_ne() {
                    return Ok(ordering);
                }
                if left.is_compound() {
                    guard.step(&self.heap, &[left_root, right_root])?;
                    runs.push((self.heap.arguments(left), self.heap.arguments(right)));
                }
            }
            let Some((lefts, rights)) = runs.pop() else { return Ok(Ordering::Equal) };
            (left, right) = (self.heap.resolve(lefts[0]), self.heap.resolve(rights[0]));
            if lefts.len() > 1 {
                runs.push((&lefts[1..], &rights[1..]));
            }
        }
    }

    fn compare_outermost(&self, left: Cell, right: Cell) -> Ordering {
        if rank(left) != rank(right) || left.is_variable() {
            return (rank(left), left.address()).cmp(&(rank(right), right.address()));
        }
        if left.is_number()
            && let (Some(left), Some(right)) = (Number::of(left, &self.heap), Number::of(right, &self.heap))
        {
            if left.is_float() && right.is_float() {
                return left.to_float().total_cmp(&right.to_float());
            }
            let by_value = left.compare(&right).unwrap_or_else(|| left.to_float().total_cmp(&right.to_float()));
            return by_value.then(right.is_float().cmp(&left.is_float()));
        }
        let [left, right] = [left, right].map(|term| self.functor_of(term).unwrap_or(term));
        if left == right {
            return Ordering::Equal;
        }
        (left.arity(), self.symbols.text(left.name())).cmp(&(right.arity(), self.symbols.text(right.name())))
    }

    fn sort(&mut self, list: Cell, sorted: Cell, sorting: Sorting) -> Outcome {
        let items = self.items(list)?;
        // After this walk no comparison can fail.
        self.heap.find(list, |_| false)?;
        let keyed = items.into_iter().map(|item| Ok((self.sort_key(item, sorting)?, item)));
        let mut keyed = keyed.collect::<Outcome<Vec<_>>>()?;
        let compare =
            |left: &(Cell, Cell), right: &(Cell, Cell)| self.compare(left.0, right.0).unwrap_or(Ordering::Equal);
        keyed.sort_by(|left, right| if sorting.is_descending { compare(right, left) } else { compare(left, right) });
        if sorting.is_strict {
            keyed.dedup_by(|later, earlier| compare(later, earlier).is_eq());
        }
        let items: Vec<_> = keyed.into_iter().map(|(_, item)| item).collect();
        self.unify_list(sorted, &items)
    }

    fn sort_key(&mut self, item: Cell, sorting: Sorting) -> Outcome<Cell> {
        match sorting.key {
            0 => Ok(item),
            _ if sorting.wants_pairs && self.heap.key(item) != PAIR => Err(self.type_error("pair", item)),
            key if key > self.heap.arguments(item).len() => Err(self.type_error("compound", item)),
            key => Ok(self.heap.argument(item, key - 1)),
        }
    }
}

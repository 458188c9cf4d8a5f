//! The code that picks a predicate's clauses by the outermost symbols of its arguments.
//!
//! Any argument in which the heads differ may serve. The table for one is built when a call first has it bound, and
//! leads to code that narrows the remaining clauses by the later arguments.

use std::cmp::Ordering;
use std::rc::Rc;

use anset_terms::Cell;
use rustc_hash::FxHashMap;

use super::guard::{Guard, Operand};
use super::{Address, Code, FAIL, Instruction, Register};
use crate::database::PredicateId;
use crate::machine::Machine;

/// The most arguments that one piece of selection code looks at.
const MOST_SWITCHES: usize = 4;
/// Up to this many keys, a search is faster than hashing.
const SEARCHED: usize = 8;

/// Guards are tried among at most so many clauses.
const MOST_GUARDED: usize = 8;

#[derive(Clone)]
pub struct Candidate {
    code: Address,
    guard: Option<Guard>,
    /// The key of each argument of the head.
    keys: Rc<[Cell]>,
}

pub enum Switch {
    Unbuilt(Vec<Candidate>),
    Few { on_list: Address, targets: Vec<(Cell, Address)>, default: Address },
    Many { targets: FxHashMap<Cell, Address>, default: Address },
}

impl Switch {
    /// `None` if the table has yet to be built.
    #[inline(always)]
    pub fn target(&self, key: Cell) -> Option<Address> {
        match self {
            Self::Few { on_list, .. } if key == Cell::LIST_KEY => Some(*on_list),
            Self::Few { targets, default, .. } => {
                Some(targets.iter().find(|target| target.0 == key).map_or(*default, |target| target.1))
            }
            Self::Many { targets, default } => Some(*targets.get(&key).unwrap_or(default)),
            Self::Unbuilt(_) => None,
        }
    }
}

impl Machine {
    pub fn compile(&mut self, predicate: PredicateId) -> Address {
        let clauses: Vec<_> = self.database[predicate].clauses.iter().cloned().collect();
        let candidates: Vec<_> = clauses
            .iter()
            .map(|clause| {
                let top = self.heap.top();
                let (code, guard) = self.compile_clause(predicate, &clause.term, clause.span);
                self.heap.discard_from(top);
                Candidate { code, guard, keys: clause.keys().collect() }
            })
            .collect();
        self.code.select(&candidates, 0)
    }
}

impl Code {
    /// Code that tries the candidates in order, but for those that the arguments from `first` on rule out.
    fn select(&mut self, candidates: &[Candidate], first: usize) -> Address {
        let [head, _, ..] = candidates else { return self.try_in_turn(candidates) };
        let guard =
            candidates.iter().find_map(|candidate| candidate.guard).filter(|_| candidates.len() <= MOST_GUARDED);
        let by_order = guard.map(|Guard { operands, .. }| {
            let orderings = [Ordering::Less, Ordering::Equal, Ordering::Greater];
            (operands, orderings.map(|ordering| self.try_in_turn(&survivors(candidates, operands, ordering))))
        });
        let (start, arity) = (self.next_address(), head.keys.len());
        for on in (first..arity).filter(|&on| is_selective(candidates, on)).take(MOST_SWITCHES) {
            self.emit(Instruction::Switch { on: on as Register, switch: self.switches.len() as u32 });
            self.switches.push(Switch::Unbuilt(candidates.to_vec()));
        }
        if let Some(((left, right), targets)) = by_order {
            self.emit(Instruction::Order { left, right });
            self.instructions.extend(targets.map(|target| Instruction::Jump { target }));
        }
        self.try_in_turn(candidates);
        start
    }

    fn try_in_turn(&mut self, candidates: &[Candidate]) -> Address {
        let [head, middle @ .., last] = candidates else { return candidates.first().map_or(FAIL, |only| only.code) };
        let start = self.emit(Instruction::Try { arity: head.keys.len() as u16, clause: head.code });
        self.instructions.extend(middle.iter().map(|candidate| Instruction::Retry { clause: candidate.code }));
        self.emit(Instruction::Trust { clause: last.code });
        start
    }

    #[cold]
    pub fn build_switch(&mut self, switch: u32, on: usize) {
        let Switch::Unbuilt(candidates) = &mut self.switches[switch as usize] else { return };
        let (mut open, mut groups, mut group_of) = (Vec::new(), Vec::<(Cell, Vec<_>)>::new(), FxHashMap::default());
        for candidate in std::mem::take(candidates) {
            let key = candidate.keys[on];
            if key == Cell::ANY_KEY {
                groups.iter_mut().for_each(|(_, group)| group.push(candidate.clone()));
                open.push(candidate);
            } else {
                let index = *group_of.entry(key).or_insert_with(|| {
                    groups.push((key, open.clone()));
                    groups.len() - 1
                });
                groups[index].1.push(candidate);
            }
        }
        let default = self.select(&open, on + 1);
        let mut targets: Vec<_> = groups.iter().map(|(key, group)| (*key, self.select(group, on + 1))).collect();
        self.switches[switch as usize] = if targets.len() > SEARCHED {
            Switch::Many { targets: targets.into_iter().collect(), default }
        } else {
            let on_list = targets.iter().position(|target| target.0 == Cell::LIST_KEY);
            Switch::Few { on_list: on_list.map_or(default, |index| targets.remove(index).1), targets, default }
        };
    }
}

/// The candidates that may still run if the operands compare as `ordering`.
fn survivors(candidates: &[Candidate], operands: (Register, Operand), ordering: Ordering) -> Vec<Candidate> {
    let guard_of = |candidate: &Candidate| candidate.guard.filter(|guard| guard.operands == operands);
    let passes = |candidate: &&Candidate| guard_of(candidate).is_none_or(|guard| guard.accepted.contains(ordering));
    let mut survivors: Vec<_> = candidates.iter().filter(passes).cloned().collect();
    if let Some(last) = survivors.iter().position(|candidate| guard_of(candidate).is_some_and(|guard| guard.commits)) {
        survivors.truncate(last + 1);
    }
    survivors
}

/// Whether a table on this argument can rule out clauses, and is not too large: heads with a variable there stand
/// under every key.
fn is_selective(candidates: &[Candidate], on: usize) -> bool {
    let open = candidates.iter().filter(|candidate| candidate.keys[on] == Cell::ANY_KEY).count();
    let differs = candidates.iter().any(|candidate| candidate.keys[on] != candidates[0].keys[on]);
    differs && open * (candidates.len() - open) <= 64 * candidates.len()
}

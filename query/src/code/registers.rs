//! Which register holds which variable, while a clause is compiled from left to right.

use anset_terms::{Cell, Heap};
use rustc_hash::FxHashMap;

use super::Register;
use super::goals::{Goal, for_variables};

#[derive(Clone, Default)]
pub struct Allocation {
    homes: FxHashMap<Cell, Register>,
    /// The occurrences of each variable that are still to come. A variable gives up its register with the last.
    uses: FxHashMap<Cell, u32>,
    /// The argument that a variable will be in the next call. If it is put there at once, no move is needed.
    wishes: FxHashMap<Cell, Register>,
    /// For each register, how many variables and intermediate results are in it.
    holders: Vec<u32>,
    /// The registers below are taken only on a wish.
    floor: Register,
}

impl Allocation {
    /// Starts on `terms` and then `goals`, after which the clause ends. Variables that they lack are dropped.
    pub fn plan(&mut self, terms: &[Cell], goals: &[Goal], heap: &Heap) {
        self.uses.clear();
        let mut count = |variable| *self.uses.entry(variable).or_default() += 1;
        for_variables(terms, heap, &mut count);
        goals.iter().for_each(|goal| goal.for_variables(heap, &mut count));
        self.homes.retain(|variable, _| self.uses.contains_key(variable));
        self.holders.clear();
        self.live().into_iter().for_each(|(_, register)| self.hold(register));
        self.wishes.clear();
        self.floor = 0;
        self.note_wishes(goals, heap);
    }

    fn note_wishes(&mut self, goals: &[Goal], heap: &Heap) {
        match goals.iter().find(|goal| matches!(goal, Goal::Call { .. } | Goal::Branch { .. })) {
            Some(Goal::Call { arguments, .. }) => {
                self.floor = self.floor.max(arguments.len() as Register);
                for (register, &argument) in (0..).zip(arguments) {
                    self.wishes.entry(heap.resolve(argument)).or_insert(register);
                }
            }
            Some(Goal::Branch { first, second, .. }) => {
                [first, second].iter().for_each(|goals| self.note_wishes(goals, heap))
            }
            _ => {}
        }
    }

    /// The variables that have a value and a use, by register.
    pub fn live(&self) -> Vec<(Cell, Register)> {
        let mut live: Vec<_> = self.homes.iter().map(|(&variable, &register)| (variable, register)).collect();
        live.sort_unstable_by_key(|&(variable, register)| (register, variable.address()));
        live
    }

    /// Whether the term is a variable that has no value yet.
    pub fn is_new(&self, term: Cell) -> bool {
        term.is_variable() && !self.homes.contains_key(&term)
    }

    /// Whether the term is a variable that occurs just here.
    pub fn is_void(&self, term: Cell) -> bool {
        self.is_new(term) && self.uses[&term] == 1
    }

    pub fn is_needed(&self, variable: Cell) -> bool {
        self.uses.contains_key(&variable)
    }

    pub fn hold(&mut self, register: Register) {
        self.holders.resize(self.holders.len().max(usize::from(register) + 1), 0);
        self.holders[usize::from(register)] += 1;
    }

    pub fn release(&mut self, register: Register) {
        self.holders[usize::from(register)] -= 1;
    }

    /// Holds a free register, if possible the one in which the next call wants `term`.
    pub fn reserve(&mut self, term: Cell) -> Register {
        let is_free = |&register: &Register| self.holders.get(usize::from(register)).is_none_or(|&count| count == 0);
        let register = self.wishes.get(&term).copied().into_iter().chain(self.floor..Register::MAX).find(is_free);
        let register = register.expect("a compiled clause has fewer cells than there are registers");
        self.hold(register);
        register
    }

    /// Lets a variable take over a held register, without counting an occurrence.
    pub fn settle(&mut self, variable: Cell, register: Register) {
        self.homes.insert(variable, register);
    }

    /// The first occurrence of a variable, whose value is in a held register.
    pub fn define_as(&mut self, variable: Cell, register: Register) {
        self.settle(variable, register);
        self.read(variable);
    }

    /// The first occurrence of a variable. Gives the register for its value.
    pub fn define(&mut self, variable: Cell) -> Register {
        let register = self.reserve(variable);
        self.define_as(variable, register);
        register
    }

    /// A later occurrence of a variable. Its register may be free afterwards.
    pub fn read(&mut self, variable: Cell) -> Register {
        let register = self.homes[&variable];
        let uses = self.uses.entry(variable).or_insert(1);
        *uses -= 1;
        if *uses == 0 {
            self.homes.remove(&variable);
            self.release(register);
        }
        register
    }
}

/// Orders moves, given as target and source, so that they act as if made at once. `spare` is in none of them.
pub fn sequence_moves(mut moves: Vec<(Register, Register)>, spare: Register) -> Vec<(Register, Register)> {
    let mut ordered = Vec::new();
    moves.retain(|(to, from)| to != from);
    while !moves.is_empty() {
        if let Some(index) = moves.iter().position(|(to, _)| moves.iter().all(|(_, from)| from != to)) {
            ordered.push(moves.remove(index));
        } else {
            let blocked = moves[0].0;
            ordered.push((spare, blocked));
            moves.iter_mut().filter(|(_, from)| *from == blocked).for_each(|(_, from)| *from = spare);
        }
    }
    ordered
}

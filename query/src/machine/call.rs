//! Calls that are not compiled in advance: goals that are terms, and the first call of a predicate.

use anset_syntax::Span;
use anset_terms::Cell;
use anset_terms::heap::CycleGuard;

use super::Machine;
use crate::code::{Address, FAIL, Instruction, PROCEED, Routine};
use crate::database::{Definition, PredicateId, Space};
use crate::exception::Outcome;
use crate::names::{self, AND, BAR, CUT, IF, OR, SOFT_IF, TRUE};

/// A larger clause is left as a term, which bounds the compiler's depth of recursion and its need of registers.
const MOST_COMPILED_CELLS: usize = 2000;
/// A longer table of facts is left as terms, which are smaller than code and as well indexed.
const MOST_COMPILED_FACTS: usize = 2000;

impl Machine {
    /// Calls a [body](Self::as_body) whose cuts go back to `barrier`.
    pub(super) fn call_goal(&mut self, goal: Cell, barrier: Cell) -> Outcome<Address> {
        self.registers[..2].copy_from_slice(&[goal, barrier]);
        self.enter(self.hooks.interpret)
    }

    /// Calls any term. Its cuts are local to it. No woken goal may be waiting, as none is just after a call.
    pub(super) fn call_opaque(&mut self, term: Cell) -> Outcome<Address> {
        let term = self.heap.resolve(term);
        let body = if self.subgoals(term).is_empty() { term } else { self.as_body(term)? };
        self.interpret_goal(body, Cell::barrier(self.choices.height()))
    }

    /// The entry of `,/2` and the other control constructs.
    pub(super) fn call_construct(&mut self) -> Outcome<Address> {
        let goal = self.current_goal(self.callee);
        self.call_opaque(goal)
    }

    /// Calls the goal that [`start`](Self::start) has left.
    pub(super) fn call_first_goal(&mut self) -> Outcome<Address> {
        let [goal] = self.choices.first_values();
        self.pop_choice();
        self.call_opaque(goal)
    }

    /// One step of `'$interpret'(Goal, Barrier)`.
    pub(super) fn interpret(&mut self) -> Outcome<Address> {
        self.interpret_goal(self.registers[0], self.heap.resolve(self.registers[1]))
    }

    #[inline(always)]
    fn interpret_goal(&mut self, goal: Cell, barrier: Cell) -> Outcome<Address> {
        let goal = self.strip_module(goal)?;
        self.count_term_call(goal)?;
        let part = |index| self.heap.argument(goal, index);
        match self.heap.key(goal) {
            TRUE => Ok(PROCEED),
            CUT => {
                self.cut_to(barrier);
                Ok(PROCEED)
            }
            AND => {
                let first = part(0);
                self.push_frame(Routine::Conjunction.address(), &[part(1), barrier]);
                self.call_goal(first, barrier)
            }
            IF | SOFT_IF => self.interpret_conditional(goal, names::FAIL, barrier),
            OR | BAR if matches!(self.heap.key(part(0)), IF | SOFT_IF) => {
                self.interpret_conditional(part(0), part(1), barrier)
            }
            OR | BAR => {
                let first = part(0);
                self.push_choice(Routine::Else, &[part(1), barrier]);
                self.call_goal(first, barrier)
            }
            _ => {
                let key = self.callable_key(goal)?;
                self.load_arguments(goal);
                let predicate = self.predicate(key, Space::User);
                self.enter(predicate)
            }
        }
    }

    fn interpret_conditional(&mut self, arrow: Cell, otherwise: Cell, barrier: Cell) -> Outcome<Address> {
        let height = Cell::barrier(self.choices.height());
        let then = if self.heap.key(arrow) == IF { Routine::Then } else { Routine::SoftThen };
        self.push_choice(Routine::Else, &[otherwise, barrier]);
        self.push_frame(then.address(), &[self.heap.argument(arrow, 1), barrier, height]);
        self.call_goal(self.heap.argument(arrow, 0), Cell::barrier(self.choices.height()))
    }

    /// Goes on with the second part of a control construct.
    pub(super) fn interpret_rest(&mut self, routine: Routine) -> Outcome<Address> {
        let [goal, barrier] = match routine {
            Routine::Conjunction => self.pop_frame(),
            Routine::Else => {
                let values = self.choices.first_values();
                self.pop_choice();
                values
            }
            _ => {
                let [goal, barrier, height] = self.pop_frame();
                if routine == Routine::Then {
                    self.cut_to(height)
                } else {
                    self.soft_cut(height)
                }
                [goal, barrier]
            }
        };
        self.call_goal(goal, barrier)
    }

    /// Drops the alternative of a condition that has succeeded, but not the condition's own alternatives.
    pub fn soft_cut(&mut self, barrier: Cell) {
        match barrier.as_barrier() {
            Some(height) if height + 1 < self.choices.height() => self.choices.disable(height),
            _ => self.cut_to(barrier),
        }
    }

    /// A goal that holds itself would run for ever. Looking for that in every goal is dear, so it is done for a few
    /// in a row whenever the count of calls has doubled.
    #[inline(always)]
    fn count_term_call(&mut self, goal: Cell) -> Outcome<()> {
        const IN_A_ROW: u64 = 16;
        self.term_calls += 1;
        let round = self.term_calls / IN_A_ROW;
        if round >= IN_A_ROW && round.is_power_of_two() { self.check_subgoals(goal) } else { Ok(()) }
    }

    #[cold]
    fn check_subgoals(&self, root: Cell) -> Outcome<()> {
        let (mut goals, mut guard) = (vec![root], CycleGuard::new(&self.heap));
        while let Some(goal) = goals.pop() {
            guard.step(&self.heap, &[root])?;
            let (name, parts) = self.parts(goal);
            match (name, &parts[..]) {
                ("," | ";" | "|" | "->" | "*->" | "forall", &[first, second]) | ("catch", &[first, _, second]) => {
                    goals.extend([first, second]);
                }
                ("call", &[inner, ..])
                | ("\\+" | "once" | "ignore", &[inner])
                | ("^" | ":", &[_, inner])
                | ("findall" | "bagof" | "setof", &[_, inner, _]) => goals.push(inner),
                _ => {}
            }
        }
        Ok(())
    }

    pub fn load_arguments(&mut self, goal: Cell) {
        self.registers.iter_mut().zip(self.heap.arguments(goal)).for_each(|(register, &value)| *register = value);
    }

    /// `call/N`.
    pub(super) fn call_closure(&mut self) -> Outcome<Address> {
        let (closure, extra) = (self.strip_module(self.registers[0])?, self.database[self.callee].key.arity() - 1);
        if extra == 0 && !self.subgoals(closure).is_empty() {
            return self.call_opaque(closure);
        }
        self.count_term_call(closure)?;
        let key = self.callable_key(closure)?;
        self.registers.copy_within(1..=extra, key.arity());
        self.load_arguments(closure);
        let predicate = self.predicate(names::key(key.name(), key.arity() + extra), Space::User);
        self.enter(predicate)
    }

    /// The goal of the call that is being made.
    pub fn current_goal(&mut self, predicate: PredicateId) -> Cell {
        let key = self.database[predicate].key;
        self.heap.compound(key.name(), &self.registers[..key.arity()])
    }

    #[inline(never)]
    pub(super) fn enter_without_code(&mut self, called: PredicateId) -> Outcome<Address> {
        let predicate = self.database.effective(called);
        if self.database.guards_abducibles && self.database.is_abducible(self.database[predicate].key) {
            let indicator = self.indicator(self.database[predicate].key);
            return Err(self.permission_error("call", "abducible", indicator));
        }
        if self.database[predicate].is_tabled {
            let goal = self.current_goal(predicate);
            return self.call_tabled(predicate, goal, false);
        }
        let Some(address) = self.code_of(predicate) else { return self.call_clauses(predicate) };
        self.database.entries[called.0 as usize].address = address;
        Ok(address)
    }

    /// Resolves the registers with a predicate's clauses, whether it is tabled or not.
    pub fn call_clauses(&mut self, predicate: PredicateId) -> Outcome<Address> {
        self.barrier = self.choices.height();
        match self.code_of(predicate) {
            Some(address) => Ok(address),
            None if self.database[predicate].definition != Definition::Missing => self.resolve_with_terms(predicate),
            None if self.flags.unknown_fails => Ok(FAIL),
            None => {
                let indicator = self.indicator(self.database[predicate].key);
                Err(self.error("existence_error", &["procedure"], &[indicator]))
            }
        }
    }

    /// Compiles the predicate if need be. `None` if its clauses are used as terms, or if it is not defined.
    fn code_of(&mut self, id: PredicateId) -> Option<Address> {
        const LEFT_AS_TERMS: Address = Address::MAX;
        let predicate = &self.database[id];
        let address = match (predicate.code, predicate.definition) {
            (_, Definition::Missing | Definition::Dynamic) => return None,
            (Some(address), _) => address,
            (_, Definition::Routine(routine)) => routine.address(),
            (_, Definition::Builtin(builtin)) => {
                self.code.begin(id, Span::NONE);
                let arguments = self.code.list(0..predicate.key.arity() as u16);
                let address = self.code.emit(Instruction::Builtin { builtin, arguments });
                self.code.emit(Instruction::Proceed);
                address
            }
            (_, Definition::Static) => {
                let clauses = &predicate.clauses;
                let is_large = clauses.iter().any(|clause| clause.term.cells().len() > MOST_COMPILED_CELLS)
                    || clauses.count() > MOST_COMPILED_FACTS && !clauses.has_rules();
                if is_large { LEFT_AS_TERMS } else { self.compile(id) }
            }
        };
        self.database[id].code = Some(address);
        (address != LEFT_AS_TERMS).then_some(address)
    }
}

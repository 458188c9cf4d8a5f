//! Comparisons of arguments that open a clause, as in `count(I, N) :- I < N, ...`.
//!
//! They are tried on integers before any choice point is made, so clauses that exclude each other leave none.

use anset_terms::{Cell, Heap};

use super::clause::immediate;
use super::goals::{Goal, Test};
use super::{Accepted, Register};

#[derive(Clone, Copy, PartialEq, Eq, Debug)]
pub enum Operand {
    Argument(Register),
    Integer(i32),
}

#[derive(Clone, Copy)]
pub struct Guard {
    /// An argument and what it is compared with. Of two arguments the earlier is first.
    pub operands: (Register, Operand),
    pub accepted: Accepted,
    /// If the comparison holds, the clause is sure to reach a cut.
    pub commits: bool,
}

impl Guard {
    pub fn of(head: Cell, goals: &[Goal], heap: &Heap) -> Option<Self> {
        let mut goals = goals.iter().filter(|goal| !matches!(goal, Goal::GetBarrier(_)));
        let &Goal::Test(Test::Compare(accepted, left, right)) = goals.next()? else { return None };
        let arguments: Vec<_> = heap.arguments(head).iter().map(|&argument| heap.resolve(argument)).collect();
        let position = |term: Cell| arguments.iter().position(|&argument| term.is_variable() && argument == term);
        let operand =
            |term| position(term).map(|at| Operand::Argument(at as Register)).or(immediate(term).map(Operand::Integer));
        let (operands, accepted) = match (operand(left)?, operand(right)?) {
            (Operand::Argument(left), Operand::Argument(right)) if right < left => {
                ((right, Operand::Argument(left)), accepted.flipped())
            }
            (Operand::Argument(left), right) => ((left, right), accepted),
            (left, Operand::Argument(right)) => ((right, left), accepted.flipped()),
            _ => return None,
        };
        let always_unifies = arguments.iter().enumerate().all(|(at, &argument)| position(argument) == Some(at));
        Some(Self { operands, accepted, commits: always_unifies && matches!(goals.next(), Some(Goal::NeckCut)) })
    }
}

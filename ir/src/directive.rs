//! What a ground program says besides its rules. Any literal here may be `Literal::TRUE` or `Literal::FALSE`.

use crate::{Atom, Literal};

/// `weight` is added to the cost at `priority` when the literal holds. A higher priority matters more.
///
/// The weight may be negative or zero, and literals may repeat. The absolute weights of one priority sum to an `i64`.
#[derive(Clone, Copy, PartialEq, Eq, Debug)]
pub struct Cost {
    pub priority: i64,
    pub literal: Literal,
    pub weight: i64,
}

/// The value of an input atom: one that no rule defines yet.
#[derive(Clone, Copy, PartialEq, Eq, Debug)]
pub enum External {
    Free,
    True,
    False,
    /// False for good.
    Released,
}

#[derive(Clone, Copy, PartialEq, Eq, Debug)]
pub enum Modifier {
    Level,
    Sign,
    Factor,
    Init,
    True,
    False,
}

/// A `#heuristic` entry, in force while its condition holds.
#[derive(Clone, Copy, PartialEq, Eq, Debug)]
pub struct Heuristic {
    pub atom: Atom,
    pub modifier: Modifier,
    pub bias: i32,
    pub priority: u32,
    pub condition: Literal,
}

/// An `#edge` between nodes numbered from zero. The edges whose conditions hold must form no cycle.
#[derive(Clone, Copy, PartialEq, Eq, Debug)]
pub struct Edge {
    pub from: u32,
    pub to: u32,
    pub condition: Literal,
}

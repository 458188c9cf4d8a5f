//! The instruction set. `machine/run.rs` gives it its meaning.

use std::cmp::Ordering;

use anset_terms::Cell;

use super::Operand;
use crate::arithmetic::{Binary, Unary};
use crate::builtins::TypeTest;
use crate::database::PredicateId;

pub type Register = u16;
pub type Address = u32;

/// A run of [`Code::registers`](super::Code::registers).
#[derive(Clone, Copy, Debug)]
pub struct Registers {
    pub(super) start: u32,
    pub(super) count: u32,
}

/// The orderings that a comparison accepts, one bit each.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Accepted(u8);

impl Accepted {
    pub const LESS: Self = Self(0b001);
    pub const EQUAL: Self = Self(0b010);
    pub const GREATER: Self = Self(0b100);
    pub const AT_MOST: Self = Self(0b011);
    pub const AT_LEAST: Self = Self(0b110);
    pub const UNEQUAL: Self = Self(0b101);

    /// For the operands the other way round.
    pub(super) fn flipped(self) -> Self {
        Self(self.0.reverse_bits() >> 5)
    }

    #[inline(always)]
    pub fn contains(self, ordering: Ordering) -> bool {
        self.0 >> (ordering as i8 + 1) & 1 == 1
    }
}

#[derive(Clone, Copy, Debug)]
pub enum Instruction {
    // Unifying a register with a term of the clause. After `GetList` or `GetStructure` comes a `Unify` for each
    // argument, which reads the term if there is one and builds it otherwise.
    GetConstant {
        from: Register,
        constant: Cell,
    },
    GetValue {
        from: Register,
        other: Register,
    },
    GetList {
        from: Register,
    },
    GetListOfVariables {
        from: Register,
        head: Register,
        tail: Register,
    },
    GetListOfValueAndVariable {
        from: Register,
        head: Register,
        tail: Register,
    },
    GetStructure {
        from: Register,
        functor: Cell,
    },
    UnifyVariable {
        to: Register,
    },
    UnifyValue {
        from: Register,
    },
    UnifyConstant {
        constant: Cell,
    },
    UnifyVoid {
        count: u32,
    },

    // Building terms. After `PutList` or `PutStructure` comes a `Set` for each argument.
    Move {
        to: Register,
        from: Register,
    },
    MoveTwo {
        to: [Register; 2],
        from: [Register; 2],
    },
    PutVariable {
        to: Register,
    },
    PutConstant {
        to: Register,
        constant: Cell,
    },
    PutGround {
        to: Register,
        term: u32,
    },
    PutList {
        to: Register,
    },
    PutStructure {
        to: Register,
        functor: Cell,
    },
    SetVariable {
        to: Register,
    },
    SetValue {
        from: Register,
    },
    SetConstant {
        constant: Cell,
    },

    // Calls. A call that is not the last is `PushFrame`, `Execute`, `Resume`.
    PushFrame {
        resume: Address,
        live: Registers,
    },
    Execute {
        predicate: PredicateId,
    },
    Proceed,
    /// `is_enclosed`: the call before stands in a condition, a negation or `findall/3`.
    Resume {
        is_enclosed: bool,
        live: Registers,
    },
    Builtin {
        builtin: u16,
        arguments: Registers,
    },
    /// Runs the goals that bindings have woken, if there are any.
    Wake {
        live: Registers,
    },

    /// `arg/3`. It skips the `Wake` that follows, which serves a call of the library if the position is unbound.
    Argument {
        to: Register,
        position: Register,
        term: Register,
    },
    Jump {
        target: Address,
    },

    // Choosing clauses. `Switch` falls through if its argument is unbound.
    Switch {
        on: Register,
        switch: u32,
    },
    /// Takes one of the three jumps that follow if both operands are small integers, and skips them if not.
    Order {
        left: Register,
        right: Operand,
    },
    Try {
        arity: u16,
        clause: Address,
    },
    Retry {
        clause: Address,
    },
    Trust {
        clause: Address,
    },
    Either {
        alternative: Address,
        live: Registers,
    },
    Otherwise {
        live: Registers,
    },
    Fail,

    /// Cuts to the height of the choice stack at the latest call.
    NeckCut,
    GetBarrier {
        to: Register,
    },
    GetHeight {
        to: Register,
        below: u8,
    },
    Cut {
        barrier: Register,
    },

    // Tests, which jump if they fail.
    TestType {
        from: Register,
        test: TypeTest,
        otherwise: Address,
    },
    TestOrder {
        left: Register,
        right: Register,
        accepted: Accepted,
        otherwise: Address,
    },
    Compare {
        left: Register,
        right: Register,
        accepted: Accepted,
        otherwise: Address,
    },
    CompareWith {
        left: Register,
        right: i32,
        accepted: Accepted,
        otherwise: Address,
    },

    // Arithmetic. An operand may be any expression, but small integers are fastest.
    Add {
        to: Register,
        left: Register,
        right: Register,
    },
    AddConstant {
        to: Register,
        left: Register,
        right: i32,
    },
    Subtract {
        to: Register,
        left: Register,
        right: Register,
    },
    Binary {
        function: Binary,
        to: Register,
        left: Register,
        right: Register,
    },
    Unary {
        function: Unary,
        to: Register,
        from: Register,
    },

    /// The entry of a predicate that has no code of its own, or none yet.
    Enter {
        predicate: PredicateId,
    },
    Routine(Routine),
}

const _: () = assert!(size_of::<Instruction>() == 16);

macro_rules! routines {
    ($($(#[$doc:meta])* $name:ident,)*) => {
        /// The steps that are written in Rust and may change the flow of control. Each has a fixed address.
        #[derive(Clone, Copy, Debug, PartialEq, Eq)]
        pub enum Routine { $($(#[$doc])* $name,)* }

        pub(super) const ROUTINES: &[Routine] = &[$(Routine::$name,)*];
    };
}

routines! {
    // Entries of predicates.
    Interpret,
    Call,
    Construct,
    Catch,
    Clause,
    Retract,
    Refute,
    // What frames return to.
    Answer,
    Conjunction,
    Then,
    SoftThen,
    ExitCatch,
    CallAfterWaking,
    ResumeAfterWaking,
    TableAnswer,
    // Alternatives of choice points.
    Start,
    Exhausted,
    Else,
    Discard,
    LeaveCatch,
    NextClause,
    NextAnswer,
    NextForConsumer,
    Complete,
}

pub const FAIL: Address = 0;
pub const PROCEED: Address = 1;

impl Routine {
    pub const fn address(self) -> Address {
        self as Address + 2
    }
}

//! Arithmetic tests on a block of rows at once, one operation after another, which the compiler turns into vector code.
//!
//! The sieve only rejects. What it lets through, with all that is not plain integer arithmetic, is tested again.

use std::ops::RangeInclusive;

use anset_syntax::ast::{BinaryOperator, Relation};
use anset_terms::Symbol;

use super::machine::Machine;
use crate::arithmetic::{inline_binary, inline_unary};
use crate::database::{RowId, Rows};
use crate::plan::{ABSENT, Level, Op, Plan, Register};

const LANES: usize = 32;
/// Fewer rows than this are tested one by one.
const FEWEST: usize = 12;

/// A register's value for each row of the block. [`ABSENT`] means that the sieve does not know it.
type Column = [Symbol; LANES];

#[derive(Clone, Default)]
pub struct Sieve {
    columns: Vec<Column>,
}

impl Sieve {
    /// A bit for each of the first positions, set if its row may pass, and one more bit after those.
    pub fn sift(
        &mut self,
        plan: &Plan,
        level: &Level,
        machine: &Machine,
        positions: RangeInclusive<i64>,
        rows: Option<&Rows>,
        members: Option<&[RowId]>,
    ) -> u64 {
        let (first, count) =
            (*positions.start(), positions.end().abs_diff(*positions.start()).min(LANES as u64 - 1) as usize + 1);
        if count < FEWEST {
            return (2 << count) - 1;
        }
        self.columns.resize(plan.registers.len(), [ABSENT; LANES]);
        let target = level.target as usize;
        if let Some(rows) = rows {
            for (offset, column) in self.columns[target + 1..][..rows.width()].iter_mut().enumerate() {
                for (position, value) in (first as usize..).zip(&mut column[..count]) {
                    *value = rows.flat()
                        [members.map_or(position, |members| members[position] as usize) * rows.width() + offset];
                }
            }
        } else {
            self.columns[target] =
                std::array::from_fn(|lane| Symbol::inline(first.saturating_add(lane as i64)).unwrap_or(ABSENT));
        }
        let mut passes = [true; LANES];
        for op in &level.tests[..level.sieved] {
            // The registers from the target on vary with the row, except for the constants among them.
            let varies = |register: Register| register >= level.target && plan.registers[register as usize] == ABSENT;
            let column = |register| {
                if varies(register) { self.columns[register as usize] } else { [machine.get(register); LANES] }
            };
            match *op {
                Op::Equal(left, right) => narrow(&mut passes, column(left), column(right), |left, right| left == right),
                Op::Compare(relation, left, right) => compare(relation, &mut passes, column(left), column(right)),
                Op::Unary { operator, operand, result, .. } => {
                    self.columns[result as usize] =
                        column(operand).map(|value| inline_unary(operator, value).unwrap_or(ABSENT));
                }
                Op::Binary { operator, left, right, result, .. } => {
                    self.columns[result as usize] = binary(operator, column(left), column(right))
                }
                _ => unreachable!("only arithmetic is sieved"),
            }
        }
        if passes == [false; LANES] {
            return 1 << count;
        }
        passes[..count].iter().rev().fold(1, |bits, &passes| bits << 1 | u64::from(passes))
    }
}

/// Inline integers compare as their handles do.
#[inline(always)]
fn narrow(passes: &mut [bool; LANES], left: Column, right: Column, holds: impl Fn(i32, i32) -> bool) {
    for ((passes, left), right) in passes.iter_mut().zip(left).zip(right) {
        let is_unknown = left.as_inline().is_none() | right.as_inline().is_none();
        *passes &= is_unknown | holds(left.bits() as i32, right.bits() as i32);
    }
}

fn compare(relation: Relation, passes: &mut [bool; LANES], left: Column, right: Column) {
    match relation {
        Relation::Equal => narrow(passes, left, right, |left, right| left == right),
        Relation::NotEqual => narrow(passes, left, right, |left, right| left != right),
        Relation::Less => narrow(passes, left, right, |left, right| left < right),
        Relation::LessEqual => narrow(passes, left, right, |left, right| left <= right),
        Relation::Greater | Relation::GreaterEqual => compare(relation.flipped(), passes, right, left),
    }
}

/// Each common operator gets a loop of its own, without a branch on the operator in it.
fn binary(operator: BinaryOperator, left: Column, right: Column) -> Column {
    #[inline(always)]
    fn each(operator: BinaryOperator, left: Column, right: Column) -> Column {
        std::array::from_fn(|lane| inline_binary(operator, left[lane], right[lane]).unwrap_or(ABSENT))
    }
    match operator {
        BinaryOperator::Add => each(BinaryOperator::Add, left, right),
        BinaryOperator::Subtract => each(BinaryOperator::Subtract, left, right),
        BinaryOperator::Multiply => each(BinaryOperator::Multiply, left, right),
        BinaryOperator::Modulo => each(BinaryOperator::Modulo, left, right),
        other => each(other, left, right),
    }
}

//! The value of an expression.

use std::cmp::Ordering;

use anset_terms::{Cell, Heap};
use num_bigint::BigInt;
use num_traits::{FromPrimitive, ToPrimitive};

#[derive(Clone, Debug)]
pub enum Number {
    Small(i64),
    /// Beyond 64 bits.
    Big(Box<BigInt>),
    Float(f64),
}

pub enum Fault {
    Evaluation(&'static str),
    Type(&'static str, Number),
    TooLarge,
}

pub const UNDEFINED: Fault = Fault::Evaluation("undefined");
pub const ZERO_DIVISOR: Fault = Fault::Evaluation("zero_divisor");

impl From<BigInt> for Number {
    fn from(value: BigInt) -> Self {
        value.to_i64().map_or_else(|| Self::Big(Box::new(value)), Self::Small)
    }
}

impl Number {
    /// The value of a resolved term that is a number.
    #[inline]
    pub fn of(term: Cell, heap: &Heap) -> Option<Self> {
        let small = term.as_small().map(Self::Small);
        small.or_else(|| heap.as_float(term).map(Self::Float)).or_else(|| heap.as_big(term).map(Self::from))
    }

    #[inline]
    pub fn to_term(&self, heap: &mut Heap) -> Cell {
        match self {
            Self::Small(value) => heap.integer(*value),
            Self::Big(value) => heap.big(value),
            Self::Float(value) => heap.float(*value),
        }
    }

    pub fn is_float(&self) -> bool {
        matches!(self, Self::Float(_))
    }

    #[inline]
    pub fn to_float(&self) -> f64 {
        match self {
            Self::Small(value) => *value as f64,
            Self::Big(value) => value.to_f64().unwrap_or(f64::NAN),
            Self::Float(value) => *value,
        }
    }

    pub(super) fn into_integer(self) -> Result<BigInt, Fault> {
        match self {
            Self::Small(value) => Ok(value.into()),
            Self::Big(value) => Ok(*value),
            Self::Float(_) => Err(Fault::Type("integer", self)),
        }
    }

    /// An integer stays as it is; a float is made whole by `round`.
    pub(super) fn rounded(self, round: fn(f64) -> f64) -> Result<Self, Fault> {
        match self {
            Self::Float(value) if value.abs() < 1e18 => Ok(Self::Small(round(value) as i64)),
            Self::Float(value) => BigInt::from_f64(value).map(Self::from).ok_or(UNDEFINED),
            _ => Ok(self),
        }
    }

    /// A float result. It may be infinite or no number only if an operand was.
    #[inline]
    pub(super) fn checked(result: f64, operands: &[&Self]) -> Result<Self, Fault> {
        let is_special = |operand: &&Self| matches!(operand, Self::Float(value) if !value.is_finite());
        if result.is_finite() || operands.iter().any(is_special) {
            Ok(Self::Float(result))
        } else {
            Err(if result.is_nan() { UNDEFINED } else { Fault::Evaluation("float_overflow") })
        }
    }

    /// An integer is compared with a float as a float. `None` if either is no number.
    #[inline]
    pub fn compare(&self, other: &Self) -> Option<Ordering> {
        match (self, other) {
            (Self::Small(left), Self::Small(right)) => Some(left.cmp(right)),
            (Self::Big(left), Self::Big(right)) => Some(left.cmp(right)),
            _ if self.is_float() || other.is_float() => self.to_float().partial_cmp(&other.to_float()),
            (Self::Big(left), _) => Some(left.sign().cmp(&num_bigint::Sign::NoSign)),
            _ => other.compare(self).map(Ordering::reverse),
        }
    }
}

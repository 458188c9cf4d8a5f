//! The evaluable functions, with SWI-Prolog's choices where ISO leaves room.

use std::cmp::Ordering;
use std::f64::consts;
use std::time::SystemTime;

use cpu_time::ProcessTime;
use fastrand::Rng;
use num_bigint::BigInt;
use num_integer::Integer;
use num_traits::{One, Pow, Signed, ToPrimitive, Zero};

use super::number::{Fault, Number, UNDEFINED, ZERO_DIVISOR};

/// One operation cannot be interrupted, so its result is bounded.
const MOST_BITS: u64 = 1 << 25;

macro_rules! functions {
    ($kind:ident: $($variant:ident = $($name:literal)|+,)*) => {
        #[derive(Clone, Copy, PartialEq, Eq, Debug)]
        pub enum $kind { $($variant,)* }

        impl $kind {
            const NAMED: &[(&str, Function)] = &[$($(($name, Function::$kind(Self::$variant)),)+)*];
        }
    };
}

functions! { Constant:
    Pi = "pi", E = "e", Infinity = "inf" | "infinite", NotANumber = "nan", Epsilon = "epsilon",
    MaxInteger = "max_integer", MinInteger = "min_integer", MaxTagged = "max_tagged_integer",
    RandomFloat = "random_float", CpuTime = "cputime", RealTime = "realtime",
}

functions! { Unary:
    Plus = "+", Minus = "-", Abs = "abs", Sign = "sign", Complement = "\\", Successor = "succ", Msb = "msb",
    Random = "random", Float = "float", Round = "integer" | "round", Truncate = "truncate", Floor = "floor",
    Ceiling = "ceiling", IntegerPart = "float_integer_part", FractionalPart = "float_fractional_part",
    Sqrt = "sqrt", Exp = "exp", Log = "log", Log2 = "log2", Log10 = "log10", Sin = "sin", Cos = "cos", Tan = "tan",
    Asin = "asin", Acos = "acos", Atan = "atan", Sinh = "sinh", Cosh = "cosh", Tanh = "tanh",
}

functions! { Binary:
    Add = "+", Subtract = "-", Multiply = "*", Divide = "/", Quotient = "//", Remainder = "rem", Div = "div",
    Mod = "mod", Min = "min", Max = "max", Gcd = "gcd", Power = "**" | "^", And = "/\\", Or = "\\/",
    Xor = "xor", ShiftLeft = "<<", ShiftRight = ">>", Atan2 = "atan2" | "atan", Log = "log", CopySign = "copysign",
}

#[derive(Clone, Copy, PartialEq, Eq, Debug)]
pub enum Function {
    Constant(Constant),
    Unary(Unary),
    Binary(Binary),
}

pub fn all() -> impl Iterator<Item = (&'static str, Function)> {
    [Constant::NAMED, Unary::NAMED, Binary::NAMED].into_iter().flatten().copied()
}

impl Function {
    pub fn arity(self) -> usize {
        match self {
            Self::Constant(_) => 0,
            Self::Unary(_) => 1,
            Self::Binary(_) => 2,
        }
    }
}

impl Constant {
    pub(super) fn value(self, random: &mut Rng) -> Number {
        match self {
            Self::Pi => Number::Float(consts::PI),
            Self::E => Number::Float(consts::E),
            Self::Infinity => Number::Float(f64::INFINITY),
            Self::NotANumber => Number::Float(f64::NAN),
            Self::Epsilon => Number::Float(f64::EPSILON),
            Self::MaxInteger => Number::Small(i64::MAX),
            Self::MinInteger => Number::Small(i64::MIN),
            Self::MaxTagged => Number::Small(anset_terms::Cell::MAX_INTEGER),
            Self::RandomFloat => Number::Float(random.f64()),
            Self::CpuTime => Number::Float(ProcessTime::try_now().map_or(0.0, |now| now.as_duration().as_secs_f64())),
            Self::RealTime => Number::Small(SystemTime::UNIX_EPOCH.elapsed().map_or(0, |time| time.as_secs() as i64)),
        }
    }
}

impl Unary {
    pub(super) fn apply(self, operand: Number, random: &mut Rng) -> Result<Number, Fault> {
        let value = operand.to_float();
        let result = match (self, &operand) {
            (Self::Plus, _) | (Self::IntegerPart, Number::Small(_) | Number::Big(_)) => return Ok(operand),
            (Self::Minus, Number::Float(_)) => -value,
            (Self::Abs, Number::Float(_)) => value.abs(),
            (Self::Sign, Number::Float(_)) => {
                if value == 0.0 {
                    value
                } else {
                    value.signum()
                }
            }
            (Self::Abs, _) if value >= 0.0 => return Ok(operand),
            (Self::Minus | Self::Abs, _) => return Binary::Subtract.apply(Number::Small(0), operand),
            (Self::Sign, _) => return Ok(Number::Small(value.total_cmp(&0.0) as i64)),
            (Self::Complement, _) => return Binary::Xor.apply(operand, Number::Small(-1)),
            (Self::Successor, _) => return Binary::Add.apply(operand, Number::Small(1)),
            (Self::Msb | Self::Random, _) if value <= 0.0 => return Err(Fault::Type("not_less_than_one", operand)),
            (Self::Msb, _) => return Ok(Number::Small(operand.into_integer()?.bits() as i64 - 1)),
            (Self::Random, &Number::Small(bound)) => return Ok(Number::Small(random.i64(0..bound))),
            (Self::Random, _) => return Err(Fault::Type("small_integer", operand)),
            (Self::Round, _) => return operand.rounded(f64::round),
            (Self::Truncate, _) => return operand.rounded(f64::trunc),
            (Self::Floor, _) => return operand.rounded(f64::floor),
            (Self::Ceiling, _) => return operand.rounded(f64::ceil),
            (Self::Log | Self::Log2 | Self::Log10, _) if value <= 0.0 => return Err(UNDEFINED),
            (Self::Float, _) => value,
            (Self::IntegerPart, _) => value.trunc(),
            (Self::FractionalPart, Number::Float(_)) => value.fract(),
            (Self::FractionalPart, _) => return Ok(Number::Small(0)),
            (Self::Sqrt, _) => value.sqrt(),
            (Self::Exp, _) => value.exp(),
            (Self::Log, _) => value.ln(),
            (Self::Log2, _) => value.log2(),
            (Self::Log10, _) => value.log10(),
            (Self::Sin, _) => value.sin(),
            (Self::Cos, _) => value.cos(),
            (Self::Tan, _) => value.tan(),
            (Self::Asin, _) => value.asin(),
            (Self::Acos, _) => value.acos(),
            (Self::Atan, _) => value.atan(),
            (Self::Sinh, _) => value.sinh(),
            (Self::Cosh, _) => value.cosh(),
            (Self::Tanh, _) => value.tanh(),
        };
        Number::checked(result, &[&operand])
    }
}

impl Binary {
    /// The common cases. `None` leaves the work to [`apply`](Self::apply).
    #[inline(always)]
    pub(super) fn on_small(self, left: i64, right: i64) -> Option<i64> {
        match self {
            Self::Add => left.checked_add(right),
            Self::Subtract => left.checked_sub(right),
            Self::Multiply => left.checked_mul(right),
            Self::Quotient => left.checked_div(right),
            Self::Remainder => left.checked_rem(right),
            Self::Div if right > 0 => Some(left.div_euclid(right)),
            Self::Mod if right > 0 => Some(left.rem_euclid(right)),
            Self::Min => Some(left.min(right)),
            Self::Max => Some(left.max(right)),
            Self::And => Some(left & right),
            Self::Or => Some(left | right),
            Self::Xor => Some(left ^ right),
            Self::ShiftRight if right >= 0 => Some(left >> right.min(63)),
            Self::ShiftLeft if (0..63).contains(&right) => left.checked_mul(1 << right),
            _ => None,
        }
    }

    /// The same for floats.
    #[inline(always)]
    pub(super) fn on_floats(self, left: f64, right: f64) -> Option<f64> {
        let result = match self {
            Self::Add => left + right,
            Self::Subtract => left - right,
            Self::Multiply => left * right,
            Self::Divide => left / right,
            _ => return None,
        };
        result.is_finite().then_some(result)
    }

    pub(super) fn apply(self, left: Number, right: Number) -> Result<Number, Fault> {
        if let (&Number::Small(left), &Number::Small(right)) = (&left, &right)
            && let Some(result) = self.on_small(left, right)
        {
            return Ok(Number::Small(result));
        }
        let has_float = left.is_float() || right.is_float();
        let (x, y) = (left.to_float(), right.to_float());
        let result = match self {
            Self::Min => return Ok(if left.compare(&right) == Some(Ordering::Greater) { right } else { left }),
            Self::Max => return Ok(if left.compare(&right) == Some(Ordering::Less) { right } else { left }),
            Self::Add if has_float => x + y,
            Self::Subtract if has_float => x - y,
            Self::Multiply if has_float => x * y,
            Self::Divide if y == 0.0 => return Err(if has_float && x == 0.0 { UNDEFINED } else { ZERO_DIVISOR }),
            Self::Divide if has_float => x / y,
            Self::Power if x == 0.0 && y < 0.0 => return Err(ZERO_DIVISOR),
            Self::Power if has_float => x.powf(y),
            Self::Power if y < 0.0 && x.abs() != 1.0 => x.powf(y),
            Self::Atan2 => x.atan2(y),
            Self::Log if x <= 0.0 || y <= 0.0 => return Err(UNDEFINED),
            Self::Log => y.ln() / x.ln(),
            Self::CopySign => x.copysign(y),
            _ => return self.on_integers(left.into_integer()?, right.into_integer()?),
        };
        Number::checked(result, &[&left, &right])
    }

    fn on_integers(self, left: BigInt, right: BigInt) -> Result<Number, Fault> {
        Ok(Number::from(match self {
            Self::Quotient | Self::Remainder | Self::Div | Self::Mod if right.is_zero() => return Err(ZERO_DIVISOR),
            Self::Multiply if left.bits() + right.bits() > MOST_BITS => return Err(Fault::TooLarge),
            Self::Divide if !left.is_multiple_of(&right) => {
                // Both are scaled down alike, so that they fit floats if their quotient does.
                let excess = left.bits().min(right.bits()).saturating_sub(128);
                let [left, right] = [left, right].map(|part| Number::from(part >> excess).to_float());
                return Number::checked(left / right, &[]);
            }
            Self::Add => left + right,
            Self::Subtract => left - right,
            Self::Multiply => left * right,
            Self::Divide | Self::Quotient => left / right,
            Self::Remainder => left % right,
            Self::Div => left.div_floor(&right),
            Self::Mod => left.mod_floor(&right),
            Self::Gcd => left.gcd(&right),
            Self::And => left & right,
            Self::Or => left | right,
            Self::Xor => left ^ right,
            Self::ShiftLeft => shift(left, &right)?,
            Self::ShiftRight => shift(left, &-right)?,
            _ => power(left, &right)?,
        }))
    }
}

fn shift(value: BigInt, leftwards: &BigInt) -> Result<BigInt, Fault> {
    let distance = leftwards.abs().to_u64().unwrap_or(u64::MAX);
    if leftwards.is_negative() || value.is_zero() {
        let distance = distance.min(value.bits());
        Ok(value >> distance)
    } else if distance.saturating_add(value.bits()) > MOST_BITS {
        Err(Fault::TooLarge)
    } else {
        Ok(value << distance)
    }
}

fn power(base: BigInt, exponent: &BigInt) -> Result<BigInt, Fault> {
    if exponent.is_zero() || base.abs().is_one() && exponent.is_even() {
        Ok(BigInt::one())
    } else if base.bits() <= 1 {
        Ok(base)
    } else {
        let fitting = exponent.to_u64().filter(|exponent| exponent.saturating_mul(base.bits() - 1) <= MOST_BITS);
        fitting.map(|exponent| Pow::pow(base, exponent)).ok_or(Fault::TooLarge)
    }
}

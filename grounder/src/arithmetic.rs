//! Exact integer arithmetic on symbols. Inline integers take the short way; nothing wraps.

use anset_syntax::ast::{BinaryOperator, UnaryOperator};
use anset_syntax::{Diagnostic, Span};
use anset_terms::{Symbol, Symbols};
use num_bigint::BigInt;
use num_traits::{One, Signed, ToPrimitive, Zero};

use crate::Failure;
use crate::report::{Reporter, brief, suggest_constant};

/// The size of the largest integer, which is a little over 100,000 decimal digits.
const MAX_BITS: u64 = 332_200;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Fault {
    /// The rule instance is dropped.
    Undefined,
    /// Grounding fails.
    TooLarge,
}

/// The result, if operands and result are all inline integers.
#[inline]
pub fn inline_binary(operator: BinaryOperator, left: Symbol, right: Symbol) -> Option<Symbol> {
    let (left, right) = (left.as_inline()?, right.as_inline()?);
    Symbol::inline(match operator {
        BinaryOperator::Add => (left + right).into(),
        BinaryOperator::Subtract => (left - right).into(),
        BinaryOperator::Multiply => i64::from(left) * i64::from(right),
        BinaryOperator::Divide => left.checked_div(right)?.into(),
        BinaryOperator::Modulo => left.checked_rem(right)?.into(),
        BinaryOperator::Power => left.checked_pow(right.try_into().ok()?)?.into(),
        BinaryOperator::And => (left & right).into(),
        BinaryOperator::Or => (left | right).into(),
        BinaryOperator::Xor => (left ^ right).into(),
    })
}

#[inline]
pub fn inline_unary(operator: UnaryOperator, operand: Symbol) -> Option<Symbol> {
    let value = i64::from(operand.as_inline()?);
    Symbol::inline(match operator {
        UnaryOperator::Minus => -value,
        UnaryOperator::Complement => !value,
        UnaryOperator::Absolute => value.abs(),
    })
}

pub fn binary(operator: BinaryOperator, left: Symbol, right: Symbol, symbols: &mut Symbols) -> Result<Symbol, Fault> {
    if let Some(result) = inline_binary(operator, left, right) {
        return Ok(result);
    }
    let (left, right) = symbols.as_big(left).zip(symbols.as_big(right)).ok_or(Fault::Undefined)?;
    let result = match operator {
        BinaryOperator::Divide | BinaryOperator::Modulo if right.is_zero() => return Err(Fault::Undefined),
        BinaryOperator::Add => left + right,
        BinaryOperator::Subtract => left - right,
        BinaryOperator::Multiply => left * right,
        BinaryOperator::Divide => left / right,
        BinaryOperator::Modulo => left % right,
        BinaryOperator::Power => power(left, &right)?,
        BinaryOperator::And => left & right,
        BinaryOperator::Or => left | right,
        BinaryOperator::Xor => left ^ right,
    };
    if result.bits() > MAX_BITS { Err(Fault::TooLarge) } else { Ok(symbols.big(result)) }
}

/// As in clingo, a negative exponent gives 0, even for the bases 1 and -1.
fn power(base: BigInt, exponent: &BigInt) -> Result<BigInt, Fault> {
    if exponent.is_negative() {
        return if base.is_zero() { Err(Fault::Undefined) } else { Ok(BigInt::zero()) };
    }
    if exponent.is_zero() {
        return Ok(BigInt::one());
    }
    if base.bits() <= 1 {
        return Ok(if exponent.bit(0) { base } else { base.abs() });
    }
    match exponent.to_u32() {
        Some(exponent) if (base.bits() - 1) * u64::from(exponent) <= MAX_BITS => Ok(base.pow(exponent)),
        _ => Err(Fault::TooLarge),
    }
}

/// The minus sign also turns a function into its classical negation.
pub fn unary(operator: UnaryOperator, operand: Symbol, symbols: &mut Symbols) -> Result<Symbol, Fault> {
    if let Some(result) = inline_unary(operator, operand) {
        return Ok(result);
    }
    if let (UnaryOperator::Minus, Some(function)) = (operator, symbols.as_function(operand)) {
        let (name, negated, arguments) = (function.name, function.negated, function.arguments.to_vec());
        return Ok(symbols.function(name, !negated, &arguments));
    }
    let value = symbols.as_big(operand).ok_or(Fault::Undefined)?;
    Ok(symbols.big(match operator {
        UnaryOperator::Minus => -value,
        UnaryOperator::Complement => !value,
        UnaryOperator::Absolute => value.abs(),
    }))
}

/// An operation on values, as a message names it.
#[derive(Clone, Copy)]
pub enum Attempt {
    Unary(UnaryOperator, Symbol),
    Binary(BinaryOperator, Symbol, Symbol),
    Interval(Symbol, Symbol),
}

impl Attempt {
    /// Tells the user of a fault at `span`, and fails if grounding cannot go on.
    #[cold]
    pub fn report(self, fault: Fault, span: Span, symbols: &Symbols, reporter: &mut Reporter) -> Result<(), Failure> {
        let (message, limit, operands) = match self {
            Self::Unary(_, operand) => ("operation undefined:", "100,000 digits", [operand; 2]),
            Self::Binary(_, left, right) => ("operation undefined:", "100,000 digits", [left, right]),
            Self::Interval(low, high) => ("interval undefined:", "64 bits in an interval", [low, high]),
        };
        if fault == Fault::TooLarge {
            let error = Diagnostic::error(span, format!("integer too large: the limit is {limit}"));
            return Err(reporter.fail(error.label(span, format!("this is {}", self.text(symbols)))));
        }
        reporter.undefined(span, message, |info| {
            let cause = match operands.iter().find(|&&operand| symbols.as_big(operand).is_none()) {
                Some(&operand) => format!("`{}` is not an integer", brief(operand, symbols)),
                None => "this divides by zero".to_owned(),
            };
            let info = info.subject(self.text(symbols)).label(span, format!("{cause}, so this instance is dropped"));
            suggest_constant(info, &operands, symbols)
        });
        Ok(())
    }

    fn text(self, symbols: &Symbols) -> String {
        let text = |symbol| brief(symbol, symbols);
        match self {
            Self::Unary(UnaryOperator::Minus, operand) => format!("(-{})", text(operand)),
            Self::Unary(UnaryOperator::Complement, operand) => format!("(~{})", text(operand)),
            Self::Unary(UnaryOperator::Absolute, operand) => format!("|{}|", text(operand)),
            Self::Binary(operator, left, right) => format!("({}{}{})", text(left), spelling(operator), text(right)),
            Self::Interval(low, high) => format!("{}..{}", text(low), text(high)),
        }
    }
}

pub fn spelling(operator: BinaryOperator) -> &'static str {
    match operator {
        BinaryOperator::Add => "+",
        BinaryOperator::Subtract => "-",
        BinaryOperator::Multiply => "*",
        BinaryOperator::Divide => "/",
        BinaryOperator::Modulo => "\\",
        BinaryOperator::Power => "**",
        BinaryOperator::And => "&",
        BinaryOperator::Or => "?",
        BinaryOperator::Xor => "^",
    }
}

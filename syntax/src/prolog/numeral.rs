//! The ways to write a number: ISO's, with SWI-Prolog's digit groups and special floats.

use anset_terms::{Cell, Heap};
use num_bigint::BigInt;

use super::lexer::escape;

#[derive(Clone, Debug, PartialEq)]
pub enum Numeral {
    Small(i64),
    Big(BigInt),
    Float(f64),
}

impl Numeral {
    pub fn to_term(&self, heap: &mut Heap) -> Cell {
        match self {
            Self::Small(value) => heap.integer(*value),
            Self::Big(value) => heap.big(value),
            Self::Float(value) => heap.float(*value),
        }
    }

    pub(super) fn negated(&self) -> Self {
        match self {
            Self::Small(value) => Self::Small(-value),
            Self::Big(value) => Self::Big(-value),
            Self::Float(value) => Self::Float(-value),
        }
    }
}

/// The number that all of `text` spells, with an optional sign.
pub fn parse_number(text: &str) -> Option<Numeral> {
    let mut rest = text.strip_prefix(['-', '+']).unwrap_or(text);
    let numeral = scan_number(&mut rest).filter(|_| rest.is_empty())?;
    Some(if text.starts_with('-') { numeral.negated() } else { numeral })
}

/// Reads the number that `rest` starts with.
pub(super) fn scan_number(rest: &mut &str) -> Option<Numeral> {
    let all = *rest;
    if let Some(after) = all.strip_prefix("0'") {
        let first = after.chars().next()?;
        *rest = after.strip_prefix("''").unwrap_or(&after[first.len_utf8()..]);
        let character = if first == '\\' { escape(rest).ok()?? } else { first };
        return Some(Numeral::Small(u32::from(character).into()));
    }
    let whole = digit_count(all, 10);
    let (radix, skipped) = match all.as_bytes() {
        [b'0', b'x', ..] => (16, 2),
        [b'0', b'o', ..] => (8, 2),
        [b'0', b'b', ..] => (2, 2),
        _ if all[whole..].starts_with('\'') => (all[..whole].parse().unwrap_or(0), whole + 1),
        _ => (0, 0),
    };
    if (2..=36).contains(&radix) && digit_count(&all[skipped..], radix) > 0 {
        *rest = &all[skipped..];
        return scan_integer(rest, radix);
    }
    let digits_after = |start: usize, prefix: &str| {
        let count = digit_count(all[start..].strip_prefix(prefix)?, 10);
        (whole > 0 && count > 0).then_some(start + prefix.len() + count)
    };
    let fraction = digits_after(whole, ".").unwrap_or(whole);
    let end = ["e", "e+", "e-", "E", "E+", "E-"].iter().find_map(|mark| digits_after(fraction, mark));
    if end.is_none() && fraction == whole {
        return scan_integer(rest, 10);
    }
    let (text, after) = all.split_at(end.unwrap_or(fraction));
    *rest = after;
    for (suffix, value) in [("Inf", f64::INFINITY), ("NaN", f64::NAN)] {
        if let Some(after) = after.strip_prefix(suffix) {
            *rest = after;
            return Some(Numeral::Float(value));
        }
    }
    text.parse().ok().filter(|value: &f64| value.is_finite()).map(Numeral::Float)
}

/// Digits, which underscores may group.
fn scan_integer(rest: &mut &str, radix: u32) -> Option<Numeral> {
    let mut length = digit_count(rest, radix);
    while length > 0 && rest[length..].starts_with('_') && digit_count(&rest[length + 1..], radix) > 0 {
        length += 1 + digit_count(&rest[length + 1..], radix);
    }
    let (digits, after) = rest.split_at(length);
    *rest = after;
    let small = i64::from_str_radix(digits, radix).ok().map(Numeral::Small);
    small.or_else(|| BigInt::parse_bytes(digits.as_bytes(), radix).map(Numeral::Big))
}

pub(super) fn digit_count(text: &str, radix: u32) -> usize {
    text.find(|next: char| !next.is_digit(radix)).unwrap_or(text.len())
}

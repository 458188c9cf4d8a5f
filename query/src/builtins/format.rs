//! `format/2`.

use std::iter::{Peekable, repeat_n};
use std::str::Chars;
use std::vec;

use anset_syntax::prolog::Style;
use anset_terms::Cell;
use num_bigint::BigInt;

use super::output::column_after;
use super::text::Form;
use crate::arithmetic::Number;
use crate::exception::{Exception, Outcome};
use crate::machine::Machine;
use crate::names::NIL;

/// The largest numeric argument of a directive.
const LARGEST_COUNT: usize = 60_000;

struct Formatter<'a> {
    machine: &'a mut Machine,
    arguments: vec::IntoIter<Cell>,
    text: String,
    /// The column at which `text` starts.
    first_column: usize,
    /// The column of the last column stop.
    stop: usize,
    /// Where `~t` has stood since then, each with the character to fill with.
    gaps: Vec<(usize, char)>,
}

impl Machine {
    pub(super) fn format(&mut self, template: Cell, arguments: Cell) -> Outcome<String> {
        let template = self.text(template, Form::Codes)?;
        let is_list = self.walk_list(arguments, |_| {})? == NIL;
        let arguments = if is_list { self.items(arguments)? } else { vec![arguments] }.into_iter();
        let first_column = self.output.current_column();
        let mut formatter = Formatter {
            machine: self,
            arguments,
            text: String::new(),
            first_column,
            stop: first_column,
            gaps: Vec::new(),
        };
        let mut rest = template.chars().peekable();
        while let Some(character) = rest.next() {
            match character {
                '~' => formatter.directive(&mut rest)?,
                '\n' => formatter.break_lines(1),
                _ => formatter.text.push(character),
            }
        }
        if formatter.arguments.len() > 0 { Err(formatter.error("too many arguments")) } else { Ok(formatter.text) }
    }
}

impl Formatter<'_> {
    fn error(&mut self, cause: &str) -> Exception {
        self.machine.error("format", &[cause], &[])
    }

    fn argument(&mut self) -> Outcome<Cell> {
        self.arguments.next().ok_or_else(|| self.error("too few arguments"))
    }

    fn count(&mut self, rest: &mut Peekable<Chars>) -> Outcome<Option<usize>> {
        if rest.next_if_eq(&'`').is_some() {
            return Ok(rest.next().map(|fill| fill as usize));
        }
        let count = if rest.next_if_eq(&'*').is_some() {
            Some(self.argument().and_then(|count| self.machine.natural(count))?)
        } else {
            let digits: String = std::iter::from_fn(|| rest.next_if(char::is_ascii_digit)).collect();
            (!digits.is_empty()).then(|| digits.parse().unwrap_or(usize::MAX))
        };
        if count > Some(LARGEST_COUNT) { Err(self.error("a count is too large")) } else { Ok(count) }
    }

    fn directive(&mut self, rest: &mut Peekable<Chars>) -> Outcome<()> {
        let count = self.count(rest)?;
        match rest.next().ok_or_else(|| self.error("the text ends within a directive"))? {
            '~' => self.text.push('~'),
            'n' => self.break_lines(count.unwrap_or(1)),
            'N' => self.break_lines(usize::from(self.column() > 0)),
            't' => self.gaps.push((self.text.len(), count.and_then(|code| char::from_u32(code as u32)).unwrap_or(' '))),
            '|' => self.pad_to(count.unwrap_or(self.column())),
            '+' => self.pad_to(self.stop + count.unwrap_or(8)),
            letter => {
                let text = self.argument().and_then(|argument| self.convert(letter, count, argument))?;
                self.text.push_str(&text);
            }
        }
        Ok(())
    }

    fn convert(&mut self, letter: char, count: Option<usize>, argument: Cell) -> Outcome<String> {
        let (machine, count) = (&mut *self.machine, count.map(|count| count.min(LARGEST_COUNT)));
        Ok(match letter {
            'w' => machine.text_of(argument, Style::PLAIN)?,
            'p' | 'q' => machine.text_of(argument, Style::QUOTED)?,
            'k' => machine.text_of(argument, Style { ignore_operators: true, ..Style::QUOTED })?,
            'a' => machine.text(argument, Form::Atom)?,
            's' => machine.text(argument, Form::Codes)?,
            'c' => repeat_n(machine.character(argument)?, count.unwrap_or(1)).collect(),
            'i' => String::new(),
            'd' | 'D' => decimal(&self.integer(argument)?, count.unwrap_or(0), letter == 'D'),
            'r' | 'R' => {
                let radix = count.filter(|radix| (2..=36).contains(radix)).ok_or_else(|| self.error("no radix"))?;
                let digits = self.integer(argument)?.to_str_radix(radix as u32);
                if letter == 'R' { digits.to_uppercase() } else { digits }
            }
            'f' => match (machine.evaluate(argument)?, count.unwrap_or(6)) {
                (Number::Float(value), digits) => format!("{value:.digits$}"),
                (Number::Small(value), digits) => {
                    decimal(&(value * BigInt::from(10).pow(digits as u32)), digits, false)
                }
                (Number::Big(value), digits) => decimal(&(*value * BigInt::from(10).pow(digits as u32)), digits, false),
            },
            'e' => scientific(machine.evaluate(argument)?.to_float(), count.unwrap_or(6)),
            'g' => general(machine.evaluate(argument)?.to_float(), count.unwrap_or(6).max(1)),
            _ => return Err(self.error(&format!("unknown directive ~{letter}"))),
        })
    }

    fn integer(&mut self, term: Cell) -> Outcome<BigInt> {
        let value = term.as_small().map(BigInt::from).or_else(|| self.machine.heap.as_big(term));
        value.ok_or_else(|| self.machine.type_error("integer", term))
    }

    fn column(&self) -> usize {
        column_after(self.first_column, &self.text)
    }

    fn break_lines(&mut self, count: usize) {
        if count > 0 {
            self.text.extend(repeat_n('\n', count));
            self.stop = 0;
            self.gaps.clear();
        }
    }

    /// Shares the missing width among the gaps, the last of which takes what is left over.
    fn pad_to(&mut self, column: usize) {
        let missing = column.saturating_sub(self.column());
        if self.gaps.is_empty() {
            self.gaps.push((self.text.len(), ' '));
        }
        let (share, mut extra) = (missing / self.gaps.len(), missing % self.gaps.len());
        while let Some((position, fill)) = self.gaps.pop() {
            self.text.insert_str(position, &repeat_n(fill, share + std::mem::take(&mut extra)).collect::<String>());
        }
        self.stop = self.column();
    }
}

/// An integer with a point before its last `places` digits.
fn decimal(value: &BigInt, places: usize, is_grouped: bool) -> String {
    let digits = format!("{:0>width$}", value.magnitude().to_string(), width = places + 1);
    let (whole, fraction) = digits.split_at(digits.len() - places);
    let mut text = String::from(if *value < BigInt::ZERO { "-" } else { "" });
    for (index, digit) in whole.char_indices() {
        text.extend((is_grouped && index > 0 && (whole.len() - index) % 3 == 0).then_some(','));
        text.push(digit);
    }
    if places > 0 { format!("{text}.{fraction}") } else { text }
}

fn split_exponent(value: f64, places: usize) -> Option<(String, i32)> {
    let text = format!("{value:.places$e}");
    text.split_once('e').and_then(|(digits, exponent)| Some((digits.into(), exponent.parse().ok()?)))
}

/// C's `%e`.
fn scientific(value: f64, places: usize) -> String {
    split_exponent(value, places).map_or(value.to_string(), |(digits, exponent)| format!("{digits}e{exponent:+03}"))
}

/// C's `%g`.
fn general(value: f64, significant: usize) -> String {
    let trim = |text: &str| {
        if text.contains('.') { text.trim_end_matches('0').trim_end_matches('.') } else { text }.to_owned()
    };
    match split_exponent(value, significant - 1) {
        Some((_, exponent)) if (-4..significant as i32).contains(&exponent) => {
            trim(&format!("{value:.*}", (significant as i32 - 1 - exponent) as usize))
        }
        Some((digits, exponent)) => format!("{}e{exponent:+03}", trim(&digits)),
        None => value.to_string(),
    }
}

//! Ground terms read straight into symbols, with no tree and no recursion: the way of facts and of saved answers.

use std::borrow::Cow;

use anset_terms::{Name, Symbol, Symbols};
use num_bigint::BigInt;

use crate::lexer::{Cursor, Token};
use crate::{Diagnostic, MAX_DIGITS, Span};

/// The integer at the cursor.
#[inline]
pub(crate) fn integer(cursor: &Cursor, negative: bool, symbols: &mut Symbols) -> Result<Symbol, Box<Diagnostic>> {
    let digits = cursor.text().as_bytes();
    if digits.len() > 18 || (digits[0] == b'0' && digits.len() > 1) {
        return unusual_integer(cursor, negative, symbols);
    }
    let value = digits.iter().fold(0, |value, digit| value * 10 + i64::from(digit - b'0'));
    Ok(symbols.integer(if negative { -value } else { value }))
}

#[cold]
fn unusual_integer(cursor: &Cursor, negative: bool, symbols: &mut Symbols) -> Result<Symbol, Box<Diagnostic>> {
    let (radix, digits) = match cursor.text().as_bytes() {
        [b'0', b'x', digits @ ..] => (16, digits),
        [b'0', b'o', digits @ ..] => (8, digits),
        [b'0', b'b', digits @ ..] => (2, digits),
        [b'0', ..] => {
            let error = Diagnostic::error(cursor.span, "syntax error, an integer cannot start with 0");
            return Err(error.help("drop the leading zeros, or keep them in a string such as \"007\"").into());
        }
        digits => (10, digits),
    };
    if digits.len() > MAX_DIGITS {
        let message = format!("this integer has {} digits, and the limit is {MAX_DIGITS}", digits.len());
        return Err(Diagnostic::error(cursor.span, message).into());
    }
    let value = BigInt::parse_bytes(digits, radix).expect("the lexer lets only digits through");
    Ok(symbols.big(if negative { -value } else { value }))
}

/// The content of the string at the cursor.
pub(crate) fn string<'a>(cursor: &Cursor<'a>) -> Result<Cow<'a, str>, Box<Diagnostic>> {
    let inner = &cursor.text()[1..cursor.text().len() - 1];
    if !inner.contains('\\') {
        return Ok(inner.into());
    }
    let mut content = String::with_capacity(inner.len());
    let mut characters = inner.char_indices();
    while let Some((index, character)) = characters.next() {
        content.push(match character {
            '\\' => match characters.next().map_or('\\', |(_, escaped)| escaped) {
                'n' => '\n',
                escaped @ ('"' | '\\') => escaped,
                other => {
                    let start = cursor.span.start + 1 + index as u32;
                    let span = Span { start, end: start + 1 + other.len_utf8() as u32 };
                    let message = format!("syntax error, unknown escape `\\{}` in a string", other.escape_debug());
                    let help = r#"the escapes are `\n`, `\"` and `\\`; write a backslash as `\\`"#;
                    return Err(Diagnostic::error(span, message).help(help).into());
                }
            },
            plain => plain,
        });
    }
    Ok(content.into())
}

/// A function or tuple whose closing bracket is still to come.
struct Open {
    name: Name,
    negated: bool,
    /// Where its arguments start in [`GroundReader::values`].
    first: usize,
}

pub(crate) struct GroundReader {
    /// The terms read so far, followed by the arguments of the open ones.
    pub values: Vec<Symbol>,
    open: Vec<Open>,
    max_depth: usize,
    /// In a program, `-n` is arithmetic if `#const` defines `n`, and so no plain term.
    allows_negation: bool,
}

impl GroundReader {
    pub fn for_facts(max_depth: usize) -> Self {
        Self { values: Vec::new(), open: Vec::new(), max_depth, allows_negation: false }
    }

    fn for_answers() -> Self {
        Self { allows_negation: true, ..Self::for_facts(usize::MAX) }
    }

    /// Appends one term to `values`. Fails, with the cursor on the cause, at anything but a plain ground term.
    #[inline]
    pub fn read(&mut self, cursor: &mut Cursor, symbols: &mut Symbols) -> Option<()> {
        self.open.clear();
        loop {
            if !self.start_term(cursor, symbols)? {
                continue;
            }
            loop {
                let Some(&Open { name, negated, first }) = self.open.last() else { return Some(()) };
                let has_comma = cursor.eat(Token::Comma);
                if has_comma && (cursor.token != Token::CloseRound || name != Name::TUPLE) {
                    break;
                }
                let is_bracket = name == Name::TUPLE && !has_comma && self.values.len() == first + 1;
                if (is_bracket && negated) || !cursor.eat(Token::CloseRound) {
                    return None;
                }
                if !is_bracket {
                    let function = symbols.function(name, negated, &self.values[first..]);
                    self.values.truncate(first);
                    self.values.push(function);
                }
                self.open.pop();
            }
        }
    }

    /// Reads a term without arguments and returns true, or opens one that has some.
    #[inline]
    fn start_term(&mut self, cursor: &mut Cursor, symbols: &mut Symbols) -> Option<bool> {
        let negated = cursor.eat(Token::Minus);
        let value = match cursor.token {
            Token::Number | Token::RadixNumber => integer(cursor, negated, symbols).ok()?,
            Token::String if !negated => symbols.string(&string(cursor).ok()?),
            Token::Infimum if !negated => Symbol::INFIMUM,
            Token::Supremum if !negated => Symbol::SUPREMUM,
            Token::Identifier | Token::OpenRound if !negated || self.allows_negation => {
                let mut name = Name::TUPLE;
                if cursor.token == Token::Identifier {
                    name = symbols.name(cursor.text());
                    cursor.advance();
                }
                if cursor.eat(Token::OpenRound) && !cursor.eat(Token::CloseRound) {
                    self.open.push(Open { name, negated, first: self.values.len() });
                    return (self.open.len() <= self.max_depth).then_some(false);
                }
                self.values.push(symbols.function(name, negated, &[]));
                return Some(true);
            }
            _ => return None,
        };
        cursor.advance();
        self.values.push(value);
        Some(true)
    }
}

/// Reads one ground term, written as answers print it.
pub fn parse_symbol(text: &str, symbols: &mut Symbols) -> Result<Symbol, String> {
    match parse_symbols(text, symbols)?[..] {
        [symbol] => Ok(symbol),
        ref several => Err(format!("expected one term, found {}", several.len())),
    }
}

/// Reads ground terms that spaces, commas or full stops separate. `a (1,2)` and `a -1` are two terms each.
pub fn parse_symbols(text: &str, symbols: &mut Symbols) -> Result<Vec<Symbol>, String> {
    if u32::try_from(text.len()).is_err() {
        return Err("the text is longer than the limit of 4 GiB".into());
    }
    let mut reader = GroundReader::for_answers();
    let mut cursor = Cursor::new(text, 0, true);
    while cursor.token != Token::End {
        let read = match cursor.token {
            Token::Identifier if cursor.text_from(cursor.span.end).starts_with(char::is_whitespace) => {
                reader.values.push(symbols.constant(cursor.text()));
                cursor.advance();
                true
            }
            _ => reader.read(&mut cursor, symbols).is_some(),
        };
        if !read || !separator(&mut cursor) {
            return Err(match cursor.token {
                Token::End => "the term is cut off".into(),
                Token::Variable | Token::Anonymous => {
                    format!("`{}` is a variable, but the term must be ground", cursor.text())
                }
                _ => format!("unexpected `{}` in a ground term", crate::parser::shortened(cursor.text())),
            });
        }
    }
    Ok(reader.values)
}

fn separator(cursor: &mut Cursor) -> bool {
    let is_decimal =
        cursor.token == Token::Dot && cursor.text_from(cursor.span.end).starts_with(|next: char| next.is_ascii_digit());
    !is_decimal
        && (cursor.eat(Token::Comma)
            || cursor.eat(Token::Dot)
            || cursor.token == Token::End
            || cursor.previous.end < cursor.span.start)
}

//! The tokens of ISO Prolog, with SWI-Prolog's escapes and digit groups.

use std::borrow::Cow;

use anset_terms::{Cell, Heap};
use logos::{FilterResult, Logos};
use num_bigint::BigInt;

use super::Flavor;
use crate::Span;

type Lexer<'a> = logos::Lexer<'a, Token<'a>>;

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

pub struct Lexeme<'a> {
    pub token: Token<'a>,
    pub span: Span,
}

#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub enum Fault {
    #[default]
    Character,
    OpenQuote,
    OpenComment,
    Escape,
    Number,
}

impl Fault {
    pub fn message(self) -> &'static str {
        match self {
            Self::Character => "this character may stand only in quotes",
            Self::OpenQuote => "this quote is never closed",
            Self::OpenComment => "this comment is never closed",
            Self::Escape => "an unknown escape sequence is in these quotes; write `\\\\` for a backslash",
            Self::Number => "this number is malformed or out of range",
        }
    }
}

#[derive(Logos, Clone, Debug, PartialEq)]
#[logos(extras = Flavor, error = Fault, skip r"[ \t\r\n\x0B\x0C]+")]
pub enum Token<'a> {
    /// Never given out: its callback finds out whether it is a name, a variable or white space.
    #[regex(r"[a-zA-Z_]|[^\x00-\x7F]", word)]
    Word,
    #[token("!", exclamation)]
    #[token(";")]
    Name(&'a str),
    Variable(&'a str),
    /// The reader turns it into names and full stops.
    #[regex(r"[-+*/\\^<>=~:.?@#&$]", symbolic)]
    #[token("%", comment)]
    Symbolic(&'a str),
    #[token("'", |lexer| quoted(lexer, '\''))]
    Quoted(Cow<'a, str>),
    #[token("\"", |lexer| quoted(lexer, '"'))]
    DoubleQuoted(Cow<'a, str>),
    #[token("`", |lexer| quoted(lexer, '`'))]
    BackQuoted(Cow<'a, str>),
    #[regex("[0-9]", number)]
    Number(Numeral),
    #[regex(r"[()\[\]{},|]", |lexer| lexer.slice().as_bytes()[0])]
    Punctuation(u8),
    FullStop,
}

pub fn is_symbolic(character: char) -> bool {
    "+-*/\\^<>=~:.?@#&$".contains(character)
}

pub fn is_alphanumeric(character: char) -> bool {
    character == '_' || character.is_alphanumeric()
}

/// Whether a dot before `rest` is a full stop.
pub fn ends_sentence(rest: &str) -> bool {
    rest.chars().next().is_none_or(|next| next.is_whitespace() || next == '%')
}

fn take_while<'a>(lexer: &mut Lexer<'a>, belongs: impl Fn(char) -> bool) -> &'a str {
    let rest = lexer.remainder();
    lexer.bump(rest.find(|next| !belongs(next)).unwrap_or(rest.len()));
    lexer.slice()
}

fn word<'a>(lexer: &mut Lexer<'a>) -> FilterResult<Token<'a>, Fault> {
    if lexer.slice().starts_with(char::is_whitespace) {
        return FilterResult::Skip;
    }
    if !lexer.slice().starts_with(is_alphanumeric) {
        return FilterResult::Emit(Token::Name(lexer.slice()));
    }
    let is_asp = lexer.extras == Flavor::Asp;
    let word = take_while(lexer, |next| is_alphanumeric(next) || is_asp && next == '\'');
    let is_variable = if is_asp {
        word.trim_start_matches('_').chars().next().is_none_or(|first| first.is_uppercase() || first.is_numeric())
    } else {
        word.starts_with(|first: char| first == '_' || first.is_uppercase())
    };
    FilterResult::Emit(if is_variable { Token::Variable(word) } else { Token::Name(word) })
}

fn exclamation<'a>(lexer: &mut Lexer<'a>) -> &'a str {
    if lexer.extras == Flavor::Asp && lexer.remainder().starts_with('=') {
        lexer.bump(1);
    }
    lexer.slice()
}

fn symbolic<'a>(lexer: &mut Lexer<'a>) -> FilterResult<&'a str, Fault> {
    let rest = lexer.remainder();
    match lexer.slice() {
        "/" if rest.starts_with('*') => skip_comment(lexer, rest[1..].find("*/").map(|end| end + 3)),
        "#" if lexer.extras == Flavor::Asp && rest.starts_with(char::is_alphabetic) => {
            FilterResult::Emit(take_while(lexer, is_alphanumeric))
        }
        _ => FilterResult::Emit(take_while(lexer, is_symbolic)),
    }
}

fn comment<'a>(lexer: &mut Lexer<'a>) -> FilterResult<&'a str, Fault> {
    let rest = lexer.remainder();
    if lexer.extras == Flavor::Prolog || !rest.starts_with('*') {
        return skip_comment(lexer, rest.find(['\n', '\r']).or(Some(rest.len())));
    }
    // ASP's block comments nest.
    let (mut depth, mut end) = (1, 1);
    while depth > 0 && end < rest.len() {
        match &rest.as_bytes()[end..] {
            [b'%', b'*', ..] => (depth, end) = (depth + 1, end + 2),
            [b'*', b'%', ..] => (depth, end) = (depth - 1, end + 2),
            _ => end += 1,
        }
    }
    skip_comment(lexer, (depth == 0).then_some(end))
}

fn skip_comment<'a>(lexer: &mut Lexer<'a>, length: Option<usize>) -> FilterResult<&'a str, Fault> {
    lexer.bump(length.unwrap_or(lexer.remainder().len()));
    if length.is_some() { FilterResult::Skip } else { FilterResult::Error(Fault::OpenComment) }
}

fn quoted<'a>(lexer: &mut Lexer<'a>, quote: char) -> Result<Cow<'a, str>, Fault> {
    let all = lexer.remainder();
    let (mut rest, mut content, mut fault) = (all, Cow::Borrowed(""), None);
    loop {
        let stop = rest.find([quote, '\\']).ok_or(Fault::OpenQuote)?;
        content += &rest[..stop];
        let is_escape = rest[stop..].starts_with('\\');
        rest = &rest[stop + 1..];
        if is_escape {
            match escape(&mut rest) {
                Ok(character) => content.to_mut().extend(character),
                Err(error) => fault = Some(error),
            }
        } else if let Some(after) = rest.strip_prefix(quote) {
            content.to_mut().push(quote);
            rest = after;
        } else {
            lexer.bump(all.len() - rest.len());
            return fault.map_or(Ok(content), Err);
        }
    }
}

/// Reads what follows a backslash. A line continuation stands for nothing.
fn escape(rest: &mut &str) -> Result<Option<char>, Fault> {
    let all = *rest;
    let first = all.chars().next().ok_or(Fault::OpenQuote)?;
    *rest = &all[first.len_utf8()..];
    let mut code = |text: &str, radix: u32, width: Option<usize>| {
        let length = width.unwrap_or_else(|| digit_count(text, radix));
        let value = text.get(..length).and_then(|digits| u32::from_str_radix(digits, radix).ok());
        let character = value.and_then(char::from_u32).ok_or(Fault::Escape)?;
        let closing = usize::from(width.is_none() && text[length..].starts_with('\\'));
        *rest = &all[all.len() - text.len() + length + closing..];
        Ok(Some(character))
    };
    Ok(Some(match first {
        'a' => '\x07',
        'b' => '\x08',
        'e' => '\x1B',
        'f' => '\x0C',
        'n' => '\n',
        'r' => '\r',
        's' => ' ',
        't' => '\t',
        'v' => '\x0B',
        '\\' | '\'' | '"' | '`' => first,
        '0'..='7' => return code(all, 8, None),
        'x' => return code(&all[1..], 16, None),
        'u' => return code(&all[1..], 16, Some(4)),
        'U' => return code(&all[1..], 16, Some(8)),
        '\n' | '\r' | 'c' => {
            *rest = if first == 'c' { rest.trim_start() } else { all.strip_prefix("\r\n").unwrap_or(rest) };
            return Ok(None);
        }
        _ => return Err(Fault::Escape),
    }))
}

fn digit_count(text: &str, radix: u32) -> usize {
    text.find(|next: char| !next.is_digit(radix)).unwrap_or(text.len())
}

fn number(lexer: &mut Lexer) -> Result<Numeral, Fault> {
    let all = &lexer.source()[lexer.span().start..];
    let mut rest = all;
    let numeral = scan_number(&mut rest);
    lexer.bump((all.len() - rest.len()).saturating_sub(1));
    numeral.ok_or(Fault::Number)
}

/// The number that all of `text` spells, with an optional sign after optional white space.
pub fn parse_number(text: &str) -> Option<Numeral> {
    let text = text.trim_start();
    let mut rest = text.strip_prefix(['-', '+']).unwrap_or(text);
    let numeral = scan_number(&mut rest).filter(|_| rest.is_empty())?;
    Some(if text.starts_with('-') { numeral.negated() } else { numeral })
}

fn scan_number(rest: &mut &str) -> Option<Numeral> {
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

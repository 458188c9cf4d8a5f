//! The tokens of ISO Prolog, with SWI-Prolog's escapes.

use std::borrow::Cow;

use logos::{FilterResult, Logos};

use super::Flavor;
use super::numeral::{Numeral, digit_count, scan_number};
use crate::Span;
use crate::lexer::block_length;

type Lexer<'a> = logos::Lexer<'a, Token<'a>>;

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
    let length = match rest.strip_prefix('*') {
        Some(block) if lexer.extras == Flavor::Asp => block_length(block).map(|length| length + 1),
        _ => Some(rest.find(['\n', '\r']).unwrap_or(rest.len())),
    };
    skip_comment(lexer, length)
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
pub fn escape(rest: &mut &str) -> Result<Option<char>, Fault> {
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

fn number(lexer: &mut Lexer) -> Result<Numeral, Fault> {
    let all = &lexer.source()[lexer.span().start..];
    let mut rest = all;
    let numeral = scan_number(&mut rest);
    lexer.bump((all.len() - rest.len()).saturating_sub(1));
    numeral.ok_or(Fault::Number)
}

//! The tokens of every ASP dialect, and a cursor over them.
//!
//! A word such as `hide` or `v` is an ordinary identifier here: the parser of a dialect gives it its meaning.

use logos::{Lexer, Logos};

use crate::Span;

#[derive(Logos, Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Token {
    /// Space or a comment. It is a token, as logos skips by recursion and a long run would overflow the stack.
    #[regex(r"[ \t\r\n\x0B\x0C]+")]
    #[regex(r"[\u{85}\u{A0}\u{2000}-\u{200B}\u{2028}\u{2029}\u{202F}\u{205F}\u{2060}\u{3000}\u{FEFF}]")]
    #[token("%", rest_of_line)]
    #[token("#!", rest_of_line)]
    Blank,
    /// `%*`. The cursor skips the comment, and yields this only if it is never closed.
    #[token("%*")]
    OpenComment,

    #[regex(r"[_']*[a-z][A-Za-z0-9_']*")]
    Identifier,
    #[regex(r"[_']*[A-Z][A-Za-z0-9_']*")]
    Variable,
    #[token("_")]
    Anonymous,
    #[regex(r"[0-9]+")]
    Number,
    #[regex(r"0x[0-9A-Fa-f]+|0o[0-7]+|0b[01]+")]
    RadixNumber,
    /// With its quotes; the escapes are not checked yet.
    #[token("\"", rest_of_string)]
    String,
    #[token("not")]
    Not,

    #[token("#inf")]
    #[token("#infimum")]
    Infimum,
    #[token("#sup")]
    #[token("#supremum")]
    Supremum,
    #[token("#true")]
    True,
    #[token("#false")]
    False,
    #[token("#count")]
    Count,
    #[token("#sum")]
    Sum,
    #[token("#sum+")]
    SumPlus,
    #[token("#min")]
    Min,
    #[token("#max")]
    Max,
    /// Any other word after `#`.
    #[regex(r"#[A-Za-z_]+")]
    Directive,

    #[token(":-")]
    If,
    #[token(":~")]
    WeakIf,
    #[token(".")]
    Dot,
    #[token("..")]
    Dots,
    #[token(",")]
    Comma,
    #[token(";")]
    Semicolon,
    #[token(":")]
    Colon,
    #[token("@")]
    At,
    #[token("(")]
    OpenRound,
    #[token(")")]
    CloseRound,
    #[token("{")]
    OpenBrace,
    #[token("}")]
    CloseBrace,
    #[token("[")]
    OpenSquare,
    #[token("]")]
    CloseSquare,

    #[token("+")]
    Plus,
    #[token("-")]
    Minus,
    #[token("*")]
    Star,
    #[token("**")]
    Stars,
    #[token("/")]
    Slash,
    #[token("\\")]
    Backslash,
    #[token("&")]
    Ampersand,
    #[token("?")]
    Question,
    #[token("^")]
    Caret,
    #[token("~")]
    Tilde,
    #[token("|")]
    Bar,

    #[token("=")]
    Equal,
    #[token("==")]
    DoubleEqual,
    #[token(":=")]
    Assign,
    #[token("!=")]
    #[token("<>")]
    NotEqual,
    #[token("<")]
    Less,
    #[token("<=")]
    LessEqual,
    #[token(">")]
    Greater,
    #[token(">=")]
    GreaterEqual,

    /// A character that starts no token, or a string that its line does not close.
    Invalid,
    End,
}

fn rest_of_line(lexer: &mut Lexer<Token>) {
    lexer.bump(line_length(lexer.remainder()));
}

fn line_length(text: &str) -> usize {
    text.find('\n').unwrap_or(text.len())
}

fn rest_of_string(lexer: &mut Lexer<Token>) -> bool {
    let mut escaped = false;
    let end = lexer.remainder().bytes().position(|byte| {
        let ends = byte == b'\n' || (byte == b'"' && !escaped);
        escaped = byte == b'\\' && !escaped;
        ends
    });
    let end = end.unwrap_or(lexer.remainder().len());
    let closed = lexer.remainder()[end..].starts_with('"');
    lexer.bump(end + usize::from(closed));
    closed
}

/// The length of what follows `%*`, up to and with its `*%`. Blocks nest, and a `%` hides the rest of its line.
pub(crate) fn block_length(text: &str) -> Option<usize> {
    let (mut position, mut depth) = (0, 1usize);
    while depth > 0 {
        match text.as_bytes()[position..] {
            [] => return None,
            [b'*', b'%', ..] => (position, depth) = (position + 2, depth - 1),
            [b'%', b'*', ..] => (position, depth) = (position + 2, depth + 1),
            [b'%', ..] => position += line_length(&text[position..]),
            _ => position += 1,
        }
    }
    Some(position)
}

/// The current token of a text. A clone is a bookmark.
#[derive(Clone)]
pub(crate) struct Cursor<'a> {
    lexer: Lexer<'a, Token>,
    start: u32,
    /// Whether `%*` opens a block. In the older languages it also starts banners that nothing closes.
    has_blocks: bool,
    /// Whether a block that is never closed is an error, rather than such a banner.
    is_strict: bool,
    pub token: Token,
    pub span: Span,
    /// The span of the token before.
    pub previous: Span,
}

impl<'a> Cursor<'a> {
    /// `start` is the offset that spans give to the first byte.
    pub fn new(text: &'a str, start: u32, is_strict: bool) -> Self {
        let span = Span { start, end: start };
        let lexer = Token::lexer(text);
        let mut cursor = Self { lexer, start, has_blocks: true, is_strict, token: Token::End, span, previous: span };
        cursor.advance();
        cursor
    }

    /// Moves on, and returns the span of the token that it leaves.
    #[inline]
    pub fn advance(&mut self) -> Span {
        self.previous = self.span;
        self.token = loop {
            match self.lexer.next() {
                Some(Ok(Token::Blank)) => {}
                Some(Ok(Token::OpenComment)) if self.skip_block() => {}
                Some(Ok(token)) => break token,
                Some(Err(())) => break Token::Invalid,
                None => break Token::End,
            }
        };
        let range = self.lexer.span();
        self.span = Span { start: self.start + range.start as u32, end: self.start + range.end as u32 };
        self.previous
    }

    /// Returns false for a block that is an error; the rest of the text then belongs to its token.
    #[cold]
    fn skip_block(&mut self) -> bool {
        let rest = self.lexer.remainder();
        match self.has_blocks.then(|| block_length(rest)).flatten() {
            Some(length) => self.lexer.bump(length),
            None if self.is_strict => {
                self.lexer.bump(rest.len());
                return false;
            }
            None => {
                self.has_blocks = false;
                self.lexer.bump(line_length(rest));
            }
        }
        true
    }

    #[inline]
    pub fn eat(&mut self, token: Token) -> bool {
        let found = self.token == token;
        if found {
            self.advance();
        }
        found
    }

    /// The token after the current one.
    pub fn peek(&self) -> Token {
        let mut ahead = self.clone();
        ahead.advance();
        ahead.token
    }

    /// The text of the current token.
    #[inline]
    pub fn text(&self) -> &'a str {
        self.lexer.slice()
    }

    pub fn text_of(&self, span: Span) -> &'a str {
        &self.lexer.source()[(span.start - self.start) as usize..(span.end - self.start) as usize]
    }

    pub fn text_before(&self, offset: u32) -> &'a str {
        &self.lexer.source()[..(offset - self.start) as usize]
    }

    pub fn text_from(&self, offset: u32) -> &'a str {
        &self.lexer.source()[(offset - self.start) as usize..]
    }

    /// Whether the current token is the first of its line, or the end of the text.
    pub fn starts_line(&self) -> bool {
        self.token == Token::End || self.text_of(Span { start: self.previous.end, end: self.span.start }).contains('\n')
    }

    /// Skips the text up to and with `end`, or all of it, without reading it as tokens.
    pub fn skip_past(&mut self, end: &str) {
        let rest = self.lexer.remainder();
        self.lexer.bump(rest.find(end).map_or(rest.len(), |index| index + end.len()));
        self.advance();
    }
}

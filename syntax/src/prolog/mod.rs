//! Prolog text: reading it into terms on a heap, and writing terms so that they read back.

mod asp;
mod lexer;
mod numeral;
mod operators;
mod parser;
mod writer;

use anset_terms::{Cell, Heap, Name, Symbols};
use logos::Logos;

pub use numeral::{Numeral, parse_number};
pub use operators::{Fixity, Operator, Operators};
pub use writer::{Style, Writer};

use crate::{Diagnostic, Span};
use lexer::{Fault, Lexeme, Token};

/// The name of the term that holds the alternatives of an ASP pool such as `p(1,2;3)`, as a list.
pub const POOL: &str = "$pool";

/// The conventions of a text.
#[derive(Clone, Copy, PartialEq, Eq, Debug, Default)]
pub enum Flavor {
    #[default]
    Prolog,
    /// Prolog's syntax, but with ASP's comments, names, `#` words, pools and operators, and with `;` between the
    /// literals of a body read as `,`.
    Asp,
}

/// What text in double quotes stands for.
#[derive(Clone, Copy, PartialEq, Eq, Debug, Default)]
pub enum DoubleQuotes {
    #[default]
    String,
    Codes,
    Chars,
    Atom,
}

/// What a reader needs besides the text. A directive may change it between two sentences.
pub struct Context<'a> {
    pub heap: &'a mut Heap,
    pub symbols: &'a mut Symbols,
    pub operators: &'a Operators,
    pub double_quotes: DoubleQuotes,
}

/// A term that ends in a full stop.
#[derive(Debug)]
pub struct Sentence {
    pub term: Cell,
    pub span: Span,
    /// The named variables, in the order of their first occurrence.
    pub variables: Vec<(Name, Cell)>,
    /// Where the word `not` stands, from left to right.
    pub negations: Vec<Span>,
}

pub struct Reader<'a> {
    lexer: logos::Lexer<'a, Token<'a>>,
    /// The offset of the text's first byte in spans.
    origin: u32,
    needs_full_stop: bool,
    lexemes: Vec<Lexeme<'a>>,
}

impl<'a> Reader<'a> {
    pub fn new(text: &'a str, origin: u32, flavor: Flavor) -> Self {
        let mut lexer = Token::lexer_with_extras(text, flavor);
        if text.starts_with("#!") {
            lexer.bump(text.find('\n').unwrap_or(text.len()));
        }
        Self { lexer, origin, needs_full_stop: true, lexemes: Vec::new() }
    }

    /// Lets the end of the text stand for the last full stop, as it may in a goal.
    #[must_use]
    pub fn without_full_stop(self) -> Self {
        Self { needs_full_stop: false, ..self }
    }

    /// The next sentence. After an error, reading goes on behind the next full stop.
    pub fn read(&mut self, context: Context) -> Option<Result<Sentence, Box<Diagnostic>>> {
        let scanned = match self.lexer.extras {
            Flavor::Prolog => self.scan_sentence(context.operators),
            Flavor::Asp => self.scan_asp_statement(context.operators),
        };
        match scanned {
            Ok(()) if self.lexemes.is_empty() => None,
            Ok(()) => Some(parser::parse(&self.lexemes, self.lexer.extras, context)),
            Err(error) => Some(Err(error)),
        }
    }

    /// Fills `lexemes` up to and with a full stop, or leaves it empty at the end of the text.
    fn scan_sentence(&mut self, operators: &Operators) -> Result<(), Box<Diagnostic>> {
        self.lexemes.clear();
        let mut first_error = None;
        while let Some(token) = self.lexer.next() {
            let range = self.lexer.span();
            let span = Span { start: self.origin + range.start as u32, end: self.origin + range.end as u32 };
            match token {
                Ok(Token::Symbolic(run))
                    if self.lexer.extras == Flavor::Asp && !run.ends_with(char::is_alphanumeric) =>
                {
                    self.split_run(run, span, operators);
                }
                Ok(Token::Symbolic(".")) if lexer::ends_sentence(self.lexer.remainder()) => {
                    self.lexemes.push(Lexeme { token: Token::FullStop, span });
                }
                Ok(Token::Symbolic(run)) => self.lexemes.push(Lexeme { token: Token::Name(run), span }),
                Ok(token) => self.lexemes.push(Lexeme { token, span }),
                Err(fault) => {
                    let span = Span { end: span.start + 1, ..span };
                    first_error.get_or_insert_with(|| syntax_error(span, fault.message()));
                }
            }
            if self.lexemes.last().is_some_and(|last| last.token == Token::FullStop) {
                return first_error.map_or(Ok(()), Err);
            }
        }
        match (first_error, self.lexemes.last().map(|last| last.span)) {
            (Some(error), _) => Err(error),
            (None, Some(span)) if self.needs_full_stop => Err(syntax_error(span, "a full stop is missing after this")),
            (None, last) => {
                self.lexemes.extend(last.map(|span| Lexeme { token: Token::FullStop, span }));
                Ok(())
            }
        }
    }
}

/// Whether the last token of a text is a full stop, so that a prompt need not wait for more.
pub fn has_full_stop(text: &str) -> bool {
    let tokens: Vec<_> = Token::lexer(text).collect();
    !tokens.contains(&Err(Fault::OpenQuote)) && tokens.last() == Some(&Ok(Token::Symbolic(".")))
}

fn syntax_error(span: Span, cause: &str) -> Box<Diagnostic> {
    Box::new(Diagnostic::error(span, format!("syntax error: {cause}")))
}

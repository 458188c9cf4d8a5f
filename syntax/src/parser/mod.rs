//! Recursive descent over the tokens of one file.
//!
//! This module and those beside it read clingo's language. The other dialects add their own statements to the same
//! parser, and share its terms and messages.

mod aggregate;
mod directive;
mod error;
mod fresh;
mod literal;
mod misspelling;
mod query;
mod recovery;
mod rule;
mod term;

use anset_terms::{Name, Signature, Symbols};

pub(crate) use error::shortened;
pub(crate) use literal::Opening;

use crate::ast::StatementKind;
use crate::builder::Builder;
use crate::ground::GroundReader;
use crate::lexer::{Cursor, Token};
use crate::{Diagnostic, Dialect, MAX_DEPTH, Source, Span};

pub(crate) type Parsed<T> = Result<T, Box<Diagnostic>>;

/// Why the parser hands back to its caller.
pub(crate) enum Pause {
    /// The named file is to be read before the parser goes on.
    Include(String, Span),
    /// The cursor is past the faulty statement, so that the parser can go on.
    Error(Box<Diagnostic>),
    End,
}

pub(crate) struct Parser<'a> {
    pub cursor: Cursor<'a>,
    pub dialect: Dialect,
    pub symbols: &'a mut Symbols,
    pub builder: &'a mut Builder,
    /// The offset at which the grammar last gave up or paused, before any recovery.
    pub stopped: u32,
    /// Within Lparse's square brackets, `=` after an atom gives its weight.
    pub in_weights: bool,
    facts: GroundReader,
    /// How many terms enclose the one being read.
    depth: usize,
    /// The greatest depth of any node in the term being read.
    deepest: usize,
    /// Where the current statement starts.
    start: Span,
    include: Option<(String, Span)>,
}

impl<'a> Parser<'a> {
    /// Reads `source` from the offset `from`. A parser that is not strict allows `%*` to start a line comment.
    pub fn new(
        source: &'a Source,
        from: u32,
        (dialect, is_strict): (Dialect, bool),
        symbols: &'a mut Symbols,
        builder: &'a mut Builder,
    ) -> Self {
        let cursor = Cursor::new(&source.text()[(from - source.start()) as usize..], from, is_strict);
        // In Lparse, a function may be arithmetic.
        let facts = GroundReader::for_facts(if dialect == Dialect::Lparse { 0 } else { MAX_DEPTH - 2 });
        Self {
            start: cursor.span,
            cursor,
            dialect,
            symbols,
            builder,
            stopped: from,
            in_weights: false,
            facts,
            depth: 0,
            deepest: 0,
            include: None,
        }
    }

    /// Reads statements into the builder until there is a reason to pause.
    pub fn run(&mut self) -> Pause {
        while self.cursor.token != Token::End {
            let bookmark = self.cursor.clone();
            if self.fact().is_some() {
                continue;
            }
            (self.start, self.depth, self.deepest, self.in_weights) = (bookmark.span, 0, 0, false);
            self.cursor = bookmark;
            let outcome = self.statement();
            self.stopped = self.cursor.span.start;
            if let Err(error) = outcome {
                self.recover(&error);
                return Pause::Error(error);
            }
            if let Some((path, span)) = self.include.take() {
                return Pause::Include(path, span);
            }
        }
        Pause::End
    }

    /// The fast path: a fact of plain ground terms goes into its table. Anything else is left to the full grammar.
    #[inline]
    fn fact(&mut self) -> Option<()> {
        let cursor = &mut self.cursor;
        let offset = cursor.span.start;
        let negated = cursor.eat(Token::Minus);
        let name = (cursor.token == Token::Identifier).then(|| cursor.text())?;
        cursor.advance();
        self.facts.values.clear();
        if cursor.eat(Token::OpenRound) {
            self.facts.read(cursor, self.symbols)?;
            while cursor.eat(Token::Comma) {
                self.facts.read(cursor, self.symbols)?;
            }
            cursor.eat(Token::CloseRound).then_some(())?;
        } else if self.dialect == Dialect::Lparse && name == "hide" {
            return None;
        }
        cursor.eat(Token::Dot).then_some(())?;
        let signature = Signature { name: self.symbols.name(name), arity: self.facts.values.len() as u32, negated };
        self.builder.push_fact(signature, &self.facts.values, offset);
        Some(())
    }

    fn statement(&mut self) -> Parsed<()> {
        match (self.dialect, self.cursor.token) {
            (Dialect::Clingo, Token::Directive) => self.directive(),
            (Dialect::Clingo, Token::WeakIf) => self.weak_constraint(),
            (Dialect::Clingo, _) => self.rule(),
            (Dialect::Lparse, _) => self.lparse_statement(),
            (Dialect::Dlv, _) => self.dlv_statement(),
            (Dialect::Formulas, _) => self.formula_statement(),
        }
    }

    /// Adds a statement that ends with the token just read.
    pub fn emit(&mut self, kind: StatementKind) {
        self.builder.push(kind, self.statement_span());
    }

    /// The current statement, as far as it has been read.
    pub fn statement_span(&self) -> Span {
        self.since(self.start)
    }

    /// From the start of `first` to the end of the token just read.
    pub fn since(&self, first: Span) -> Span {
        first.to(self.cursor.previous)
    }

    pub fn at(&self, token: Token) -> bool {
        self.cursor.token == token
    }

    pub fn eat(&mut self, token: Token) -> bool {
        self.cursor.eat(token)
    }

    /// Reads the token, or fails with `wanted`: all that may stand here, in words.
    pub fn expect(&mut self, token: Token, wanted: &str) -> Parsed<Span> {
        if self.at(token) { Ok(self.cursor.advance()) } else { Err(self.unexpected(wanted)) }
    }

    /// Reads the full stop of a statement.
    pub fn finish(&mut self, wanted: &str) -> Parsed<()> {
        if self.eat(Token::Dot) { Ok(()) } else { Err(self.unfinished(wanted)) }
    }

    /// Reads the bracket that matches the one at `open`.
    pub fn close(&mut self, open: Span, token: Token, wanted: &str) -> Parsed<()> {
        if self.eat(token) { Ok(()) } else { Err(self.unclosed(open, wanted)) }
    }

    pub fn identifier(&mut self, wanted: &str) -> Parsed<Name> {
        let span = self.expect(Token::Identifier, wanted)?;
        Ok(self.symbols.name(self.cursor.text_of(span)))
    }

    /// One item or more.
    pub fn separated<T>(&mut self, separator: Token, mut item: impl FnMut(&mut Self) -> Parsed<T>) -> Parsed<Vec<T>> {
        let mut items = vec![item(self)?];
        while self.eat(separator) {
            items.push(item(self)?);
        }
        Ok(items)
    }
}

//! What the reader does to the tokens of an ASP statement before they are parsed as a Prolog term.

use logos::Logos;

use super::lexer::{Lexeme, Token};
use super::{Flavor, Operators, Reader, syntax_error};
use crate::{Diagnostic, Span};

impl<'a> Reader<'a> {
    /// Scans the next statement that says something about what is true.
    pub(super) fn scan_asp_statement(&mut self, operators: &Operators) -> Result<(), Box<Diagnostic>> {
        loop {
            self.scan_sentence(operators)?;
            match self.lexemes.first().map(|first| &first.token) {
                Some(Token::Name("#show" | "#defined" | "#project")) => {}
                Some(Token::Name("#heuristic")) => _ = self.skip_annotation(),
                Some(Token::Name("#const")) => return self.end_constant(),
                Some(Token::Name("#external" | ":")) => {
                    self.skip_annotation();
                    return refuse_what_needs_search(&self.lexemes);
                }
                _ => return refuse_what_needs_search(&self.lexemes),
            }
        }
    }

    /// `[default]` changes nothing, and `[override]` becomes the keyword `#override` in the place of `#const`.
    fn end_constant(&mut self) -> Result<(), Box<Diagnostic>> {
        match self.skip_annotation().as_deref() {
            None | Some([Token::Name("default")]) => {}
            Some([Token::Name("override")]) => self.lexemes[0].token = Token::Name("#override"),
            Some(_) => return Err(syntax_error(self.lexemes[0].span, "expected `[default]` or `[override]` after it")),
        }
        Ok(())
    }

    /// Passes the square brackets that follow a full stop, if there are any, and gives what is in them.
    fn skip_annotation(&mut self) -> Option<Vec<Token<'a>>> {
        let mut ahead = self.lexer.clone();
        (ahead.next()? == Ok(Token::Punctuation(b'['))).then_some(())?;
        let mut inner = Vec::new();
        loop {
            match ahead.next()?.ok()? {
                Token::Punctuation(b']') => break,
                token => inner.push(token),
            }
        }
        self.lexer = ahead;
        Some(inner)
    }

    /// ASP needs no space between operators, as in `X!=-1`: takes the longest operator that a run starts with.
    pub(super) fn split_run(&mut self, run: &'a str, span: Span, operators: &Operators) {
        let is_known =
            |&length: &usize| run.get(..length).is_some_and(|part| part == "." || operators.is_symbolic(part));
        let length = (1..=run.len().min(8)).rev().find(is_known).unwrap_or(run.len());
        let token = if &run[..length] == "." { Token::FullStop } else { Token::Name(&run[..length]) };
        self.lexemes.push(Lexeme { token, span: Span { end: span.start + length as u32, ..span } });
        if length < run.len() {
            let resume = self.lexer.span().start + length;
            self.lexer = Token::lexer_with_extras(self.lexer.source(), Flavor::Asp);
            self.lexer.bump(resume);
        }
    }
}

fn refuse_what_needs_search(lexemes: &[Lexeme]) -> Result<(), Box<Diagnostic>> {
    let position = |wanted: &[&str]| {
        lexemes.iter().position(|lexeme| matches!(lexeme.token, Token::Name(name) if wanted.contains(&name)))
    };
    if position(&["-->"]).is_some() {
        return Ok(());
    }
    let neck = position(&[":-"]).unwrap_or(lexemes.len());
    for (index, lexeme) in lexemes.iter().enumerate() {
        let construct = match lexeme.token {
            Token::Punctuation(b'{') if index < neck => "a choice rule",
            Token::Punctuation(b'{') | Token::Name("#count" | "#sum" | "#min" | "#max") => "an aggregate",
            Token::Name("#minimize" | "#maximize" | "#minimise" | "#maximise") => "optimisation",
            Token::Name(":") if index == 0 => "a weak constraint",
            Token::Name(":") => "a conditional literal",
            Token::Name("#external" | "#edge" | "#script" | "#theory") => "this statement",
            _ => continue,
        };
        let error = Diagnostic::error(lexeme.span, format!("{construct} has no meaning in a query"));
        return Err(Box::new(error.help("queries take facts and normal rules; run this program with `anset solve`")));
    }
    Ok(())
}

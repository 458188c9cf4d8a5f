//! What the parser says when it cannot go on.
//!
//! A message about grammar starts with "syntax error, ", by which clingo's clients recognise it.

use super::Parser;
use crate::ast::{Term, TermKind};
use crate::lexer::Token;
use crate::{Diagnostic, Dialect, MAX_DEPTH, Severity, Span, Warning};

type Error = Box<Diagnostic>;

pub(super) const MISSING_STOP: &str = "syntax error, missing `.` at the end of this statement";

pub(super) fn syntax_error(span: Span, cause: impl std::fmt::Display) -> Diagnostic {
    Diagnostic::error(span, format!("syntax error, {cause}"))
}

/// The text on one line and of a length that suits a message.
pub(crate) fn shortened(text: &str) -> String {
    let line = text.lines().next().unwrap_or("");
    let kept = line.chars().take(40).flat_map(|character| match character.is_control() {
        true => character.escape_debug().collect(),
        false => vec![character],
    });
    kept.collect::<String>() + if line.chars().nth(40).is_some() || line.len() < text.len() { "..." } else { "" }
}

impl Parser<'_> {
    /// The token at the cursor is none of `wanted`.
    #[cold]
    pub fn unexpected(&self, wanted: &str) -> Error {
        self.misspelling().unwrap_or_else(|| self.plainly_unexpected(wanted)).into()
    }

    fn plainly_unexpected(&self, wanted: &str) -> Diagnostic {
        let (span, found) = match self.cursor.token {
            Token::End => (self.cursor.previous, "end of file".into()),
            _ => (self.cursor.span, format!("`{}`", shortened(self.cursor.text()))),
        };
        syntax_error(span, format!("unexpected {found}, expected {wanted}"))
    }

    /// The statement could have ended before the cursor.
    #[cold]
    pub fn unfinished(&self, wanted: &str) -> Error {
        if let Some(error) = self.misspelling() {
            return error.into();
        }
        let previous = self.cursor.previous;
        let starts_literal = self.at_term() || self.at_aggregate() || self.at(Token::Not);
        let starts_statement = matches!(self.cursor.token, Token::If | Token::WeakIf | Token::Directive | Token::End);
        if self.cursor.starts_line() && (starts_literal || starts_statement) {
            let error = Diagnostic::error(previous, MISSING_STOP).label(previous, "expected a full stop after this");
            return match starts_literal && wanted.contains("`,`") {
                true => error.help("add `.` to end the rule, or `,` if its body goes on in the next line").into(),
                false => error.help("every fact, rule and directive ends with `.`").into(),
            };
        }
        let error = self.plainly_unexpected(wanted);
        match self.cursor.token {
            Token::CloseRound | Token::CloseBrace | Token::CloseSquare => {
                error.label(self.cursor.span, "this closes nothing")
            }
            Token::If | Token::WeakIf => match self.swallowed_line() {
                Some(end) => Diagnostic::error(end, MISSING_STOP)
                    .label(end, "expected a full stop here")
                    .label(self.cursor.span, "without it, this is a second `:-` in one rule"),
                None => error.help("a rule has one `:-`; is a `.` missing before this one?"),
            },
            _ if starts_literal => error.label(previous, "is a `,` or a `.` missing after this?"),
            _ => error,
        }
        .into()
    }

    /// The last token before the cursor's line, if the statement has one: a `,` typed for a `.` joins two rules.
    fn swallowed_line(&self) -> Option<Span> {
        let text = self.cursor.text_of(Span { start: self.start.start, end: self.cursor.span.start });
        let mut earlier = crate::lexer::Cursor::new(&text[..text.rfind('\n')?], self.start.start, true);
        while earlier.token != Token::End {
            earlier.advance();
        }
        Some(earlier.previous)
    }

    /// The bracket at `open` should have been closed at the cursor.
    #[cold]
    pub fn unclosed(&self, open: Span, wanted: &str) -> Error {
        if let Some(error) = self.misspelling() {
            return error.into();
        }
        let bracket = self.cursor.text_of(open);
        let error = self.plainly_unexpected(wanted);
        match self.cursor.token {
            Token::Dot | Token::If | Token::End | Token::CloseRound | Token::CloseBrace | Token::CloseSquare => {
                syntax_error(open, format!("this `{bracket}` is never closed"))
                    .label(open, "opened here")
                    .label(error.span, format!("expected {wanted}"))
            }
            Token::Comma if bracket == "{" && self.dialect != Dialect::Lparse => {
                error.help("`;` separates the elements in braces")
            }
            Token::Colon if bracket == "{" => error.help("an element has one `:`, and `,` separates its conditions"),
            _ if self.at_term() && !self.cursor.starts_line() => {
                error.label(self.cursor.previous, "is a separator missing after this?")
            }
            _ => error.label(open, format!("this `{bracket}` is still open")),
        }
        .into()
    }

    #[cold]
    pub fn no_term(&self) -> Error {
        let span = self.cursor.span;
        match self.cursor.token {
            Token::At if self.cursor.peek() == Token::Identifier => {
                let error = Diagnostic::error(span, "external functions (`@name`) are not supported");
                error.help("compute the values beforehand and pass them as facts").into()
            }
            Token::OpenSquare => {
                let help = "there are no lists; write a tuple `(a,b)`, or one fact for each member";
                self.unexpected("a term").help(help).into()
            }
            _ if self.at_aggregate() => {
                let help = "an aggregate is no term; bind its value to a variable first, as in `N = #count { ... }`";
                self.unexpected("a term").help(help).into()
            }
            _ => self.unexpected("a term"),
        }
    }

    #[cold]
    pub fn no_literal(&self) -> Error {
        let previous = self.cursor.previous;
        if self.at(Token::Ampersand) && self.cursor.peek() == Token::Identifier {
            return theory(self.cursor.span);
        }
        if self.cursor.span == self.start {
            return self.unexpected("a fact, a rule or a directive");
        }
        let error = self.unexpected("a literal");
        match (self.cursor.text_of(previous), self.cursor.token) {
            ("not", Token::Not) => error.help("at most two `not` may stand together").into(),
            ("," | ";", Token::Dot | Token::CloseBrace) => error.label(previous, "remove this separator").into(),
            ("," | ";", Token::If | Token::Directive | Token::End) if self.cursor.starts_line() => {
                Diagnostic::error(previous, MISSING_STOP).label(previous, "this should be a full stop").into()
            }
            _ => error,
        }
    }

    /// `term` stands alone where a literal must.
    #[cold]
    pub fn no_atom(&self, term: &Term) -> Error {
        if let Some(error) = self.decimal_before(term.span).or_else(|| self.misspelling()) {
            return error.into();
        }
        let text = shortened(self.cursor.text_of(term.span));
        let error = syntax_error(term.span, format!("`{text}` is a term, not an atom"));
        match term.kind {
            TermKind::Variable(_) if text.eq_ignore_ascii_case("not") => error.help("write `not` in small letters"),
            TermKind::Variable(_) => syntax_error(term.span, format!("`{text}` is a variable, not an atom"))
                .help(format!("the name of a predicate starts with a small letter: `{}`", uncapitalised(&text))),
            _ if text.starts_with('(') => error.help("brackets cannot group literals; define an atom for the group"),
            _ if text.starts_with('~') => error.help("write `not` for default negation, or `-` for classical negation"),
            TermKind::Binary(..) if text.contains('&') => error.help("`,` joins the literals of a body"),
            TermKind::Binary(..) if text.contains('-') && !text.contains([' ', '+']) => {
                error.help("`-` subtracts; join the words of a name with `_`")
            }
            _ => error.help("a literal is an atom such as `p(X)`, or a comparison such as `X < 3`"),
        }
        .into()
    }

    #[cold]
    pub fn misplaced_aggregate(&self, has_guard: bool) -> Error {
        let error =
            syntax_error(self.cursor.span, "an aggregate cannot stand inside a condition, braces or a disjunction");
        match has_guard && self.cursor.starts_line() {
            true => error.label(self.cursor.previous, "is a `.` missing after this?"),
            false => error.help("`,` continues a condition: end it with `;`, or define an atom for the aggregate"),
        }
        .into()
    }

    #[cold]
    pub fn too_deep(&self) -> Error {
        let error = Diagnostic::error(self.cursor.span, format!("this is nested deeper than the limit of {MAX_DEPTH}"));
        error.help("each bracket and each operator of a chain is a level; split it over several rules").into()
    }
}

fn uncapitalised(name: &str) -> String {
    let end = name.find(|character: char| character.is_ascii_uppercase()).map_or(0, |index| index + 1);
    name[..end].to_lowercase() + &name[end..]
}

pub(super) fn script(span: Span) -> Error {
    let help = "compute values beforehand and pass them as facts; `#include <incmode>.` solves step by step";
    Diagnostic::error(span, "scripts are not supported").help(help).into()
}

pub(super) fn theory(span: Span) -> Error {
    Diagnostic::error(span, "theory atoms are not supported")
        .help("they need a solver such as clingcon or clingo-dl")
        .into()
}

pub(super) fn no_weight(stop: Span) -> Error {
    syntax_error(stop, "missing weight after this weak constraint")
        .help("add `[weight@priority, terms]` after the full stop, as in `:~ p(X). [1@0,X]`")
        .into()
}

pub(super) fn negated_head_aggregate(span: Span) -> Error {
    syntax_error(span, "`not` cannot stand before an aggregate in a head").help("write a constraint: `:- ... .`").into()
}

pub(super) fn several_values(span: Span, what: &str) -> Error {
    syntax_error(span, format!("the value of a constant cannot hold {what}"))
        .help("a constant stands for one ground term; text with a capital letter goes in quotes")
        .into()
}

/// `a <- b.` is valid: its head compares `a` with `-b`.
pub(super) fn arrow_as_comparison(less: Span) -> Diagnostic {
    let span = Span { end: less.end + 1, ..less };
    Diagnostic::new(Severity::Warning(Warning::Other), span, "`<-` is read as `<` and a minus sign")
        .help("write `:-` between the head and the body, or pass `--dialect formulas`")
}

/// `{ a }` and `p(1).` in the next line are one valid statement, though hardly the one that was meant.
pub(super) fn atom_as_bound(closed: Span, bound: Span) -> Diagnostic {
    Diagnostic::new(
        Severity::Warning(Warning::Other),
        bound,
        "this is read as the upper bound of the aggregate before it",
    )
    .label(closed, "is a `.` missing after this?")
}

//! Lparse's pools of single arguments, and its names for arithmetic.

use anset_terms::Name;

use crate::Span;
use crate::ast::{BinaryOperator, Term, TermKind, UnaryOperator};
use crate::lexer::Token;
use crate::parser::{Parsed, Parser};

fn operator_named(word: &str) -> Option<BinaryOperator> {
    Some(match word {
        "mod" | "#mod" => BinaryOperator::Modulo,
        "div" | "#div" => BinaryOperator::Divide,
        "#pow" => BinaryOperator::Power,
        "#and" => BinaryOperator::And,
        "#or" => BinaryOperator::Or,
        "xor" | "#xor" => BinaryOperator::Xor,
        _ => return None,
    })
}

impl Parser<'_> {
    /// An operator that is written as a word, as in `X mod 2`.
    pub fn lparse_operator(&self) -> Option<BinaryOperator> {
        operator_named(self.cursor.text())
    }

    pub fn at_lparse_function(&self) -> bool {
        self.at(Token::Directive) && (self.cursor.text() == "#abs" || self.lparse_operator().is_some())
    }

    /// `#abs(X)`, `#mod(X,Y)` and the like.
    pub fn lparse_function(&mut self) -> Parsed<TermKind> {
        let operator = self.lparse_operator();
        self.cursor.advance();
        let open = self.expect(Token::OpenRound, "`(`")?;
        let first = self.term()?;
        let kind = match operator {
            None => TermKind::Unary(UnaryOperator::Absolute, Box::new(first)),
            Some(operator) => {
                self.expect(Token::Comma, "`,` and a second operand")?;
                TermKind::Binary(operator, Box::new([first, self.term()?]))
            }
        };
        self.close(open, Token::CloseRound, "`)`")?;
        Ok(kind)
    }

    /// A compound term, unless it is `abs(X)`, `mod(X,Y)` or the like.
    pub fn lparse_call(&self, name: Name, mut arguments: Vec<Term>, span: Span) -> Term {
        let word = self.symbols.text(name);
        match (operator_named(word), arguments.len()) {
            (None, 1) if word == "abs" => Term { span, ..Term::unary(UnaryOperator::Absolute, arguments.remove(0)) },
            (Some(operator @ (BinaryOperator::Modulo | BinaryOperator::Divide)), 2) => {
                Term::binary(operator, [arguments.remove(0), arguments.remove(0)], span)
            }
            _ => Term { kind: TermKind::Function(name, arguments), span },
        }
    }

    /// What follows the bracket at `open`: `;` pools one argument, and `;;` whole argument lists.
    pub fn lparse_arguments(&mut self, open: Span) -> Parsed<Vec<Vec<Term>>> {
        let mut alternatives = vec![Vec::new()];
        if self.eat(Token::CloseRound) {
            return Ok(alternatives);
        }
        loop {
            let start = self.cursor.span;
            let mut pool = vec![self.term()?];
            while self.at(Token::Semicolon) && self.cursor.peek() != Token::Semicolon {
                self.cursor.advance();
                pool.push(self.term()?);
            }
            let arguments = alternatives.last_mut().expect("there is always an alternative");
            arguments.push(Term::pool(pool, self.since(start)));
            if self.eat(Token::Semicolon) {
                self.cursor.advance();
                alternatives.push(Vec::new());
            } else if !self.eat(Token::Comma) {
                self.close(open, Token::CloseRound, "`,` or `)`")?;
                return Ok(alternatives);
            }
        }
    }
}

//! Terms, by precedence climbing.

use anset_terms::{Name, Symbol};

use super::{Parsed, Parser};
use crate::ast::{BinaryOperator, Term, TermKind, UnaryOperator};
use crate::lexer::Token;
use crate::{Dialect, MAX_DEPTH, Span, ground};

/// What may stand between two terms.
#[derive(Clone, Copy)]
pub(super) enum Infix {
    Interval,
    Arithmetic(BinaryOperator),
}

/// How tightly the operators bind, loosest first.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Precedence {
    Interval,
    Xor,
    Or,
    And,
    Sum,
    Product,
    Power,
    Prefix,
}

impl Precedence {
    fn of(infix: Infix) -> Self {
        let Infix::Arithmetic(operator) = infix else { return Self::Interval };
        match operator {
            BinaryOperator::Xor => Self::Xor,
            BinaryOperator::Or => Self::Or,
            BinaryOperator::And => Self::And,
            BinaryOperator::Add | BinaryOperator::Subtract => Self::Sum,
            BinaryOperator::Multiply | BinaryOperator::Divide | BinaryOperator::Modulo => Self::Product,
            BinaryOperator::Power => Self::Power,
        }
    }

    /// The loosest operator that the right operand may have without brackets. Only `**` groups to the right.
    fn of_right_operand(self) -> Self {
        match self {
            Self::Interval => Self::Xor,
            Self::Xor => Self::Or,
            Self::Or => Self::And,
            Self::And => Self::Sum,
            Self::Sum => Self::Product,
            Self::Product | Self::Power => Self::Power,
            Self::Prefix => Self::Prefix,
        }
    }
}

impl Parser<'_> {
    pub fn term(&mut self) -> Parsed<Term> {
        self.term_above(Precedence::Interval)
    }

    pub fn terms(&mut self) -> Parsed<Vec<Term>> {
        self.separated(Token::Comma, Self::term)
    }

    fn term_above(&mut self, loosest: Precedence) -> Parsed<Term> {
        let outside = self.deepest;
        self.depth += 1;
        self.deepest = self.depth - 1;
        self.sink()?;
        let operand = self.operand()?;
        let term = self.operations(operand, loosest);
        self.depth -= 1;
        self.deepest = self.deepest.max(outside);
        term
    }

    /// Notes that the term read so far moves one level down. A chain of operators deepens it without any recursion.
    fn sink(&mut self) -> Parsed<()> {
        self.deepest += 1;
        if self.deepest > MAX_DEPTH { Err(self.too_deep()) } else { Ok(()) }
    }

    /// Reads the operators that follow the first operand of a term.
    pub(super) fn operations(&mut self, mut left: Term, loosest: Precedence) -> Parsed<Term> {
        while let Some(infix) = self.infix().filter(|&infix| Precedence::of(infix) >= loosest) {
            self.sink()?;
            self.cursor.advance();
            let right = self.term_above(Precedence::of(infix).of_right_operand())?;
            let span = left.span.to(right.span);
            let operands = Box::new([left, right]);
            let kind = match infix {
                Infix::Arithmetic(operator) => TermKind::Binary(operator, operands),
                Infix::Interval => TermKind::Interval(operands),
            };
            left = Term { kind, span };
        }
        Ok(left)
    }

    /// The operator at the cursor.
    pub(super) fn infix(&self) -> Option<Infix> {
        Some(Infix::Arithmetic(match self.cursor.token {
            Token::Dots => return Some(Infix::Interval),
            Token::Caret => BinaryOperator::Xor,
            Token::Question if !self.at_query_mark() => BinaryOperator::Or,
            Token::Ampersand => BinaryOperator::And,
            Token::Plus => BinaryOperator::Add,
            Token::Minus => BinaryOperator::Subtract,
            Token::Star => BinaryOperator::Multiply,
            Token::Slash => BinaryOperator::Divide,
            Token::Backslash => BinaryOperator::Modulo,
            Token::Stars => BinaryOperator::Power,
            Token::Identifier | Token::Directive if self.dialect == Dialect::Lparse => self.lparse_operator()?,
            _ => return None,
        }))
    }

    pub fn at_term(&self) -> bool {
        use Token::*;
        match (self.cursor.token, self.dialect) {
            (Identifier | Variable | Anonymous | Number | RadixNumber | String | Infimum | Supremum, _) => true,
            (Minus | Tilde | Bar | OpenRound | At, _) => true,
            (Directive, Dialect::Lparse) => self.at_lparse_function(),
            (Directive, Dialect::Dlv) => self.at_maxint(),
            _ => false,
        }
    }

    fn operand(&mut self) -> Parsed<Term> {
        let start = self.cursor.span;
        let kind = match self.cursor.token {
            Token::Identifier => self.function()?,
            Token::OpenRound => self.brackets()?,
            Token::Bar => self.absolute()?,
            Token::Minus | Token::Tilde => self.prefixed()?,
            Token::Directive if self.dialect == Dialect::Lparse && self.at_term() => self.lparse_function()?,
            _ => self.leaf()?,
        };
        Ok(Term { kind, span: self.since(start) })
    }

    fn leaf(&mut self) -> Parsed<TermKind> {
        let kind = match self.cursor.token {
            Token::Number | Token::RadixNumber => TermKind::Symbol(ground::integer(&self.cursor, false, self.symbols)?),
            Token::String => TermKind::Symbol(self.symbols.string(&ground::string(&self.cursor)?)),
            Token::Infimum => TermKind::Symbol(Symbol::INFIMUM),
            Token::Supremum => TermKind::Symbol(Symbol::SUPREMUM),
            Token::Variable => TermKind::Variable(self.symbols.name(self.cursor.text())),
            Token::Anonymous => TermKind::Anonymous,
            Token::Directive if self.dialect == Dialect::Dlv && self.at_term() => {
                self.needed_maxint(self.cursor.span).kind
            }
            _ => return Err(self.no_term()),
        };
        self.cursor.advance();
        Ok(kind)
    }

    fn prefixed(&mut self) -> Parsed<TermKind> {
        let operator = if self.at(Token::Minus) { UnaryOperator::Minus } else { UnaryOperator::Complement };
        self.cursor.advance();
        if operator == UnaryOperator::Minus && self.at(Token::Number) {
            let number = ground::integer(&self.cursor, true, self.symbols)?;
            self.cursor.advance();
            return Ok(TermKind::Symbol(number));
        }
        Ok(TermKind::Unary(operator, Box::new(self.term_above(Precedence::Prefix)?)))
    }

    fn absolute(&mut self) -> Parsed<TermKind> {
        let open = self.cursor.advance();
        let inner = self.separated(Token::Semicolon, Self::term)?;
        self.close(open, Token::Bar, "`|`")?;
        Ok(TermKind::Unary(UnaryOperator::Absolute, Box::new(Term::pool(inner, self.since(open)))))
    }

    fn function(&mut self) -> Parsed<TermKind> {
        let start = self.cursor.span;
        let name = self.identifier("a name")?;
        let alternatives = self.arguments()?;
        Ok(self.function_of(name, alternatives, self.since(start)).kind)
    }

    pub fn function_of(&mut self, name: Name, alternatives: Vec<Vec<Term>>, span: Span) -> Term {
        let function = |arguments: Vec<Term>| match arguments[..] {
            [] => Term::symbol(self.symbols.function(name, false, &[]), span),
            _ if self.dialect == Dialect::Lparse => self.lparse_call(name, arguments, span),
            _ => Term { kind: TermKind::Function(name, arguments), span },
        };
        Term::pool(alternatives.into_iter().map(function).collect(), span)
    }

    /// The argument lists that follow a name, one for each alternative of a pool.
    pub fn arguments(&mut self) -> Parsed<Vec<Vec<Term>>> {
        if !self.at(Token::OpenRound) {
            return Ok(vec![Vec::new()]);
        }
        let open = self.cursor.advance();
        if self.dialect == Dialect::Lparse {
            return self.lparse_arguments(open);
        }
        let mut alternatives = vec![Vec::new()];
        loop {
            let arguments = alternatives.last_mut().expect("there is always an alternative");
            if !arguments.is_empty() || !matches!(self.cursor.token, Token::Semicolon | Token::CloseRound) {
                arguments.push(self.term()?);
            }
            if self.eat(Token::Semicolon) {
                alternatives.push(Vec::new());
            } else if !self.eat(Token::Comma) {
                self.close(open, Token::CloseRound, "`,` or `)`")?;
                alternatives.iter_mut().for_each(Vec::shrink_to_fit);
                return Ok(alternatives);
            }
        }
    }

    /// A term in brackets, a tuple, or a pool of those.
    fn brackets(&mut self) -> Parsed<TermKind> {
        let open = self.cursor.advance();
        let mut alternatives = Vec::new();
        loop {
            alternatives.push(self.tuple(open)?);
            if !self.eat(Token::Semicolon) {
                self.close(open, Token::CloseRound, "`,` or `)`")?;
                return Ok(Term::pool(alternatives, open).kind);
            }
        }
    }

    fn tuple(&mut self, open: Span) -> Parsed<Term> {
        let at_end = |parser: &Self| matches!(parser.cursor.token, Token::Semicolon | Token::CloseRound);
        let mut members = Vec::new();
        if self.eat(Token::Comma) || at_end(self) {
            return Ok(Term::symbol(self.symbols.tuple(&[]), open.to(self.cursor.span)));
        }
        while !at_end(self) {
            let member = self.term()?;
            let has_comma = self.eat(Token::Comma);
            if members.is_empty() && !has_comma {
                return Ok(member);
            }
            members.push(member);
            if !has_comma {
                break;
            }
        }
        Ok(Term { kind: TermKind::Function(Name::TUPLE, members), span: open.to(self.cursor.span) })
    }
}

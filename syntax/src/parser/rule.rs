//! Rules, weak constraints and queries.

use anset_terms::Name;

use super::literal::Opening;
use super::{Parsed, Parser, error};
use crate::ast::{BodyLiteral, Conditional, Head, Literal, LiteralKind, Sign, StatementKind, Term, TermKind};
use crate::builder::Query;
use crate::lexer::Token;
use crate::{Diagnostic, Dialect, Span};

/// `weight@priority, tuple`
pub(crate) struct Cost {
    pub weight: Term,
    pub priority: Term,
    pub tuple: Vec<Term>,
}

impl Cost {
    pub fn charged_for(self, body: Vec<BodyLiteral>) -> StatementKind {
        StatementKind::Minimize { weight: self.weight, priority: self.priority, tuple: self.tuple, body }
    }
}

impl Parser<'_> {
    pub fn rule(&mut self) -> Parsed<()> {
        let head = if self.at(Token::If) { Head::falsity(self.cursor.span) } else { self.head()? };
        let head = match head {
            Head::Literal(literal) if self.at(Token::Question) => return self.query(vec![literal]),
            head => head,
        };
        let body = if self.eat(Token::If) { self.body()? } else { self.finish("`.` or `:-`").map(|()| Vec::new())? };
        self.emit(StatementKind::Rule { head, body });
        Ok(())
    }

    fn head(&mut self) -> Parsed<Head> {
        let mut literal = match self.head_opening()? {
            Opening::Aggregate(_, left, start) => return self.head_aggregate(left, start),
            Opening::Literal(literal) => literal,
        };
        let mut elements = Vec::new();
        loop {
            let condition = self.condition()?;
            let goes_on = self.eat(Token::Semicolon) || self.eat(Token::Bar) || self.eat(Token::Comma);
            if elements.is_empty() && condition.is_none() && !goes_on {
                return Ok(Head::Literal(literal));
            }
            elements.push(Conditional { literal, condition: condition.unwrap_or_default() });
            if !goes_on {
                return Ok(Head::Disjunction(elements));
            }
            literal = self.literal()?;
        }
    }

    /// A body, which may be empty, and its full stop.
    pub fn body(&mut self) -> Parsed<Vec<BodyLiteral>> {
        let mut body = Vec::new();
        if !self.at(Token::Dot) {
            body.push(self.body_literal()?);
            while self.eat(Token::Comma) || self.eat(Token::Semicolon) {
                body.push(self.body_literal()?);
            }
        }
        self.finish("`,` or `.`")?;
        // Spare room would be most of the memory of a generated program.
        body.shrink_to_fit();
        Ok(body)
    }

    fn body_literal(&mut self) -> Parsed<BodyLiteral> {
        match self.opening()? {
            Opening::Aggregate(sign, left, start) => self.body_aggregate(sign, left, start),
            Opening::Literal(literal) => Ok(match self.condition()? {
                Some(condition) => BodyLiteral::Conditional(Conditional { literal, condition }),
                None => BodyLiteral::Literal(literal),
            }),
        }
    }

    pub fn weak_constraint(&mut self) -> Parsed<()> {
        self.cursor.advance();
        let body = self.body()?;
        if !self.at(Token::OpenSquare) {
            return Err(error::no_weight(self.cursor.previous));
        }
        let open = self.cursor.advance();
        let cost = self.cost()?;
        self.close(open, Token::CloseSquare, "`@`, `,` or `]`")?;
        self.emit(cost.charged_for(body));
        Ok(())
    }

    pub fn cost(&mut self) -> Parsed<Cost> {
        let weight = self.term()?;
        let priority = self.priority(weight.span)?;
        Ok(Cost { weight, priority, tuple: if self.eat(Token::Comma) { self.terms()? } else { Vec::new() } })
    }

    /// `@priority`; without one it is 0, and is said to stand at `owner`.
    pub fn priority(&mut self, owner: Span) -> Parsed<Term> {
        if self.eat(Token::At) { self.term() } else { Ok(Term::small(0, owner)) }
    }

    /// Whether the `?` at the cursor ends a query, rather than joining bits: it follows an atom and ends its
    /// line. DLV has no such operator.
    pub fn at_query_mark(&self) -> bool {
        let mut ahead = self.cursor.clone();
        ahead.advance();
        self.dialect == Dialect::Dlv || (self.depth == 0 && ahead.starts_line())
    }

    /// Reads the `?` after a conjunction. It shows the instances of its one atom, or tuples of those of several.
    pub fn query(&mut self, mut literals: Vec<Literal>) -> Parsed<()> {
        self.expect(Token::Question, "`,` or `?`")?;
        let span = self.since(self.start);
        let mut terms = Vec::new();
        for literal in &mut literals {
            if let (Sign::Positive, LiteralKind::Atom(atom)) = (literal.sign, &mut literal.kind) {
                for argument in atom.alternatives.iter_mut().flatten() {
                    self.name_anonymous(argument);
                }
                terms.push(self.term_of(atom.clone()));
            }
        }
        if let Some(first) = &self.builder.query {
            let error = Diagnostic::error(span, "a program can have only one query");
            return Err(error.label(first.span, "the first query").into());
        }
        let term = match terms.len() {
            0 => Term::symbol(self.symbols.constant("true"), span),
            1 => terms.remove(0),
            _ => Term { kind: TermKind::Function(Name::TUPLE, terms), span },
        };
        self.builder.query = Some(Query { term, body: literals.into_iter().map(BodyLiteral::Literal).collect(), span });
        Ok(())
    }

    /// Turns each `_` into a variable of its own.
    pub fn name_anonymous(&mut self, term: &mut Term) {
        term.visit_mut(&mut |term| {
            if term.kind == TermKind::Anonymous {
                *term = self.fresh_variable(term.span);
            }
        });
    }

    /// A number that no other tag has.
    pub fn fresh_tag(&mut self, span: Span) -> Term {
        Term::symbol(self.symbols.integer(self.builder.fresh_number()), span)
    }

    /// A variable that no program can write.
    pub fn fresh_variable(&mut self, span: Span) -> Term {
        let name = format!("#Any{}", self.builder.fresh_number());
        Term { kind: TermKind::Variable(self.symbols.name(&name)), span }
    }
}

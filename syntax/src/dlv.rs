//! The language of DLV, translated as it is read.
//!
//! Its arithmetic stays within `0..#maxint`, so each result is compared with both bounds. `#maxint` becomes a
//! constant of that name. A weak constraint is charged once for each ground instance, so its tuple holds all its
//! variables.

use anset_terms::{Symbol, Symbols};

use crate::ast::{
    BinaryOperator, BodyLiteral, Guard, Head, Literal, LiteralKind, Relation, Sign, StatementKind, Term, TermKind,
    UnaryOperator,
};
use crate::builder::Builder;
use crate::lexer::Token;
use crate::parser::{Opening, Parsed, Parser};
use crate::{Diagnostic, Span};

const MAXINT: &str = "#maxint";

#[derive(Default)]
pub(crate) struct Declarations {
    maxint: Option<Term>,
    /// The first place that has no meaning without `#maxint`.
    needs_maxint: Option<Span>,
}

/// Defines `#maxint`: as `-c maxint=N` says, or else as the program does, or else as no bound at all.
pub(crate) fn finish(builder: &mut Builder, symbols: &mut Symbols) -> Parsed<()> {
    let overridden = builder.program.sections[0].statements.iter().find_map(|statement| match &statement.kind {
        StatementKind::Constant { name, value, is_default: false } if symbols.text(*name) == "maxint" => {
            Some(value.clone())
        }
        _ => None,
    });
    let value = match (overridden.or(builder.dlv.maxint.take()), builder.dlv.needs_maxint) {
        (Some(value), _) => value,
        (None, None) => Term::symbol(Symbol::SUPREMUM, Span::NONE),
        (None, Some(span)) => {
            let error = Diagnostic::error(span, "this needs the greatest integer, which is not set");
            return Err(error.help("add `#maxint = 100.` to the program, or pass `-c maxint=100`").into());
        }
    };
    let span = value.span;
    builder.push(StatementKind::Constant { name: symbols.name(MAXINT), value, is_default: true }, span);
    Ok(())
}

impl Parser<'_> {
    pub fn dlv_statement(&mut self) -> Parsed<()> {
        match self.cursor.text() {
            MAXINT if self.cursor.peek() == Token::Equal => {
                self.cursor.advance();
                self.cursor.advance();
                self.builder.dlv.maxint = Some(self.term()?);
                self.finish("`.`")
            }
            "#const" | "#include" | "#show" => self.directive(),
            ":~" => self.dlv_weak_constraint(),
            _ => self.dlv_rule(),
        }
    }

    fn dlv_rule(&mut self) -> Parsed<()> {
        let start = self.cursor.span;
        let mut head = Vec::new();
        if !self.at(Token::If) {
            head.push(self.dlv_literal()?);
            if self.at(Token::Comma) || self.at(Token::Question) {
                while self.eat(Token::Comma) {
                    head.push(self.dlv_literal()?);
                }
                return self.query(head);
            }
            while matches!(self.cursor.text(), "v" | "|" | ";") {
                self.cursor.advance();
                head.push(self.dlv_literal()?);
            }
        }
        let body = if self.eat(Token::If) {
            self.dlv_body()?
        } else {
            self.finish("`v`, `.` or `:-`").map(|()| Vec::new())?
        };
        self.emit(StatementKind::Rule { head: Head::any_of(head, start), body });
        Ok(())
    }

    fn dlv_literal(&mut self) -> Parsed<Literal> {
        if self.at_aggregate() { Err(self.unexpected("an atom")) } else { self.literal() }
    }

    fn dlv_body(&mut self) -> Parsed<Vec<BodyLiteral>> {
        let element = |parser: &mut Self| match parser.opening()? {
            Opening::Literal(literal) => Ok(BodyLiteral::Literal(literal)),
            Opening::Aggregate(..) if parser.at(Token::OpenBrace) => Err(parser.unexpected("an aggregate function")),
            Opening::Aggregate(sign, left, start) => parser.body_aggregate(sign, left, start),
        };
        let body = if self.at(Token::Dot) { Vec::new() } else { self.separated(Token::Comma, element)? };
        self.finish("`,` or `.`")?;
        Ok(body)
    }

    /// `:~ body. [weight:level]`, where each number is 1 if it is left out.
    fn dlv_weak_constraint(&mut self) -> Parsed<()> {
        let start = self.cursor.advance();
        let mut body = self.dlv_body()?;
        let (mut weight, mut priority) = (Term::small(1, start), Term::small(1, start));
        if self.at(Token::OpenSquare) {
            let open = self.cursor.advance();
            if !self.at(Token::Colon) {
                weight = self.term()?;
            }
            self.expect(Token::Colon, "`:`")?;
            if !self.at(Token::CloseSquare) {
                priority = self.term()?;
            }
            self.close(open, Token::CloseSquare, "`]`")?;
        }
        for literal in &mut body {
            if let BodyLiteral::Literal(literal @ Literal { sign: Sign::Positive, .. }) = literal {
                literal.terms_mut().into_iter().for_each(|term| self.name_anonymous(term));
            }
        }
        let mut statement = StatementKind::Minimize { weight, priority, tuple: vec![self.fresh_tag(start)], body };
        let variables = statement.global_variables();
        if let StatementKind::Minimize { tuple, .. } = &mut statement {
            tuple.extend(variables.into_iter().map(|name| Term::variable(name, start)));
        }
        self.emit(statement);
        Ok(())
    }

    pub fn at_maxint(&self) -> bool {
        self.cursor.text() == MAXINT
    }

    /// The constant that stands for `#maxint`, in a place that cannot do without its value.
    pub fn needed_maxint(&mut self, span: Span) -> Term {
        self.builder.dlv.needs_maxint.get_or_insert(span);
        Term::symbol(self.symbols.constant(MAXINT), span)
    }

    /// Reads a built-in predicate in prefix form, such as `#succ(X,Y)`, `+(X,Y,Z)` or `<(X,Y)`, if one is there.
    pub fn dlv_built_in(&mut self, sign: Sign) -> Parsed<Option<LiteralKind>> {
        let (word, relation) = (self.cursor.text(), self.relation());
        let is_known = matches!(word, "#int" | "#succ" | "#prec" | "#mod" | "#absdiff" | "+" | "-" | "*" | "/");
        if !(is_known || relation.is_some()) || self.cursor.peek() != Token::OpenRound {
            return Ok(None);
        }
        let start = self.cursor.advance();
        let open = self.cursor.advance();
        let arguments = self.terms()?;
        self.close(open, Token::CloseRound, "`,` or `)`")?;
        let span = self.since(start);
        let compute = |operator, left: &Term, right: &Term| Term::binary(operator, [left.clone(), right.clone()], span);
        let (result, value) = match (word, &arguments[..], relation) {
            (_, [left, right], Some(relation)) => {
                return Ok(Some(LiteralKind::chain(left.clone(), [(relation, right.clone())])));
            }
            ("#int", [value], _) => {
                return Ok(Some(within(sign, value, [Term::small(0, span), self.needed_maxint(span)])));
            }
            ("#int", [low, high, value], _) => return Ok(Some(within(sign, value, [low.clone(), high.clone()]))),
            ("#succ", [before, after], _) | ("#prec", [after, before], _) => {
                let successor = compute(BinaryOperator::Add, before, &Term::small(1, span));
                return Ok(Some(self.bounded(1, after.clone(), successor)));
            }
            ("+", [left, right, result], _) => (result, compute(BinaryOperator::Add, left, right)),
            ("-", [left, right, result], _) => (result, compute(BinaryOperator::Subtract, left, right)),
            ("*", [left, right, result], _) => (result, compute(BinaryOperator::Multiply, left, right)),
            ("/", [left, right, result], _) => (result, compute(BinaryOperator::Divide, left, right)),
            ("#mod", [left, right, result], _) => (result, compute(BinaryOperator::Modulo, left, right)),
            ("#absdiff", [left, right, result], _) => {
                (result, Term::unary(UnaryOperator::Absolute, compute(BinaryOperator::Subtract, left, right)))
            }
            _ => {
                let message = format!("syntax error, `{word}` does not take {} arguments", arguments.len());
                return Err(Diagnostic::error(span, message).into());
            }
        };
        Ok(Some(self.bounded(0, result.clone(), value)))
    }

    /// A comparison as DLV means it: `Z = X+Y` fails for a result out of range.
    pub fn dlv_comparison(&mut self, left: Term, mut guards: Vec<Guard>) -> LiteralKind {
        let computes = |term: &Term| matches!(term.kind, TermKind::Binary(..));
        match &guards[..] {
            [Guard { relation: Relation::Equal, term }] if computes(term) => {
                self.bounded(0, left, guards.remove(0).term)
            }
            [Guard { relation: Relation::Equal, .. }] if computes(&left) => {
                self.bounded(0, guards.remove(0).term, left)
            }
            _ => LiteralKind::Comparison(left, guards),
        }
    }

    /// `least <= value = result <= #maxint`
    fn bounded(&mut self, least: i16, result: Term, value: Term) -> LiteralKind {
        let (least, greatest) =
            (Term::small(least, value.span), Term::symbol(self.symbols.constant(MAXINT), value.span));
        LiteralKind::chain(
            least,
            [(Relation::LessEqual, value), (Relation::Equal, result), (Relation::LessEqual, greatest)],
        )
    }
}

/// Under `not`, an interval would copy the rule for each of its values.
fn within(sign: Sign, value: &Term, [low, high]: [Term; 2]) -> LiteralKind {
    match sign {
        Sign::Positive => {
            let interval = Term { span: low.span.to(high.span), kind: TermKind::Interval(Box::new([low, high])) };
            LiteralKind::chain(value.clone(), [(Relation::Equal, interval)])
        }
        _ => LiteralKind::chain(low, [(Relation::LessEqual, value.clone()), (Relation::LessEqual, high)]),
    }
}

//! The statements that start with `#`.

use anset_terms::Signature;

use super::{Parsed, Parser, error, misspelling};
use crate::ast::{BodyLiteral, StatementKind, Term, TermKind, UnaryOperator};
use crate::lexer::Token;
use crate::make::conjunction;
use crate::{Diagnostic, ground};

impl Parser<'_> {
    pub fn directive(&mut self) -> Parsed<()> {
        let (word, span) = (self.cursor.text(), self.cursor.span);
        if word == "#script" {
            self.cursor.skip_past("#end");
            return Err(error::script(span));
        }
        self.cursor.advance();
        let kind = match word {
            "#show" => self.show()?,
            "#const" => self.constant()?,
            "#external" => self.external()?,
            "#heuristic" => self.heuristic()?,
            "#defined" => match self.signature()? {
                Some(signature) => StatementKind::Defined(signature),
                None => return Err(self.unexpected("a predicate and a full stop, as in `#defined p/1.`")),
            },
            "#project" => match self.signature()? {
                Some(signature) => StatementKind::ProjectSignature(signature),
                None => StatementKind::ProjectAtom { atom: self.atom()?, body: self.directive_body()? },
            },
            "#minimize" | "#minimise" => return self.optimize(false),
            "#maximize" | "#maximise" => return self.optimize(true),
            "#edge" => return self.edges(),
            "#program" => return self.program(),
            "#include" => return self.include(),
            "#theory" => return Err(error::theory(span)),
            _ => return Err(misspelling::unknown_directive(word, span)),
        };
        self.emit(kind);
        Ok(())
    }

    /// `: body.` or `.`
    fn directive_body(&mut self) -> Parsed<Vec<BodyLiteral>> {
        if self.eat(Token::Colon) { self.body() } else { self.finish("`:` or `.`").map(|()| Vec::new()) }
    }

    /// Reads `p/1.` with its full stop, or nothing: `#show p/1 : q.` shows a quotient.
    fn signature(&mut self) -> Parsed<Option<Signature>> {
        let bookmark = self.cursor.clone();
        if let Some(signature) = self.bare_signature() {
            if self.eat(Token::Dot) {
                return Ok(Some(signature));
            }
            if self.at(Token::Comma) {
                return Err(self.unexpected("`.`").help("name each predicate in a statement of its own").into());
            }
        }
        self.cursor = bookmark;
        Ok(None)
    }

    /// Reads `p/1` or `-p/1`, or nothing.
    pub fn bare_signature(&mut self) -> Option<Signature> {
        let mut ahead = self.cursor.clone();
        let negated = ahead.eat(Token::Minus);
        let name = ahead.text();
        (ahead.eat(Token::Identifier) && ahead.eat(Token::Slash) && ahead.token == Token::Number).then_some(())?;
        let arity = ahead.text().parse().ok()?;
        ahead.advance();
        self.cursor = ahead;
        Some(Signature { name: self.symbols.name(name), arity, negated })
    }

    fn show(&mut self) -> Parsed<StatementKind> {
        if self.eat(Token::Dot) {
            return Ok(StatementKind::ShowNothing);
        }
        Ok(match self.signature()? {
            Some(signature) => StatementKind::ShowSignature(signature),
            None => StatementKind::ShowTerm { term: self.term()?, body: self.directive_body()? },
        })
    }

    pub fn constant(&mut self) -> Parsed<StatementKind> {
        let mut definition = self.definition()?;
        self.finish("`.`")?;
        if self.at(Token::OpenSquare) && matches!(self.cursor.peek(), Token::Identifier) {
            let open = self.cursor.advance();
            match (self.cursor.text(), &mut definition) {
                ("default", _) => {}
                ("override", StatementKind::Constant { is_default, .. }) => *is_default = false,
                _ => return Err(self.unexpected("`default` or `override`")),
            }
            self.cursor.advance();
            self.close(open, Token::CloseSquare, "`]`")?;
        }
        Ok(definition)
    }

    /// `name = value`
    pub fn definition(&mut self) -> Parsed<StatementKind> {
        let name = self.identifier("the name of a constant, which starts with a small letter")?;
        if !self.eat(Token::DoubleEqual) {
            self.expect(Token::Equal, "`=`")?;
        }
        let mut value = self.term()?;
        let mut fault = None;
        value.visit_mut(&mut |term| {
            let what = match term.kind {
                TermKind::Variable(_) | TermKind::Anonymous => "a variable",
                TermKind::Interval(_) => "an interval",
                TermKind::Pool(_) => "a pool",
                _ => return,
            };
            fault.get_or_insert((term.span, what));
        });
        match fault {
            Some((span, what)) => Err(error::several_values(span, what)),
            None => Ok(StatementKind::Constant { name, value, is_default: true }),
        }
    }

    fn external(&mut self) -> Parsed<StatementKind> {
        let (atom, body) = (self.atom()?, self.directive_body()?);
        let mut value = None;
        if self.at(Token::OpenSquare) {
            let open = self.cursor.advance();
            value = Some(self.term()?);
            self.close(open, Token::CloseSquare, "`]`")?;
        }
        Ok(StatementKind::External { atom, body, value })
    }

    fn heuristic(&mut self) -> Parsed<StatementKind> {
        let (atom, body) = (self.atom()?, self.directive_body()?);
        let open = self.expect(Token::OpenSquare, "a value and a modifier, as in `[1,true]`")?;
        let bias = self.term()?;
        let priority = self.priority(bias.span)?;
        self.expect(Token::Comma, "`,` and a modifier: `level`, `sign`, `true`, `false`, `init` or `factor`")?;
        let modifier = self.term()?;
        self.close(open, Token::CloseSquare, "`]`")?;
        let [bias, priority, modifier] = [bias, priority, modifier].map(Box::new);
        Ok(StatementKind::Heuristic { atom, body, bias, priority, modifier })
    }

    fn optimize(&mut self, maximize: bool) -> Parsed<()> {
        let elements = self.braces(|parser| Ok((parser.cost()?, parser.condition()?.unwrap_or_default())))?;
        self.finish("`.`")?;
        for (mut cost, condition) in elements {
            if maximize {
                cost.weight = Term::unary(UnaryOperator::Minus, cost.weight);
            }
            self.emit(cost.charged_for(conjunction(condition)));
        }
        Ok(())
    }

    fn edges(&mut self) -> Parsed<()> {
        let open = self.expect(Token::OpenRound, "`(`")?;
        let edges = self.separated(Token::Semicolon, |parser| {
            let from = parser.term()?;
            parser.expect(Token::Comma, "`,` and the edge's other end")?;
            Ok((from, parser.term()?))
        })?;
        self.close(open, Token::CloseRound, "`;` or `)`")?;
        let body = self.directive_body()?;
        for (from, to) in edges {
            self.emit(StatementKind::Edge { from, to, body: body.clone() });
        }
        Ok(())
    }

    fn program(&mut self) -> Parsed<()> {
        let name = self.identifier("the name of a program part")?;
        let mut parameters = Vec::new();
        if self.at(Token::OpenRound) {
            let open = self.cursor.advance();
            if !self.at(Token::CloseRound) {
                let wanted = "the name of a parameter, which starts with a small letter";
                parameters = self.separated(Token::Comma, |parser| parser.identifier(wanted))?;
            }
            self.close(open, Token::CloseRound, "`,` or `)`")?;
        }
        self.finish("`.`")?;
        self.builder.enter(name, parameters);
        Ok(())
    }

    pub fn include(&mut self) -> Parsed<()> {
        if self.eat(Token::Less) {
            let span = self.expect(Token::Identifier, "`incmode`")?;
            if self.cursor.text_of(span) != "incmode" {
                let error = Diagnostic::error(span, "the only built-in library is `<incmode>`");
                return Err(error.help("name a file in quotes: `#include \"file.lp\".`").into());
            }
            self.expect(Token::Greater, "`>`")?;
            self.builder.program.incremental = true;
            return self.finish("`.`");
        }
        if !self.at(Token::String) {
            return Err(self.unexpected("the name of a file in double quotes"));
        }
        let path = ground::string(&self.cursor)?.into_owned();
        self.cursor.advance();
        self.finish("`.`")?;
        self.include = Some((path, self.since(self.start)));
        Ok(())
    }
}

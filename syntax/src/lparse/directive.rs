//! Lparse's directives, which are written with or without `#`.

use anset_terms::Signature;

use super::pool;
use crate::ast::{
    Atom, Conditional, Head, HeadElement, Literal, LiteralKind, Sign, StatementKind, Term, TermKind, UnaryOperator,
};
use crate::lexer::Token;
use crate::make::conjunction;
use crate::parser::{Parsed, Parser};
use crate::{Diagnostic, Severity, Span, Warning};

impl Parser<'_> {
    pub fn lparse_statement(&mut self) -> Parsed<()> {
        let Some(keyword) = self.keyword() else { return self.lparse_rule() };
        let span = self.cursor.advance();
        match keyword {
            "hide" if self.eat(Token::Dot) => self.emit(StatementKind::ShowNothing),
            "hide" | "show" => {
                let mut selected = self.separated(Token::Comma, Self::selection)?.into_iter().flatten().collect();
                let declarations = &mut self.builder.lparse;
                if keyword == "hide" { &mut declarations.hidden } else { &mut declarations.shown }
                    .append(&mut selected);
                self.finish("`,` or `.`")?;
            }
            "const" => self.constant().map(|definition| self.emit(definition))?,
            "domain" => self.domains()?,
            "external" => self.externals()?,
            "compute" => self.compute()?,
            "minimize" | "maximize" => self.objective(keyword == "maximize")?,
            "weight" => self.weight_declaration()?,
            "include" => self.include()?,
            _ => return Err(Diagnostic::error(span, format!("Lparse's `{keyword}` is not supported")).into()),
        }
        Ok(())
    }

    /// The directive at the cursor. A bare word is one only where no rule could go on from it.
    fn keyword(&self) -> Option<&'static str> {
        const NAMED: &[Token] = &[Token::Identifier, Token::Minus, Token::Not];
        const LISTED: &[Token] = &[Token::OpenBrace, Token::OpenSquare];
        const KEYWORDS: [(&str, &[Token]); 12] = [
            ("hide", &[Token::Identifier, Token::Minus, Token::Dot]),
            ("show", NAMED),
            ("const", NAMED),
            ("domain", NAMED),
            ("external", NAMED),
            ("weight", NAMED),
            ("function", NAMED),
            ("compute", &[Token::Identifier, Token::Number, Token::OpenBrace]),
            ("minimize", LISTED),
            ("maximize", LISTED),
            ("include", &[Token::String]),
            ("option", &[]),
        ];
        let word = self.cursor.text();
        let (keyword, followers) =
            KEYWORDS.into_iter().find(|(keyword, _)| *keyword == word.trim_start_matches('#'))?;
        (self.at(Token::Directive) || followers.contains(&self.cursor.peek())).then_some(keyword)
    }

    /// `p/2`, or an atom with conditions.
    fn selection(&mut self) -> Parsed<Vec<Conditional>> {
        let start = self.cursor.span;
        let atom = match self.bare_signature() {
            // Neither Lparse nor gringo 3 has such lists, but users of clingo try them.
            Some(_) if self.at(Token::Comma) => return Err(self.unexpected("`.`")),
            Some(signature) => self.most_general(signature, self.since(start))?,
            None => self.atom()?,
        };
        let elements = self.conditionals(Literal::atom(Sign::Positive, atom))?;
        Ok(elements.into_iter().map(|element| self.with_named_parts(element)).collect())
    }

    fn most_general(&mut self, signature: Signature, span: Span) -> Parsed<Atom> {
        if signature.arity as usize > crate::MAX_DEPTH {
            return Err(
                Diagnostic::error(span, format!("this arity is above the limit of {}", crate::MAX_DEPTH)).into()
            );
        }
        let arguments = vec![Term { kind: TermKind::Anonymous, span }; signature.arity as usize];
        Ok(Atom { negated: signature.negated, ..Atom::new(signature.name, arguments, span) })
    }

    fn domains(&mut self) -> Parsed<()> {
        for atom in self.separated(Token::Comma, Self::atom)? {
            for literal in pool::expand(Literal::atom(Sign::Positive, atom))? {
                if let LiteralKind::Atom(atom) = literal.kind {
                    self.builder.lparse.domains.push(atom);
                }
            }
        }
        self.finish("`,` or `.`")
    }

    fn externals(&mut self) -> Parsed<()> {
        let kind = match self.bare_signature() {
            Some(signature) => StatementKind::Defined(signature),
            None => StatementKind::External {
                atom: self.atom()?,
                body: conjunction(self.chained_conditions()?),
                value: None,
            },
        };
        self.finish("`.`")?;
        self.emit(kind);
        Ok(())
    }

    /// `compute N { a, not b }.` keeps the answer sets in which all its literals hold.
    fn compute(&mut self) -> Parsed<()> {
        if self.at(Token::Number) || self.at(Token::Identifier) {
            let count = if self.cursor.text() == "all" { "0" } else { self.cursor.text() };
            if count != "1" {
                let message = "the number of answer sets is taken from the command line, not from `compute`";
                let info = Diagnostic::new(Severity::Info(Warning::Other), self.cursor.span, message);
                self.builder.warnings.push(info.help("pass `-n 0` for all of them"));
            }
            self.cursor.advance();
        }
        let elements = self.literal_set()?;
        self.finish("`.`")?;
        for Conditional { literal, condition } in elements {
            let sign = if literal.sign == Sign::Not { Sign::Positive } else { Sign::Not };
            let head = Head::falsity(literal.span);
            self.emit(StatementKind::rule(head, std::iter::once(Literal { sign, ..literal }).chain(condition)));
        }
        Ok(())
    }

    fn objective(&mut self, maximize: bool) -> Parsed<()> {
        self.builder.lparse.objectives += 1;
        let rank = Term::symbol(self.symbols.integer(self.builder.lparse.objectives), self.cursor.previous);
        let elements = match self.cursor.token {
            Token::OpenBrace => self.counted_set()?,
            _ => self.weighted_literals(true)?.into_iter().map(|element| (element.counted, element.priority)).collect(),
        };
        self.finish("`.`")?;
        for (HeadElement { mut tuple, literal, condition }, priority) in elements {
            let weight = tuple.remove(0);
            self.emit(StatementKind::Minimize {
                weight: if maximize { Term::unary(UnaryOperator::Minus, weight) } else { weight },
                priority: priority.unwrap_or_else(|| rank.clone()),
                tuple,
                body: conjunction(std::iter::once(literal).chain(condition)),
            });
        }
        Ok(())
    }

    /// `{ a : b @ 2, not c }`, in which each distinct literal weighs 1.
    fn counted_set(&mut self) -> Parsed<Vec<(HeadElement, Option<Term>)>> {
        let open = self.cursor.advance();
        let tag = self.fresh_tag(open);
        let mut elements = Vec::new();
        while !self.at(Token::CloseBrace) {
            let literal = Literal::atom(self.sign(), self.atom()?);
            let mut priority = self.eat(Token::At).then(|| self.term()).transpose()?;
            let conditionals = self.conditionals(literal)?;
            if priority.is_none() && self.eat(Token::At) {
                priority = Some(self.term()?);
            }
            for element in conditionals {
                let Conditional { literal, condition } = self.with_named_parts(element);
                let LiteralKind::Atom(atom) = literal.kind.clone() else { continue };
                let tuple = vec![
                    Term::small(1, open),
                    tag.clone(),
                    Term::small(literal.sign as i16, open),
                    self.identity_of(atom),
                ];
                elements.push((HeadElement { tuple, literal, condition }, priority.clone()));
            }
            if !self.eat(Token::Comma) {
                break;
            }
        }
        self.close(open, Token::CloseBrace, "`,` or `}`")?;
        Ok(elements)
    }

    /// A term that is equal for equal atoms. The name is a string, out of reach of `const`.
    fn identity_of(&mut self, mut atom: Atom) -> Term {
        let name = self.symbols.display_signature(atom.signature());
        let mut members = atom.alternatives.remove(0);
        members.push(Term::symbol(self.symbols.string(&name), atom.span));
        Term { kind: TermKind::Function(anset_terms::Name::TUPLE, members), span: atom.span }
    }
}

//! Propositional formulas under Ferraris's semantics, as a disjunctive program of linear size.
//!
//! A formula that has the shape of a rule becomes that rule. Any other part gets a new atom, with rules that are
//! strongly equivalent to `atom <-> part` (Cabalar, Pearce and Valverde, 2005). Such a definition fixes the atom's
//! value, so the stable models stay the same, one for one.

use crate::ast::{Atom, Head, Literal, LiteralKind, Sign, StatementKind, TermKind};
use crate::lexer::Token;
use crate::parser::{Parsed, Parser};
use crate::{Diagnostic, MAX_DEPTH, Span};

/// Literals are boxed, and the work at each node is out of line, so that recursion takes little stack.
enum Formula {
    Literal(Box<Literal>),
    Not(Box<Self>),
    And(Vec<Self>),
    Or(Vec<Self>),
    Implies(Box<[Self; 2]>),
    Equivalent(Box<[Self; 2]>),
}

impl Parser<'_> {
    pub fn formula_statement(&mut self) -> Parsed<()> {
        if matches!(self.cursor.text(), "#show" | "#include") {
            return self.directive();
        }
        let formula = self.equivalence(0)?;
        self.finish("`&`, `|`, `->`, `<-`, `<->` or `.`")?;
        self.assert(formula);
        Ok(())
    }

    /// The arrow at the cursor. The shared lexer splits it, since `X<-1` is a comparison in every other dialect.
    fn arrow(&self) -> Option<&'static str> {
        ["<->", "<-", "->"].into_iter().find(|arrow| self.cursor.text_from(self.cursor.span.start).starts_with(arrow))
    }

    fn eat_arrow(&mut self, arrow: &str) -> bool {
        let found = self.arrow() == Some(arrow);
        let end = self.cursor.span.start + arrow.len() as u32;
        while found && self.cursor.span.end <= end && !self.at(Token::End) {
            self.cursor.advance();
        }
        found
    }

    fn equivalence(&mut self, depth: usize) -> Parsed<Formula> {
        let mut formula = self.implication(depth)?;
        if self.eat_arrow("<->") {
            formula = Formula::Equivalent(Box::new([formula, self.implication(depth)?]));
        }
        match self.arrow() {
            Some(arrow) => {
                let span = Span { end: self.cursor.span.start + arrow.len() as u32, ..self.cursor.span };
                let error = Diagnostic::error(span, format!("syntax error, this `{arrow}` can be grouped in two ways"));
                Err(error.help("add brackets").into())
            }
            None => Ok(formula),
        }
    }

    /// `a -> b -> c` and `c <- b <- a` both mean `a & b -> c`, which keeps a long chain flat.
    fn implication(&mut self, depth: usize) -> Parsed<Formula> {
        let mut parts = vec![self.disjunction(depth)?];
        let Some(arrow) = self.arrow().filter(|&arrow| arrow != "<->") else { return Ok(parts.remove(0)) };
        while self.eat_arrow(arrow) {
            parts.push(self.disjunction(depth)?);
        }
        let consequent = parts.remove(if arrow == "->" { parts.len() - 1 } else { 0 });
        Ok(Formula::Implies(Box::new([joined(parts, Formula::And), consequent])))
    }

    fn disjunction(&mut self, depth: usize) -> Parsed<Formula> {
        let mut disjuncts = Vec::new();
        loop {
            let mut conjuncts = vec![self.factor(depth)?];
            while self.eat(Token::Ampersand) {
                conjuncts.push(self.factor(depth)?);
            }
            disjuncts.push(joined(conjuncts, Formula::And));
            if !self.eat(Token::Bar) {
                return Ok(joined(disjuncts, Formula::Or));
            }
        }
    }

    fn factor(&mut self, depth: usize) -> Parsed<Formula> {
        if depth >= MAX_DEPTH {
            return Err(self.too_deep());
        }
        let start = self.cursor.span;
        if self.eat(Token::Not) {
            return Ok(Formula::Not(Box::new(self.factor(depth + 1)?)));
        }
        if self.eat(Token::OpenRound) {
            let inner = self.equivalence(depth + 1)?;
            return self.close(start, Token::CloseRound, "a connective or `)`").map(|()| inner);
        }
        self.proposition().map(|literal| Formula::Literal(literal.into()))
    }

    #[inline(never)]
    fn proposition(&mut self) -> Parsed<Literal> {
        if self.at(Token::True) || self.at(Token::False) {
            let kind = LiteralKind::Boolean(self.at(Token::True));
            return Ok(Literal { sign: Sign::Positive, kind, span: self.cursor.advance() });
        }
        if !self.at_atom() {
            return Err(self.unexpected("an atom, `not` or `(`"));
        }
        let bookmark = self.cursor.clone();
        let mut atom = self.atom()?;
        let mut is_ground = atom.alternatives.len() == 1;
        for argument in atom.alternatives.iter_mut().flatten() {
            argument
                .visit_mut(&mut |term| is_ground &= matches!(term.kind, TermKind::Symbol(_) | TermKind::Function(..)));
        }
        if !is_ground {
            self.cursor = bookmark;
            let error = Diagnostic::error(atom.span, "syntax error, an atom of a formula has only ground arguments");
            return Err(error.help("variables, arithmetic, pools and intervals need rules: `head :- body.`").into());
        }
        Ok(Literal::atom(Sign::Positive, atom))
    }

    fn assert(&mut self, formula: Formula) {
        let (mut head, mut body) = (Vec::new(), Vec::new());
        match formula {
            Formula::And(conjuncts) => return conjuncts.into_iter().for_each(|conjunct| self.assert(conjunct)),
            Formula::Equivalent(sides) => {
                let [left, right] = sides.map(|side| self.label(side));
                self.clause([&left], [&right]);
                return self.clause([&right], [&left]);
            }
            Formula::Not(inner) => self.conjuncts(*inner, &mut body),
            Formula::Implies(sides) => {
                let [antecedent, consequent] = *sides;
                self.conjuncts(antecedent, &mut body);
                self.disjuncts(consequent, &mut head);
            }
            other => self.disjuncts(other, &mut head),
        }
        self.clause(&head, &body);
    }

    fn conjuncts(&mut self, formula: Formula, body: &mut Vec<Literal>) {
        match formula {
            Formula::And(parts) => parts.into_iter().for_each(|part| self.conjuncts(part, body)),
            other => body.push(self.label(other)),
        }
    }

    fn disjuncts(&mut self, formula: Formula, head: &mut Vec<Literal>) {
        match formula {
            Formula::Or(parts) => parts.into_iter().for_each(|part| self.disjuncts(part, head)),
            other => head.push(self.label(other)),
        }
    }

    /// A literal that can take the place of the formula anywhere.
    fn label(&mut self, formula: Formula) -> Literal {
        let is_conjunction = matches!(formula, Formula::And(_));
        match formula {
            Formula::Literal(literal) => *literal,
            Formula::Not(inner) => self.label(*inner).negated(),
            Formula::And(parts) | Formula::Or(parts) => {
                let mut labels = Vec::new();
                for part in parts {
                    labels.push(self.label(part));
                }
                self.define_junction(is_conjunction, &labels)
            }
            Formula::Implies(sides) => self.label_arrow(*sides, false),
            Formula::Equivalent(sides) => self.label_arrow(*sides, true),
        }
    }

    fn label_arrow(&mut self, [left, right]: [Formula; 2], both_ways: bool) -> Literal {
        let (left, right) = (self.label(left), self.label(right));
        let forward = self.define_implication(&left, &right);
        if !both_ways {
            return forward;
        }
        let backward = self.define_implication(&right, &left);
        self.define_junction(true, &[forward, backward])
    }

    #[inline(never)]
    fn define_junction(&mut self, is_conjunction: bool, parts: &[Literal]) -> Literal {
        let label = self.fresh_label();
        if is_conjunction {
            self.clause([&label], parts);
            parts.iter().for_each(|part| self.clause([part], [&label]));
        } else {
            self.clause(parts, [&label]);
            parts.iter().for_each(|part| self.clause([&label], [part]));
        }
        label
    }

    #[inline(never)]
    fn define_implication(&mut self, antecedent: &Literal, consequent: &Literal) -> Literal {
        let label = self.fresh_label();
        self.clause([consequent], [&label, antecedent]);
        self.clause([&label], [&antecedent.clone().negated()]);
        self.clause([&label], [consequent]);
        self.clause([&label, antecedent, &consequent.clone().negated()], []);
        label
    }

    fn fresh_label(&mut self) -> Literal {
        let (name, span) = (self.symbols.name("#formula"), self.statement_span());
        Literal::atom(Sign::Positive, Atom::new(name, vec![self.fresh_tag(span)], span))
    }

    /// Adds a rule. Negative literals and truth values of the head move to the body, negated.
    #[inline(never)]
    fn clause<'l>(&mut self, head: impl IntoIterator<Item = &'l Literal>, body: impl IntoIterator<Item = &'l Literal>) {
        let is_atom =
            |literal: &Literal| literal.sign == Sign::Positive && matches!(literal.kind, LiteralKind::Atom(_));
        let (atoms, others): (Vec<_>, Vec<_>) = head.into_iter().cloned().partition(is_atom);
        let body = body.into_iter().cloned().chain(others.into_iter().map(Literal::negated));
        self.emit(StatementKind::rule(Head::any_of(atoms, self.statement_span()), body));
    }
}

/// The only part, or all of them under a connective.
fn joined(mut parts: Vec<Formula>, connective: fn(Vec<Formula>) -> Formula) -> Formula {
    if parts.len() == 1 { parts.remove(0) } else { connective(parts) }
}

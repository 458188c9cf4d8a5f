//! The syntax tree as text in clingo's language, which reads back as the same tree.

use anset_syntax::ast::{
    Aggregate, AggregateFunction, Atom, BinaryOperator, BodyLiteral, Conditional, Head, Literal, LiteralKind, Program,
    Relation, Sign, Statement, StatementKind, Term, TermKind, UnaryOperator,
};
use anset_terms::{Name, Signature, Symbols, View};

/// How tightly an operator binds. A higher level is tighter.
type Level = u8;
const INTERVAL: Level = 0;
const POWER: Level = 6;
const PREFIX: Level = 7;

fn spelling_and_level(operator: BinaryOperator) -> (&'static str, Level) {
    match operator {
        BinaryOperator::Xor => ("^", 1),
        BinaryOperator::Or => ("?", 2),
        BinaryOperator::And => ("&", 3),
        BinaryOperator::Add => ("+", 4),
        BinaryOperator::Subtract => ("-", 4),
        BinaryOperator::Multiply => ("*", 5),
        BinaryOperator::Divide => ("/", 5),
        BinaryOperator::Modulo => ("\\", 5),
        BinaryOperator::Power => ("**", POWER),
    }
}

/// Appends nodes to its text. What only another dialect can say, such as a made-up name, does not read back.
pub struct Printer<'a> {
    symbols: &'a Symbols,
    text: String,
}

impl<'a> Printer<'a> {
    pub fn new(symbols: &'a Symbols) -> Self {
        Self { symbols, text: String::new() }
    }

    /// Takes the text so far.
    pub fn finish(&mut self) -> String {
        std::mem::take(&mut self.text)
    }

    fn put(&mut self, text: &str) -> &mut Self {
        self.text.push_str(text);
        self
    }

    fn name(&mut self, name: Name) -> &mut Self {
        self.put(self.symbols.text(name))
    }

    fn list<T>(
        &mut self,
        items: &[T],
        separator: &str,
        print: impl for<'b> Fn(&'b mut Self, &T) -> &'b mut Self,
    ) -> &mut Self {
        for (index, item) in items.iter().enumerate() {
            print(self.put(if index == 0 { "" } else { separator }), item);
        }
        self
    }

    /// One statement a line; the facts of a section follow its other statements.
    pub fn program(&mut self, program: &Program) -> &mut Self {
        if program.incremental {
            self.put("#include <incmode>.\n");
        }
        let mut is_first = true;
        for section in program.sections.iter().filter(|section| section.statements.len() + section.facts.len() > 0) {
            if !section.parameters.is_empty() {
                self.put("#program ").name(section.name).put("(");
                self.list(&section.parameters, ",", |printer, &name| printer.name(name)).put(").\n");
            } else if !is_first || self.symbols.text(section.name) != "base" {
                self.put("#program ").name(section.name).put(".\n");
            }
            is_first = false;
            for statement in &section.statements {
                self.statement(statement).put("\n");
            }
            for facts in &section.facts {
                let Signature { name, arity, negated } = facts.signature;
                for row in 0..facts.offsets.len() {
                    let arguments = &facts.arguments[row * arity as usize..][..arity as usize];
                    let atom = View::Function(anset_terms::Function { name, negated, arguments });
                    self.symbols.write(atom, &mut self.text);
                    self.put(".\n");
                }
            }
        }
        self
    }

    fn statement(&mut self, statement: &Statement) -> &mut Self {
        match &statement.kind {
            StatementKind::Rule {
                head: Head::Literal(Literal { sign: Sign::Positive, kind: LiteralKind::Boolean(false), .. }),
                body,
            } => self.put(":- ").body("", body),
            StatementKind::Rule { head, body } => self.head(head).body(" :- ", body),
            StatementKind::Minimize { weight, priority, tuple, body } => {
                self.put(":~ ").body("", body).put(" [").term(weight).put("@").term(priority);
                self.list(tuple, "", |printer, term| printer.put(",").term(term)).put("]")
            }
            StatementKind::ShowNothing => self.put("#show."),
            StatementKind::ShowSignature(signature) => self.put("#show ").signature(*signature),
            StatementKind::HideSignature(signature) => self.put("#hide ").signature(*signature),
            // Without brackets, a quotient could read back as a signature.
            StatementKind::ShowTerm { term, body } => self.put("#show ").operand(term, POWER).body(" : ", body),
            StatementKind::Constant { name, value, is_default } => self
                .put("#const ")
                .name(*name)
                .put(" = ")
                .term(value)
                .put(if *is_default { "." } else { ". [override]" }),
            StatementKind::Defined(signature) => self.put("#defined ").signature(*signature),
            StatementKind::External { atom, body, value } => {
                self.put("#external ").atom(atom).body(" : ", body);
                self.list(value.as_slice(), "", |printer, value| printer.put(" [").term(value).put("]"))
            }
            StatementKind::ProjectSignature(signature) => self.put("#project ").signature(*signature),
            StatementKind::ProjectAtom { atom, body } => self.put("#project ").atom(atom).body(" : ", body),
            StatementKind::Heuristic { atom, body, bias, priority, modifier } => {
                self.put("#heuristic ").atom(atom).body(" : ", body);
                self.put(" [").term(bias).put("@").term(priority).put(",").term(modifier).put("]")
            }
            StatementKind::Edge { from, to, body } => {
                self.put("#edge (").term(from).put(",").term(to).put(")").body(" : ", body)
            }
        }
    }

    fn signature(&mut self, signature: Signature) -> &mut Self {
        self.put(&self.symbols.display_signature(signature)).put(".")
    }

    fn head(&mut self, head: &Head) -> &mut Self {
        match head {
            Head::Literal(literal) => self.literal(literal),
            Head::Disjunction(elements) => match &elements[..] {
                [only] if only.condition.is_empty() => self.literal(&only.literal).put(" :"),
                _ => self.list(elements, "; ", Self::conditional),
            },
            Head::Choice(aggregate) => self.aggregate(None, aggregate, Self::conditional),
            Head::Aggregate(function, aggregate) => self.aggregate(Some(*function), aggregate, |printer, element| {
                printer.terms(&element.tuple).put(" : ").literal(&element.literal).condition(&element.condition)
            }),
        }
    }

    /// The body after `opening`, unless it is empty, and the full stop.
    fn body(&mut self, opening: &str, body: &[BodyLiteral]) -> &mut Self {
        let mut separator = opening;
        for literal in body {
            self.put(separator).body_literal(literal);
            separator = if matches!(literal, BodyLiteral::Conditional(_)) { "; " } else { ", " };
        }
        self.put(".")
    }

    fn body_literal(&mut self, literal: &BodyLiteral) -> &mut Self {
        match literal {
            BodyLiteral::Literal(literal) => self.literal(literal),
            BodyLiteral::Conditional(conditional) => {
                self.conditional(conditional).put(if conditional.condition.is_empty() { " :" } else { "" })
            }
            BodyLiteral::Cardinality(sign, aggregate) => self.sign(*sign).aggregate(None, aggregate, Self::conditional),
            BodyLiteral::Aggregate(sign, function, aggregate) => {
                self.sign(*sign).aggregate(Some(*function), aggregate, |printer, element| {
                    let is_bare = element.tuple.is_empty() && element.condition.is_empty();
                    printer.terms(&element.tuple).condition(&element.condition).put(if is_bare { ":" } else { "" })
                })
            }
        }
    }

    fn aggregate<T>(
        &mut self,
        function: Option<AggregateFunction>,
        aggregate: &Aggregate<T>,
        element: impl for<'b> Fn(&'b mut Self, &T) -> &'b mut Self,
    ) -> &mut Self {
        if let [left, _] = &aggregate.guards[..] {
            self.term(&left.term).relation(left.relation.flipped());
        }
        self.put(match function {
            None => "{ ",
            Some(AggregateFunction::Count) => "#count { ",
            Some(AggregateFunction::Sum) => "#sum { ",
            Some(AggregateFunction::SumPlus) => "#sum+ { ",
            Some(AggregateFunction::Min) => "#min { ",
            Some(AggregateFunction::Max) => "#max { ",
        });
        self.list(&aggregate.elements, "; ", element).put(" }");
        if let Some(right) = aggregate.guards.last() {
            self.relation(right.relation).term(&right.term);
        }
        self
    }

    fn conditional(&mut self, conditional: &Conditional) -> &mut Self {
        self.literal(&conditional.literal).condition(&conditional.condition)
    }

    fn condition(&mut self, condition: &[Literal]) -> &mut Self {
        self.put(if condition.is_empty() { "" } else { " : " }).list(condition, ", ", Self::literal)
    }

    fn literal(&mut self, literal: &Literal) -> &mut Self {
        self.sign(literal.sign);
        match &literal.kind {
            LiteralKind::Boolean(value) => self.put(if *value { "#true" } else { "#false" }),
            LiteralKind::Atom(atom) => self.atom(atom),
            LiteralKind::Comparison(left, guards) => {
                self.term(left).list(guards, "", |printer, guard| printer.relation(guard.relation).term(&guard.term))
            }
        }
    }

    fn sign(&mut self, sign: Sign) -> &mut Self {
        self.put(match sign {
            Sign::Positive => "",
            Sign::Not => "not ",
            Sign::NotNot => "not not ",
        })
    }

    fn relation(&mut self, relation: Relation) -> &mut Self {
        self.put(match relation {
            Relation::Equal => " = ",
            Relation::NotEqual => " != ",
            Relation::Less => " < ",
            Relation::LessEqual => " <= ",
            Relation::Greater => " > ",
            Relation::GreaterEqual => " >= ",
        })
    }

    pub fn atom(&mut self, atom: &Atom) -> &mut Self {
        self.put(if atom.negated { "-" } else { "" }).name(atom.name);
        if matches!(&atom.alternatives[..], [only] if only.is_empty()) {
            return self;
        }
        self.put("(").list(&atom.alternatives, ";", |printer, arguments| printer.terms(arguments)).put(")")
    }

    fn terms(&mut self, terms: &[Term]) -> &mut Self {
        self.list(terms, ",", Self::term)
    }

    pub fn term(&mut self, term: &Term) -> &mut Self {
        match &term.kind {
            TermKind::Symbol(symbol) => {
                self.symbols.write(self.symbols.view(*symbol), &mut self.text);
                self
            }
            TermKind::Variable(name) => self.name(*name),
            TermKind::Anonymous => self.put("_"),
            TermKind::Function(name, arguments) => {
                let needs_comma = *name == Name::TUPLE && arguments.len() == 1;
                self.name(*name).put("(").terms(arguments).put(if needs_comma { ",)" } else { ")" })
            }
            TermKind::Unary(UnaryOperator::Absolute, operand) => self.put("|").term(operand).put("|"),
            TermKind::Unary(UnaryOperator::Minus, operand) => self.put("-").operand(operand, PREFIX),
            TermKind::Unary(UnaryOperator::Complement, operand) => self.put("~").operand(operand, PREFIX),
            TermKind::Binary(operator, operands) => self.operation(spelling_and_level(*operator), operands),
            TermKind::Interval(bounds) => self.operation(("..", INTERVAL), bounds),
            TermKind::Pool(alternatives) => self.put("(").list(alternatives, ";", Self::term).put(")"),
        }
    }

    /// Only `**` groups to the right.
    fn operation(&mut self, (spelling, level): (&str, Level), [left, right]: &[Term; 2]) -> &mut Self {
        let (left_level, right_level) = if level == POWER { (level + 1, level) } else { (level, level + 1) };
        self.operand(left, left_level).put(spelling).operand(right, right_level)
    }

    /// A term, in brackets if its operator binds more loosely than `loosest`.
    fn operand(&mut self, term: &Term, loosest: Level) -> &mut Self {
        let level = match term.kind {
            TermKind::Binary(operator, _) => spelling_and_level(operator).1,
            TermKind::Interval(_) => INTERVAL,
            _ => PREFIX,
        };
        if level < loosest { self.put("(").term(term).put(")") } else { self.term(term) }
    }
}

//! Operator precedence parsing. What is still open lies on a stack of its own, so terms may nest to any depth.

use anset_terms::{Cell, Name};
use rustc_hash::FxHashMap;

use super::lexer::{Lexeme, Token};
use super::{Context, DoubleQuotes, Fixity, Flavor, Numeral, POOL, Sentence, syntax_error};
use crate::{Diagnostic, Span};

type Parsed<T> = Result<T, Box<Diagnostic>>;

const LOOSEST: u16 = 1200;
/// The priority of a sign, which starts an operand however tight the operator before it is.
const SIGN: u16 = 200;

/// A construct that waits for a term. Its finished parts are on the stack of values, from `start` on.
#[derive(Clone, Copy)]
enum Open {
    Sentence,
    Operand {
        name: Name,
        priority: u16,
        limit: u16,
        start: usize,
    },
    /// The alternatives of a pool lie between `pool` and `start`.
    Arguments {
        name: Name,
        pool: usize,
        start: usize,
    },
    Items {
        start: usize,
    },
    Tail {
        start: usize,
    },
    Brackets,
    Braces,
    /// ASP's `|X|`.
    Absolute,
}

struct Parser<'a, 'b> {
    lexemes: &'a [Lexeme<'a>],
    next: usize,
    is_asp: bool,
    context: Context<'b>,
    open: Vec<Open>,
    /// The members of `open` that are no operators, with the places where they start.
    enclosing: Vec<(Open, Span)>,
    values: Vec<Cell>,
    variables: Vec<(Name, Cell)>,
    variable_by_name: FxHashMap<Name, Cell>,
}

/// The last lexeme is the only full stop.
pub fn parse(lexemes: &[Lexeme], flavor: Flavor, context: Context) -> Parsed<Sentence> {
    let span = lexemes[0].span.to(lexemes[lexemes.len() - 1].span);
    let mut parser = Parser {
        lexemes,
        next: 0,
        is_asp: flavor == Flavor::Asp,
        context,
        open: vec![Open::Sentence],
        enclosing: Vec::new(),
        values: Vec::new(),
        variables: Vec::new(),
        variable_by_name: FxHashMap::default(),
    };
    let term = parser.sentence()?;
    let negations = lexemes.iter().filter(|lexeme| lexeme.token == Token::Name("not")).map(|not| not.span).collect();
    Ok(Sentence { term, span, variables: parser.variables, negations })
}

impl<'a> Parser<'a, '_> {
    fn sentence(&mut self) -> Parsed<Cell> {
        loop {
            let Some(mut term) = self.primary()? else { continue };
            let mut priority = 0;
            while !self.operators_after(&mut term, &mut priority) {
                match self.open.pop() {
                    Some(Open::Operand { name, priority: own, start, .. }) => {
                        self.values.push(term);
                        (term, priority) = (self.compound(name, start), own);
                    }
                    Some(Open::Sentence) | None if *self.peek() == Token::FullStop => return Ok(term),
                    Some(Open::Sentence) | None => return Err(self.unexpected("an operator or a full stop")),
                    Some(bracket) => match self.close(bracket, term)? {
                        Some(closed) => (term, priority) = (closed, 0),
                        None => break,
                    },
                }
            }
        }
    }

    /// A term without operators, or `None` after opening a construct that waits for one.
    fn primary(&mut self) -> Parsed<Option<Cell>> {
        let (token, start) = (self.peek(), self.values.len());
        self.next += 1;
        Ok(match token {
            Token::Number(numeral) => Some(self.number(numeral)),
            Token::Variable(name) => Some(self.variable(name)),
            Token::DoubleQuoted(text) => Some(self.text(text, self.context.double_quotes)),
            Token::BackQuoted(text) => Some(self.text(text, DoubleQuotes::Codes)),
            Token::Name(name) => self.after_name(name, true),
            Token::Quoted(name) => self.after_name(name, false),
            Token::Punctuation(b'[') if self.take(b']') => self.after_name("[]", false),
            Token::Punctuation(b'{') if self.take(b'}') => self.after_name("{}", false),
            Token::Punctuation(b'[') => self.enter(Open::Items { start }),
            Token::Punctuation(b'{') => self.enter(Open::Braces),
            Token::Punctuation(b'(') => self.enter(Open::Brackets),
            Token::Punctuation(b'|') if self.is_asp => self.enter(Open::Absolute),
            _ => {
                self.next -= 1;
                return Err(self.unexpected("a term"));
            }
        })
    }

    fn after_name(&mut self, text: &str, is_bare: bool) -> Option<Cell> {
        let (name, start) = (self.context.symbols.name(text), self.values.len());
        let is_adjacent = self.is_adjacent(self.next);
        let takes_arguments = match self.is_asp {
            // `-(1,2)` is a negated tuple.
            true => text != "-" && (is_adjacent || !self.context.operators.is_operator(name)),
            false => is_adjacent,
        };
        if takes_arguments && self.take(b'(') {
            return self.enter(Open::Arguments { name, pool: start, start });
        }
        if let Token::Number(numeral) = self.peek()
            && is_bare
            && is_adjacent
            && text == "-"
        {
            self.next += 1;
            return Some(self.number(&numeral.negated()));
        }
        match self.context.operators.get(name, Fixity::Prefix) {
            Some(operator) if is_bare && self.starts_operand(operator.right()) => {
                // As in SWI-Prolog, `X = \+ a` is read although the priorities clash.
                let outer = self.limit();
                let (priority, limit) = (operator.priority.min(outer), operator.right().min(outer));
                self.open.push(Open::Operand { name, priority, limit, start });
                None
            }
            _ => Some(Cell::atom(name)),
        }
    }

    /// Whether what follows an operator is its operand, of a priority up to `limit`. Otherwise a prefix operator is an
    /// atom, as in `table :- wood.`
    fn starts_operand(&mut self, limit: u16) -> bool {
        match *self.peek() {
            Token::FullStop | Token::Punctuation(b')' | b']' | b'}' | b',') => false,
            Token::Punctuation(b'|') => self.is_asp,
            Token::Name(text) => {
                let (name, operators) = (self.context.symbols.name(text), self.context.operators);
                let after = &self.lexemes[self.next + 1].token;
                operators.get(name, Fixity::Infix).is_none()
                    || operators.get(name, Fixity::Prefix).is_some_and(|prefix| prefix.priority <= limit.max(SIGN))
                    || *after == Token::Punctuation(b'(') && self.is_adjacent(self.next + 1)
                    || matches!(after, Token::FullStop | Token::Punctuation(b')' | b']' | b'}' | b','))
            }
            _ => true,
        }
    }

    /// Applies postfix operators to `term`. Tells whether an infix operator has taken it and waits for more.
    fn operators_after(&mut self, term: &mut Cell, priority: &mut u16) -> bool {
        while let Some(name) = self.operator_name() {
            let (operators, outer, start) = (self.context.operators, self.limit(), self.values.len());
            let fitting =
                |fixity| operators.get(name, fixity).filter(|op| op.priority <= outer && op.left() >= *priority);
            let (infix, postfix) = (fitting(Fixity::Infix), fitting(Fixity::Postfix));
            self.next += 1;
            if let Some(operator) = infix.filter(|infix| postfix.is_none() || self.starts_operand(infix.right())) {
                self.values.push(*term);
                self.open.push(Open::Operand { name, priority: operator.priority, limit: operator.right(), start });
                return true;
            }
            let Some(operator) = postfix else {
                self.next -= 1;
                break;
            };
            (*term, *priority) = (self.context.heap.compound(name, &[*term]), operator.priority);
        }
        false
    }

    /// The next token as the name of an operator, unless it separates or closes something here.
    fn operator_name(&mut self) -> Option<Name> {
        let inside = self.enclosing.last().map_or(Open::Sentence, |&(open, _)| open);
        let text = match (self.peek(), inside) {
            (Token::Punctuation(b',' | b'|'), Open::Arguments { .. } | Open::Items { .. } | Open::Tail { .. })
            | (Token::Punctuation(b'|'), Open::Absolute) => return None,
            (Token::Name(";"), Open::Arguments { .. }) if self.is_asp => return None,
            (Token::Name(";"), Open::Sentence) if self.is_asp && self.is_in_body() => ",",
            (Token::Punctuation(b','), _) => ",",
            (Token::Punctuation(b'|'), _) => "|",
            (Token::Name(text), _) => text,
            (Token::Quoted(text), _) if !matches!(&**text, "," | "|") => text,
            _ => return None,
        };
        Some(self.context.symbols.name(text))
    }

    fn is_in_body(&self) -> bool {
        matches!(self.open.get(1), Some(&Open::Operand { name, .. }) if self.context.symbols.text(name) == ":-")
    }

    /// Hands `term` to a bracket. Gives the whole bracketed term, or `None` if the bracket waits for more.
    fn close(&mut self, bracket: Open, term: Cell) -> Parsed<Option<Cell>> {
        let closed = match bracket {
            Open::Arguments { .. } | Open::Items { .. } if self.take(b',') => return Ok(self.go_on(bracket, term)),
            Open::Items { start } if self.take(b'|') => return Ok(self.go_on(Open::Tail { start }, term)),
            Open::Arguments { name, pool, start } => {
                let is_pooled = *self.peek() == Token::Name(";");
                if !is_pooled {
                    self.expect(b')', "an operator, `,` or `)`")?;
                }
                self.values.push(term);
                let term = self.compound(name, start);
                if is_pooled {
                    self.next += 1;
                    return Ok(self.go_on(Open::Arguments { name, pool, start: start + 1 }, term));
                }
                if pool == start { term } else { self.pool(pool, term) }
            }
            Open::Items { start } => {
                self.expect(b']', "an operator, `,`, `|` or `]`")?;
                self.values.push(term);
                self.list(start, self.context.heap.nil())
            }
            Open::Tail { start } => self.expect(b']', "an operator or `]`").map(|()| self.list(start, term))?,
            Open::Braces => self.expect(b'}', "an operator or `}`").map(|()| self.wrap("{}", term))?,
            Open::Absolute => self.expect(b'|', "an operator or `|`").map(|()| self.wrap("|", term))?,
            _ => self.expect(b')', "an operator or `)`").map(|()| term)?,
        };
        self.enclosing.pop();
        Ok(Some(closed))
    }

    fn enter(&mut self, bracket: Open) -> Option<Cell> {
        self.open.push(bracket);
        self.enclosing.push((bracket, self.lexemes[self.next - 1].span));
        None
    }

    fn go_on(&mut self, bracket: Open, part: Cell) -> Option<Cell> {
        self.values.push(part);
        self.open.push(bracket);
        None
    }

    fn limit(&self) -> u16 {
        if let Some(&Open::Operand { limit, .. }) = self.open.last() { limit } else { LOOSEST }
    }

    fn compound(&mut self, name: Name, start: usize) -> Cell {
        let term = match (self.context.symbols.text(name), &self.values[start..]) {
            ("[|]", &[head, tail]) => self.context.heap.cons(head, tail),
            (_, arguments) => self.context.heap.compound(name, arguments),
        };
        self.values.truncate(start);
        term
    }

    fn list(&mut self, start: usize, tail: Cell) -> Cell {
        let list = self.context.heap.list_with_tail(&self.values[start..], tail);
        self.values.truncate(start);
        list
    }

    fn pool(&mut self, start: usize, last: Cell) -> Cell {
        self.values.push(last);
        let alternatives = self.list(start, self.context.heap.nil());
        self.wrap(POOL, alternatives)
    }

    fn wrap(&mut self, name: &str, argument: Cell) -> Cell {
        self.context.heap.compound(self.context.symbols.name(name), &[argument])
    }

    fn number(&mut self, numeral: &Numeral) -> Cell {
        numeral.to_term(self.context.heap)
    }

    fn variable(&mut self, text: &str) -> Cell {
        if text == "_" {
            return self.context.heap.variable();
        }
        let name = self.context.symbols.name(text);
        *self.variable_by_name.entry(name).or_insert_with(|| {
            let variable = self.context.heap.variable();
            self.variables.push((name, variable));
            variable
        })
    }

    fn text(&mut self, text: &str, meaning: DoubleQuotes) -> Cell {
        let symbols = &mut *self.context.symbols;
        let items: Vec<_> = match meaning {
            DoubleQuotes::String => return Cell::string(symbols.name(text)),
            DoubleQuotes::Atom => return Cell::atom(symbols.name(text)),
            DoubleQuotes::Codes => text.chars().map(|code| Cell::small(u32::from(code).into())).collect(),
            DoubleQuotes::Chars => text.matches(|_| true).map(|letter| Cell::atom(symbols.name(letter))).collect(),
        };
        self.context.heap.list(&items)
    }

    fn peek(&self) -> &'a Token<'a> {
        &self.lexemes[self.next].token
    }

    fn is_adjacent(&self, index: usize) -> bool {
        self.lexemes[index - 1].span.end == self.lexemes[index].span.start
    }

    fn take(&mut self, punctuation: u8) -> bool {
        let is_there = *self.peek() == Token::Punctuation(punctuation);
        self.next += usize::from(is_there);
        is_there
    }

    fn expect(&mut self, punctuation: u8, expected: &str) -> Parsed<()> {
        if self.take(punctuation) { Ok(()) } else { Err(self.unexpected(expected)) }
    }

    fn unexpected(&self, expected: &str) -> Box<Diagnostic> {
        let Lexeme { token, span } = &self.lexemes[self.next];
        let found = match token {
            Token::Name(text) | Token::Variable(text) | Token::Symbolic(text) => format!("`{text}`"),
            Token::Punctuation(mark) => format!("`{}`", char::from(*mark)),
            Token::Word => "a word".into(),
            Token::Number(_) => "a number".into(),
            Token::Quoted(_) | Token::DoubleQuoted(_) | Token::BackQuoted(_) => "quoted text".into(),
            Token::FullStop => "the end of the clause".into(),
        };
        let error = *syntax_error(*span, &format!("expected {expected}, found {found}"));
        let is_infix = |text| {
            self.context
                .symbols
                .find_name(text)
                .is_some_and(|name| self.context.operators.get(name, Fixity::Infix).is_some())
        };
        Box::new(match (token, self.enclosing.last()) {
            (Token::FullStop, Some(&(_, opening))) => error.label(opening, "this bracket is never closed"),
            (Token::Name(text), _) if is_infix(text) => {
                error.help("the priorities of two operators clash: add brackets, or the full stop of the clause before")
            }
            (Token::Name("<="), _) => error.help("Prolog writes `=<`"),
            (Token::Name("!"), _) if self.lexemes[self.next + 1].token == Token::Name("=") => {
                error.help("Prolog writes `\\=`, `=\\=` or `dif/2`; `!=` is read in files that end in `.lp`")
            }
            (Token::Punctuation(b'('), _) => error.help("no space may stand between a name and its arguments"),
            (Token::Name(_) | Token::Variable(_), _) => error.help("a comma or a full stop may be missing before it"),
            _ => error,
        })
    }
}

//! Terms as text, spaced as SWI-Prolog spaces them.

use std::fmt::Write;

use anset_terms::heap::{CycleGuard, Tag, Unbounded};
use anset_terms::{Cell, Heap, Name, Symbols};

use super::lexer::{is_alphanumeric, is_symbolic};
use super::{Fixity, Operator, Operators};

const ARGUMENT: u16 = 999;

#[derive(Clone, Copy, Debug)]
pub struct Style {
    pub quoted: bool,
    pub ignore_operators: bool,
    /// `'$VAR'(1)` is written `B`, and `'$VAR'('X')` is written `X`.
    pub number_variables: bool,
    /// A space follows each comma between arguments.
    pub spacious: bool,
    /// A term of higher priority is bracketed.
    pub priority: u16,
}

impl Style {
    pub const PLAIN: Self =
        Self { quoted: false, ignore_operators: false, number_variables: true, spacious: false, priority: 1200 };
    pub const QUOTED: Self = Self { quoted: true, ..Self::PLAIN };
}

pub struct Writer<'a> {
    pub heap: &'a Heap,
    pub symbols: &'a Symbols,
    pub operators: &'a Operators,
    pub style: Style,
}

enum Task {
    Term(Cell, u16),
    /// Like a term, but an atom that is an operator is bracketed.
    Operand(Cell, u16),
    /// What follows an item of a list.
    Tail(Cell),
    Infix(Name),
    Atom(Name),
    Mark(&'static str),
}

/// Text that keeps its tokens apart.
struct Tokens<'a> {
    text: &'a mut String,
    start: usize,
    /// The last token is a prefix operator, so a bracket after it would be read as the start of arguments.
    after_prefix: bool,
}

impl Tokens<'_> {
    fn separate_from(&mut self, first: char) {
        let would_join = self.text[self.start..].chars().next_back().is_some_and(|last| {
            is_alphanumeric(last) && is_alphanumeric(first)
                || is_symbolic(last) && is_symbolic(first)
                || first == '\'' && (last == '\'' || last.is_ascii_digit())
        });
        if std::mem::take(&mut self.after_prefix) && matches!(first, '(' | '{') || would_join {
            self.text.push(' ');
        }
    }

    fn push(&mut self, token: &str) {
        if let Some(first) = token.chars().next() {
            self.separate_from(first);
            self.text.push_str(token);
        }
    }
}

impl Writer<'_> {
    pub fn write(&self, root: Cell, text: &mut String) -> Result<(), Unbounded> {
        let mut out = Tokens { start: text.len(), text, after_prefix: false };
        let mut tasks = vec![Task::Term(root, self.style.priority)];
        let mut guard = CycleGuard::new(self.heap);
        while let Some(task) = tasks.pop() {
            guard.step(self.heap, &[root])?;
            if out.text.len() - out.start > self.heap.copy_limit * size_of::<Cell>() {
                return Err(Unbounded::TooLarge);
            }
            match task {
                Task::Operand(term, _) if self.is_operator(self.heap.resolve(term)) => {
                    out.push("(");
                    tasks.extend([Task::Mark(")"), Task::Term(term, 0)]);
                }
                Task::Term(term, limit) | Task::Operand(term, limit) => {
                    self.term(self.heap.resolve(term), limit, &mut out, &mut tasks);
                }
                Task::Tail(tail) => self.tail(self.heap.resolve(tail), &mut out, &mut tasks),
                Task::Infix(name) => self.infix(name, &mut out),
                Task::Atom(name) => self.atom(name, &mut out),
                Task::Mark(mark) => out.text.push_str(mark),
            }
        }
        Ok(())
    }

    fn is_operator(&self, term: Cell) -> bool {
        term.as_atom().is_some_and(|name| self.operators.is_operator(name))
    }

    fn comma(&self) -> &'static str {
        if self.style.spacious { ", " } else { "," }
    }

    fn term(&self, term: Cell, limit: u16, out: &mut Tokens, tasks: &mut Vec<Task>) {
        if let Some(name) = term.as_atom() {
            self.atom(name, out);
        } else if let Some(value) = term.as_small() {
            out.separate_from(if value < 0 { '-' } else { '0' });
            _ = write!(out.text, "{value}");
        } else if let Some(content) = term.as_string().map(|content| self.symbols.text(content)) {
            if self.style.quoted { write_quoted(content, '"', out) } else { out.push(content) }
        } else if let Some(value) = self.heap.as_float(term) {
            out.push(&format_float(value));
        } else if let Some(value) = self.heap.as_big(term) {
            out.push(&value.to_string());
        } else if term.tag() == Tag::List {
            out.push("[");
            tasks.extend([Task::Tail(self.heap.argument(term, 1)), Task::Term(self.heap.argument(term, 0), ARGUMENT)]);
        } else if term.tag() == Tag::Structure {
            self.structure(term, limit, out, tasks);
        } else {
            out.push(&format!("_{}", term.address()));
        }
    }

    fn tail(&self, tail: Cell, out: &mut Tokens, tasks: &mut Vec<Task>) {
        if tail.tag() == Tag::List {
            out.text.push_str(self.comma());
            tasks.extend([Task::Tail(self.heap.argument(tail, 1)), Task::Term(self.heap.argument(tail, 0), ARGUMENT)]);
        } else if tail == self.heap.nil() {
            out.text.push(']');
        } else {
            out.text.push('|');
            tasks.extend([Task::Mark("]"), Task::Term(tail, ARGUMENT)]);
        }
    }

    fn structure(&self, term: Cell, limit: u16, out: &mut Tokens, tasks: &mut Vec<Task>) {
        let (name, arguments) = (self.heap.at(term.address()).name(), self.heap.arguments(term));
        let (text, first) = (self.symbols.text(name), self.heap.argument(term, 0));
        if let ("$VAR", 1, true) = (text, arguments.len(), self.style.number_variables)
            && let Some(variable) = self.variable_name(first)
        {
            return out.push(&variable);
        }
        if text == "{}" && arguments.len() == 1 {
            out.push("{");
            return tasks.extend([Task::Mark("}"), Task::Term(first, 1200)]);
        }
        let Some(operator) = self.operator_of(name, arguments.len()) else {
            self.atom(name, out);
            out.text.push('(');
            tasks.push(Task::Mark(")"));
            for &argument in arguments[1..].iter().rev() {
                tasks.extend([Task::Term(argument, ARGUMENT), Task::Mark(self.comma())]);
            }
            return tasks.push(Task::Term(first, ARGUMENT));
        };
        if operator.priority > limit {
            out.push("(");
            tasks.push(Task::Mark(")"));
        }
        match operator.fixity() {
            Fixity::Infix => tasks.extend([
                Task::Operand(arguments[1], operator.right()),
                Task::Infix(name),
                Task::Operand(first, operator.left()),
            ]),
            Fixity::Postfix => tasks.extend([Task::Atom(name), Task::Operand(first, operator.left())]),
            Fixity::Prefix => {
                self.atom(name, out);
                out.after_prefix = true;
                if text == "-" && self.starts_with_digit(first) {
                    out.text.push(' ');
                    out.after_prefix = false;
                }
                tasks.push(Task::Operand(first, operator.right()));
            }
        }
    }

    fn operator_of(&self, name: Name, arity: usize) -> Option<Operator> {
        match arity {
            _ if self.style.ignore_operators => None,
            1 => self.operators.get(name, Fixity::Prefix).or_else(|| self.operators.get(name, Fixity::Postfix)),
            2 => self.operators.get(name, Fixity::Infix),
            _ => None,
        }
    }

    /// Whether a minus sign before the term could be read as part of a number.
    fn starts_with_digit(&self, mut term: Cell) -> bool {
        // A longer descent than this has gone round a cycle.
        for _ in 0..self.heap.top() {
            let header = self.heap.key(term);
            let operator = (term.tag() == Tag::Structure).then(|| self.operator_of(header.name(), header.arity()));
            if operator.flatten().is_none_or(|operator| operator.fixity() == Fixity::Prefix) {
                break;
            }
            term = self.heap.argument(term, 0);
        }
        term.is_number()
    }

    fn variable_name(&self, argument: Cell) -> Option<String> {
        if let Some(name) = argument.as_atom().map(|name| self.symbols.text(name)) {
            let is_variable = name.starts_with(|first: char| first == '_' || first.is_uppercase());
            return (is_variable && name.chars().all(is_alphanumeric)).then(|| name.into());
        }
        let number = argument.as_small().filter(|&number| number >= 0)?;
        let letter = char::from(b'A' + (number % 26) as u8);
        Some(if number < 26 { letter.into() } else { format!("{letter}{}", number / 26) })
    }

    fn infix(&self, name: Name, out: &mut Tokens) {
        match self.symbols.text(name) {
            "," => out.text.push_str(self.comma()),
            "|" => out.text.push('|'),
            _ => {
                // An operator that needs a space before it gets one after it too.
                let before = out.text.len();
                self.atom(name, out);
                if out.text[before..].starts_with(' ') {
                    out.text.push(' ');
                }
            }
        }
    }

    fn atom(&self, name: Name, out: &mut Tokens) {
        let text = self.symbols.text(name);
        let starts_name = |first: char| first.is_alphabetic() && !first.is_uppercase();
        let reads_back = text.starts_with(starts_name) && text.chars().all(is_alphanumeric)
            || !matches!(text, "" | ".") && text.chars().all(is_symbolic) && !text.starts_with("/*")
            || matches!(text, "[]" | "{}" | "!" | ";");
        if reads_back || !self.style.quoted { out.push(text) } else { write_quoted(text, '\'', out) }
    }
}

fn write_quoted(content: &str, quote: char, out: &mut Tokens) {
    out.separate_from(quote);
    out.text.push(quote);
    for character in content.chars() {
        match "\x07\x08\t\n\x0B\x0C\r\\".find(character) {
            Some(index) => out.text.extend(['\\', char::from(b"abtnvfr\\"[index])]),
            None if character == quote => out.text.extend(['\\', quote]),
            None if character.is_control() => _ = write!(out.text, "\\x{:X}\\", u32::from(character)),
            None => out.text.push(character),
        }
    }
    out.text.push(quote);
}

/// The shortest text that reads back as the same float, such as `1.0`, `0.25` or `1.0e+22`.
fn format_float(value: f64) -> String {
    if !value.is_finite() {
        return if value.is_nan() { "1.5NaN".into() } else { format!("{:?}Inf", value.signum()) };
    }
    let scientific = format!("{value:e}");
    match scientific.split_once('e').and_then(|(digits, exponent)| Some((digits, exponent.parse::<i32>().ok()?))) {
        Some((digits, exponent)) if !(-4..15).contains(&exponent) => {
            format!("{digits}{}e{exponent:+}", if digits.contains('.') { "" } else { ".0" })
        }
        _ => format!("{value:?}"),
    }
}

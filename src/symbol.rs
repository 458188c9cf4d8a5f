//! The ground terms that answer sets consist of.

use std::cmp::Ordering;
use std::fmt;

use anset_terms::{Name, Symbols, View};
use serde::ser::{Serialize, SerializeMap, Serializer};

/// Readers of JSON hold numbers as doubles, which are exact up to here.
const GREATEST_EXACT: u64 = 1 << 53;
/// Readers of JSON limit its nesting, so terms below this depth are serialised as their text.
const DEEPEST_STRUCTURE: usize = 60;

/// A ground term, borrowed from an [`AnswerSet`](crate::AnswerSet).
///
/// It displays as it is written in a program. It serialises as in `anset solve --format json`: integers as numbers,
/// constants and strings as strings, tuples as sequences, and other functions as maps with `name` and `args`.
#[derive(Clone, Copy)]
pub struct Symbol<'a> {
    pub(crate) view: View<'a>,
    pub(crate) store: &'a Symbols,
}

/// What sort of term a [`Symbol`] is.
#[derive(Clone, Copy, PartialEq, Eq, Hash, Debug)]
#[non_exhaustive]
pub enum Kind {
    /// `#inf`
    Infimum,
    /// An integer of any size.
    Integer,
    /// `"text"`
    String,
    /// A constant such as `red`, or a name with arguments such as `edge(1,2)`.
    Function,
    /// `(1,2)`
    Tuple,
    /// `#sup`
    Supremum,
}

impl<'a> Symbol<'a> {
    pub(crate) fn new(view: View<'a>, store: &'a Symbols) -> Self {
        Self { view, store }
    }

    /// What sort of term this is.
    pub fn kind(self) -> Kind {
        match self.view {
            View::Infimum => Kind::Infimum,
            View::Integer(_) | View::Big(_) => Kind::Integer,
            View::String(_) => Kind::String,
            View::Function(function) if function.name == Name::TUPLE => Kind::Tuple,
            View::Function(_) => Kind::Function,
            View::Supremum => Kind::Supremum,
        }
    }

    /// The value of an integer that fits. A larger one is to be had as text.
    pub fn as_i64(self) -> Option<i64> {
        if let View::Integer(value) = self.view { Some(value) } else { None }
    }

    /// The content of a string, without quotes or escapes.
    pub fn as_str(self) -> Option<&'a str> {
        if let View::String(content) = self.view { Some(self.store.text(content)) } else { None }
    }

    /// The name of a constant or function, without any minus sign.
    pub fn name(self) -> Option<&'a str> {
        match self.view {
            View::Function(function) if function.name != Name::TUPLE => Some(self.store.text(function.name)),
            _ => None,
        }
    }

    /// Whether it is classically negated, as `-flies(tux)` is.
    pub fn is_negated(self) -> bool {
        matches!(self.view, View::Function(function) if function.negated)
    }

    /// The arguments of a function, or the members of a tuple. Other terms have none.
    pub fn arguments(self) -> impl ExactSizeIterator<Item = Symbol<'a>> + Clone {
        let arguments = if let View::Function(function) = self.view { function.arguments } else { &[] };
        arguments.iter().map(move |&argument| Self::new(self.store.view(argument), self.store))
    }

    /// The argument at a position, counted from zero.
    pub fn argument(self, index: usize) -> Option<Symbol<'a>> {
        self.arguments().nth(index)
    }
}

impl fmt::Display for Symbol<'_> {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut text = String::new();
        self.store.write(self.view, &mut text);
        out.pad(&text)
    }
}

impl fmt::Debug for Symbol<'_> {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, out)
    }
}

impl PartialEq for Symbol<'_> {
    fn eq(&self, other: &Self) -> bool {
        match std::ptr::eq(self.store, other.store) {
            true => self.store.compare_views(self.view, other.view) == Ordering::Equal,
            false => self.to_string() == other.to_string(),
        }
    }
}

impl Eq for Symbol<'_> {}

impl Serialize for Symbol<'_> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        Nested { symbol: *self, depth: 0 }.serialize(serializer)
    }
}

struct Nested<'a> {
    symbol: Symbol<'a>,
    depth: usize,
}

impl Serialize for Nested<'_> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let Self { symbol, depth } = *self;
        let arguments = Row { symbol, depth: depth + 1 };
        match symbol.view {
            View::Integer(value) if value.unsigned_abs() <= GREATEST_EXACT => serializer.serialize_i64(value),
            View::String(content) => serializer.serialize_str(symbol.store.text(content)),
            View::Function(function) if depth < DEEPEST_STRUCTURE => {
                let (sign, name) = (if function.negated { "-" } else { "" }, symbol.store.text(function.name));
                match (name, function.negated, function.arguments) {
                    ("", false, _) => arguments.serialize(serializer),
                    (_, false, []) => serializer.serialize_str(name),
                    (_, true, []) => serializer.collect_str(&symbol),
                    _ => {
                        let mut map = serializer.serialize_map(Some(2))?;
                        map.serialize_entry("name", &format_args!("{sign}{name}"))?;
                        map.serialize_entry("args", &arguments)?;
                        map.end()
                    }
                }
            }
            _ => serializer.collect_str(&symbol),
        }
    }
}

/// Serialises as the sequence of a symbol's arguments.
pub struct Row<'a> {
    symbol: Symbol<'a>,
    depth: usize,
}

impl<'a> Row<'a> {
    /// The row of an atom in its relation.
    pub fn of(symbol: Symbol<'a>) -> Self {
        Self { symbol, depth: 0 }
    }
}

impl Serialize for Row<'_> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.collect_seq(self.symbol.arguments().map(|symbol| Nested { symbol, depth: self.depth }))
    }
}

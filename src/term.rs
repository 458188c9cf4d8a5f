//! Ground terms that are built from Rust values.

use std::fmt;

use anset_terms::{Function, Name, Symbols, View};
use num_bigint::BigInt;

use crate::{Error, Symbol};

/// A ground term to hand to a program: a fact, a constant's value or an assumption.
///
/// Integers convert to integers and Rust strings to strings. No term is ever parsed, so data cannot turn into rules.
///
/// ```
/// use anset::Term;
///
/// let label = Term::function("label", [Term::from(1), Term::constant("red"), Term::from("a \"b\"")]);
/// assert_eq!(label.to_string(), r#"label(1,red,"a \"b\"")"#);
/// ```
#[derive(Clone, PartialEq, Eq, Hash)]
pub struct Term {
    /// In postfix order, so that nothing recurses on a term's depth.
    nodes: Vec<Node>,
}

#[derive(Clone, PartialEq, Eq, Hash)]
enum Node {
    Infimum,
    Integer(BigInt),
    String(String),
    Function { name: String, arity: usize },
    Tuple { negated: bool, arity: usize },
    Supremum,
}

impl Term {
    /// A symbolic constant such as `red`.
    pub fn constant(name: &str) -> Self {
        Self::function(name, None::<Self>)
    }

    /// A name with arguments, such as `edge(1,2)`. A `-` before the name negates it classically.
    ///
    /// A name that a program could not hold is an error where the term is used.
    pub fn function(name: &str, arguments: impl IntoIterator<Item = impl Into<Self>>) -> Self {
        Self::compound(arguments, |arity| Node::Function { name: name.into(), arity })
    }

    /// A tuple such as `(1,2)`.
    pub fn tuple(members: impl IntoIterator<Item = impl Into<Self>>) -> Self {
        Self::compound(members, |arity| Node::Tuple { negated: false, arity })
    }

    fn compound(arguments: impl IntoIterator<Item = impl Into<Self>>, root: impl FnOnce(usize) -> Node) -> Self {
        let (mut nodes, mut arity) = (Vec::new(), 0);
        for argument in arguments {
            nodes.append(&mut argument.into().nodes);
            arity += 1;
        }
        nodes.push(root(arity));
        Self { nodes }
    }

    pub(crate) fn check(&self) -> Result<(), Error> {
        self.nodes.iter().try_for_each(|node| match node {
            Node::Function { name, .. } => check_name(name.strip_prefix('-').unwrap_or(name)),
            _ => Ok(()),
        })
    }

    pub(crate) fn intern_atom<'a>(&self, store: &'a mut Symbols) -> Result<Function<'a>, Error> {
        self.check()?;
        let symbol = self.intern(store);
        let atom = store.as_function(symbol).filter(|function| function.name != Name::TUPLE);
        atom.ok_or_else(|| Error::invalid(format!("{self} is not an atom")))
    }

    fn intern(&self, store: &mut Symbols) -> anset_terms::Symbol {
        let mut stack = Vec::new();
        for node in &self.nodes {
            let mut apply = |store: &mut Symbols, name, negated, arity| {
                let arguments = stack.split_off(stack.len() - arity);
                store.function(name, negated, &arguments)
            };
            let symbol = match node {
                Node::Infimum => anset_terms::Symbol::INFIMUM,
                Node::Integer(value) => store.big(value.clone()),
                Node::String(content) => store.string(content),
                Node::Function { name, arity } => {
                    let bare = store.name(name.strip_prefix('-').unwrap_or(name));
                    apply(store, bare, name.starts_with('-'), arity)
                }
                Node::Tuple { negated, arity } => apply(store, Name::TUPLE, *negated, arity),
                Node::Supremum => anset_terms::Symbol::SUPREMUM,
            };
            stack.push(symbol);
        }
        stack[0]
    }
}

/// Whether a program can hold this as the name of a predicate, function or constant.
pub fn is_name(text: &str) -> bool {
    let is_inner = |byte: u8| byte.is_ascii_alphanumeric() || matches!(byte, b'_' | b'\'');
    let stem = text.trim_start_matches(['_', '\'']);
    stem.starts_with(|first: char| first.is_ascii_lowercase()) && stem.bytes().all(is_inner) && text != "not"
}

pub(crate) fn check_name(text: &str) -> Result<(), Error> {
    let rule = "a name starts with a lower-case letter, and holds letters, digits and `_`";
    if is_name(text) { Ok(()) } else { Err(Error::invalid(format!("{text:?} is not a name: {rule}"))) }
}

macro_rules! from_integers {
    ($($integer:ty)*) => {$(
        impl From<$integer> for Term {
            fn from(value: $integer) -> Self {
                Self { nodes: vec![Node::Integer(value.into())] }
            }
        }
    )*};
}

from_integers!(i8 i16 i32 i64 i128 isize u8 u16 u32 u64 u128 usize);

impl From<String> for Term {
    fn from(content: String) -> Self {
        Self { nodes: vec![Node::String(content)] }
    }
}

impl From<&str> for Term {
    fn from(content: &str) -> Self {
        content.to_owned().into()
    }
}

impl From<Symbol<'_>> for Term {
    fn from(symbol: Symbol<'_>) -> Self {
        let (mut nodes, mut pending) = (Vec::new(), vec![symbol]);
        while let Some(symbol) = pending.pop() {
            let (negated, arity) = (symbol.is_negated(), symbol.arguments().len());
            nodes.push(match (symbol.view, symbol.name()) {
                (_, Some(name)) => {
                    Node::Function { name: if negated { format!("-{name}") } else { name.into() }, arity }
                }
                (View::Infimum, _) => Node::Infimum,
                (View::Integer(value), _) => Node::Integer(value.into()),
                (View::Big(value), _) => Node::Integer(value.clone()),
                (View::String(content), _) => Node::String(symbol.store.text(content).into()),
                (View::Function(_), _) => Node::Tuple { negated, arity },
                (View::Supremum, _) => Node::Supremum,
            });
            pending.extend(symbol.arguments());
        }
        nodes.reverse();
        Self { nodes }
    }
}

impl fmt::Display for Term {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut store = Symbols::new();
        let symbol = self.intern(&mut store);
        out.pad(&store.display(symbol))
    }
}

impl fmt::Debug for Term {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, out)
    }
}

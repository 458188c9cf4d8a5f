//! Hash-consing of ground terms. Arguments lie in one flat array, so a term costs no allocation of its own and
//! dropping a deep term does not recurse.

use std::hash::{BuildHasher, Hasher};

use num_bigint::BigInt;
use num_traits::ToPrimitive;
use rustc_hash::{FxBuildHasher, FxHashMap, FxHasher};

use crate::{Handles, Name, Signature, Symbol};

/// A symbol, opened one level.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum View<'a> {
    Infimum,
    Integer(i64),
    /// An integer that does not fit 64 bits.
    Big(&'a BigInt),
    String(Name),
    /// A constant, a compound term or a tuple.
    Function(Function<'a>),
    Supremum,
}

/// The parts of a constant (no arguments), a compound term, or a tuple ([`Name::TUPLE`]).
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Function<'a> {
    pub name: Name,
    pub negated: bool,
    pub arguments: &'a [Symbol],
}

impl Function<'_> {
    /// The predicate that this term belongs to when it is read as an atom.
    #[inline]
    pub fn signature(&self) -> Signature {
        Signature { name: self.name, arity: self.arguments.len() as u32, negated: self.negated }
    }

    #[inline]
    fn hash(&self) -> u64 {
        let mut hasher = FxHasher::default();
        hasher.write_u32(self.name.0 << 1 | u32::from(self.negated));
        for argument in self.arguments {
            hasher.write_u32(argument.bits());
        }
        hasher.finish()
    }
}

#[derive(Clone, Copy)]
enum Entry {
    Infimum,
    Supremum,
    Integer(i64),
    Big(u32),
    String(Name),
    Function { name: Name, negated: bool, start: u32, arity: u32 },
}

const _: () = assert!(size_of::<Entry>() == 16);

/// The store behind every [`Symbol`] and [`Name`] of one program. It only grows.
#[derive(Clone)]
pub struct Symbols {
    entries: Vec<Entry>,
    arguments: Vec<Symbol>,
    functions: Handles<Symbol>,
    strings: FxHashMap<Name, Symbol>,
    integers: FxHashMap<i64, Symbol>,
    bigs: Vec<BigInt>,
    big_handles: Handles<(Symbol, u32)>,
    text: String,
    /// Name `i` is `text[text_bounds[i]..text_bounds[i + 1]]`.
    text_bounds: Vec<usize>,
    names: Handles<Name>,
}

impl Default for Symbols {
    fn default() -> Self {
        Self::new()
    }
}

impl Symbols {
    pub fn new() -> Self {
        let mut symbols = Self {
            entries: vec![Entry::Infimum, Entry::Supremum],
            arguments: Vec::new(),
            functions: Handles::default(),
            strings: FxHashMap::default(),
            integers: FxHashMap::default(),
            bigs: Vec::new(),
            big_handles: Handles::default(),
            text: String::new(),
            text_bounds: vec![0],
            names: Handles::default(),
        };
        symbols.name("");
        symbols
    }

    /// Whether the handles are close to running out. Whatever makes terms in a loop must stop with an error then.
    pub fn is_nearly_full(&self) -> bool {
        self.entries.len() > 2_000_000_000 || self.arguments.len() > 4_000_000_000
    }

    pub fn name(&mut self, text: &str) -> Name {
        if let Some(name) = self.find_name(text) {
            return name;
        }
        let name = Name::from_index(self.text_bounds.len() - 1);
        self.text.push_str(text);
        self.text_bounds.push(self.text.len());
        self.names.insert(FxBuildHasher.hash_one(text), name);
        name
    }

    pub fn find_name(&self, text: &str) -> Option<Name> {
        self.names.find(FxBuildHasher.hash_one(text), |name| self.text(name) == text)
    }

    #[inline]
    pub fn text(&self, name: Name) -> &str {
        &self.text[self.text_bounds[name.index()]..self.text_bounds[name.index() + 1]]
    }

    #[inline]
    pub fn integer(&mut self, value: i64) -> Symbol {
        Symbol::inline(value).unwrap_or_else(|| self.wide_integer(value))
    }

    fn wide_integer(&mut self, value: i64) -> Symbol {
        *self.integers.entry(value).or_insert_with(|| push(&mut self.entries, Entry::Integer(value)))
    }

    /// An integer of any size.
    pub fn big(&mut self, value: BigInt) -> Symbol {
        if let Some(small) = value.to_i64() {
            return self.integer(small);
        }
        let hash = FxBuildHasher.hash_one(&value);
        if let Some((symbol, _)) = self.big_handles.find(hash, |(_, index)| self.bigs[index as usize] == value) {
            return symbol;
        }
        let index = self.bigs.len() as u32;
        self.bigs.push(value);
        let symbol = push(&mut self.entries, Entry::Big(index));
        self.big_handles.insert(hash, (symbol, index));
        symbol
    }

    /// A string with this content, which holds no escapes.
    pub fn string(&mut self, content: &str) -> Symbol {
        let name = self.name(content);
        *self.strings.entry(name).or_insert_with(|| push(&mut self.entries, Entry::String(name)))
    }

    pub fn constant(&mut self, name: &str) -> Symbol {
        let name = self.name(name);
        self.function(name, false, &[])
    }

    pub fn tuple(&mut self, arguments: &[Symbol]) -> Symbol {
        self.function(Name::TUPLE, false, arguments)
    }

    pub fn function(&mut self, name: Name, negated: bool, arguments: &[Symbol]) -> Symbol {
        if let Some(symbol) = self.find_function(name, negated, arguments) {
            return symbol;
        }
        let start = u32::try_from(self.arguments.len()).expect("callers stop when the store is nearly full");
        self.arguments.extend_from_slice(arguments);
        let symbol = push(&mut self.entries, Entry::Function { name, negated, start, arity: arguments.len() as u32 });
        self.functions.insert(Function { name, negated, arguments }.hash(), symbol);
        symbol
    }

    /// The handle of a function, if it has been made before.
    #[inline]
    pub fn find_function(&self, name: Name, negated: bool, arguments: &[Symbol]) -> Option<Symbol> {
        let wanted = Function { name, negated, arguments };
        self.functions.find(wanted.hash(), |symbol| self.as_function(symbol) == Some(wanted))
    }

    #[inline]
    pub fn view(&self, symbol: Symbol) -> View<'_> {
        if let Some(value) = symbol.as_inline() {
            return View::Integer(value.into());
        }
        match self.entries[symbol.index()] {
            Entry::Infimum => View::Infimum,
            Entry::Supremum => View::Supremum,
            Entry::Integer(value) => View::Integer(value),
            Entry::Big(index) => View::Big(&self.bigs[index as usize]),
            Entry::String(content) => View::String(content),
            Entry::Function { name, negated, start, arity } => View::Function(Function {
                name,
                negated,
                arguments: &self.arguments[start as usize..][..arity as usize],
            }),
        }
    }

    #[inline]
    pub fn as_function(&self, symbol: Symbol) -> Option<Function<'_>> {
        if let View::Function(function) = self.view(symbol) { Some(function) } else { None }
    }

    /// The value of an integer that fits 64 bits.
    #[inline]
    pub fn as_integer(&self, symbol: Symbol) -> Option<i64> {
        match self.view(symbol) {
            View::Integer(value) => Some(value),
            _ => None,
        }
    }

    /// The value of an integer of any size.
    pub fn as_big(&self, symbol: Symbol) -> Option<BigInt> {
        match self.view(symbol) {
            View::Integer(value) => Some(value.into()),
            View::Big(value) => Some(value.clone()),
            _ => None,
        }
    }
}

fn push(entries: &mut Vec<Entry>, entry: Entry) -> Symbol {
    assert!(entries.len() < 1 << 31, "callers stop when the store is nearly full");
    entries.push(entry);
    Symbol::stored(entries.len() as u32 - 1)
}

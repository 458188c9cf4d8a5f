//! The operator table, which `op/3` changes.

use anset_terms::{Name, Symbols};
use rustc_hash::{FxHashMap, FxHashSet};

#[derive(Clone, Copy, PartialEq, Eq, Debug)]
pub enum Fixity {
    Prefix,
    Infix,
    Postfix,
}

#[derive(Clone, Copy, PartialEq, Eq, Debug)]
pub struct Operator {
    pub priority: u16,
    /// Such as `xfy`.
    pub specifier: &'static str,
}

impl Operator {
    pub fn new(priority: u16, specifier: &str) -> Option<Self> {
        let known = ["xfx", "xfy", "yfx", "fy", "fx", "xf", "yf"].into_iter().find(|&known| known == specifier);
        known.map(|specifier| Self { priority, specifier })
    }

    pub fn fixity(self) -> Fixity {
        match self.specifier.as_bytes() {
            [b'f', _] => Fixity::Prefix,
            [_, b'f'] => Fixity::Postfix,
            _ => Fixity::Infix,
        }
    }

    /// The highest priority that the left operand may have.
    pub fn left(self) -> u16 {
        self.priority - u16::from(self.specifier.starts_with('x'))
    }

    /// The highest priority that the right operand may have.
    pub fn right(self) -> u16 {
        self.priority - u16::from(self.specifier.ends_with('x'))
    }
}

const STANDARD: &[(u16, &str, &str)] = &[
    (1200, "xfx", ":- -->"),
    (1200, "fx", ":- ?-"),
    (1150, "fx", "dynamic discontiguous initialization meta_predicate multifile public table"),
    (1105, "xfy", "|"),
    (1100, "xfy", ";"),
    (1050, "xfy", "-> *->"),
    (1000, "xfy", ","),
    (900, "fy", "\\+ not tnot"),
    (700, "xfx", "< = =.. =@= \\=@= =:= =< == =\\= > >= @< @=< @> @>= \\= \\== as is"),
    (600, "xfy", ":"),
    (500, "yfx", "+ - /\\ \\/"),
    (400, "yfx", "* / // mod rem << >> div xor"),
    (200, "xfx", "**"),
    (200, "xfy", "^"),
    (200, "fy", "- + \\"),
];

/// What ASP adds or changes. Unary minus binds tighter than `**` there.
const ASP: &[(u16, &str, &str)] = &[
    (1150, "fx", "#const #override #include #program"),
    (700, "xfx", "!= <> <="),
    (590, "yfx", ".."),
    (580, "yfx", "^"),
    (570, "yfx", "?"),
    (560, "yfx", "&"),
    (400, "yfx", "\\"),
    (200, "xfy", "**"),
    (150, "fy", "- ~"),
];

#[derive(Clone, Default)]
pub struct Operators {
    by_name: FxHashMap<Name, [Option<Operator>; 3]>,
    spellings: FxHashSet<Box<str>>,
}

impl Operators {
    pub fn standard(symbols: &mut Symbols) -> Self {
        Self::default().with(STANDARD, symbols)
    }

    /// This table with ASP's operators.
    #[must_use]
    pub fn for_asp(&self, symbols: &mut Symbols) -> Self {
        self.clone().with(ASP, symbols)
    }

    fn with(mut self, rows: &[(u16, &'static str, &str)], symbols: &mut Symbols) -> Self {
        for &(priority, specifier, names) in rows {
            for name in names.split(' ') {
                self.define(symbols.name(name), Operator { priority, specifier }, symbols);
            }
        }
        self
    }

    /// Priority zero removes the operator.
    pub fn define(&mut self, name: Name, operator: Operator, symbols: &Symbols) {
        self.by_name.entry(name).or_default()[operator.fixity() as usize] = (operator.priority > 0).then_some(operator);
        self.spellings.insert(symbols.text(name).into());
    }

    pub fn get(&self, name: Name, fixity: Fixity) -> Option<Operator> {
        self.by_name.get(&name)?[fixity as usize]
    }

    pub fn is_operator(&self, name: Name) -> bool {
        self.by_name.get(&name).is_some_and(|roles| roles.iter().any(Option::is_some))
    }

    pub(super) fn is_symbolic(&self, spelling: &str) -> bool {
        self.spellings.contains(spelling)
    }

    pub fn iter(&self) -> impl Iterator<Item = (Name, Operator)> {
        self.by_name.iter().flat_map(|(&name, roles)| roles.iter().flatten().map(move |&operator| (name, operator)))
    }
}

//! The names that the engine needs on its fast paths. They are interned first, so their handles are constants.

use anset_terms::{Cell, Name, Symbols};

macro_rules! names {
    ($($constant:ident = $text:literal / $arity:literal,)*) => {
        #[allow(non_camel_case_types, clippy::upper_case_acronyms)]
        enum Position { $($constant,)* }

        // The empty name comes before all of these.
        $(pub const $constant: Cell = key(Name::from_index(Position::$constant as usize + 1), $arity);)*

        pub fn symbols() -> Symbols {
            let mut symbols = Symbols::new();
            $(assert_eq!(symbols.name($text), $constant.name());)*
            symbols
        }
    };
}

/// The [key](anset_terms::heap::key) of the terms with this name and arity: an atom or the header of a structure.
pub const fn key(name: Name, arity: usize) -> Cell {
    if arity == 0 { Cell::atom(name) } else { Cell::functor(name, arity) }
}

names! {
    NIL = "[]" / 0,
    CONS = "[|]" / 2,
    TRUE = "true" / 0,
    FAIL = "fail" / 0,
    CUT = "!" / 0,
    AND = "," / 2,
    OR = ";" / 2,
    BAR = "|" / 2,
    IF = "->" / 2,
    SOFT_IF = "*->" / 2,
    CALL = "call" / 1,
    NOT = "not" / 1,
    NECK = ":-" / 2,
    MODULE = ":" / 2,
    PAIR = "-" / 2,
    LESS = "<" / 0,
    EQUAL = "=" / 0,
    GREATER = ">" / 0,
    TUPLE = "$tuple" / 1,
}

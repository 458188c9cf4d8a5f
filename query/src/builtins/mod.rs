//! The deterministic predicates that are written in Rust. The rest of the library is in `library/`.

mod control;
mod database;
mod format;
mod order;
mod output;
mod system;
mod terms;
mod text;

use anset_terms::Cell;

pub use control::Bag;
pub use output::Output;
pub use system::Flags;
pub use terms::TypeTest;

use crate::code::Routine;
use crate::database::{Definition, Space};
use crate::exception::Outcome;
use crate::machine::Machine;

pub const MOST_ARGUMENTS: usize = 5;

/// The resolved arguments of a built-in. Those beyond its arity mean nothing.
pub type Arguments = [Cell; MOST_ARGUMENTS];

#[derive(Clone, Copy)]
pub struct Builtin {
    pub name: &'static str,
    pub arity: usize,
    pub run: fn(&mut Machine, &Arguments) -> Outcome,
}

/// A table of built-ins, each written as `"name"(arguments) => body`, in which `$machine` is the machine.
macro_rules! builtins {
    ($machine:ident: $($name:literal($($argument:ident),*) => $body:expr,)*) => {
        pub const BUILTINS: &[$crate::builtins::Builtin] = &[$($crate::builtins::Builtin {
            name: $name,
            arity: <[&str]>::len(&[$(stringify!($argument)),*]),
            run: |$machine, &[$($argument,)* ..]| {
                let _ = &$machine;
                $body
            },
        },)*];
    };
}
pub(crate) use builtins;

const TABLES: &[&[Builtin]] = &[
    control::BUILTINS,
    database::BUILTINS,
    order::BUILTINS,
    output::BUILTINS,
    system::BUILTINS,
    terms::BUILTINS,
    text::BUILTINS,
    crate::tabling::BUILTINS,
    crate::abduction::BUILTINS,
];

const COUNT: usize = {
    let (mut count, mut table) = (0, 0);
    while table < TABLES.len() {
        (count, table) = (count + TABLES[table].len(), table + 1);
    }
    count
};

/// All tables in one, so that an instruction names a built-in by its position.
pub static BUILTINS: [Builtin; COUNT] = {
    let mut all = [TABLES[0][0]; COUNT];
    let (mut position, mut table, mut row) = (0, 0, 0);
    while position < COUNT {
        all[position] = TABLES[table][row];
        position += 1;
        (table, row) = if row + 1 == TABLES[table].len() { (table + 1, 0) } else { (table, row + 1) };
    }
    all
};

impl Machine {
    pub fn install_builtins(&mut self) {
        const MOST_CALL_ARGUMENTS: usize = 11;
        let routines = [
            ("$interpret", 2, Routine::Interpret),
            ("$refute_by_table", 1, Routine::Refute),
            ("catch", 3, Routine::Catch),
            ("clause", 2, Routine::Clause),
            ("retract", 1, Routine::Retract),
        ];
        let calls = (1..=MOST_CALL_ARGUMENTS).map(|arity| ("call", arity, Routine::Call));
        let constructs = [",", ";", "|", "->", "*->", ":"].map(|name| (name, 2, Routine::Construct));
        let routines = calls
            .chain(constructs)
            .chain(routines)
            .map(|(name, arity, routine)| (name, arity, Definition::Routine(routine)));
        let builtins =
            (0..).zip(&BUILTINS).map(|(index, builtin)| (builtin.name, builtin.arity, Definition::Builtin(index)));
        for (name, arity, definition) in routines.chain(builtins) {
            let key = self.key_of(name, arity);
            let predicate = self.predicate(key, Space::Library);
            self.database[predicate].definition = definition;
        }
    }
}

//! Flags, operators and counters.

use anset_syntax::prolog::{DoubleQuotes, Operator};
use anset_terms::Cell;

use super::builtins;
use crate::exception::Outcome;
use crate::machine::Machine;
use crate::names::AND;

builtins! { machine:
    "set_prolog_flag"(flag, value) => machine.set_flag(flag, value),
    "$flags"(pairs) => {
        let quotes = QUOTES.iter().find(|known| known.1 == machine.flags.double_quotes).map_or("", |known| known.0);
        let flags = [
            ("bounded", "false"),
            ("double_quotes", quotes),
            ("occurs_check", if machine.heap.occurs_check { "true" } else { "false" }),
            ("unknown", if machine.flags.unknown_fails { "fail" } else { "error" }),
        ];
        let flags = flags.map(|(flag, value)| [flag, value].map(|word| machine.atom(word)));
        let flags = flags.map(|pair| machine.term("-", &pair));
        machine.unify_list(pairs, &flags)
    },
    "$define_operator"(priority, specifier, name) => machine.define_operator(priority, specifier, name),
    "$operators"(list) => {
        let mut all: Vec<_> = machine.operators.iter().collect();
        all.sort_by_key(|(name, _)| name.index());
        let terms = all.into_iter().map(|(name, operator)| {
            let specifier = machine.atom(operator.specifier);
            machine.term("op", &[Cell::small(operator.priority.into()), specifier, Cell::atom(name)])
        });
        let terms: Vec<_> = terms.collect();
        machine.unify_list(list, &terms)
    },
    "$inferences"(count) => machine.unify(count, Cell::small(machine.inferences() as i64)),
    "$seed"(seed) => {
        let seed = machine.integer(seed)?;
        machine.functions.random.seed(seed as u64);
        Ok(true)
    },
}

#[derive(Default)]
pub struct Flags {
    pub double_quotes: DoubleQuotes,
    /// A call of an unknown predicate fails, and raises no error.
    pub unknown_fails: bool,
}

const QUOTES: [(&str, DoubleQuotes); 4] = [
    ("string", DoubleQuotes::String),
    ("codes", DoubleQuotes::Codes),
    ("chars", DoubleQuotes::Chars),
    ("atom", DoubleQuotes::Atom),
];

impl Machine {
    fn set_flag(&mut self, flag: Cell, value: Cell) -> Outcome {
        self.name(flag)?;
        match (self.parts(flag).0, self.parts(value).0) {
            ("double_quotes", word) if let Some(known) = QUOTES.iter().find(|known| known.0 == word) => {
                self.flags.double_quotes = known.1;
            }
            ("occurs_check", word @ ("true" | "false")) => {
                self.heap.occurs_check = word == "true";
                self.database.invalidate_all();
            }
            ("unknown", word @ ("error" | "fail")) => self.flags.unknown_fails = word == "fail",
            // These tune other systems, and change no answer.
            (
                "optimise" | "stack_limit" | "table_space" | "verbose" | "answer_write_options" | "encoding" | "gc",
                _,
            ) => {}
            ("double_quotes" | "occurs_check" | "unknown", _) => return Err(self.domain_error("flag_value", value)),
            _ => return Err(self.domain_error("prolog_flag", flag)),
        }
        Ok(true)
    }

    fn define_operator(&mut self, priority: Cell, specifier: Cell, name: Cell) -> Outcome {
        let level = u16::try_from(self.integer(priority)?).ok().filter(|&level| level <= 1200);
        let level = level.ok_or_else(|| self.domain_error("operator_priority", priority))?;
        let (kind, symbol) = (self.name(specifier)?, self.name(name)?);
        let operator = Operator::new(level, self.symbols.text(kind));
        let operator = operator.ok_or_else(|| self.domain_error("operator_specifier", specifier))?;
        if symbol == AND.name() {
            return Err(self.permission_error("modify", "operator", name));
        }
        self.operators.define(symbol, operator, &self.symbols);
        Ok(true)
    }
}

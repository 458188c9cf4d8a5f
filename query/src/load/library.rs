//! The predicates that every program has.

use anset_syntax::Span;
use anset_syntax::prolog::{Flavor, Operators, Reader};

use crate::database::{Definition, Space};
use crate::engine::{Engine, Failure};

const TEXTS: [&str; 7] = [
    include_str!("../library/control.pl"),
    include_str!("../library/lists.pl"),
    include_str!("../library/program.pl"),
    include_str!("../library/solutions.pl"),
    include_str!("../library/text.pl"),
    include_str!("../library/collections.pl"),
    include_str!("../library/abduction.pl"),
];

/// It has grammar rules, whose translation takes time, so it is loaded only when it is needed.
const ASP: &str = include_str!("../library/asp.pl");

const TABLED: [(&str, usize); 4] = [("$tabled", 1), ("$undefined", 0), ("$derives", 2), ("$individual", 1)];

/// No program may define these.
const CONTROL: &str = "true/0 fail/0 !/0 ,/2 ;/2 |/2 ->/2 *->/2 \\+/1 =/2 is/2 </2 =</2 =:=/2 =\\=/2 >=/2 >/2";

/// ISO reserves these too. They are ordinary words in ASP, so an `.lp` file may define them.
const RESERVED: &str = "false/0 call/1 call/2 call/3 call/4 call/5 call/6 call/7 call/8 catch/3 throw/1 once/1 repeat/0 \
    halt/0 halt/1 findall/3 bagof/3 setof/3 \\=/2 ==/2 \\==/2 @</2 @=</2 @>/2 @>=/2 compare/3 var/1 nonvar/1 atom/1 \
    number/1 integer/1 float/1 atomic/1 compound/1 callable/1 ground/1 functor/3 arg/3 =../2 copy_term/2 \
    term_variables/2 unify_with_occurs_check/2 subsumes_term/2 clause/2 asserta/1 assertz/1 retract/1 retractall/1 \
    abolish/1 current_predicate/1 atom_length/2 atom_concat/3 sub_atom/5 atom_chars/2 atom_codes/2 char_code/2 \
    number_chars/2 number_codes/2 sort/2 keysort/2 length/2 op/3 current_op/3 nl/0 write/1 writeq/1 write_term/2 \
    write_canonical/1 put_char/1 dynamic/1 discontiguous/1 phrase/2 phrase/3 numbervars/3";

/// The libraries of other systems whose common predicates are here.
pub const KNOWN: &[&str] = &[
    "aggregate",
    "apply",
    "apply_macros",
    "assoc",
    "between",
    "debug",
    "dif",
    "error",
    "format",
    "gensym",
    "lists",
    "ordsets",
    "pairs",
    "random",
    "solution_sequences",
    "statistics",
    "strings",
    "tabling",
    "when",
    "yall",
];

impl Engine {
    pub(crate) fn load_library(&mut self) {
        for text in TEXTS {
            self.load_text(text).expect("the library runs no goal while it is loaded");
        }
        for (name, arity) in TABLED {
            let key = self.machine.key_of(name, arity);
            let predicate = self.machine.predicate(key, Space::Library);
            self.machine.make_tabled(predicate);
        }
        self.machine.database.tabled_in_library =
            ["undefined", "$derives"].map(|name| self.machine.symbols.name(name)).into();
        for (name, arity) in [CONTROL, RESERVED].into_iter().flat_map(indicators) {
            let key = self.machine.key_of(name, arity);
            let predicate = self.machine.predicate(key, Space::Library);
            debug_assert!(self.machine.database[predicate].definition != Definition::Missing, "{name} is not defined");
            self.machine.database[predicate].is_protected = true;
        }
    }

    pub(super) fn load_asp_library(&mut self) -> Result<(), Failure> {
        let key = self.machine.key_of("$asp_goal", 4);
        if self.machine.database.visible(key).is_some() { Ok(()) } else { self.load_text(ASP) }
    }

    fn load_text(&mut self, text: &str) -> Result<(), Failure> {
        let (mut reader, operators) =
            (Reader::new(text, 0, Flavor::Prolog), Operators::standard(&mut self.machine.symbols));
        self.machine.reset();
        while let Some(sentence) = self.machine.read(&mut reader, Some(&operators)) {
            let mut clause = sentence.expect("the library has no syntax error").term;
            if self.machine.parts(clause).0 == "-->" {
                let translated = self.machine.heap.variable();
                let goal = self.machine.term("dcg_translate_rule", &[clause, translated]);
                clause = self.once(goal, translated)?.ok_or(Failure::Error)?;
            }
            self.machine.consult_clause(clause, Space::Library, Span::NONE).map_err(|error| self.failure_of(error))?;
            self.machine.reset();
        }
        Ok(())
    }
}

pub fn is_control(name: &str, arity: usize) -> bool {
    indicators(CONTROL).any(|indicator| indicator == (name, arity))
}

fn indicators(list: &str) -> impl Iterator<Item = (&str, usize)> {
    list.split_whitespace()
        .filter_map(|word| word.rsplit_once('/'))
        .map(|(name, arity)| (name, arity.parse().unwrap_or(0)))
}

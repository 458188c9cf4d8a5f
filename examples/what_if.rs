//! Many questions to one ground program: which links can a network lose and stay connected?
//!
//! Run it with `cargo run --example what_if`.

use anset::{Error, Program, Term};

const RULES: &str = "
    #external down(U, V) : link(U, V).
    reached(1).
    reached(V) :- reached(U), link(U, V), not down(U, V).
    reached(U) :- reached(V), link(U, V), not down(U, V).
    cut_off(U) :- link(U, _), not reached(U).
    cut_off(V) :- link(_, V), not reached(V).
    #show cut_off/1.";

fn main() -> Result<(), Error> {
    let links = [[1, 2], [2, 3], [3, 1], [3, 4], [4, 5]];
    let mut solver = Program::new().add_rules(RULES).add_facts("link", links).ground()?;
    for link in links {
        let down = Term::function("down", link);
        solver.set_external(&down, Some(true))?;
        for answer_set in solver.answer_sets() {
            println!("{down}: {:?}", answer_set?);
        }
        solver.set_external(&down, Some(false))?;
    }
    Ok(())
}

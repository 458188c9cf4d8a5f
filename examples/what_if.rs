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

const LINKS: [[u32; 2]; 5] = [[1, 2], [2, 3], [3, 1], [3, 4], [4, 5]];

/// A line for each link whose loss cuts something off.
fn weak_links() -> Result<Vec<String>, Error> {
    let mut solver = Program::new().add_rules(RULES).add_facts("link", LINKS).ground()?;
    let mut lines = Vec::new();
    for link in LINKS {
        let down = Term::function("down", link);
        solver.set_external(&down, Some(true))?;
        let damage = solver.answer_sets().next().transpose()?;
        lines.extend(damage.filter(|damage| damage.atoms().len() > 0).map(|damage| format!("{down}: {damage}")));
        solver.set_external(&down, Some(false))?;
    }
    Ok(lines)
}

fn main() -> Result<(), Error> {
    println!("{}", weak_links()?.join("\n"));
    Ok(())
}

#[test]
fn only_the_links_outside_the_ring_are_weak() {
    assert_eq!(weak_links().unwrap(), ["down(3,4): cut_off(4) cut_off(5)", "down(4,5): cut_off(5)"]);
}

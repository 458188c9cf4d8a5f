//! The size of ground programs, and of the work for them.

use anset_grounder::Options;

use crate::run::Run;

fn rules(text: &str) -> usize {
    Run::new(text, Options::default()).base().rules.len()
}

#[test]
fn variables_used_once_are_projected_away() {
    assert_eq!(rules("{q(1..20,1..20)}. h(X,Z) :- q(X,A), q(Z,B)."), 400 + 400 + 400 + 400);
}

#[test]
fn a_stratified_program_leaves_only_facts() {
    assert_eq!(
        rules("e(X,X+1) :- X = 1..50. t(X,Y) :- e(X,Y). t(X,Z) :- t(X,Y), t(Y,Z). u(X) :- e(X,_), not t(7,X)."),
        0
    );
}

#[test]
fn the_values_of_an_aggregate_share_one_set() {
    let program = Run::new("{c(1..30)}. n(N) :- N = #count{X : c(X)}.", Options::default()).base();
    assert_eq!(program.rules.set_count(), 1);
}

#[test]
fn a_loop_through_many_ground_rules_fires_each_once() {
    let chain: String = (0..20_000).rev().map(|link| format!("a({}) :- a({link}).", link + 1)).collect();
    assert_eq!(rules(&format!("{{a(0)}}. a(0) :- a(20000). {chain}")), 20_002);
}

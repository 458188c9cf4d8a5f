//! Small ground programs with every kind of rule and directive.

use anset_ir::{Atom, Body, Cost, Edge, External, HeadKind, Literal, Program, Weighted};
use anset_terms::Symbols;
use proptest::prelude::*;
use proptest::test_runner::RngSeed;

/// Seeded, so that a failure repeats. `PROPTEST_RNG_SEED` gives other programs.
pub fn config() -> ProptestConfig {
    let mut config = ProptestConfig { failure_persistence: None, ..ProptestConfig::default() };
    if std::env::var_os("PROPTEST_CASES").is_none() {
        config.cases = 1500;
    }
    if config.rng_seed == RngSeed::Random {
        config.rng_seed = RngSeed::Fixed(1);
    }
    config
}

#[derive(Clone, Debug)]
pub struct RandomRule {
    kind: HeadKind,
    head: Vec<Atom>,
    members: Vec<Weighted>,
    /// `None` makes a conjunction. With `true`, the set of the previous sum is used again.
    sum: Option<(i64, bool)>,
}

#[derive(Clone, Debug)]
pub struct Random {
    pub atoms: u32,
    pub rules: Vec<RandomRule>,
    pub costs: Vec<Cost>,
    pub externals: Vec<(Atom, External)>,
    pub assumptions: Vec<Literal>,
    pub edges: Vec<Edge>,
    pub shown: Vec<Literal>,
}

impl Random {
    pub fn without_disjunctions(mut self) -> Self {
        self.rules.iter_mut().filter(|rule| rule.kind == HeadKind::Disjunction).for_each(|rule| rule.head.truncate(1));
        self
    }

    /// The shown terms are `s0`, `s1` and so on.
    pub fn build(&self, symbols: &mut Symbols) -> Program {
        let mut program = Program { atom_count: self.atoms, ..Program::default() };
        let mut previous = None;
        for rule in &self.rules {
            let literals: Vec<Literal> = rule.members.iter().map(|member| member.literal).collect();
            let body = rule.sum.map_or(Body::All(&literals), |(bound, shares)| {
                let set = previous.filter(|_| shares).unwrap_or_else(|| program.rules.add_set(rule.members.clone()));
                previous = Some(set);
                Body::AtLeast { bound, set }
            });
            program.rules.push(rule.kind, &rule.head, body);
        }
        program.costs.clone_from(&self.costs);
        program.externals.clone_from(&self.externals);
        program.assumptions.clone_from(&self.assumptions);
        program.edges.clone_from(&self.edges);
        let name = |(index, &literal)| (symbols.constant(&format!("s{index}")), literal);
        program.output.terms = self.shown.iter().enumerate().map(name).collect();
        program
    }
}

fn atom(atoms: u32) -> impl Strategy<Value = Atom> {
    (1..=atoms).prop_map(Atom::new)
}

fn literal(atoms: u32) -> impl Strategy<Value = Literal> {
    prop_oneof![3 => atom(atoms).prop_map(Atom::positive), 1 => atom(atoms).prop_map(Atom::negative)]
}

fn condition(atoms: u32) -> impl Strategy<Value = Literal> {
    prop_oneof![12 => literal(atoms), 1 => Just(Literal::TRUE), 1 => Just(Literal::FALSE)]
}

fn rule(atoms: u32) -> impl Strategy<Value = RandomRule> {
    let heads = |sizes| prop::collection::vec(atom(atoms), sizes);
    let head = prop_oneof![
        8 => (Just(HeadKind::Disjunction), heads(1..2)),
        3 => (Just(HeadKind::Disjunction), heads(2..4)),
        5 => (Just(HeadKind::Choice), heads(0..4)),
        1 => (Just(HeadKind::Disjunction), heads(0..1)),
    ];
    let members = |sizes| {
        prop::collection::vec(
            (literal(atoms), 1_i64..4).prop_map(|(literal, weight)| Weighted { literal, weight }),
            sizes,
        )
    };
    let body = prop_oneof![
        3 => (members(0..3), Just(None)),
        1 => (members(0..6), (-1_i64..7, any::<bool>()).prop_map(Some)),
    ];
    (head, body).prop_map(|((kind, head), (members, sum))| RandomRule { kind, head, members, sum })
}

/// Mostly empty, so that most programs keep some answer sets.
fn rarely<T: std::fmt::Debug + Clone>(item: impl Strategy<Value = T>, most: usize) -> impl Strategy<Value = Vec<T>> {
    prop_oneof![3 => Just(Vec::new()), 1 => prop::collection::vec(item, 1..=most)]
}

/// Small enough for brute force.
pub fn program() -> impl Strategy<Value = Random> {
    program_over(7)
}

pub fn program_over(atoms: u32) -> impl Strategy<Value = Random> {
    let cost = (0_i64..3, condition(atoms), -3_i64..4).prop_map(|(priority, literal, weight)| Cost {
        priority,
        literal,
        weight,
    });
    let value = prop::sample::select(&[External::Free, External::True, External::False, External::Released]);
    let edge = (0_u32..4, 0_u32..4, condition(atoms)).prop_map(|(from, to, condition)| Edge { from, to, condition });
    let directives = (rarely((atom(atoms), value), 4), rarely(condition(atoms), 1), rarely(edge, 5));
    let lists = (prop::collection::vec(cost, 0..6), prop::collection::vec(condition(atoms), 0..6));
    (prop::collection::vec(rule(atoms), 0..5 * atoms as usize / 2), lists, directives).prop_map(
        move |(rules, (costs, shown), (externals, assumptions, edges))| Random {
            atoms,
            rules,
            costs,
            externals,
            assumptions,
            edges,
            shown,
        },
    )
}

//! The laws of unification, on random terms over a few variables.

use anset_terms::heap::{Attributes, Collector, Stored, Unbounded};
use anset_terms::{Cell, Heap, Symbol, Symbols};
use proptest::prelude::*;
use proptest::test_runner::RngSeed;

const VARIABLES: usize = 4;

#[derive(Clone, Debug)]
enum Tree {
    Variable(usize),
    Integer(i64),
    Node(&'static str, Vec<Tree>),
    Pair(Box<(Tree, Tree)>),
}

fn tree() -> impl Strategy<Value = Tree> {
    let leaf = prop_oneof![
        4 => (0..VARIABLES).prop_map(Tree::Variable),
        1 => prop_oneof![Just(0), Just(i64::MAX)].prop_map(Tree::Integer),
    ];
    leaf.prop_recursive(3, 12, 2, |inner| {
        prop_oneof![
            (prop_oneof![3 => Just("f"), 1 => Just("g")], prop::collection::vec(inner.clone(), 0..3))
                .prop_map(|(name, parts)| Tree::Node(name, parts)),
            (inner.clone(), inner).prop_map(|pair| Tree::Pair(Box::new(pair))),
        ]
    })
}

struct World {
    symbols: Symbols,
    heap: Heap,
    variables: Vec<Cell>,
}

impl World {
    fn new() -> Self {
        let mut symbols = Symbols::new();
        let mut heap = Heap::new(&mut symbols);
        let variables = (0..VARIABLES).map(|_| heap.variable()).collect();
        Self { symbols, heap, variables }
    }

    fn build(&mut self, tree: &Tree) -> Cell {
        match tree {
            Tree::Variable(index) => self.variables[*index],
            Tree::Integer(value) => self.heap.integer(*value),
            Tree::Node(name, parts) => {
                let parts: Vec<_> = parts.iter().map(|part| self.build(part)).collect();
                self.heap.compound(self.symbols.name(name), &parts)
            }
            Tree::Pair(pair) => {
                let (head, tail) = (self.build(&pair.0), self.build(&pair.1));
                self.heap.cons(head, tail)
            }
        }
    }

    /// The values of all variables, up to renaming.
    fn substitution(&mut self) -> Stored {
        let all = self.heap.list(&self.variables);
        self.heap.store(all, Attributes::Drop).unwrap()
    }

    fn unifier(&mut self, left: Cell, right: Cell) -> Option<Stored> {
        let mark = self.heap.mark();
        let unifier = self.heap.unify_with_occurs_check(left, right).unwrap().then(|| self.substitution());
        self.heap.undo(mark);
        unifier
    }
}

proptest! {
    #![proptest_config(ProptestConfig { rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..Default::default() })]

    #[test]
    fn a_unifier_makes_terms_equal_and_finite(left in tree(), right in tree()) {
        let mut world = World::new();
        let (left, right) = (world.build(&left), world.build(&right));
        if world.heap.unify_with_occurs_check(left, right).unwrap() {
            prop_assert!(world.heap.is_acyclic(left));
            prop_assert_eq!(world.heap.identical(left, right), Ok(true));
        }
    }

    #[test]
    fn unification_is_symmetric_and_can_be_undone(left in tree(), right in tree()) {
        let mut world = World::new();
        let (left, right, before) = (world.build(&left), world.build(&right), world.substitution());
        prop_assert_eq!(world.unifier(left, right), world.unifier(right, left));
        prop_assert_eq!(world.unifier(left, left), Some(before.clone()));
        prop_assert_eq!(world.substitution(), before);
    }

    #[test]
    fn the_unifier_is_most_general(left in tree(), right in tree(), extra in (tree(), tree())) {
        let mut world = World::new();
        let [left, right, first, second] = [&left, &right, &extra.0, &extra.1].map(|tree| world.build(tree));
        let (wide_left, wide_right) = (world.heap.cons(first, left), world.heap.cons(second, right));
        if let Some(special) = world.unifier(wide_left, wide_right) {
            let general = world.unifier(left, right).expect("a unifier of more unifies less");
            let (general, special) = (world.heap.copy_in(general.cells()), world.heap.copy_in(special.cells()));
            prop_assert_eq!(world.heap.matches(general, special), Ok(true));
        }
    }

    #[test]
    fn the_occurs_check_refuses_exactly_the_cyclic_results(left in tree(), right in tree()) {
        let mut world = World::new();
        let (left, right) = (world.build(&left), world.build(&right));
        let checked = world.unifier(left, right).is_some();
        prop_assert_eq!(checked, world.heap.unify(left, right) == Ok(true) && world.heap.is_acyclic(left));
    }

    #[test]
    fn matching_is_unification_that_leaves_the_instance_alone(pattern in tree(), instance in tree()) {
        let mut world = World::new();
        let (pattern, instance) = (world.build(&pattern), world.build(&instance));
        let variables = world.heap.variables(instance).unwrap();
        let expected = world.heap.tentatively(|heap| {
            let all = heap.list(&variables);
            heap.unify_with_occurs_check(pattern, instance).unwrap()
                && variables.iter().all(|&variable| heap.resolve(variable).is_variable())
                && heap.variables(all).unwrap().len() == variables.len()
        });
        prop_assert_eq!(world.heap.matches(pattern, instance), Ok(expected));
        prop_assert_eq!(world.heap.variables(instance).unwrap(), variables);
    }

    #[test]
    fn collection_keeps_terms_and_marks(garbage in tree(), left in tree(), right in tree()) {
        let mut world = World::new();
        let before = world.substitution();
        let mut mark = world.heap.mark();
        let [_, left, right] = [&garbage, &left, &right].map(|tree| world.build(tree));
        world.heap.unify_with_occurs_check(left, right).unwrap();
        let (after, top) = (world.substitution(), world.heap.top());
        let mut collector = Collector::new(&world.heap);
        world.variables.iter().for_each(|&root| collector.keep(&world.heap, root));
        collector.compact(&mut world.heap, [&mut mark].into_iter());
        world.variables.iter_mut().for_each(|root| *root = collector.moved(*root));
        prop_assert!(world.heap.top() < top);
        prop_assert_eq!(world.substitution(), after);
        world.heap.undo(mark);
        prop_assert_eq!(world.substitution(), before);
    }
}

#[test]
fn cyclic_terms_are_errors() {
    let World { mut symbols, mut heap, variables } = World::new();
    for &variable in &variables {
        let term = heap.compound(symbols.name("f"), &[variable, variable]);
        assert_eq!(heap.unify(variable, term), Ok(true));
    }
    assert_eq!(heap.unify(variables[0], variables[1]), Err(Unbounded::Cyclic));
    assert_eq!(heap.is_ground(variables[0]), Err(Unbounded::Cyclic));
    assert_eq!(heap.store(variables[0], Attributes::Keep), Err(Unbounded::Cyclic));
}

#[test]
fn deep_symbols_need_no_stack() {
    let World { mut symbols, mut heap, variables } = World::new();
    let name = symbols.name("s");
    let symbol = (0..200_000).fold(Symbol::from(7), |inner, _| symbols.function(name, true, &[inner, Symbol::from(1)]));
    let pattern = (0..200_000).fold(variables[0], |inner, _| heap.function(name, true, &[inner, Cell::small(1)]));
    let ground = heap.symbol(symbol, &symbols);
    assert!(heap.unify_with_occurs_check(pattern, ground).unwrap());
    assert_eq!(heap.resolve(variables[0]), Cell::small(7));
}

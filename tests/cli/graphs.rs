//! `anset color` and `anset hamilton`.

use std::collections::BTreeSet;

use proptest::prelude::*;
use proptest::test_runner::{Config, RngSeed};
use serde_json::{Value, json};

use crate::run::{Folder, anset};

type Edges = Vec<(usize, usize)>;

/// `edges` count the vertices from zero.
fn dimacs(order: usize, edges: &[(usize, usize)]) -> String {
    let lines: String = edges.iter().map(|(from, to)| format!("e {} {}\n", from + 1, to + 1)).collect();
    format!("p edge {order} {}\n{lines}", edges.len())
}

fn board(side: usize, is_move: impl Fn(usize, usize) -> bool) -> String {
    let pairs = (0..side * side).flat_map(|from| (0..from).map(move |to| (from, to)));
    let moves =
        pairs.filter(|(from, to)| is_move((from / side).abs_diff(to / side), (from % side).abs_diff(to % side)));
    dimacs(side * side, &moves.collect::<Edges>())
}

fn knight(side: usize) -> String {
    board(side, |rows, columns| rows * columns == 2)
}

fn queen(side: usize) -> String {
    board(side, |rows, columns| rows == 0 || columns == 0 || rows == columns)
}

fn distinct_solutions(result: &Value) -> usize {
    let solutions = result["solutions"].as_array().unwrap();
    assert_eq!(result["count"], solutions.len());
    solutions.iter().map(Value::to_string).collect::<BTreeSet<_>>().len()
}

#[test]
fn the_fewest_colours_come_with_their_proof() {
    let map = anset("color examples/graphs/south-america.csv", "").expect(0);
    let proof =
        "4 colours, proved to be the fewest: the vertices Argentina Bolivia Brazil Paraguay are all adjacent.\n";
    assert!(map.out.ends_with(proof) && map.out.contains(" \"French Guiana\"") && map.err.is_empty(), "{map:?}");
    let queens = anset("color - --format json", queen(6)).expect(0).json();
    assert_eq!([&queens["colors"], &queens["lower_bound"], &queens["optimal"]], [&json!(7), &json!(7), &json!(true)]);
    assert_eq!(
        anset("color - --colors 6", queen(6)).expect(1).out,
        "No colouring with 6 colours: the search has ruled out 6 colours.\n"
    );
}

#[test]
fn a_time_limit_leaves_the_best_colouring_and_the_lower_bound() {
    let mut state = 1u64;
    let mut coin = || {
        state = state.wrapping_mul(6364136223846793005).wrapping_add(1);
        state >> 63 == 1
    };
    let edges: Edges = (0..150).flat_map(|from| (0..from).map(move |to| (from, to))).filter(|_| coin()).collect();
    let result = anset("color - --time-limit 1 --format json", dimacs(150, &edges)).expect(0).json();
    assert!(result["optimal"] == false && result["lower_bound"].as_u64() < result["colors"].as_u64(), "{result}");
    let color = |vertex: usize| result["solutions"][0][(vertex + 1).to_string()].as_u64().unwrap();
    assert!(edges.iter().all(|&(from, to)| color(from) != color(to)));
    let open = anset("color - --colors 17 --time-limit 1 --format json", dimacs(150, &edges)).expect(3).json();
    assert_eq!(open["result"], "unknown");
}

#[test]
fn known_graphs_have_their_known_counts() {
    let count = |arguments: &str, graph: &str| {
        anset(&format!("{arguments} -n 0 -q --format json"), graph).json()["count"].clone()
    };
    // 120 colourings, and 3! ways to name their colours.
    assert_eq!(count("color examples/graphs/petersen.lp", ""), 20);
    assert_eq!(count("hamilton examples/graphs/petersen.lp", ""), 0);
    assert_eq!(count("hamilton -", &knight(6)), 9862);
}

#[test]
fn a_large_board_has_a_tour_and_an_odd_one_a_reason() {
    assert_eq!(
        anset("hamilton - --format json", knight(30)).expect(0).json()["solutions"][0].as_array().unwrap().len(),
        900
    );
    assert!(anset("hamilton -", knight(31)).expect(1).out.contains("481 vertices to the other 480"));
}

#[test]
fn a_dense_graph_keeps_the_cycles_that_need_its_rare_edges() {
    let clique = |start: usize| (start..start + 60).flat_map(move |from| (start..from).map(move |to| (from, to)));
    let mut edges: Edges = clique(0).chain(clique(60)).flat_map(|(from, to)| [(from, to), (to, from)]).collect();
    edges.extend([(0, 60), (61, 1)]);
    for option in ["--directed", "--undirected"] {
        anset(&format!("hamilton - {option}"), dimacs(120, &edges)).expect(0);
        anset(&format!("hamilton - {option}"), dimacs(60, &edges[..60 * 59])).expect(0);
    }
}

#[test]
fn self_loops_and_lone_vertices_are_named_where_they_decide() {
    let triangle = "a b\nb c\nc a\nb a\n";
    assert_eq!(
        anset("color -", format!("{triangle}c c\n")).expect(1).out,
        "No colouring: vertex c has an edge to itself.\n"
    );
    assert!(anset("hamilton -", format!("{triangle}c c\n")).expect(0).out.starts_with("Cycle 1: a b c\n"));
    assert!(anset("hamilton -", format!("{triangle}d\n")).expect(1).out.contains("`d` has no neighbour"));
}

#[test]
fn only_a_digraph_is_directed_unasked() {
    let triangle = "digraph { a -> b -> c; a -> c }";
    assert!(anset("hamilton -", triangle).expect(1).out.contains("no path leads from `b` to `a`"));
    anset("hamilton - --undirected", triangle).expect(0);
    anset("hamilton -", "e(3). e(a,b). e(b,c). e(a,c).").expect(0);
    anset("hamilton - --directed", "e(a,b). e(b,c). e(a,c).").expect(1);
}

#[test]
fn names_survive_in_json_pictures_and_programs() {
    let folder = Folder::new();
    folder.write("g.csv", "from,to\n\"<b>&\"\"\",007\n007,x). y(\\\nx). y(\\,\"<b>&\"\"\"\n");
    let names = json!([["<b>&\"", "007", "x). y(\\"]]);
    assert_eq!(folder.anset("hamilton g.csv --format json --draw g.dot").expect(0).json()["solutions"], names);
    assert_eq!(folder.anset("hamilton g.dot --format json").expect(0).json()["solutions"], names);
    assert_eq!(folder.anset("color g.csv --format json --draw g.svg").expect(0).json()["solutions"][0]["<b>&\""], 1);
    assert!(folder.read("g.svg").contains(">&lt;b&gt;&amp;&quot;</text>") && !folder.read("g.svg").contains("<b>"));
    folder.write("g.lp", folder.anset("color g.csv --print-program").expect(0).out);
    let solved = folder.anset("solve g.lp --format json").expect(0);
    assert_eq!((&solved.json()["cost"], solved.err.as_str()), (&json!([3]), ""));
}

#[test]
fn bad_input_is_an_error_with_its_place() {
    assert!(anset("color -", "p edge 2 1\ne 1 3\n").expect(2).err.starts_with("-:2:1-1: error: `3` is not a vertex"));
    assert!(anset("color -", "edge(1,2).\nedge(2,3\n").expect(2).err.contains("error"));
    assert!(anset("color -", "edge(1,2). { edge(2,3) }.").expect(2).err.contains("facts alone"));
    assert!(anset("color -", "node(1..2). edge(1,2,9).").expect(2).err.contains("edge/3"));
    assert!(anset("color - --draw g.png", "a b").expect(2).err.contains(".svg or .dot"));
}

/// The ways to go on from a colouring of the first vertices, each colour being at most one above those before.
fn colorings(order: usize, edges: &Edges, palette: usize, colors: &[usize]) -> usize {
    if colors.len() == order {
        return usize::from(edges.iter().all(|&(from, to)| colors[from] != colors[to]));
    }
    let choices = 0..palette.min(colors.iter().max().map_or(1, |greatest| greatest + 2));
    choices.map(|color| colorings(order, edges, palette, &[colors, &[color]].concat())).sum()
}

fn directed_cycles(order: usize, arcs: &Edges, path: &[usize]) -> usize {
    let leads_to = |to| arcs.contains(&(path[path.len() - 1], to));
    if path.len() == order {
        return usize::from(leads_to(0));
    }
    let steps = (0..order).filter(|to| !path.contains(to) && leads_to(*to));
    steps.map(|to| directed_cycles(order, arcs, &[path, &[to]].concat())).sum()
}

fn small_graph() -> impl Strategy<Value = (usize, Edges)> {
    (1..7usize).prop_flat_map(|order| (Just(order), prop::collection::vec((0..order, 0..order), 0..order * order + 2)))
}

proptest! {
    #![proptest_config(Config { cases: 60, rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..Config::default() })]

    #[test]
    fn each_colouring_is_listed_once((order, mut edges) in small_graph(), palette in 0..6usize) {
        edges.retain(|(from, to)| from < to);
        let listed = |option: &str| distinct_solutions(&anset(&format!("color - -n 0 --format json {option}"), dimacs(order, &edges)).json());
        prop_assert_eq!(listed(&format!("--colors {palette}")), colorings(order, &edges, palette, &[]));
        prop_assert_eq!(Some(listed("")), (1..=order).map(|palette| colorings(order, &edges, palette, &[])).find(|&count| count > 0));
    }

    #[test]
    fn each_cycle_is_listed_once((order, arcs) in small_graph()) {
        let listed = |option| distinct_solutions(&anset(&format!("hamilton - -n 0 --format json {option}"), dimacs(order, &arcs)).json());
        prop_assert_eq!(listed("--directed"), directed_cycles(order, &arcs, &[0]));
        let both_ways: Edges = arcs.iter().flat_map(|&(from, to)| [(from, to), (to, from)]).collect();
        prop_assert_eq!(listed("--undirected"), directed_cycles(order, &both_ways, &[0]) / order.min(2));
    }
}

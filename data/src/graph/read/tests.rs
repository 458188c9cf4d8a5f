use proptest::prelude::*;
use proptest::test_runner::{Config, RngSeed};

use super::*;
use crate::draw;

fn read_with(file: &str, bytes: impl AsRef<[u8]>, options: Options) -> Result<(Graph, String), String> {
    match read(file, bytes.as_ref(), &options).map_err(|problem| problem.to_string())? {
        (Reading::Graph(graph), warnings) => Ok((graph, warnings.iter().map(Problem::to_string).collect())),
        (Reading::Facts(_), _) => Err("facts".to_owned()),
    }
}

/// The edges, and then the vertices without any.
fn edges(file: &str, text: &str) -> String {
    let (graph, _) = read_with(file, text, Options::default()).unwrap();
    let (names, arrow) = (graph.names(), if graph.is_directed() { ">" } else { "-" });
    let edges = graph.edges().map(|(from, to)| format!("{}{arrow}{}", names[from], names[to]));
    let plain = graph.undirected();
    let alone = graph.vertices().filter(|&vertex| plain.degree(vertex) == 0).map(|vertex| names[vertex].clone());
    edges.chain(alone).collect::<Vec<_>>().join("|")
}

fn warning(file: &str, text: &str) -> String {
    read_with(file, text, Options::default()).unwrap().1
}

fn error(file: &str, text: &str) -> String {
    read_with(file, text, Options::default()).unwrap_err()
}

#[test]
fn every_format_reads_the_same_in_every_encoding_and_with_every_line_end() {
    let texts = [
        "c a path\np edge 3 4\ne 1 2\ne 2 1\n\ne 2 3\ne\t3  2\n",
        "NAME : p\nTYPE : HCP\nDIMENSION: 3\nEDGE_DATA_SECTION\n 1 2\n3 2\n-1\nEOF\n",
        "DIMENSION : 3\nEDGE_DATA_FORMAT : ADJ_LIST\nEDGE_DATA_SECTION\n2 1\n3 -1\n-1\n",
        "// a path\nstrict Graph \"p\" {\n 3 -- 2 -- \"1\" [color=red];\n}\n",
        "# a path, short\n1 2\n2\t3 # last\n",
        "1 2 {'weight': 1, 'color': 'red'}\n2 3 {}\n",
        "1 -- 2\n2 -- 3\n",
        "1,2\n2,3",
        "1, 2\n2, 3\n,\n",
        "\"1\";\"2\"\n\"2\";\"3\"\n",
        "u\tv\n1\t2\n2\t3\n",
        "sep=;\nRoads;;\n;;\nid;Source;Target\n7;1;2\n8;2;3\n",
        ",node1,node2\n,1,2\n,2,3\n",
    ];
    for text in texts.iter().flat_map(|text| ["\n", "\r\n", "\r"].map(|end| text.replace('\n', end))) {
        let marked = format!("\u{feff}{text}");
        let utf16 = |unit: fn(u16) -> [u8; 2]| marked.encode_utf16().flat_map(unit).collect::<Vec<_>>();
        for bytes in [utf16(u16::to_le_bytes), utf16(u16::to_be_bytes), marked.clone().into(), text.clone().into()] {
            let wanted = (Graph::numbered(3, [(0, 1), (1, 2)]), String::new());
            assert_eq!(read_with("-", bytes, Options::default()), Ok(wanted), "{text}");
        }
    }
}

#[test]
fn edge_lists_take_any_names() {
    assert_eq!(edges("g.csv", "from,to\nNew York,\"a, b\"\nalone,\n"), "New York-a, b|alone");
    assert_eq!(edges("g.txt", "\"New York\" Zoë\nZoë 007\n007 7\n"), "New York-Zoë|Zoë-007|007-7");
    assert_eq!(edges("g.txt", "(0,0) (0,1)\n(0,1) (1,1)\n"), "(0,0)-(0,1)|(0,1)-(1,1)");
    assert_eq!(edges("g.txt", "New York\tBoston\nLos Angeles\n"), "New York-Boston|Los Angeles");
    assert_eq!(edges("g.txt", "c d\ne p\np c\n"), "c-d|c-p|e-p");
    assert_eq!(edges("g.csv", "start,end\nend,a\n"), "start-end|end-a");
    assert_eq!(edges("g.csv", "a\nb\nc\na,b\n"), "a-b|c");
    assert_eq!(edges("g.txt", "graph tree\ntree leaf\n"), "graph-tree|tree-leaf");
}

#[test]
fn dot_has_subgraphs_ports_and_strings() {
    let text = r#"digraph { rankdir=LR; node [shape=box, label=<<b>x</b>>] /* -> */
        {a b} -> é:p:n -> subgraph s { "d" + "e" }; 007; "node" }"#;
    assert_eq!(edges("g", text), "a>é|b>é|é>de|007|node");
    assert_eq!(error("g.dot", "graph {\na -> b }"), "g.dot:2: expected `--` in this kind of graph, not `->`");
    assert_eq!(error("g.dot", "graph { a -- b"), "g.dot:1: expected a name, not the end of the file");
    assert!(error("g.dot", &format!("graph {}", "{".repeat(100_000))).contains("nested"));
}

#[test]
fn doubtful_readings_get_a_warning() {
    assert!(warning("g.col", "p edge 3 3\ne 1 2\n").starts_with("g.col:1: this line declares 3 edges"));
    assert!(warning("g.hcp", "DIMENSION : 2\nEDGE_DATA_SECTION\n1 2\n").contains("cut short"));
    assert!(warning("g.csv", "who,whom\na,b\nb,c\n").contains("--header"));
    assert!(warning("g.txt", "1 2 5\n2 3 0.5\n").contains("weights"));
    assert!(warning("g.txt", "1 2\n3\n").starts_with("g.txt:2: `3` stands alone"));
    assert_eq!(warning("g.txt", "1 2\n2.0 1\n"), "g.txt:2: `2` and `2.0` are taken as two vertices");
    assert!(warning("g.csv", "from,to\nNew York,a\na,new\u{a0}york\n").contains("two vertices"));
    assert!(warning("g.csv", "from,to\nZo\u{eb},a\na,Zoe\u{308}\n").contains("two vertices"));
    let options = Options { header: Some(true), ..Options::default() };
    assert_eq!(read_with("g.csv", "who,whom\na,b\n", options).unwrap().0.names(), ["a", "b"]);
}

#[test]
fn broken_files_name_the_line_and_the_cause() {
    assert_eq!(error("g.col", "p edge 2 1\ne 0 1\n"), "g.col:2: `0` is not a vertex: they run from 1 to 2");
    assert_eq!(error("g.col", "p edge 2 1\ne 1\n"), "g.col:2: expected `e FROM TO`, not `e 1`");
    assert!(error("g.col", "e 1 2\n").starts_with("g.col:1: a DIMACS graph begins"));
    assert!(error("g.col", "p edge 99999999999 0\n").contains("at most"));
    assert!(error("g.tsp", "TYPE : TSP\nDIMENSION : 3\n").starts_with("g.tsp:1: `TSP` is not supported"));
    assert!(error("g.hcp", "DIMENSION : 3\nEDGE_DATA_SECTION\n1 2\n-1\n2 3\n").starts_with("g.hcp:5:"));
    assert!(error("g.txt", "a b\nNew York b\n").starts_with("g.txt:2: this row has 3 cells"));
    assert!(error("g.txt", "1 2\n2 3 4\n").starts_with("g.txt:2: this row has 3 cells"));
    assert!(error("g.csv", "from\nNew York\n").contains("no row has two vertices"));
    assert!(error("g.txt", "a-b\nb-c\n").contains("no row has two vertices"));
    assert_eq!(error("g.txt", "# nothing\n"), "g.txt: the file holds no vertex");
    assert_eq!(error("g.txt", "% a graph\nedge(1,2).\n"), "facts");
}

proptest! {
    #![proptest_config(Config { rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..Config::default() })]

    #[test]
    fn names_come_back_from_a_dot_picture(name in "[<b>&\"\\\\ é;{}n-]{1,6}") {
        let graph = Graph::new(vec![name, "x".to_owned()], [(0, 1)], false);
        let text = graph.picture("title".to_owned()).render(draw::Format::Dot);
        prop_assert_eq!(read_with("g", text, Options::default()).unwrap().0, graph);
    }

    #[test]
    fn no_text_causes_a_panic(
        start in prop::sample::select(vec!["", "from,to\n", "p edge 2 1\n", "graph {", "DIMENSION:2\nEDGE_DATA_SECTION\n"]),
        text in "[ae12,;\t\n\" #é\\[\\]{}<>:-]{0,24}",
        header: Option<bool>,
    ) {
        if let Ok((graph, _)) = read_with("g", format!("{start}{text}"), Options { header, ..Options::default() }) {
            prop_assert!(graph.edges().all(|(from, to)| graph.has_edge(to, from)));
        }
    }
}

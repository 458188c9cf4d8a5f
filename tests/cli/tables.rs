//! Tables in and out: `--facts`, `--format csv` and `solve --draw`.

use serde_json::json;

use crate::run::{Folder, anset};

const PACK: &str = "solve examples/tables/pack.lp --facts item=examples/tables/items.csv";

#[test]
fn a_table_goes_through_an_encoding_to_json_and_csv() {
    let best = &anset(&format!("{PACK} --format json"), "").expect(0).json()["answer_sets"][0];
    assert_eq!(
        best["relations"]["pack/2"],
        json!([["book", 350], ["camera", 700], ["stove", 450], ["Sleeping bag", 1100]])
    );
    assert_eq!(
        anset(&format!("{PACK} --format csv -c limit=500"), "").out,
        "answer,predicate,arg1,arg2\n1,pack,stove,450\n"
    );
}

#[test]
fn cells_stay_data_on_the_way_in_and_out() {
    let folder = Folder::new();
    folder.write("t.csv", b"Staff;\r\n;\r\nname;code\r\nZo\xeb;007\r\nx). evil(;=1+1\r\nn;1\r\n");
    folder.write("p.lp", "#const n=5.");
    let rows = folder.anset("solve p.lp --facts t=t.csv --format csv").expect(0).out;
    assert!(rows.ends_with("1,t,Zoë,007\n1,t,x). evil(,'=1+1\n") && rows.lines().count() == 4, "{rows}");
    assert!(rows.contains("1,t,n,1\n"), "a constant of the program must not change a cell: {rows}");
}

#[test]
fn every_command_that_reads_a_program_takes_tables() {
    let folder = Folder::new();
    folder.write("e.json", "[[1, 2], [2, 3]]");
    folder.write("p.lp", "path(X,Z) :- e(X,Y), e(Y,Z).");
    for command in ["solve", "ground", "explain --why path(1,3)", "query --goal path(1,Z)"] {
        let out = folder.anset(&format!("{command} p.lp --facts e=e.json")).expect(0).out;
        assert!(out.contains("path(1,3)") || out.contains("Z = 3"), "{command}: {out}");
    }
    assert_eq!(
        folder.anset("profile p.lp --facts e=e.json --format json").expect(0).json()["rules"][0]["file"],
        "p.lp"
    );
}

#[test]
fn standard_input_is_read_only_once() {
    for command in ["solve", "query - --goal e(X)", "check examples/queens.lp --answer -"] {
        assert!(anset(&format!("{command} --facts e=-"), "a.").expect(2).err.contains("cannot hold both"));
    }
}

#[test]
fn a_doubtful_header_is_a_warning_and_a_ragged_row_an_error() {
    let folder = Folder::new();
    folder.write("p.lp", "");
    folder.write("bare.csv", "1,2\n3,4\n");
    assert!(folder.anset("solve p.lp --facts e=bare.csv").expect(0).err.contains("--no-header"));
    assert!(folder.anset("solve p.lp --facts e=bare.csv --no-header").expect(0).out.contains("e(1,2) e(3,4)"));
    let asked = folder.anset("query --facts e=bare.csv --no-header --separator , --goal e(X,_)").expect(0);
    assert_eq!((asked.out.as_str(), asked.err.as_str()), ("X = 1.\nX = 3.\n", ""));
    folder.write("ragged.csv", "a,b\n1,2\n3\n");
    assert!(folder.anset("solve p.lp --facts e=ragged.csv").expect(2).err.starts_with("ragged.csv:3:"));
}

#[test]
fn rows_that_outgrow_their_header_get_a_warning() {
    let program = "#include <incmode>. a. #program step(t). p(t,t).";
    assert!(anset("solve --format csv -c imin=2", program).expect(0).err.contains("more than the header names"));
    assert_eq!(anset("solve --format csv examples/hanoi.lp", "").expect(0).err, "");
}

#[test]
fn a_run_that_only_grounds_says_that_it_draws_nothing() {
    assert!(anset("--text --draw p.dot", "edge(a,b).").expect(0).err.contains("only grounds"));
}

#[test]
fn solve_draws_hidden_atoms_and_other_predicates() {
    let folder = Folder::new();
    folder.write("p.lp", "road(a,b). road(b,c). color(a,red). in(b,c). #show.");
    folder.anset("solve p.lp --draw p.dot --draw-edge road").expect(0);
    let picture = folder.read("p.dot");
    assert!(
        picture.contains("\"a\" -- \"b\";")
            && picture.contains("\"b\" -- \"c\" [color=")
            && picture.contains("xlabel=\"red\"")
    );
}

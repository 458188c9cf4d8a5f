//! Signals, limits and output that cannot be written: a run ends cleanly, and keeps what it has found.

use std::io::{BufRead, BufReader, Read};
use std::process::Command;

use serde_json::{Value, json};

use crate::run::{BINARY, Folder, anset, shell, start};

const ENDLESS_GROUNDING: [&str; 3] = ["p(0).\np(X+1) :- p(X).", "n(z).\nn(s(X)) :- n(X).", "a.\np(1..10000000000000)."];

/// Good answer sets come at once. That there is no better one is the pigeonhole principle, which takes ages to prove.
pub const ENDLESS_PROOF: &str = "{ in(P,1..40) } 1 :- P = 1..41. :- in(P,H), in(Q,H), P < Q.
                             housed(P) :- in(P,_). :~ P = 1..41, not housed(P). [1,P] #show housed/1.";

#[test]
fn a_time_limit_keeps_the_best_answer_set() {
    let document = anset("solve --time-limit=1 --format json", ENDLESS_PROOF).expect(0).json();
    assert_eq!((&document["result"], &document["complete"]), (&json!("satisfiable"), &json!(false)));
    assert_eq!((&document["stopped"], &document["answer_sets"][0]["cost"]), (&json!("time-limit"), &document["cost"]));
    let ran = anset("--time-limit=1 -q1", ENDLESS_PROOF).expect(11);
    assert_eq!((ran.field("TIME LIMIT"), ran.field("Optimum"), ran.answer_sets().len()), ("1", "unknown", 1));
}

#[test]
fn a_time_limit_ends_grounding() {
    let program = "p(1..1000). :- p(A), p(B), p(C), p(D), (A*B*C*D) \\ 1009 = 0.";
    assert_eq!(anset("solve --time-limit=0.2 --format json", program).expect(3).json()["result"], "unknown");
    assert_eq!(anset("--time-limit=0.2 --outf=2", program).expect(1).json()["Result"], "UNKNOWN");
    anset("ground --time-limit=0.2", program).expect(3);
}

#[test]
fn signals_leave_valid_json() {
    for (signal, threads) in [("-INT", "-t1"), ("-TERM", "-t1"), ("-INT", "-t3")] {
        let mut child = start(Command::new(BINARY).args(["solve", "0", "--format=json", threads]), "{ p(1..60) }.");
        let (mut out, mut text) = (BufReader::new(child.stdout.take().unwrap()), String::new());
        while !text.contains("atoms") {
            assert_ne!(out.read_line(&mut text).unwrap(), 0);
        }
        Command::new("kill").args([signal, &child.id().to_string()]).status().unwrap();
        out.read_to_string(&mut text).unwrap();
        assert_eq!(child.wait().unwrap().code(), Some(0));
        let document: Value = serde_json::from_str(&text).unwrap();
        assert_eq!(document["count"], document["answer_sets"].as_array().unwrap().len());
        assert_eq!((&document["stopped"], &document["complete"]), (&json!("signal"), &json!(false)));
    }
}

#[test]
fn a_limit_ends_the_wait_for_input() {
    let folder = Folder::new();
    shell(&folder, "mkfifo input; anset solve --time-limit=0.1 <> input").expect(3);
}

#[test]
fn the_memory_limit_names_the_rule_that_grew() {
    for program in ENDLESS_GROUNDING {
        let ran = anset("--memory-limit=20M --outf=2", program).expect(33);
        assert!(ran.err.starts_with("-:2:1-") && ran.err.contains("out of memory"), "{}", ran.err);
        assert_eq!(ran.json()["Result"], "UNKNOWN");
    }
}

#[cfg(target_os = "linux")]
#[test]
fn ulimit_is_a_memory_limit_too() {
    let folder = Folder::new();
    for program in ENDLESS_GROUNDING {
        folder.write("endless.lp", program);
        let ran = shell(&folder, "ulimit -v 100000; anset solve endless.lp").expect(2);
        assert!(ran.err.starts_with("endless.lp:2:1-") && ran.err.contains("out of memory"), "{}", ran.err);
    }
}

#[test]
fn a_closed_pipe_ends_the_run_quietly() {
    let script = "set -o pipefail; echo '{ p(1..60) }.' | anset solve 0 | head -n 1";
    assert_eq!(shell(&Folder::new(), script).expect(0).err, "");
    let script = "set -o pipefail; echo 'p(1..200000).' | anset ground | head -n 1";
    assert_eq!(shell(&Folder::new(), script).expect(0).err, "");
}

#[cfg(target_os = "linux")]
#[test]
fn a_full_disk_is_an_error() {
    for (command, status) in [("solve", 2), ("solve --format json", 2), ("ground", 2), ("", 65)] {
        let ran = shell(&Folder::new(), &format!("echo a. | anset {command} > /dev/full")).expect(status);
        assert!(ran.err.contains("cannot write the output"), "{}", ran.err);
    }
}

#[test]
fn a_very_deep_term_is_compared_and_printed() {
    let program = "n(0,z). n(N+1,s(X)) :- n(N,X), N < 200000. #show. #show deep(X) : n(N,X), N >= 199999.";
    let document = anset("solve --format json", program).expect(0).json();
    assert_eq!(document["answer_sets"][0]["atoms"][1].as_str().unwrap().len(), "deep(z)".len() + 3 * 200_000);
}

#[test]
fn hopeless_input_gets_a_short_error() {
    let nested = format!("p({}1{}).", "(".repeat(100_000), ")".repeat(100_000));
    for input in [b"p(9**9**9**9).", nested.as_bytes(), b"\x7fELF\x02\x01\x01\0\0\0\0\0\0\0\x03\0\xff\xfe"] {
        let ran = anset("solve", input).expect(2);
        assert!(ran.err.contains("error") && ran.err.len() < 2000, "{}", ran.err);
    }
}

#[test]
fn a_message_quotes_only_the_start_of_a_huge_term() {
    let doubling = "p(0,a). p(N+1,f(X,X)) :- p(N,X), N < 80. q(X+1) :- p(80,X). #show.";
    let ran = anset("solve --memory-limit 200M", doubling).expect(0);
    assert!(ran.err.contains("f(f(f(") && ran.err.len() < 1000, "{}", ran.err);
}

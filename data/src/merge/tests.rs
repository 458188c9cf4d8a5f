use super::*;

const EMPTY: &str = r#""result": "unsatisfiable", "count": 0, "complete": true"#;
const TWO: &str = r#""result": "satisfiable", "count": 2, "complete": true"#;
const STOPPED: &str = r#""result": "unknown", "count": 0, "complete": false, "stopped": "time-limit""#;

fn text(index: u32, models: u64, ending: &str) -> String {
    let part = format!(r#"{{"index": {index}, "of": 3, "fingerprint": "f", "models": {models}}}"#);
    format!(r#"{{"version": 1, "part": {part}, "answer_sets": [], "later": [1], {ending}}}"#)
}

fn merged(texts: &[String]) -> Merged {
    let scan = |(place, text): (usize, &String)| (format!("{place}.json"), Saved::scan(text.as_bytes()).unwrap());
    merge(&texts.iter().enumerate().map(scan).collect::<Vec<_>>())
}

#[test]
fn counts_add_up_in_the_order_of_the_parts() {
    let all = merged(&[text(3, 0, TWO), text(2, 0, EMPTY), text(1, 0, TWO)]);
    assert_eq!((all.status, all.count, all.complete, all.sources), (Status::Satisfiable, 4, true, vec![2, 0]));
    assert_eq!(merged(&[1, 2, 3].map(|index| text(index, 0, EMPTY))).status, Status::Unsatisfiable);
}

#[test]
fn the_optimum_needs_every_part() {
    let best = |index, models, cost| {
        text(index, models, &format!(r#""result": "optimal", "count": 1, "complete": true, "cost": [0, {cost}]"#))
    };
    let all = merged(&[best(1, 0, 4), best(2, 0, 10), best(3, 0, 4)]);
    assert_eq!((all.status, all.count, all.cost, all.sources), (Status::Optimal, 2, vec![0, 4], vec![0, 2]));
    assert_eq!(merged(&[best(1, 1, 4), best(2, 1, 4), text(3, 1, EMPTY)]).count, 1);
    let some = merged(&[best(1, 1, 4), best(2, 1, 5)]);
    assert_eq!((some.status, some.suffices), (Status::Satisfiable, false));
}

#[test]
fn no_fault_goes_unnamed_or_passes_as_complete() {
    let faults = |third: &[String]| {
        let merged = merged(&[&[text(1, 0, EMPTY), text(2, 0, EMPTY)], third].concat());
        assert_eq!((merged.status, merged.complete, merged.suffices), (Status::Unknown, false, false));
        merged.faults
    };
    let whole = text(3, 0, EMPTY);
    assert_eq!(faults(&[]).missing, [(3, 3)]);
    assert_eq!(
        faults(&[text(3, 0, STOPPED)]).unfinished[0].message,
        "part 3 is unfinished: it was stopped (time-limit)"
    );
    assert_eq!(faults(&[whole.clone(), whole.clone()]).repeated[0].message, "part 3 is repeated: 2.json has it too");
    assert_eq!(faults(&[whole.replace("\"f\"", "\"g\"")]).foreign[0].file, "2.json");
    assert_eq!(faults(&[text(3, 5, EMPTY)]).foreign[0].message, "part 3 is foreign: it ran with -n 5, not -n 0");
    for length in 0..whole.len() {
        assert_eq!(faults(&[whole[..length].to_owned()]).unfinished.len(), 1, "{length}");
    }
}

#[test]
fn one_answer_set_suffices_if_one_was_asked_for() {
    let one = merged(&[text(2, 1, r#""result": "satisfiable", "count": 1, "complete": false"#)]);
    assert_eq!((one.suffices, one.complete, one.faults.missing), (true, false, vec![(1, 1), (3, 3)]));
}

#[test]
fn a_result_may_start_with_a_byte_order_mark() {
    let marked = format!("\u{feff}{}", text(1, 0, TWO));
    for bytes in [marked.encode_utf16().flat_map(u16::to_le_bytes).collect(), marked.into_bytes()] {
        assert_eq!(Saved::scan(&bytes[..]).unwrap().count, 2);
    }
}

#[test]
fn other_json_is_refused() {
    for text in ["[]", r#"{"atoms": []}"#, r#"{"version": 2, "answer_sets": []}"#, "Answer: 1"] {
        assert!(Saved::scan(text.as_bytes()).is_err(), "{text}");
    }
}

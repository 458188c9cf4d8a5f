//! Files that earlier releases wrote must open in this one. Each release adds a folder, and none is ever changed.

use crate::run::{ROOT, anset, sorted};

fn releases() -> Vec<String> {
    let folders = std::fs::read_dir(format!("{ROOT}/tests/stored")).unwrap();
    let folders: Vec<_> =
        folders.map(|entry| format!("tests/stored/{}", entry.unwrap().file_name().display())).collect();
    assert!(!folders.is_empty());
    folders
}

fn answer_sets(document: &serde_json::Value) -> Vec<String> {
    sorted(document["answer_sets"].as_array().unwrap().iter().map(ToString::to_string))
}

#[test]
fn stored_programs_and_parts_give_the_stored_result() {
    for folder in releases() {
        let stored = serde_json::from_slice(&std::fs::read(format!("{ROOT}/{folder}/result.json")).unwrap()).unwrap();
        let solving = ["lp", "aspif", "smodels"].map(|format| format!("solve 0 {folder}/program.{format}"));
        for command in solving.into_iter().chain([format!("merge {folder}/part-1.json {folder}/part-2.json")]) {
            let result = anset(&format!("{command} --format json"), "").expect(0).json();
            assert_eq!(answer_sets(&result), answer_sets(&stored), "{command}");
        }
    }
}

#[test]
fn stored_results_can_be_checked() {
    for folder in releases() {
        anset(&format!("check {folder}/program.lp --answer {folder}/result.json"), "").expect(0);
    }
}

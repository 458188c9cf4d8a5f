//! The manual is run: a block that starts with `% NAME.lp` is saved, and a `console` block's commands must print what
//! it shows, where a line `...` stands for any lines.

use std::path::Path;

use crate::run::{BINARY, Folder, ROOT, shell};

fn read(page: &str) -> String {
    std::fs::read_to_string(Path::new(ROOT).join(page)).unwrap()
}

fn matches(shown: &[&str], printed: &[&str]) -> bool {
    match shown.split_first() {
        None => printed.is_empty(),
        Some((&"...", rest)) => (0..=printed.len()).any(|skipped| matches(rest, &printed[skipped..])),
        Some((line, rest)) => printed.first() == Some(line) && matches(rest, &printed[1..]),
    }
}

fn follow(page: &str) {
    let (text, folder) = (read(page), Folder::new());
    std::os::unix::fs::symlink(Path::new(ROOT).join("examples"), folder.path().join("examples")).unwrap();
    let has_jq = shell(&folder, "command -v jq").status == 0;
    let mut commands = 0;
    for (language, block) in text.split("```").skip(1).step_by(2).filter_map(|block| block.split_once('\n')) {
        let title = block.lines().next().and_then(|line| line.strip_prefix("% "));
        if let Some(name) = title.filter(|name| name.ends_with(".lp")) {
            folder.write(name, block);
        }
        let lines: Vec<_> = block.lines().filter(|_| language == "console").collect();
        for exchange in lines.chunk_by(|_, next| !next.starts_with("$ ")) {
            let command = exchange[0].strip_prefix("$ ").unwrap();
            if has_jq || !command.contains("| jq ") {
                let out = shell(&folder, &format!("exec 2>&1; {command}")).out;
                assert!(matches(&exchange[1..], &out.lines().collect::<Vec<_>>()), "{page}: {command}\n{out}");
                commands += 1;
            }
        }
    }
    assert!(commands > 0, "{page} has no commands");
}

#[test]
fn the_pages_show_what_their_commands_print() {
    ["README.md", "docs/tutorial.md", "docs/debugging.md", "docs/json.md", "docs/from-clingo.md"]
        .into_iter()
        .for_each(follow);
}

#[test]
fn the_pages_on_data_show_what_their_commands_print() {
    ["docs/graphs-and-data.md", "docs/scaling.md"].into_iter().for_each(follow);
}

#[test]
fn the_page_on_queries_shows_what_its_commands_print() {
    follow("docs/queries.md");
}

#[test]
fn the_readmes_first_command_finds_an_answer_set() {
    let readme = read("README.md");
    let command = readme.lines().find_map(|line| line.strip_prefix("cargo run --release -- ")).unwrap();
    assert_eq!(crate::run::anset(command, "").expect(0).answer_sets().len(), 1);
}

#[test]
fn links_between_the_pages_lead_somewhere() {
    let docs = std::fs::read_dir(Path::new(ROOT).join("docs")).unwrap().map(|entry| entry.unwrap().path());
    let pages = docs.filter(|path| path.extension().is_some_and(|extension| extension == "md"));
    for page in pages.chain([Path::new(ROOT).join("README.md")]) {
        let text = std::fs::read_to_string(&page).unwrap();
        let links = text.split("](").skip(1).filter_map(|rest| Some(rest.split_once(')')?.0));
        for link in links.filter(|link| !link.contains("://")) {
            let (file, anchor) = link.split_once('#').unwrap_or((link, ""));
            let target = if file.is_empty() { page.clone() } else { page.parent().unwrap().join(file) };
            let is_heading =
                |line: &str| line.split_once("# ").is_some_and(|(_, it)| it.to_lowercase().replace(' ', "-") == anchor);
            let has_anchor = || anchor.is_empty() || std::fs::read_to_string(&target).unwrap().lines().any(is_heading);
            assert!(target.exists() && has_anchor(), "{}: {link}", page.display());
        }
    }
}

#[test]
fn the_options_without_effect_are_listed() {
    let (help, page) = (crate::run::anset("--help=2", "").out, read("docs/from-clingo.md"));
    let listed: Vec<_> = page.split_once("## Options without effect").unwrap().1.split_whitespace().collect();
    for option in help.split_once("have no effect:\n").unwrap().1.split_whitespace() {
        assert!(listed.contains(&option), "{option}");
    }
}

#[test]
fn the_release_archive_works_elsewhere() {
    let script = format!(
        "set -e; tar -xzf \"$(CARGO_TARGET_DIR=$PWD '{ROOT}/tools/release' '{BINARY}')\"; cd anset-*/
         test -s share/man/man1/anset.1; test -s share/completions/_anset; test -s LICENSE-MIT
         links/gringo examples/queens.lp | links/clasp -q 0"
    );
    assert_eq!(shell(&Folder::new(), &script).expect(30).field("Models"), "92");
}

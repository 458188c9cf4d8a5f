//! What a person sees on a terminal: hints, colours, the rank of answer sets, the progress line and the prompt.

use std::fs::File;
use std::io::{Read, Write};
use std::process::{Child, Command};

use nix::pty::{OpenptyResult, openpty};

use crate::limits::ENDLESS_PROOF;
use crate::run::{BINARY, Folder};

const ERASE_LINE: &str = "\r\x1b[K";

/// `anset` with all three streams on a pseudo-terminal, in a folder that holds the file `p.lp`.
struct Terminal {
    child: Child,
    master: File,
    screen: Vec<u8>,
    _folder: Folder,
}

impl Terminal {
    fn start(arguments: &str, program: &str, variables: &[(&str, &str)]) -> Self {
        let folder = Folder::new();
        folder.write("p.lp", program);
        // Unlike the originals, copies are not inherited by every process that is started.
        let copies = |ends: OpenptyResult| [ends.master, ends.slave].map(|end| File::from(end.try_clone().unwrap()));
        let [master, slave] = copies(openpty(None, None).unwrap());
        let slave = || slave.try_clone().unwrap();
        let mut command = Command::new(BINARY);
        command.current_dir(folder.path()).args(arguments.split_whitespace()).args(["p.lp", "--time-limit=60"]);
        command.env_clear().env("HOME", folder.path()).env("TERM", "xterm").envs(variables.iter().copied());
        let child = command.stdin(slave()).stdout(slave()).stderr(slave()).spawn().unwrap();
        Self { child, master, screen: Vec::new(), _folder: folder }
    }

    fn text(&self) -> String {
        String::from_utf8_lossy(&self.screen).replace("\r\n", "\n")
    }

    /// Whether there was more. Linux reports the end as an error.
    fn read(&mut self) -> bool {
        let mut bytes = [0; 4096];
        let length = self.master.read(&mut bytes).unwrap_or(0);
        self.screen.extend(&bytes[..length]);
        length > 0
    }

    #[track_caller]
    fn wait_for(&mut self, wanted: &str) -> &mut Self {
        while !self.text().contains(wanted) {
            assert!(self.read(), "no {wanted:?} in {:?}", self.text());
        }
        self
    }

    fn type_in(&mut self, keys: &str) -> &mut Self {
        self.screen.clear();
        self.master.write_all(keys.as_bytes()).unwrap();
        self
    }

    fn interrupt(&mut self) -> &mut Self {
        assert!(Command::new("kill").args(["-INT", &self.child.id().to_string()]).status().unwrap().success());
        self
    }

    #[track_caller]
    fn finish(&mut self, status: i32) -> String {
        while self.read() {}
        assert_eq!(self.child.wait().unwrap().code(), Some(status), "{:?}", self.text());
        self.text()
    }
}

impl Drop for Terminal {
    fn drop(&mut self) {
        _ = self.child.kill();
    }
}

const PLAIN: &[(&str, &str)] = &[("NO_COLOR", "1")];

#[test]
fn an_error_is_the_last_thing_on_the_screen() {
    let screen = Terminal::start("", "a.\np(X).", PLAIN).finish(65);
    assert!(screen.contains("\nerror: unsafe") && screen.contains("--> p.lp:2:"), "{screen}");
    assert!(!screen.contains("UNKNOWN") && !screen.contains("*** ERROR"), "{screen}");
}

#[test]
fn colours_can_be_switched_off() {
    let is_colored =
        |variables| Terminal::start("solve", "a :- b. :~ not a. [1]", variables).finish(0).contains('\x1b');
    assert_eq!([&[], PLAIN, &[("TERM", "dumb")]].map(is_colored), [true, false, false]);
}

#[test]
fn a_program_without_an_answer_set_gets_a_hint() {
    assert!(Terminal::start("solve", ":- not a.", PLAIN).finish(1).contains("hint: `anset explain`"));
    assert!(!Terminal::start("solve --opt-mode=opt,0", "a. :~ a. [1]", PLAIN).finish(1).contains("hint"));
}

#[test]
fn the_best_answer_set_is_repeated_with_its_rank() {
    let screen = Terminal::start("solve", "1 { p(1..9) } 1. #maximize { X : p(X) }.", PLAIN).finish(0);
    assert!(screen.contains("Answer: 1 (the search goes on"), "{screen}");
    assert!(screen.contains(" (OPTIMAL)\np(9)\nOptimization: -9\nOPTIMUM FOUND\n"), "{screen}");
}

#[test]
fn the_progress_of_a_search_is_shown_and_erased() {
    let screen = Terminal::start("solve -q1", ENDLESS_PROOF, PLAIN).wait_for(", best cost ").interrupt().finish(0);
    let (before, after) = screen.rsplit_once(ERASE_LINE).unwrap();
    assert!(before.contains("s] solving: ") && !after.contains("solving: "), "{screen:?}");
    assert!(after.contains("NOT PROVED OPTIMAL") && after.contains("INTERRUPTED"), "{screen:?}");
}

#[test]
fn the_progress_of_grounding_names_the_rule() {
    let program = "p(1..1000).\n:- p(A), p(B), p(C), p(D), (A*B*C*D) \\ 1009 = 0.";
    let screen = Terminal::start("ground", program, PLAIN).wait_for("the rule at p.lp:2, ").interrupt().finish(3);
    assert!(screen.ends_with(ERASE_LINE), "{screen:?}");
}

#[test]
fn the_prompt_gives_answers_one_by_one_and_outlives_a_stopped_goal() {
    let mut terminal = Terminal::start("query", "p(1). p(2). p(3).", PLAIN);
    terminal.wait_for("?- ").type_in("p(X).\r").wait_for("X = 1 ").type_in(";").wait_for("X = 2 ");
    assert!(!terminal.type_in("\r").wait_for("?- ").text().contains("X = 3"));
    terminal.type_in("N is 6*7, writeln(N), flush_output, repeat, fail.\r").wait_for("42");
    terminal.screen.clear();
    terminal.interrupt().wait_for("The goal was stopped.").wait_for("?- ").type_in("halt(5).\r").finish(5);
}

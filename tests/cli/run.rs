//! Running the command as a user would.

use std::io::Write;
use std::path::{Path, PathBuf};
use std::process::{Child, Command, Stdio};

use serde_json::Value;
use tempfile::TempDir;

pub const BINARY: &str = env!("CARGO_BIN_EXE_anset");
pub const ROOT: &str = env!("CARGO_MANIFEST_DIR");

#[derive(Debug)]
pub struct Ran {
    pub status: i32,
    pub out: String,
    pub err: String,
}

/// Runs `anset` in the project's root, with the words of `arguments` and with `input` on its standard input.
pub fn anset(arguments: &str, input: impl AsRef<[u8]>) -> Ran {
    run(Command::new(BINARY).current_dir(ROOT).args(arguments.split_whitespace()), input)
}

pub fn run(command: &mut Command, input: impl AsRef<[u8]>) -> Ran {
    finish(start(command, input))
}

pub fn start(command: &mut Command, input: impl AsRef<[u8]>) -> Child {
    let mut child = command.stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::piped()).spawn().unwrap();
    let (mut pipe, input) = (child.stdin.take().unwrap(), input.as_ref().to_vec());
    // A command that fails early reads nothing.
    std::thread::spawn(move || drop(pipe.write_all(&input)));
    child
}

pub fn finish(child: Child) -> Ran {
    let output = child.wait_with_output().unwrap();
    let [out, err] = [output.stdout, output.stderr].map(|bytes| String::from_utf8(bytes).unwrap());
    Ran { status: output.status.code().unwrap_or_else(|| panic!("{}: {err}", output.status)), out, err }
}

impl Ran {
    #[track_caller]
    pub fn expect(self, status: i32) -> Self {
        assert_eq!(self.status, status, "\n{}\n{}", self.out, self.err);
        self
    }

    /// The answer sets of the text output, each with its atoms sorted, and sorted themselves.
    pub fn answer_sets(&self) -> Vec<String> {
        let lines: Vec<_> = self.out.lines().collect();
        let atoms = lines.windows(2).filter(|pair| pair[0].starts_with("Answer: "));
        let mut sets: Vec<_> = atoms.map(|pair| sorted(pair[1].split_whitespace()).join(" ")).collect();
        sets.sort();
        sets
    }

    /// The value of a `Label : value` line of the summary.
    #[track_caller]
    pub fn field(&self, label: &str) -> &str {
        let fields = self.out.lines().filter_map(|line| line.split_once(": "));
        fields.rev().find(|(name, _)| name.trim() == label).unwrap_or_else(|| panic!("no {label} in\n{}", self.out)).1
    }

    #[track_caller]
    pub fn json(&self) -> Value {
        serde_json::from_str(&self.out).unwrap_or_else(|error| panic!("{error}\n{}\n{}", self.out, self.err))
    }
}

/// A temporary folder to run commands in.
pub struct Folder(TempDir);

impl Folder {
    pub fn new() -> Self {
        Self(TempDir::new().unwrap())
    }

    pub fn path(&self) -> &Path {
        self.0.path()
    }

    pub fn write(&self, name: &str, content: impl AsRef<[u8]>) -> PathBuf {
        let path = self.path().join(name);
        std::fs::write(&path, content).unwrap();
        path
    }

    pub fn read(&self, name: &str) -> String {
        std::fs::read_to_string(self.path().join(name)).unwrap()
    }

    /// For words that hold spaces, use [`run`].
    pub fn anset(&self, arguments: &str) -> Ran {
        run(Command::new(BINARY).current_dir(self.path()).args(arguments.split_whitespace()), "")
    }
}

pub fn sorted<T: Ord>(items: impl IntoIterator<Item = T>) -> Vec<T> {
    let mut items: Vec<_> = items.into_iter().collect();
    items.sort();
    items
}

/// Runs a shell script in the folder, with `anset` and its links on the path.
#[cfg(unix)]
pub fn shell(folder: &Folder, script: &str) -> Ran {
    let links = Path::new(BINARY).with_file_name("links");
    std::fs::create_dir_all(&links).unwrap();
    for name in ["anset", "clingo", "gringo", "clasp", "lparse", "smodels"] {
        let made = std::os::unix::fs::symlink("../anset", links.join(name));
        assert!(made.is_ok() || links.join(name).exists(), "{made:?}");
    }
    let path = format!("{}:{}", links.display(), std::env::var("PATH").unwrap());
    run(Command::new("bash").args(["-c", script]).env("PATH", path).current_dir(folder.path()), "")
}

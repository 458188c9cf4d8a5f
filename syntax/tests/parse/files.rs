use std::fs;

use anset_syntax::Input;

use crate::Read;

fn read(files: &[(&str, &[u8])]) -> Read {
    let folder = tempfile::tempdir().unwrap();
    fs::create_dir(folder.path().join("parts")).unwrap();
    for (name, bytes) in files {
        fs::write(folder.path().join(name), bytes).unwrap();
    }
    Read::new(vec![Input::file(&folder.path().join(files[0].0)).unwrap()], &[], None)
}

#[test]
fn an_included_file_joins_the_current_part_and_base_follows() {
    let read = read(&[
        ("main.lp", b"#program p. #include \"parts/a.lp\". c."),
        ("parts/a.lp", b"a. #include \"b.lp\"."),
        ("parts/b.lp", b"b."),
    ]);
    assert_eq!(read.printed(), "#program p. a. b. #program base. c.");
}

#[test]
fn a_cycle_is_read_once() {
    let read = read(&[("a.lp", b"a. #include \"b.lp\"."), ("b.lp", b"b. #include \"parts/../a.lp\".")]);
    assert_eq!(read.printed(), "a. b.");
    assert_eq!(read.diagnostics[0].message, "already included file:");
}

#[test]
fn a_file_that_cannot_be_read_is_blamed_on_its_directive() {
    for name in ["absent.lp", "parts", "binary"] {
        let directive = format!("#include \"{name}\".");
        let read = read(&[("main.lp", directive.as_bytes()), ("binary", b"\0\0\0\x01")]);
        assert!(read.program.is_none());
        assert_eq!(read.sources.text(read.diagnostics[0].span), directive);
    }
}

#[test]
fn one_dialect_holds_for_all_files() {
    let read = read(&[("main.lp", b"p(1;2,3). #include \"old.lp\"."), ("old.lp", b"\xEF\xBB\xBFhide q.\r% caf\xE9\r")]);
    assert_eq!(read.printed(), "p((1;2),3). #hide q/0.");
}

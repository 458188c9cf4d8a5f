//! Help, completions, man pages and mistakes in the command line.

use crate::run::{Folder, anset};

fn commands() -> Vec<String> {
    let help = anset("--help", "").expect(0).out;
    let list = help.lines().skip_while(|line| *line != "Commands:").skip(1).take_while(|line| !line.is_empty());
    list.filter_map(|line| line.split_whitespace().next()).filter(|&name| name != "help").map(Into::into).collect()
}

#[test]
fn each_help_fits_a_screen_and_ends_with_examples() {
    assert!(commands().contains(&"solve".into()));
    for command in commands() {
        let help = anset(&format!("{command} -h"), "").expect(0).out;
        assert!(help.lines().count() <= 40 && help.lines().all(|line| line.len() <= 100), "{help}");
        assert!(help.rsplit("\n\n").next().unwrap().starts_with("Example"), "{help}");
    }
}

#[test]
fn the_second_help_lists_clingos_options() {
    let help = anset("--help=2", "").expect(0).out;
    assert!(help.contains("--out-atomf") && help.contains("--sat-prepro"), "{help}");
}

#[test]
fn completions_and_man_pages_know_the_options() {
    assert!(anset("completions bash", "").expect(0).out.contains("--memory-limit"));
    let folder = Folder::new();
    folder.anset("manual man").expect(0);
    let page = folder.read("man/anset-solve.1");
    assert!(page.contains("memory\\-limit") && page.contains("out\\-atomf"), "{page}");
}

#[test]
fn a_wrong_option_is_refused_before_anything_runs() {
    for arguments in ["--nonsense", "--mod=1", "-n x", "0 -n1", "-q -q", "--part 3/2", "--format json --outf=2"] {
        assert_eq!(anset(arguments, "").expect(1).out, "");
        anset(&format!("solve {arguments}"), "").expect(2);
    }
    assert!(anset("--compute=3", "").expect(65).err.contains("--compute is not supported"));
}

#[test]
fn a_missing_file_is_named() {
    let folder = Folder::new();
    folder.write("here.lp", "a.");
    assert!(folder.anset("solve here.lp gone.lp").expect(2).err.contains("gone.lp"));
    assert!(folder.anset("slove here.lp").expect(65).err.contains("`anset solve`"));
    assert_eq!(folder.anset("gone.lp --outf=2").expect(65).json()["Result"], "UNKNOWN");
}

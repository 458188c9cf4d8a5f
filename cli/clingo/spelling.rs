//! Rewrites a command line in any of clingo's spellings as plain `--name=value` words, and drops the tuning options.

use std::ffi::{OsStr, OsString};

use super::catalog::{self, Entry, Takes, Treatment};
use super::configuration;

#[derive(PartialEq, Eq, Debug)]
pub enum Misuse {
    /// clingo would reject this command line too.
    Malformed(String),
    Unsupported(String),
}

/// `is_ours` knows the names of anset's own options, which win over a prefix of clingo's.
pub fn respell(words: Vec<OsString>, is_ours: &dyn Fn(&str) -> bool) -> Result<Vec<OsString>, Misuse> {
    let Respelt { words, configuration } = respell_line(words, is_ours)?;
    let Some(configuration) = configuration else { return Ok(words) };
    let within = |misuse| {
        let (Misuse::Malformed(text) | Misuse::Unsupported(text)) = misuse;
        Misuse::Malformed(format!("{configuration}: {text}"))
    };
    let options = configuration::options(&configuration).map_err(Misuse::Malformed)?;
    let mut defaults = respell_line(options.into_iter().map(Into::into).collect(), is_ours).map_err(within)?.words;
    if let Some(stray) = defaults.iter().find(|word| !word.to_string_lossy().starts_with("--")) {
        return Err(within(Misuse::Malformed(format!("{} is not an option", stray.display()))));
    }
    // The command line wins over the file.
    defaults.retain(|default| !words.iter().any(|word| setting(word) == setting(default)));
    Ok([defaults, words].concat())
}

/// The option that a plain word sets.
fn setting(word: &OsStr) -> Option<&str> {
    let word = word.to_str()?;
    match word.split('=').next()?.strip_prefix("--") {
        Some("threads") => Some("parallel-mode"),
        Some("supp-models" | "no-ufs-check") => Some("semantics"),
        None if word.parse::<u64>().is_ok() => Some("models"),
        name => name,
    }
}

struct Respelt {
    words: Vec<OsString>,
    configuration: Option<String>,
}

fn respell_line(words: Vec<OsString>, is_ours: &dyn Fn(&str) -> bool) -> Result<Respelt, Misuse> {
    let mut respelt = Respelt { words: Vec::new(), configuration: None };
    let mut words = words.into_iter();
    while let Some(word) = words.next() {
        if word == "--" {
            respelt.words.push(word);
            respelt.words.extend(words);
            break;
        }
        let option = word.to_str().map(|text| recognize(text, is_ours)).transpose()?.flatten();
        let Some((Entry { name, takes, treatment }, attached)) = option else {
            respelt.words.push(word);
            continue;
        };
        let value = match (takes, attached) {
            (Takes::Value, None) => {
                Some(words.next().ok_or_else(|| Misuse::Malformed(format!("--{name} needs a value")))?)
            }
            (_, attached) => attached.map(OsString::from),
        };
        match treatment {
            Treatment::Kept => respelt.words.push(join(name, value)),
            Treatment::Ignored => {}
            Treatment::Expanded => respelt.configuration = value.map(|value| value.to_string_lossy().into()),
            Treatment::Refused => return Err(Misuse::Unsupported(format!("clingo's --{name} is not supported"))),
        }
    }
    Ok(respelt)
}

/// The option of clingo's that a word names, and the value attached to it.
fn recognize(word: &str, is_ours: impl Fn(&str) -> bool) -> Result<Option<(Entry, Option<&str>)>, Misuse> {
    let exact = |name| catalog::entries().find(|entry| entry.name == name);
    let Some(long) = word.strip_prefix("--") else {
        let mut letters = word.strip_prefix('-').unwrap_or_default().chars();
        let entry = letters.next().and_then(catalog::long_name).and_then(exact);
        // Clients pass `-n 0` as one word.
        return Ok(entry.map(|entry| (entry, Some(letters.as_str().trim_start()).filter(|value| !value.is_empty()))));
    };
    let (name, value) = long.split_once(['=', ' ']).map_or((long, None), |(name, value)| (name, Some(value)));
    if let Some(entry) = exact(name) {
        return Ok(Some((entry, value)));
    }
    let candidates: Vec<_> = catalog::entries().filter(|entry| entry.name.starts_with(name)).collect();
    match candidates[..] {
        _ if is_ours(name) => Ok(None),
        // `--no-NAME` is `--NAME=no`.
        [] => {
            let negated = name.strip_prefix("no-").and_then(exact);
            Ok(negated
                .filter(|entry| entry.takes != Takes::Nothing && value.is_none())
                .map(|entry| (entry, Some("no"))))
        }
        [entry] => Ok(Some((entry, value))),
        _ => {
            let names: Vec<_> = candidates.iter().map(|entry| entry.name).collect();
            Err(Misuse::Malformed(format!("ambiguous option --{name}: it could be --{}", names.join(", --"))))
        }
    }
}

fn join(name: &str, value: Option<OsString>) -> OsString {
    let mut word = OsString::from(format!("--{name}"));
    if let Some(value) = value {
        word.push("=");
        word.push(value);
    }
    word
}

#[cfg(test)]
mod tests {
    use super::*;

    fn plain(words: &[&str]) -> Result<String, Misuse> {
        let words = respell(words.iter().map(OsString::from).collect(), &|name| name == "part")?;
        Ok(words.join(" ".as_ref()).to_string_lossy().into_owned())
    }

    #[test]
    fn every_spelling_becomes_the_plain_one() {
        for words in [&["-n0"][..], &["-n", "0"], &["-n 0"], &["--models", "0"], &["--model=0"]] {
            assert_eq!(plain(words).unwrap(), "--models=0");
        }
        assert_eq!(plain(&["-q", "2", "-s2", "-cn=3", "-"]).unwrap(), "--quiet 2 --stats=2 --const=n=3 -");
        assert_eq!(plain(&["--conf", "trendy", "-r", "L,60", "--sat-p", "a.lp"]).unwrap(), "a.lp");
        assert_eq!(plain(&["--no-project", "--no-restarts", "--no-text"]).unwrap(), "--project=no --no-text");
        assert_eq!(plain(&["--part", "1/2", "--", "-q"]).unwrap(), "--part 1/2 -- -q");
    }

    #[test]
    fn doubtful_options_are_refused() {
        assert!(matches!(plain(&["--mod=1"]), Err(Misuse::Malformed(_))));
        assert!(matches!(plain(&["-n"]), Err(Misuse::Malformed(_))));
        assert!(matches!(plain(&["--compute=3"]), Err(Misuse::Unsupported(_))));
    }
}

//! Every option of clingo 5.8, and what becomes of it here.

#[derive(Clone, Copy, PartialEq, Eq, Debug)]
pub enum Takes {
    Nothing,
    /// A value, if one is attached.
    Optional,
    Value,
}

#[derive(Clone, Copy, PartialEq, Eq, Debug)]
pub enum Treatment {
    /// `anset solve` has an option of this name.
    Kept,
    /// It cannot change which answer sets there are.
    Ignored,
    /// It stands for further options.
    Expanded,
    Refused,
}

#[derive(Clone, Copy, Debug)]
pub struct Entry {
    pub name: &'static str,
    pub takes: Takes,
    pub treatment: Treatment,
}

const GROUPS: [(Treatment, Takes, &str); 9] = [
    (Treatment::Kept, Takes::Nothing, "text version supp-models no-ufs-check out-hide-aux"),
    (Treatment::Kept, Takes::Optional, "stats project quiet verbose help pre"),
    (
        Treatment::Kept,
        Takes::Value,
        "solve-limit parallel-mode enum-mode models opt-mode opt-stop heuristic dom-mod seed const output warn \
         time-limit outf out-atomf out-ifs mode file sign-def rand-freq",
    ),
    (
        Treatment::Ignored,
        Takes::Nothing,
        "learn-explicit backprop no-backprop no-gamma eq-dfs restart-on-model no-restart-on-model init-moms \
         no-init-moms sign-fix no-sign-fix berk-huang no-berk-huang vsids-acids no-vsids-acids nant no-nant \
         no-lookback update-act local-restarts no-local-restarts no-parse-ext no-parse-maxsat single-shot fast-exit \
         keep-facts",
    ),
    (
        Treatment::Ignored,
        Takes::Optional,
        "sat-prepro lookahead save-progress acyc-prop partial-check otfs reverse-arcs del-estimate",
    ),
    (
        Treatment::Ignored,
        Takes::Value,
        "tester share trans-ext eq global-restarts distribute integrate opt-strategy opt-usc-shrink \
         opt-heuristic score-res score-other vsids-progress init-watches update-mode sign-def-disj \
         rand-prob forget-on-step strengthen update-lbd contraction loops restarts reset-restarts counter-restarts \
         block-restarts shuffle deletion del-grow del-cfl del-init del-max del-glue del-on-restart output-debug \
         preserve-facts",
    ),
    (Treatment::Expanded, Takes::Value, "configuration"),
    (
        Treatment::Refused,
        Takes::Nothing,
        "parse-ext parse-maxsat rewrite-minimize print-portfolio lemma-out-txt reify-sccs reify-steps",
    ),
    (
        Treatment::Refused,
        Takes::Value,
        "show-preds compute hcc-out lemma-in lemma-out lemma-out-lbd lemma-out-max lemma-out-dom",
    ),
];

pub fn entries() -> impl Iterator<Item = Entry> {
    GROUPS
        .into_iter()
        .flat_map(|(treatment, takes, names)| names.split(' ').map(move |name| Entry { name, takes, treatment }))
}

pub fn long_name(letter: char) -> Option<&'static str> {
    Some(match letter {
        'c' => "const",
        'd' => "deletion",
        'e' => "enum-mode",
        'f' => "file",
        'h' => "help",
        'n' => "models",
        'o' => "output",
        'q' => "quiet",
        'r' => "restarts",
        's' => "stats",
        't' => "parallel-mode",
        'v' => "version",
        'V' => "verbose",
        'W' => "warn",
        _ => return None,
    })
}

pub fn options_without_effect() -> Vec<&'static str> {
    let mut names: Vec<_> =
        entries().filter(|entry| entry.treatment == Treatment::Ignored).map(|entry| entry.name).collect();
    names.sort_unstable();
    names
}

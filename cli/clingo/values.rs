//! The values of clingo's options. Keywords ignore case.

use anset::internal::MOST_THREADS;
use anset_solver::{DomainDefault, DomainModifier, DomainScope, Enumeration, Optimization};

use crate::commands::ground;

fn keyword<T: Copy>(text: &str, choices: &[(&str, T)]) -> Result<T, String> {
    choices.iter().find(|(name, _)| name.eq_ignore_ascii_case(text)).map(|&(_, value)| value).ok_or_else(|| {
        format!("expected one of {}", choices.iter().map(|(name, _)| *name).collect::<Vec<_>>().join(", "))
    })
}

/// A keyword, or its position among the choices.
fn keyword_or_number<T: Copy>(text: &str, choices: &[(&str, T)]) -> Result<T, String> {
    let numbered = text.parse().ok().and_then(|number: usize| choices.get(number));
    numbered.map_or_else(|| keyword(text, choices), |&(_, value)| Ok(value))
}

fn first_and_rest(text: &str) -> (&str, Option<&str>) {
    text.split_once(',').map_or((text, None), |(first, rest)| (first, Some(rest)))
}

fn is_off(text: &str) -> bool {
    ["no", "off", "false"].iter().any(|word| word.eq_ignore_ascii_case(text))
}

/// Whether it is one of clingo's words for its greatest number.
pub fn is_greatest(text: &str) -> bool {
    matches!(text, "umax" | "-1")
}

pub fn seed(text: &str) -> Result<u64, String> {
    match text {
        _ if is_greatest(text) => Ok(u32::MAX.into()),
        "imax" => Ok(i32::MAX as u64),
        _ => text
            .strip_prefix("0x")
            .map_or_else(|| text.parse(), |digits| u64::from_str_radix(digits, 16))
            .map_err(|_| "expected a whole number".into()),
    }
}

/// Costs, highest priority first.
#[derive(Clone, Default, Debug)]
pub struct Bound(pub Vec<i64>);

pub fn bound(text: &str) -> Result<Bound, String> {
    if is_off(text) {
        return Ok(Bound::default());
    }
    let costs = text.split(',').map(|cost| cost.trim().parse().map_err(|_| format!("the bound {cost} is no integer")));
    costs.collect::<Result<_, _>>().map(Bound)
}

pub fn opt_mode(text: &str) -> Result<(Optimization, Bound), String> {
    use Optimization::*;
    let (mode, limit) = first_and_rest(text);
    let mode = keyword(mode, &[("opt", Optimum), ("optN", AllOptima), ("enum", Enumerate), ("ignore", Ignore)])?;
    Ok((mode, limit.map(bound).transpose()?.unwrap_or_default()))
}

pub fn enum_mode(text: &str) -> Result<Enumeration, String> {
    use Enumeration::*;
    let modes = [
        ("auto", All),
        ("bt", All),
        ("record", All),
        ("brave", Brave),
        ("cautious", Cautious),
        ("domRec", DomainRecord),
    ];
    keyword(text, &modes)
}

/// The atoms on which answer sets must differ.
#[derive(Clone, Copy, PartialEq, Eq, Debug)]
pub enum Projection {
    Off,
    /// Those of the `#project` statements if there are any, and else the shown ones.
    Automatic,
    Shown,
    Declared,
}

pub fn project(text: &str) -> Result<Projection, String> {
    use Projection::*;
    match first_and_rest(text).0 {
        mode if mode == "0" || is_off(mode) => Ok(Off),
        tactics if tactics.parse::<u8>().is_ok() => Ok(Automatic),
        mode => keyword(mode, &[("auto", Automatic), ("show", Shown), ("project", Declared), ("no", Off)]),
    }
}

/// Whether the heuristic is the domain heuristic. The others only tune the search.
pub fn heuristic(text: &str) -> Result<bool, String> {
    let names = ["Domain", "Berkmin", "Vmtf", "Vsids", "Unit", "None", "auto"];
    keyword(first_and_rest(text).0, &names.map(|name| (name, name == "Domain")))
}

/// Whether signs are random.
pub fn sign_def(text: &str) -> Result<bool, String> {
    keyword_or_number(text, &[("asp", false), ("pos", false), ("neg", false), ("rnd", true)])
}

/// Whether any choices are random.
pub fn rand_freq(text: &str) -> Result<bool, String> {
    let frequency =
        if is_off(text) { Some(0.0) } else { text.parse().ok().filter(|share| (0.0..=1.0).contains(share)) };
    frequency.map(|share: f64| share > 0.0).ok_or_else(|| "expected a number from 0 to 1".into())
}

#[derive(Clone, Copy, Debug)]
pub struct DomainOption(pub Option<DomainDefault>);

pub fn dom_mod(text: &str) -> Result<DomainOption, String> {
    use DomainModifier::*;
    let (modifier, picks) = first_and_rest(if is_off(text) { "no" } else { text });
    let modifiers = [
        ("no", None),
        ("level", Some(Level)),
        ("pos", Some(Positive)),
        ("true", Some(True)),
        ("neg", Some(Negative)),
        ("false", Some(False)),
        ("init", Some(Init)),
        ("factor", Some(Factor)),
    ];
    let mut mask = 0;
    for pick in picks.into_iter().flat_map(|picks| picks.split(',')) {
        let classes = [("all", 0), ("scc", 1), ("hcc", 2), ("disj", 4), ("opt", 8), ("show", 16)];
        mask |= pick.parse().ok().filter(|&bits: &u8| bits < 32).map_or_else(|| keyword(pick, &classes), Ok)?;
    }
    let [loops, head_cycles, disjunctions, costs, shown] = [1, 2, 4, 8, 16].map(|bit| mask & bit != 0);
    let scope = DomainScope { loops, head_cycles, disjunctions, costs, shown };
    Ok(DomainOption(keyword_or_number(modifier, &modifiers)?.map(|modifier| DomainDefault { modifier, scope })))
}

/// `N`, `auto`, or either with clingo's `,compete` or `,split`, between which the solver chooses by itself.
pub fn threads(text: &str) -> Result<usize, String> {
    let (count, mode) = first_and_rest(text);
    mode.map(|mode| keyword(mode, &[("compete", ()), ("split", ())])).transpose()?;
    if count.eq_ignore_ascii_case("auto") {
        return Ok(std::thread::available_parallelism().map_or(1, |count| count.get().min(MOST_THREADS)));
    }
    let count = count.parse().ok().filter(|count| (1..=MOST_THREADS).contains(count));
    count.ok_or_else(|| format!("expected auto, or a number from 1 to {MOST_THREADS}"))
}

/// The number of conflicts, where `u64::MAX` is no limit.
pub fn solve_limit(text: &str) -> Result<u64, String> {
    let is_unlimited = |text| is_greatest(text) || is_off(text);
    match first_and_rest(text) {
        (_, Some(restarts)) if !is_unlimited(restarts) => Err("a limit on restarts is not supported".into()),
        (conflicts, _) if is_unlimited(conflicts) => Ok(u64::MAX),
        (conflicts, _) => conflicts.parse().map_err(|_| "expected a number of conflicts".into()),
    }
}

/// Which answers, or which of their costs, are printed.
#[derive(Clone, Copy, PartialEq, Eq, Default, Debug)]
pub enum Printed {
    #[default]
    All,
    /// The last, or under `optN` the optimal ones.
    Best,
    None,
}

#[derive(Clone, Copy, Default, Debug)]
pub struct Quiet {
    pub atoms: Printed,
    pub costs: Printed,
}

impl Quiet {
    pub const BEST: Self = Self { atoms: Printed::Best, costs: Printed::Best };
}

pub fn quiet(text: &str) -> Result<Quiet, String> {
    let level = |text: &str| match text.parse::<u32>() {
        Ok(0) => Ok(Printed::All),
        Ok(1) => Ok(Printed::Best),
        Ok(_) => Ok(Printed::None),
        Err(_) => Err("expected 0, 1 or 2"),
    };
    match text.split(',').map(level).collect::<Result<Vec<_>, _>>()?[..] {
        [atoms] => Ok(Quiet { atoms, costs: atoms }),
        [atoms, costs] | [atoms, costs, _] => Ok(Quiet { atoms, costs }),
        _ => Err("expected at most three levels".into()),
    }
}

/// `--out-ifs`
pub fn separator(text: &str) -> Result<String, String> {
    let separator = match text {
        "\\n" => "\n",
        "\\t" => "\t",
        "\\v" => "\x0b",
        "\\\\" => "\\",
        other => other,
    };
    if separator.chars().count() == 1 { Ok(separator.into()) } else { Err("expected one character, \\n or \\t".into()) }
}

/// What `--out-atomf` puts before and after an atom.
#[derive(Clone, Default, Debug)]
pub struct AtomFormat {
    pub before: String,
    pub after: String,
}

pub fn atom_format(text: &str) -> Result<AtomFormat, String> {
    let (mut format, mut placed) = (AtomFormat::default(), false);
    let mut characters = text.chars();
    while let Some(character) = characters.next() {
        let side = if placed { &mut format.after } else { &mut format.before };
        match (character, if character == '%' { characters.next() } else { None }) {
            ('%', Some('s' | '0')) if !placed => placed = true,
            ('%', next) if next != Some('%') => return Err("only one %s, and %%, may stand here".into()),
            _ => side.push(character),
        }
    }
    if placed { Ok(format) } else { Err("the format needs %s where the atom goes".into()) }
}

/// `--output` and `--pre`
pub fn output(text: &str) -> Result<ground::Format, String> {
    use ground::Format::*;
    keyword(text, &[("intermediate", Aspif), ("aspif", Aspif), ("smodels", Smodels), ("text", Text)])
}

/// How many answer sets are wanted, where 0 is all. `None` leaves it to the reasoning mode.
#[derive(Clone, Copy, Debug)]
pub struct Models(pub Option<u64>);

pub fn models(text: &str) -> Result<Models, String> {
    match text.trim() {
        "-1" => Ok(Models(None)),
        number => number.parse().map(|count| Models(Some(count))).map_err(|_| "expected a number; 0 is all".into()),
    }
}

/// `--stats` and `--verbose`, which may have a second number for clingo's tester.
pub fn level(text: &str) -> Result<u8, String> {
    match first_and_rest(text).0 {
        level if is_off(level) => Ok(0),
        level if is_greatest(level) => Ok(u8::MAX),
        level => level.parse().map_err(|_| "expected a small number".into()),
    }
}

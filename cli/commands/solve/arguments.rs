//! The options of `anset solve`. Those that come from clingo and are seldom wanted stay out of the short help.

use std::fmt::Write;
use std::path::PathBuf;

use anset_solver::{Enumeration, Optimization, Part};
use clap::{Args, ValueEnum};

use super::drawing::Drawing;
use crate::clingo::values::{self, AtomFormat, Bound, DomainOption, Projection, Quiet};
use crate::clingo::{Role, options_without_effect};
use crate::commands::ground;
use crate::input::{Dialect, Input};
use crate::limits::Limits;

const AFTER_HELP: &str = "\
A number among the files stands for -n. `--help=2` lists the rest of the options, and clingo's.

Examples:
  anset solve queens.lp -c n=8 0
  anset solve coloring.lp --facts edge=edges.csv --format json";

#[derive(Args)]
#[command(after_help = AFTER_HELP, override_usage = "anset solve [OPTIONS] [FILES]... [N]")]
pub struct Arguments {
    #[command(flatten)]
    pub input: Input,
    /// How many answer sets; 0 is all [default: 1]
    #[arg(short = 'n', long, value_name = "N", value_parser = values::models)]
    pub models: Option<values::Models>,
    /// text, json, jsonl, csv or smodels [default: text]
    #[arg(long, value_enum, hide_possible_values = true, conflicts_with = "outf")]
    pub format: Option<Format>,
    /// Print no answer sets; with 1, only the last or the optimal ones
    #[arg(short, long, value_name = "1", num_args = 0..=1, require_equals = true, default_missing_value = "2")]
    #[arg(value_parser = values::quiet)]
    pub quiet: Option<Quiet>,
    /// opt, optN (all optima), enum or ignore; then any bound, as in enum,10
    #[arg(long, value_name = "MODE", value_parser = values::opt_mode)]
    pub opt_mode: Option<(Optimization, Bound)>,
    /// brave, cautious or domRec
    #[arg(short, long, value_name = "MODE", value_parser = values::enum_mode)]
    pub enum_mode: Option<Enumeration>,
    /// List answer sets that differ in the #project or shown atoms
    #[arg(long, value_name = "ON", num_args = 0..=1, require_equals = true, default_missing_value = "auto")]
    #[arg(value_parser = values::project)]
    pub project: Option<Projection>,
    /// stable, supported or well-founded [default: stable]
    #[arg(long, value_name = "NAME", value_enum, hide_possible_values = true)]
    pub semantics: Option<Semantics>,
    /// Test each answer set against its reduct before printing it
    #[arg(long)]
    pub verify: bool,
    /// A number, or auto [default: 1]
    #[arg(short, long, alias = "parallel-mode", value_name = "N", value_parser = values::threads)]
    pub threads: Option<usize>,
    /// Search only part K of N; `anset merge` joins the results
    #[arg(long, value_name = "K/N", value_parser = parse_part)]
    pub part: Option<Part>,
    #[command(flatten)]
    pub drawing: Drawing,
    /// Print statistics
    #[arg(short, long, value_name = "LEVEL", num_args = 0..=1, require_equals = true, default_missing_value = "1")]
    #[arg(value_parser = values::level)]
    pub stats: Option<u8>,
    #[command(flatten)]
    pub limits: Limits,

    /// cdcl, or reference: completion and loop formulas on varisat [default: cdcl]
    #[arg(long, hide = true, value_name = "NAME", value_enum, hide_possible_values = true)]
    pub engine: Option<Engine>,
    /// The seed of the search's random choices
    #[arg(long, hide = true, value_name = "N", value_parser = values::seed)]
    pub seed: Option<u64>,
    /// rnd lets the seed choose which values are tried first; asp, pos and neg have no effect
    #[arg(long, hide = true, value_name = "NAME", value_parser = values::sign_def)]
    pub sign_def: Option<bool>,
    /// Above 0, the same as --sign-def=rnd
    #[arg(long, hide = true, value_name = "P", value_parser = values::rand_freq)]
    pub rand_freq: Option<bool>,
    /// Stop after this many conflicts
    #[arg(long, hide = true, value_name = "N", value_parser = values::solve_limit)]
    pub solve_limit: Option<u64>,
    /// Stop at an answer set that costs no more than this
    #[arg(long, hide = true, value_name = "COSTS", value_parser = values::bound)]
    pub opt_stop: Option<Bound>,
    /// Domain obeys #heuristic statements; clingo's other names have no effect
    #[arg(long, hide = true, value_name = "NAME", value_parser = values::heuristic)]
    pub heuristic: Option<bool>,
    /// Under --heuristic=Domain, a preference for whole classes of atoms
    #[arg(long, hide = true, value_name = "MOD,PICK", value_parser = values::dom_mod)]
    pub dom_mod: Option<DomainOption>,
    /// The supported models of the simplified ground program
    #[arg(long, hide = true, alias = "no-ufs-check", conflicts_with = "semantics")]
    pub supp_models: bool,
    /// clingo's formats: 0 text, 1 competition, 2 JSON, 3 nothing
    #[arg(long, hide = true, value_name = "N", value_parser = clap::value_parser!(u8).range(0..=3))]
    pub outf: Option<u8>,
    /// 0 prints only the answer sets and the result
    #[arg(short = 'V', long, hide = true, value_name = "N", num_args = 0..=1, require_equals = true)]
    #[arg(default_missing_value = "1", value_parser = values::level)]
    pub verbose: Option<u8>,
    /// The character between atoms
    #[arg(long, hide = true, value_name = "CHARACTER", value_parser = values::separator)]
    pub out_ifs: Option<String>,
    /// The text of each atom, such as %s.
    #[arg(long, hide = true, value_name = "FORMAT", value_parser = values::atom_format)]
    pub out_atomf: Option<AtomFormat>,
    /// Hide the atoms whose names start with _
    #[arg(long, hide = true)]
    pub out_hide_aux: bool,
    /// clingo; gringo only grounds; clasp only solves a ground program
    #[arg(long, hide = true, value_enum, ignore_case = true, hide_possible_values = true)]
    pub mode: Option<Mode>,
    /// Only ground, and write intermediate (aspif), smodels or text
    #[arg(short, long, hide = true, value_name = "FORMAT", value_parser = values::output)]
    pub output: Option<ground::Format>,
    /// The same as --output=text
    #[arg(long, hide = true, conflicts_with = "output")]
    pub text: bool,
    /// Only ground, and write aspif or smodels
    #[arg(long, hide = true, value_name = "FORMAT", num_args = 0..=1, require_equals = true)]
    #[arg(default_missing_value = "aspif", value_parser = values::output, conflicts_with_all = ["output", "text"])]
    pub pre: Option<ground::Format>,
    /// A further input file
    #[arg(short, long, hide = true, value_name = "FILE")]
    pub file: Vec<PathBuf>,
}

#[derive(Clone, Copy, PartialEq, Eq, ValueEnum)]
pub enum Format {
    Text,
    Json,
    Jsonl,
    Csv,
    Smodels,
}

#[derive(Clone, Copy, PartialEq, Eq, Debug, ValueEnum)]
pub enum Semantics {
    Stable,
    Supported,
    WellFounded,
}

#[derive(Clone, Copy, PartialEq, Eq, Debug, ValueEnum)]
pub enum Engine {
    Cdcl,
    Reference,
}

#[derive(Clone, Copy, PartialEq, Eq, ValueEnum)]
pub enum Mode {
    Clingo,
    Gringo,
    Clasp,
}

impl Arguments {
    /// Fills in what the link's name implies, and refuses options that contradict each other.
    pub fn settle(&mut self, role: Role) -> Result<(), String> {
        self.take_number()?;
        self.input.files.append(&mut self.file);
        self.output = self.output.or(self.pre).or(self.text.then_some(ground::Format::Text));
        match role {
            Role::Anset | Role::Clingo => {}
            Role::Gringo => self.mode = Some(Mode::Gringo),
            Role::Clasp => self.mode = Some(Mode::Clasp),
            Role::Lparse => {
                self.output.get_or_insert(ground::Format::Smodels);
                self.input.dialect.get_or_insert(Dialect::Lparse);
            }
            Role::Smodels => {
                self.mode = Some(Mode::Clasp);
                self.format = self.format.or(self.outf.is_none().then_some(Format::Smodels));
            }
        }
        if self.mode == Some(Mode::Gringo) {
            self.output.get_or_insert(ground::Format::Aspif);
        }
        self.input.must_be_ground = self.mode == Some(Mode::Clasp);
        self.refuse_conflicts()
    }

    fn take_number(&mut self) -> Result<(), String> {
        let as_number = |path: &PathBuf| path.to_str().filter(|word| !word.starts_with('+'))?.parse::<u64>().ok();
        for number in self.input.files.iter().filter_map(as_number) {
            if self.models.replace(values::Models(Some(number))).is_some() {
                return Err(format!("the number of answer sets is given twice; write ./{number} for a file"));
            }
        }
        self.input.files.retain(|path| as_number(path).is_none());
        Ok(())
    }

    fn refuse_conflicts(&self) -> Result<(), String> {
        let is_stable = self.semantics() == Semantics::Stable;
        let is_plain = self.enum_mode.is_none_or(|mode| mode == Enumeration::All);
        let is_domain_record = self.enum_mode == Some(Enumeration::DomainRecord);
        let is_consequence = !is_plain && !is_domain_record;
        let is_well_founded = self.semantics() == Semantics::WellFounded;
        let lacks_cdcl = self.engine == Some(Engine::Reference) || is_well_founded;
        let conflicts = [
            (self.verify && !is_stable, "--verify tests stable models, and no other --semantics"),
            (self.drawing.is_wanted() && is_consequence, "--draw shows an answer set, and consequences are none"),
            (is_well_founded && !is_plain, "there is one well-founded model, so --enum-mode does not apply"),
            (is_well_founded && self.format == Some(Format::Csv), "CSV has no place for undefined atoms; use json"),
            (lacks_cdcl && self.part.is_some(), "--part needs the cdcl engine's search"),
            (lacks_cdcl && is_domain_record, "--enum-mode=domRec needs the cdcl engine's search"),
            (lacks_cdcl && self.solve_limit.is_some(), "--solve-limit needs the cdcl engine's search"),
            (is_domain_record && self.part.is_some(), "--enum-mode=domRec compares all answer sets, so no --part"),
            (self.output.is_some() && self.format.is_some(), "--format is for answer sets; see `anset ground --help`"),
            (self.output.is_some() && self.part.is_some(), "--part splits the search, and not the ground program"),
        ];
        conflicts.iter().find(|(arises, _)| *arises).map_or(Ok(()), |(_, text)| Err((*text).into()))
    }

    pub fn semantics(&self) -> Semantics {
        self.semantics.unwrap_or(if self.supp_models { Semantics::Supported } else { Semantics::Stable })
    }

    /// Whether `--opt-stop` is met.
    pub fn is_good_enough(&self, costs: &[i64]) -> bool {
        let bound = self.opt_stop.as_ref().map_or(&[][..], |Bound(bound)| bound);
        let shared = costs.len().min(bound.len());
        shared > 0 && costs[..shared] <= bound[..shared]
    }

    /// Whether the lack of answer sets would be the program's own doing.
    pub fn is_explainable(&self) -> bool {
        let is_bounded = self.opt_mode.as_ref().is_some_and(|(_, Bound(bound))| !bound.is_empty());
        self.semantics() == Semantics::Stable && self.part.is_none() && !is_bounded && !self.input.must_be_ground
    }

    pub fn threads(&self) -> usize {
        self.threads.unwrap_or(1)
    }
}

fn parse_part(text: &str) -> Result<Part, String> {
    let numbers = text.split_once('/').and_then(|(index, count)| index.parse().ok().zip(count.parse().ok()));
    match numbers {
        Some((number @ 1.., count)) if number <= count => Ok(Part { index: number - 1, count }),
        _ => Err("expected K/N with K from 1 to N, such as 3/8".into()),
    }
}

/// `--help=2`
pub fn full_help() -> String {
    let command = Arguments::augment_args(clap::Command::new("anset solve")).about("Find answer sets");
    let reveal = |option: clap::Arg| match option.is_hide_set() {
        true => option.hide(false).help_heading("Further options"),
        false => option,
    };
    let mut help = command.mut_args(reveal).after_help(None).render_help().to_string();
    help += "\n--configuration=FILE gives the options of the file's first entry; its presets have no effect.\n";
    help += "\nclingo's options that only tune it are accepted, and have no effect:\n";
    for names in options_without_effect().chunks(5) {
        let _ = writeln!(help, "  --{}", names.join(" --"));
    }
    help
}

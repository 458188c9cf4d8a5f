//! `anset merge`: joins the results of `--part` runs.
//!
//! Each file is read twice and never held: first for how its run ended, then for its answer sets.

use std::collections::BTreeMap;
use std::fs::File;
use std::io::{self, Read, Write};
use std::path::PathBuf;

use anset::internal::{Row, Scene};
use anset_data::Problem;
use anset_data::merge::{self, Answer, Consequences, Faults, Merged, Saved, Status};
use anset_ir::{Literal, Output};
use anset_terms::{Name, Symbols, View};
use serde_json::value::{RawValue, to_raw_value};
use serde_json::{Value, json};

use crate::context::Context;
use crate::outcome::{Failure, Outcome, Verdict};
use crate::programs::shown_term;
use crate::{console, input, messages};

#[derive(clap::Args)]
#[command(
    after_help = "Example:\n  parallel 'anset solve big.lp 0 --part {}/8 --format json > {}.json' ::: {1..8}\n  \
                        anset merge {1..8}.json"
)]
pub struct Arguments {
    /// What `anset solve --part K/N --format json` wrote
    #[arg(required = true, value_name = "RESULTS.json")]
    files: Vec<PathBuf>,
    /// For people, or for programs
    #[arg(long, value_enum, default_value = "text")]
    format: Format,
    /// Print the summary, and no answer sets
    #[arg(short, long)]
    quiet: bool,
}

#[derive(Clone, Copy, PartialEq, Eq, clap::ValueEnum)]
enum Format {
    Text,
    Json,
    Jsonl,
}

/// A result that can be read more than once.
struct Source {
    path: PathBuf,
    /// The content of a pipe.
    held: Option<Vec<u8>>,
}

impl Source {
    fn new(path: PathBuf) -> Result<Self, Failure> {
        Ok(Self { held: (!path.is_file()).then(|| input::read_all(&path)).transpose()?, path })
    }

    fn read(&self, read: impl FnOnce(&mut dyn Read) -> serde_json::Result<Saved>) -> Result<Saved, Failure> {
        let name = self.path.display();
        let saved = match &self.held {
            Some(bytes) => read(&mut &bytes[..]),
            None => File::open(&self.path).map_err(serde_json::Error::io).and_then(|mut file| read(&mut file)),
        };
        saved.map_err(|error| match error.is_io() {
            true => Failure::message(format!("cannot read {name}: {error}")),
            false => Failure::message(format!("{name} is no result of `anset solve --format json`: {error}")),
        })
    }

    /// Hands on the answer sets until `take` returns false.
    fn answers(&self, mut take: impl FnMut(Answer) -> Result<bool, Failure>) -> Result<(), Failure> {
        let mut failure = None;
        self.read(|input| Saved::read(input, |answer| take(answer).map_err(|it| failure = Some(it)).unwrap_or(false)))?;
        failure.map_or(Ok(()), Err)
    }
}

pub fn run(Arguments { files, format, quiet }: Arguments, context: &Context) -> Outcome {
    let sources = context.prepare(|| files.into_iter().map(Source::new).collect::<Result<Vec<_>, _>>())?;
    let scan = |source: &Source| Ok((source.path.display().to_string(), source.read(|input| Saved::scan(input))?));
    let results = context.prepare(|| sources.iter().map(scan).collect::<Result<Vec<_>, Failure>>())?;
    let mut merged = merge::merge(&results);
    report_faults(&merged);

    let mut printer = Printer { out: console::stdout(), format, count: 0 };
    if format == Format::Json {
        write!(printer.out, "{{\"version\": 1,\n \"answer_sets\": [")?;
    }
    let sources: Vec<_> = merged.sources.iter().map(|&place| &sources[place]).collect();
    let silent = merged.sources.iter().map(|&place| &results[place]).find(|(_, saved)| saved.listed < saved.count);
    if let Some((file, _)) = silent.filter(|_| !quiet) {
        messages::warn(&format!("{file} counts answer sets that it does not list, as after --quiet"));
    }
    match merged.consequences {
        _ if quiet || sources.is_empty() => {}
        Some(_) if silent.is_some() => {}
        Some(kind) => printer.answer(&context.prepare(|| consequences(&sources, kind, &merged.cost))?)?,
        None => {
            let goes_on = |printer: &Printer<_>| printer.count < merged.count && context.interruption().is_none();
            for source in sources {
                source.answers(|answer| Ok(goes_on(&printer) && printer.answer(&answer).map(|()| true)?))?;
            }
            if context.interruption().is_some() && printer.count < merged.count {
                (merged.count, merged.complete, merged.suffices) = (printer.count, false, false);
            }
        }
    }
    printer.summary(&merged)?;
    printer.out.flush()?;
    Ok(match merged.status {
        _ if !merged.suffices => Verdict::Stopped,
        Status::Unknown => Verdict::Stopped,
        Status::Unsatisfiable => Verdict::No,
        Status::Satisfiable | Status::Optimal => Verdict::Yes,
    })
}

fn report_faults(Merged { faults, parts, .. }: &Merged) {
    let Faults { missing, unfinished, repeated, foreign } = faults;
    [unfinished, repeated, foreign].into_iter().flatten().for_each(|fault| messages::print_problem("warning", fault));
    if !missing.is_empty() {
        let range =
            |&(first, last): &(u32, u32)| if first == last { first.to_string() } else { format!("{first}-{last}") };
        messages::warn(&format!(
            "parts missing, of {parts}: {}",
            missing.iter().map(range).collect::<Vec<_>>().join(",")
        ));
    }
}

/// The union or the intersection of what the parts found.
fn consequences(sources: &[&Source], kind: Consequences, cost: &[i64]) -> Result<Answer, Failure> {
    let mut counts = BTreeMap::<String, usize>::new();
    for source in sources {
        let mut last = None;
        source.answers(|answer| {
            last = Some(answer);
            Ok(true)
        })?;
        let atoms = last.map(|answer| atoms(&answer.atoms)).transpose()?.unwrap_or_default();
        atoms.into_iter().for_each(|atom| *counts.entry(atom).or_default() += 1);
    }
    counts.retain(|_, count| kind == Consequences::Brave || *count >= sources.len());

    let mut symbols = Symbols::new();
    let terms = counts.keys().map(|text| (shown_term(text, &mut symbols), Literal::TRUE)).collect();
    let scene = Scene { symbols: symbols.into(), output: Output { terms, ..Output::default() }.into() };
    let mut items: Vec<_> = scene.shown().collect();
    scene.sort(&mut items);
    let mut relations = BTreeMap::<_, Vec<_>>::new();
    for &item in &items {
        if let View::Function(atom) = scene.view(item)
            && atom.name != Name::TUPLE
        {
            relations
                .entry(scene.symbols.display_signature(atom.signature()))
                .or_default()
                .push(Row::of(scene.symbol(item)));
        }
    }
    let atoms: Vec<_> = items.iter().map(|&item| scene.symbol(item).to_string()).collect();
    Ok(Answer { atoms: to_raw_value(&atoms)?, relations: to_raw_value(&relations)?, cost: cost.to_vec() })
}

fn atoms(json: &RawValue) -> Result<Vec<String>, Failure> {
    serde_json::from_str(json.get()).map_err(|error| Failure::message(format!("an answer set is damaged: {error}")))
}

struct Printer<W> {
    out: W,
    format: Format,
    count: u64,
}

impl<W: Write> Printer<W> {
    fn answer(&mut self, answer: &Answer) -> Result<(), Failure> {
        self.count += 1;
        let (before, after) = match self.format {
            Format::Text => {
                writeln!(self.out, "Answer: {}\n{}", self.count, atoms(&answer.atoms)?.join(" "))?;
                return Ok(self.costs("Optimization:", &answer.cost)?);
            }
            Format::Json => (if self.count > 1 { ",\n  " } else { "\n  " }, ""),
            Format::Jsonl => ("", "\n"),
        };
        // JSON has line ends only between its tokens, where a tool such as jq may have put them.
        let [atoms, relations] = [&answer.atoms, &answer.relations].map(|json| json.get().replace(['\n', '\r'], ""));
        write!(self.out, "{before}{{\"atoms\": {atoms}, \"relations\": {relations}")?;
        self.json_cost(&answer.cost)?;
        Ok(write!(self.out, "}}{after}")?)
    }

    fn summary(&mut self, merged: &Merged) -> io::Result<()> {
        let Merged { count, complete, cost, faults, .. } = merged;
        let (result, word) = match merged.status {
            Status::Unknown => ("unknown", "UNKNOWN"),
            Status::Unsatisfiable => ("unsatisfiable", "UNSATISFIABLE"),
            Status::Satisfiable => ("satisfiable", "SATISFIABLE"),
            Status::Optimal => ("optimal", "OPTIMUM FOUND"),
        };
        match self.format {
            Format::Text => {
                writeln!(self.out, "{word}\n\nModels       : {count}{}", if *complete { "" } else { "+" })?;
                return self.costs("Optimization :", cost);
            }
            Format::Json => write!(self.out, "],\n ")?,
            Format::Jsonl => write!(self.out, "{{\"version\": 1, ")?,
        }
        write!(self.out, "\"result\": \"{result}\", \"count\": {count}, \"complete\": {complete}")?;
        self.json_cost(cost)?;
        if let Some(kind) = merged.consequences {
            write!(
                self.out,
                ", \"consequences\": \"{}\"",
                if kind == Consequences::Brave { "brave" } else { "cautious" }
            )?;
        }
        let files = |faults: &[Problem]| Value::from_iter(faults.iter().map(|fault| fault.file.as_str()));
        let parts = json!({
            "of": merged.parts,
            "missing": Value::from_iter(faults.missing.iter().flat_map(|&(first, last)| first..=last)),
            "unfinished": files(&faults.unfinished),
            "repeated": files(&faults.repeated),
            "foreign": files(&faults.foreign),
        });
        writeln!(self.out, ", \"parts\": {parts}}}")
    }

    fn costs(&mut self, label: &str, costs: &[i64]) -> io::Result<()> {
        let numbers: String = costs.iter().map(|cost| format!(" {cost}")).collect();
        if costs.is_empty() { Ok(()) } else { writeln!(self.out, "{label}{numbers}") }
    }

    fn json_cost(&mut self, costs: &[i64]) -> io::Result<()> {
        if costs.is_empty() { Ok(()) } else { write!(self.out, ", \"cost\": {costs:?}") }
    }
}

//! The answer sets of a saved result: anset's JSON or JSON Lines, clingo's JSON, or the text of either.

use anset_syntax::{Sources, Span, parse_symbol, parse_symbols};
use anset_terms::{Symbol, Symbols};
use serde_json::Value;

pub fn read(input: anset_syntax::Input, symbols: &mut Symbols) -> Result<Vec<Vec<Symbol>>, String> {
    let (name, mut diagnostics) =
        (if input.path.is_some() { &input.name } else { "standard input" }.to_owned(), Vec::new());
    let source = input.open(Span::NONE, &mut Sources::default(), &mut diagnostics);
    let source = source.ok_or_else(|| format!("{name} is not a text file"))?;
    let (text, mut answers) = (source.text(), Answers::default());
    let read = if text.trim_start().starts_with('{') { Answers::read_json } else { Answers::read_text };
    read(&mut answers, text, symbols).map_err(|cause| format!("{name}: {cause}"))?;
    if answers.all.is_empty() {
        return Err(format!("{name} lists no answer set; to check atoms, use --atoms"));
    }
    Ok(answers.all)
}

/// A file may hold several runs. Of a run's steps, only the last is about the whole of an incremental program.
#[derive(Default)]
struct Answers {
    all: Vec<Vec<Symbol>>,
    /// How many of them belong to earlier runs.
    settled: usize,
}

impl Answers {
    fn begin_run(&mut self) {
        self.settled = self.all.len();
    }

    fn begin_step(&mut self) {
        self.all.truncate(self.settled);
    }

    fn read_json(&mut self, text: &str, symbols: &mut Symbols) -> Result<(), String> {
        let mut step = None;
        for document in serde_json::Deserializer::from_str(text).into_iter::<Value>() {
            let document = document.map_err(|error| format!("this is not valid JSON: {error}"))?;
            if document["version"].as_u64().is_some_and(|version| version > 1) {
                return Err(format!("results of version {} need a later anset", document["version"]));
            }
            let line = Some(&document).filter(|document| document.get("atoms").is_some());
            for answer in items(&document["answer_sets"]).iter().chain(line) {
                if std::mem::replace(&mut step, answer["step"].as_u64()) < step {
                    self.begin_step();
                }
                self.add_json(&answer["atoms"], symbols)?;
            }
            let witnesses = items(&document["Call"]).last().map_or(&[][..], |call| items(&call["Witnesses"]));
            witnesses.iter().try_for_each(|witness| self.add_json(&witness["Value"], symbols))?;
            if line.is_none() {
                self.begin_run();
            }
        }
        Ok(())
    }

    fn add_json(&mut self, list: &Value, symbols: &mut Symbols) -> Result<(), String> {
        let atom = |text: &Value| {
            let text = text.as_str().ok_or_else(|| format!("the atom {text} is not a string"))?;
            parse_symbol(text, symbols).map_err(|cause| format!("cannot read the atom `{text}`: {cause}"))
        };
        let list = list.as_array().ok_or_else(|| format!("answer set {} has no list of atoms", self.all.len() + 1))?;
        self.all.push(list.iter().map(atom).collect::<Result<_, _>>()?);
        Ok(())
    }

    fn read_text(&mut self, text: &str, symbols: &mut Symbols) -> Result<(), String> {
        let mut lines = text.lines().zip(1..);
        while let Some((line, _)) = lines.next() {
            if line.starts_with("Reading from ") {
                self.begin_run();
            } else if line == "Solving..." {
                self.begin_step();
            } else if let Some((line, number)) = line.starts_with("Answer: ").then(|| lines.next()).flatten() {
                let atoms = parse_symbols(line.strip_prefix("Stable Model:").unwrap_or(line), symbols);
                let mut atoms = atoms.map_err(|cause| format!("line {number}: {cause}"))?;
                // `--out-ifs` can give each atom a line of its own.
                atoms.extend(lines.clone().map_while(|(line, _)| parse_symbol(line, symbols).ok()));
                self.all.push(atoms);
            }
        }
        Ok(())
    }
}

fn items(list: &Value) -> &[Value] {
    list.as_array().map_or(&[], Vec::as_slice)
}

//! The answer sets of a saved result: anset's JSON or JSON Lines, clingo's JSON, or the text of either.

use anset_syntax::{Sources, Span, parse_symbol, parse_symbols};
use anset_terms::{Symbol, Symbols};
use serde_json::Value;

pub fn read(input: anset_syntax::Input, symbols: &mut Symbols) -> Result<Vec<Vec<Symbol>>, String> {
    let (name, mut diagnostics) = (input.name.clone(), Vec::new());
    let source = input.open(Span::NONE, &mut Sources::default(), &mut diagnostics);
    let source = source.ok_or_else(|| format!("{name} is not a text file"))?;
    let text = source.text();
    let answers = if text.trim_start().starts_with('{') { from_json(text, symbols) } else { from_text(text, symbols) };
    match answers {
        Ok(answers) if answers.is_empty() => Err(format!("{name} lists no answer set; to check atoms, use --atoms")),
        answers => answers.map_err(|cause| format!("{name}: {cause}")),
    }
}

fn from_json(text: &str, symbols: &mut Symbols) -> Result<Vec<Vec<Symbol>>, String> {
    let mut answers = Vec::new();
    for document in serde_json::Deserializer::from_str(text).into_iter::<Value>() {
        let document = document.map_err(|error| format!("this is not valid JSON: {error}"))?;
        if document["version"].as_u64().is_some_and(|version| version > 1) {
            return Err(format!("results of version {} need a later anset", document["version"]));
        }
        // Of clingo's calls, only the last is about the whole of an incremental program.
        let witnesses = items(&document["Call"]).last().map_or(&[][..], |call| items(&call["Witnesses"]));
        let lists = items(&document["answer_sets"]).iter().map(|answer| &answer["atoms"]);
        for list in lists.chain(witnesses.iter().map(|witness| &witness["Value"])).chain(document.get("atoms")) {
            let mut atom = |text: &Value| {
                let text = text.as_str().ok_or_else(|| format!("the atom {text} is not a string"))?;
                parse_symbol(text, symbols).map_err(|cause| format!("cannot read the atom `{text}`: {cause}"))
            };
            let list =
                list.as_array().ok_or_else(|| format!("answer set {} has no list of atoms", answers.len() + 1))?;
            answers.push(list.iter().map(&mut atom).collect::<Result<_, _>>()?);
        }
    }
    Ok(answers)
}

fn items(list: &Value) -> &[Value] {
    list.as_array().map_or(&[], Vec::as_slice)
}

fn from_text(text: &str, symbols: &mut Symbols) -> Result<Vec<Vec<Symbol>>, String> {
    let lines: Vec<&str> = text.lines().collect();
    let answers = lines.windows(2).zip(2..).filter(|(pair, _)| pair[0].starts_with("Answer: "));
    let atoms = |(pair, number): (&[&str], usize)| {
        let atoms = pair[1].strip_prefix("Stable Model:").unwrap_or(pair[1]);
        parse_symbols(atoms, symbols).map_err(|cause| format!("line {number}: {cause}"))
    };
    answers.map(atoms).collect()
}

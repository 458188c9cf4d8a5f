//! A program that is written and read back has the same answers, and a damaged file gives an error or a sound program.

use anset_ir::Program;
use anset_ir::formats::{Format, ReadError, Reader, WriteError, Writer};
use anset_semantics::Checker;
use anset_terms::Symbols;
use proptest::prelude::*;
use proptest::sample::Index;

use crate::engines::{enumerate, reference, sorted};
use crate::random;

fn write(steps: &[&Program], symbols: &Symbols, format: Format) -> Result<Vec<u8>, WriteError> {
    let mut text = Vec::new();
    let mut writer = Writer::new(&mut text, format, steps.len() > 1);
    steps.iter().try_for_each(|step| writer.step(step, symbols))?;
    drop(writer);
    Ok(text)
}

fn read(text: &[u8], symbols: &mut Symbols) -> Result<Program, ReadError> {
    let (mut reader, mut whole) = (Reader::new(text)?, Program::default());
    while let Some(step) = reader.next_step(&mut |name| symbols.constant(name))? {
        whole.append_step(&step);
    }
    Ok(whole)
}

/// What each answer set shows and costs.
fn answers(program: &Program, symbols: &Symbols) -> Vec<(Vec<String>, Vec<i64>)> {
    sorted(reference(program, enumerate(), |engine| {
        let shown = program.output.terms.iter().filter(|(_, literal)| engine.holds(*literal));
        (sorted(shown.map(|&(term, _)| symbols.display(term))), engine.costs().to_vec())
    }))
}

fn format() -> impl Strategy<Value = Format> {
    prop::sample::select(&[Format::Aspif, Format::Smodels])
}

/// Smodels has no edges, and shifts the costs when weights are negative.
fn expressible(mut random: random::Random, format: Format) -> random::Random {
    if format == Format::Smodels {
        random.edges.clear();
        random.costs.iter_mut().for_each(|cost| cost.weight = cost.weight.abs());
    }
    random
}

proptest! {
    #![proptest_config(random::config())]

    #[test]
    fn a_round_trip_keeps_the_answers(random in random::program(), format in format(), in_steps: bool) {
        let mut symbols = Symbols::new();
        let mut program = expressible(random, format).build(&mut symbols);
        if in_steps {
            program.assumptions.clear();
        }
        // A second step repeats the output and adds nothing.
        let idle = Program { atom_count: program.atom_count, output: program.output.clone(), ..Program::default() };
        let text = write(&[&program, &idle][..1 + usize::from(in_steps)], &symbols, format).unwrap();
        prop_assert_eq!(anset_ir::formats::detect(&text), Some(format));
        let copy = read(&text, &mut symbols).unwrap();
        prop_assert_eq!(answers(&copy, &symbols), answers(&program, &symbols));
    }

    #[test]
    fn a_damaged_file_never_panics(
        random in random::program(),
        format in format(),
        edits in prop::collection::vec((any::<Index>(), 0_usize..3, any::<Index>()), 1..4),
    ) {
        let pieces = ["", "0", "-", "\n", " ", "9", "\0", "1073741823", "9223372036854775807", "-9223372036854775808", "é"];
        let mut symbols = Symbols::new();
        let mut text = write(&[&expressible(random, format).build(&mut symbols)], &symbols, format).unwrap();
        for (place, removed, piece) in edits {
            let start = place.index(text.len());
            text.splice(start..text.len().min(start + removed), piece.get(&pieces).bytes());
        }
        match read(&text, &mut symbols) {
            Ok(program) => prop_assert!(Checker::new(&program).rules().len() >= program.rules.len()),
            Err(error) => prop_assert!(error.to_string().starts_with("line ")),
        }
    }

    #[test]
    fn a_file_that_is_cut_off_is_refused(random in random::program(), format in format(), end: Index) {
        let mut symbols = Symbols::new();
        let text = write(&[&expressible(random, format).build(&mut symbols)], &symbols, format).unwrap();
        prop_assert!(read(&text[..end.index(text.len() - 1)], &mut symbols).is_err());
    }
}

//! Which atoms tell answer sets apart, and which are printed.
//!
//! To clingo, a name that starts with `_` marks an atom as auxiliary.

use anset_ir::{Atom, Output, Program};
use anset_terms::{Name, Symbols, View};

use crate::clingo::values::Projection;

/// The engines project on `#project` atoms if the program has any, and else on all that it shows. `is_declared` covers
/// the earlier steps too.
pub fn choose_projection(wanted: Option<Projection>, is_declared: bool, program: &mut Program, symbols: &Symbols) {
    match wanted {
        None | Some(Projection::Off) => {}
        Some(Projection::Declared) => _ = program.projection.get_or_insert_default(),
        Some(Projection::Automatic) if is_declared => {}
        Some(Projection::Automatic | Projection::Shown) => {
            let shown = || program.output.shown(symbols);
            program.projection = shown().any(|(term, _)| is_auxiliary(term, symbols)).then(|| {
                let proper = shown().filter(|&(term, _)| !is_auxiliary(term, symbols));
                proper.map(|(_, literal)| literal.atom()).filter(|&atom| atom != Atom::TRUE).collect()
            });
        }
    }
}

/// `--out-hide-aux`
pub fn hide_auxiliaries(output: &mut Output, symbols: &Symbols) {
    for table in &mut output.tables {
        table.shown &= !is_marked(table.signature.name, table.signature.negated, symbols);
    }
    output.terms.retain(|&(term, _)| !is_auxiliary(symbols.view(term), symbols));
}

fn is_auxiliary(term: View, symbols: &Symbols) -> bool {
    matches!(term, View::Function(function) if is_marked(function.name, function.negated, symbols))
}

fn is_marked(name: Name, negated: bool, symbols: &Symbols) -> bool {
    !negated && symbols.text(name).starts_with('_')
}

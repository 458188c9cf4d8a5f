//! Answer sets as CSV: one row for each atom, with the answer's number, the predicate and the arguments.
//!
//! A spreadsheet runs a cell that opens with `=`, `+`, `-` or `@` as a formula, quoted or not. Such text gets a
//! leading apostrophe; integers stay as they are.

use std::fmt::Write;

use anset_terms::{Name, Symbols, View};

/// Appends the header of a table with `width` columns for arguments.
pub fn header(width: usize, out: &mut String) {
    out.push_str("answer,predicate");
    for column in 1..=width {
        let _ = write!(out, ",arg{column}");
    }
    out.push('\n');
}

/// Appends what follows the answer's number in the row of a shown term, padded to `width` arguments. A term that is no
/// atom has an empty predicate and is its own argument, so `width` should be at least one.
pub fn write_atom(atom: View, symbols: &Symbols, width: usize, out: &mut String) {
    out.push(',');
    let written = match atom {
        View::Function(function) if function.name != Name::TUPLE => {
            let name = symbols.text(function.name);
            write_text(&if function.negated { format!("-{name}") } else { name.to_owned() }, out);
            function.arguments.iter().for_each(|&argument| write_cell(symbols.view(argument), symbols, out));
            function.arguments.len()
        }
        term => {
            write_cell(term, symbols, out);
            1
        }
    };
    out.extend((written..width).map(|_| ','));
    out.push('\n');
}

fn write_cell<'a>(term: View<'a>, symbols: &'a Symbols, out: &mut String) {
    out.push(',');
    match term {
        View::Integer(_) | View::Big(_) => symbols.write(term, out),
        View::String(content) => write_text(symbols.text(content), out),
        _ => {
            let mut text = String::new();
            symbols.write(term, &mut text);
            write_text(&text, out);
        }
    }
}

/// Appends text as one cell that a spreadsheet shows and never runs.
fn write_text(text: &str, out: &mut String) {
    let runs = text.starts_with(['\t', '\r']) || text.trim_start().starts_with(['=', '+', '-', '@']);
    // Semicolons and tabs are quoted too, since they separate cells in other locales.
    let quoted = text.contains([',', ';', '\t', '"', '\n', '\r']) || text.trim().len() != text.len();
    let quote = if quoted { "\"" } else { "" };
    let _ = write!(out, "{quote}{}{}{quote}", if runs { "'" } else { "" }, text.replace('"', "\"\""));
}

#[cfg(test)]
mod tests {
    use anset_terms::Symbol;

    use super::*;

    #[test]
    fn formulas_stay_text_and_numbers_stay_numbers() {
        let mut symbols = Symbols::new();
        let arguments = [symbols.string("=SUM(A1,\"x\")"), Symbol::from(-3), symbols.string("@a")];
        let name = symbols.name("p");
        let atoms = [symbols.function(name, true, &arguments), symbols.constant("q"), Symbol::from(7)];
        let mut out = String::new();
        header(3, &mut out);
        atoms.iter().for_each(|&atom| write_atom(symbols.view(atom), &symbols, 3, &mut out));
        assert_eq!(out, "answer,predicate,arg1,arg2,arg3\n,'-p,\"'=SUM(A1,\"\"x\"\")\",-3,'@a\n,q,,,\n,,7,,\n");
    }
}

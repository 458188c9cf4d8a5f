//! Ground terms as clingo prints them.

use smallvec::SmallVec;

use crate::{Name, Signature, Symbol, Symbols, View};

impl Symbols {
    pub fn display(&self, symbol: Symbol) -> String {
        let mut text = String::new();
        self.write(self.view(symbol), &mut text);
        text
    }

    /// At least the first `bytes` of the text. Shared subterms can make the whole of it too long to write.
    pub fn display_start(&self, symbol: Symbol, bytes: usize) -> String {
        let mut text = String::new();
        self.write_while(self.view(symbol), &mut text, |text| text.len() < bytes);
        text
    }

    /// `p/2` or `-p/2`.
    pub fn display_signature(&self, signature: Signature) -> String {
        format!("{}{}/{}", if signature.negated { "-" } else { "" }, self.text(signature.name), signature.arity)
    }

    /// Appends a term, which need not be interned itself, to `out`.
    pub fn write<'a>(&'a self, term: View<'a>, out: &mut String) {
        self.write_while(term, out, |_| true);
    }

    fn write_while<'a>(&'a self, mut term: View<'a>, out: &mut String, goes_on: impl Fn(&str) -> bool) {
        // For each open bracket: the arguments still to come, and what closes it.
        let mut open: SmallVec<[(&[Symbol], &str); 8]> = SmallVec::new();
        while goes_on(out) {
            match term {
                View::Infimum => out.push_str("#inf"),
                View::Supremum => out.push_str("#sup"),
                View::Integer(value) => out.push_str(itoa::Buffer::new().format(value)),
                View::Big(value) => out.push_str(&value.to_string()),
                View::String(content) => write_quoted(self.text(content), out),
                View::Function(function) => {
                    if function.negated {
                        out.push('-');
                    }
                    out.push_str(self.text(function.name));
                    let is_tuple = function.name == Name::TUPLE;
                    if let [first, rest @ ..] = function.arguments {
                        out.push('(');
                        open.push((rest, if is_tuple && rest.is_empty() { ",)" } else { ")" }));
                        term = self.view(*first);
                        continue;
                    } else if is_tuple {
                        out.push_str("()");
                    }
                }
            }
            term = loop {
                match open.pop() {
                    None => return,
                    Some(([], close)) => out.push_str(close),
                    Some(([next, rest @ ..], close)) => {
                        out.push(',');
                        open.push((rest, close));
                        break self.view(*next);
                    }
                }
            };
        }
    }
}

fn write_quoted(content: &str, out: &mut String) {
    out.push('"');
    for character in content.chars() {
        match character {
            '\n' => out.push_str("\\n"),
            '"' => out.push_str("\\\""),
            '\\' => out.push_str("\\\\"),
            other => out.push(other),
        }
    }
    out.push('"');
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn tuples_signs_and_escapes() {
        let mut symbols = Symbols::new();
        let parts = [symbols.tuple(&[]), symbols.tuple(&[Symbol::from(-1)]), symbols.string("a\"\n\\")];
        let name = symbols.name("f");
        let term = symbols.function(name, true, &parts);
        assert_eq!(symbols.display(term), r#"-f((),(-1,),"a\"\n\\")"#);
    }
}

//! What a program writes.

use std::io::{self, Write};

use anset_syntax::prolog::Style;
use anset_terms::Cell;

use super::builtins;
use super::text::Form;
use crate::exception::{Exception, Outcome};
use crate::machine::Machine;
use crate::names::TRUE;

builtins! { machine:
    "nl"() => machine.put("\n"),
    "write"(term) => machine.write(term, Style::PLAIN),
    "writeq"(term) => machine.write(term, Style::QUOTED),
    "write_term"(term, options) => {
        let style = machine.style(options)?;
        machine.write(term, style)
    },
    "put_char"(character) => {
        let character = machine.character(character)?;
        machine.put(character.encode_utf8(&mut [0; 4]))
    },
    "format"(template, arguments) => {
        let text = machine.format(template, arguments)?;
        machine.put(&text)
    },
    "flush_output"() => machine.output.flush().map(|()| true),
    "$begin_capture"() => {
        machine.output.captures.push(String::new());
        Ok(true)
    },
    "$end_capture"(string) => {
        let text = machine.output.captures.pop().unwrap_or_default();
        machine.unify_text(&text, (string, Form::String))
    },
    "$write_error"(string) => {
        machine.output.flush()?;
        if !machine.output.drops_messages {
            // If standard error fails there is nobody left to tell.
            _ = io::stderr().write_all(machine.text(string, Form::String)?.as_bytes());
        }
        Ok(true)
    },
}

pub struct Output {
    pub sink: Box<dyn Write>,
    /// The texts that `with_output_to/2` is collecting. The last takes all output.
    captures: Vec<String>,
    /// The characters since the sink's last line break.
    pub column: usize,
    pub failure: Option<io::Error>,
    pub drops_messages: bool,
}

impl Output {
    pub fn new(sink: Box<dyn Write>) -> Self {
        Self { sink, captures: Vec::new(), column: 0, failure: None, drops_messages: false }
    }

    pub fn captures(&self) -> usize {
        self.captures.len()
    }

    pub fn end_captures(&mut self, kept: usize) {
        self.captures.truncate(kept);
    }

    pub(super) fn current_column(&self) -> usize {
        self.captures.last().map_or(self.column, |text| column_after(0, text))
    }

    fn put(&mut self, text: &str) -> Outcome<()> {
        if let Some(capture) = self.captures.last_mut() {
            capture.push_str(text);
            return Ok(());
        }
        self.column = column_after(self.column, text);
        self.sink.write_all(text.as_bytes()).map_err(|error| self.fail(error))
    }

    fn flush(&mut self) -> Outcome<()> {
        self.sink.flush().map_err(|error| self.fail(error))
    }

    fn fail(&mut self, error: io::Error) -> Exception {
        self.failure = Some(error);
        Exception::Output
    }
}

/// The column at which `text` ends if it starts at `start`.
pub fn column_after(start: usize, text: &str) -> usize {
    text.rsplit_once('\n').map_or_else(|| start + text.chars().count(), |(_, line)| line.chars().count())
}

impl Machine {
    fn put(&mut self, text: &str) -> Outcome {
        self.output.put(text).map(|()| true)
    }

    fn write(&mut self, term: Cell, style: Style) -> Outcome {
        self.put(&self.text_of(term, style)?)
    }

    fn style(&mut self, options: Cell) -> Outcome<Style> {
        let mut style = Style { number_variables: false, ..Style::PLAIN };
        for option in self.items(options)? {
            let (name, arguments) = self.parts(option);
            match (name, &arguments[..]) {
                ("quoted", &[value]) => style.quoted = value == TRUE,
                ("ignore_ops", &[value]) => style.ignore_operators = value == TRUE,
                ("numbervars", &[value]) => style.number_variables = value == TRUE,
                ("spacing", &[value]) => style.spacious = self.parts(value).0 == "next_argument",
                ("priority", &[value]) => style.priority = self.natural(value)?.min(1200) as u16,
                ("portray" | "cycles", [_]) => {}
                _ => return Err(self.domain_error("write_option", option)),
            }
        }
        Ok(style)
    }
}

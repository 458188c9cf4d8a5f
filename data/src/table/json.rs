//! JSON tables: rows that are arrays, objects or single values. The first object's keys give the columns their order.
//!
//! Values are kept as raw text until their kind is known, which keeps integers of any size exact.

use std::fmt;

use anset_terms::{Symbol, Symbols};
use serde::Deserialize;
use serde::de::{Deserializer, MapAccess, Visitor};
use serde_json::value::RawValue;

use super::columns::odd_cell;
use super::rows::count_cells;
use super::{symbol_of, symbol_of_text};
use crate::Problem;
use crate::problem::{Report, excerpt};
use crate::text::is_integer;

type Cells = Result<(usize, Vec<Symbol>), Problem>;

pub(super) fn read_array(text: &str, symbols: &mut Symbols, report: &mut Report) -> Cells {
    convert(text, serde_json::from_str(text), symbols, report)
}

pub(super) fn read_lines(text: &str, symbols: &mut Symbols, report: &mut Report) -> Cells {
    convert(text, serde_json::Deserializer::from_str(text).into_iter().collect(), symbols, report)
}

fn convert(text: &str, rows: serde_json::Result<Vec<&RawValue>>, symbols: &mut Symbols, report: &mut Report) -> Cells {
    let rows =
        rows.map_err(|error| report.problem(error.line().max(1), format!("not a JSON array of rows: {error}")))?;
    let line_of =
        |value: &RawValue| text[..value.get().as_ptr().addr() - text.as_ptr().addr()].matches('\n').count() + 1;
    let (mut columns, mut cells, mut warned) = (Columns::default(), Vec::new(), false);
    for row in rows {
        let values = columns.values(row).map_err(|message| report.problem(line_of(row), message))?;
        for (column, value) in values.into_iter().enumerate() {
            let raw = value.get();
            cells.push(match raw.as_bytes()[0] {
                b'[' | b'{' => {
                    return Err(report.problem(line_of(value), "a cell must be a single value, not an array or object"));
                }
                b'"' => match serde_json::from_str::<String>(raw) {
                    Ok(content) => symbol_of_text(&content, symbols),
                    Err(_) => return Err(report.problem(line_of(value), "a string holds half a surrogate pair")),
                },
                first => {
                    if !first.is_ascii_alphabetic() && !is_integer(raw) && !std::mem::replace(&mut warned, true) {
                        report.warn(line_of(value), odd_cell(raw, column));
                    }
                    symbol_of(raw, symbols)
                }
            });
        }
    }
    Ok((columns.count.unwrap_or(0), cells))
}

/// What the first row has settled.
#[derive(Default)]
struct Columns {
    count: Option<usize>,
    keys: Vec<String>,
}

impl Columns {
    fn values<'a>(&mut self, row: &'a RawValue) -> Result<Vec<&'a RawValue>, String> {
        let values = match row.get().as_bytes()[0] {
            b'{' => self.by_key(serde_json::from_str(row.get()).map_err(|error| error.to_string())?)?,
            _ if !self.keys.is_empty() => return Err("this row is not an object, as the first is".to_owned()),
            b'[' => serde_json::from_str(row.get()).map_err(|error| error.to_string())?,
            _ => vec![row],
        };
        match *self.count.get_or_insert(values.len()) {
            0 => Err("this row is empty".to_owned()),
            count if count == values.len() => Ok(values),
            count => Err(format!("this row has {}, but the first has {count}", count_cells(values.len()))),
        }
    }

    fn by_key<'a>(&mut self, Members(members): Members<'a>) -> Result<Vec<&'a RawValue>, String> {
        if self.count.is_none() {
            self.keys = members.iter().map(|(key, _)| key.clone()).collect();
        }
        if let Some((key, _)) = members.iter().find(|(key, _)| !self.keys.contains(key)) {
            return Err(format!("this row has the key {}, which the first lacks", excerpt(key)));
        }
        let value_of = |key: &String| {
            let mut values = members.iter().filter(|(other, _)| other == key).map(|&(_, value)| value);
            match (values.next(), values.next()) {
                (Some(value), None) => Ok(value),
                (None, _) => Err(format!("this row lacks the key {}", excerpt(key))),
                _ => Err(format!("this row has the key {} twice", excerpt(key))),
            }
        };
        self.keys.iter().map(value_of).collect()
    }
}

/// An object's members in the order of the file.
#[derive(Default)]
struct Members<'a>(Vec<(String, &'a RawValue)>);

impl<'de> Deserialize<'de> for Members<'de> {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        deserializer.deserialize_map(Self::default())
    }
}

impl<'de> Visitor<'de> for Members<'de> {
    type Value = Self;

    fn expecting(&self, out: &mut fmt::Formatter) -> fmt::Result {
        out.write_str("an object")
    }

    fn visit_map<A: MapAccess<'de>>(mut self, mut map: A) -> Result<Self, A::Error> {
        while let Some(member) = map.next_entry()? {
            self.0.push(member);
        }
        Ok(self)
    }
}

//! Printing answer sets. A [`Report`] decides which are printed and when, a notation gives the text of each atom,
//! and a layout arranges that text in one of the formats.

mod atoms;
mod clingo_json;
mod csv;
mod json;
mod layout;
mod lexicon;
mod notation;
mod report;
mod smodels;
mod snapshot;
mod statistics;
mod summary;
mod text;

pub use clingo_json::ClingoJson;
pub use csv::Csv;
pub use json::Json;
pub use layout::{Layout, Silent};
pub use notation::predicate;
pub use report::{Plan, Report};
pub use smodels::Smodels;
pub use summary::{Aim, Reasoning, Status};
pub use text::{Text, TextOptions};

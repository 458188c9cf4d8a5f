//! How the files spell the values of externals and the modifiers of heuristics. A value's code is its index.

use crate::{External, Modifier};

pub(super) const ASPIF_EXTERNALS: [External; 4] = [External::Free, External::True, External::False, External::Released];
/// A release is a statement of its own there.
pub(super) const SMODELS_EXTERNALS: [External; 3] = [External::False, External::True, External::Free];
pub(super) const MODIFIERS: [Modifier; 6] =
    [Modifier::Level, Modifier::Sign, Modifier::Factor, Modifier::Init, Modifier::True, Modifier::False];
pub(super) const MODIFIER_NAMES: [&str; 6] = ["level", "sign", "factor", "init", "true", "false"];

pub(super) fn code_of<T: PartialEq>(value: T, table: &[T]) -> usize {
    table.iter().position(|known| *known == value).expect("the table has every value that its format can write")
}

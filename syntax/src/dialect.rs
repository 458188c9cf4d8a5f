//! The languages that are read into the one syntax tree.

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Dialect {
    /// clingo's language, which includes ASP-Core-2.
    Clingo,
    /// Lparse and its successor, gringo 3.
    Lparse,
    Dlv,
    /// Propositional formulas under Ferraris's semantics.
    Formulas,
}

impl Dialect {
    /// How `--dialect` spells it.
    pub fn option(self) -> &'static str {
        match self {
            Self::Clingo => "clingo",
            Self::Lparse => "lparse",
            Self::Dlv => "dlv",
            Self::Formulas => "formulas",
        }
    }

    /// Words that follow "read as".
    pub fn description(self) -> &'static str {
        match self {
            Self::Clingo => "clingo's language",
            Self::Lparse => "the language of Lparse and gringo 3",
            Self::Dlv => "the language of DLV",
            Self::Formulas => "propositional formulas",
        }
    }
}

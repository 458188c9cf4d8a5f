//! Source terms under partial bindings: evaluated, matched and written.

use anset_grounder::{Grounder, arithmetic};
use anset_syntax::ast::{BinaryOperator, Term, TermKind, UnaryOperator};
use anset_terms::{Name, Symbol, Symbols};

/// An interval or a pool is followed this far.
const MOST_VALUES: usize = 1000;

pub(super) type Bindings = Vec<(Name, Symbol)>;

#[derive(Clone, Debug)]
pub(super) enum Pattern {
    Value(Symbol),
    Variable(Name),
    Anything,
    Function(Name, Vec<Pattern>),
    Unary(UnaryOperator, Box<Pattern>),
    Binary(BinaryOperator, Box<[Pattern; 2]>),
    Interval(Box<[Pattern; 2]>),
    Pool(Vec<Pattern>),
}

/// What the names in a program part mean. Its parameters become variables, since any step may be meant.
pub(super) struct Scope<'a> {
    pub symbols: &'a Symbols,
    pub grounder: &'a Grounder,
    pub parameters: &'a [Name],
}

impl Scope<'_> {
    pub fn patterns(&self, terms: &[Term]) -> Vec<Pattern> {
        terms.iter().map(|term| self.pattern(term)).collect()
    }

    pub fn pattern(&self, term: &Term) -> Pattern {
        let pair = |terms: &[Term; 2]| Box::new(terms.each_ref().map(|term| self.pattern(term)));
        match &term.kind {
            TermKind::Symbol(symbol) => self.ground_pattern(*symbol),
            TermKind::Variable(name) => Pattern::Variable(*name),
            TermKind::Anonymous => Pattern::Anything,
            TermKind::Function(name, arguments) => self.function(*name, self.patterns(arguments)),
            TermKind::Unary(operator, operand) => Pattern::Unary(*operator, Box::new(self.pattern(operand))),
            TermKind::Binary(operator, operands) => Pattern::Binary(*operator, pair(operands)),
            TermKind::Interval(ends) => Pattern::Interval(pair(ends)),
            TermKind::Pool(alternatives) => Pattern::Pool(self.patterns(alternatives)),
        }
    }

    fn ground_pattern(&self, symbol: Symbol) -> Pattern {
        let Some(function) = self.symbols.as_function(symbol) else { return Pattern::Value(symbol) };
        let positive =
            self.function(function.name, function.arguments.iter().map(|&it| self.ground_pattern(it)).collect());
        if function.negated { Pattern::Unary(UnaryOperator::Minus, Box::new(positive)) } else { positive }
    }

    fn function(&self, name: Name, arguments: Vec<Pattern>) -> Pattern {
        match self.grounder.constant(name) {
            _ if arguments.is_empty() && self.parameters.contains(&name) => Pattern::Variable(name),
            Some(value) if arguments.is_empty() => Pattern::Value(value),
            _ => Pattern::Function(name, arguments),
        }
    }
}

impl Pattern {
    pub fn is_known(&self, bindings: &Bindings) -> bool {
        match self {
            Self::Value(_) => true,
            Self::Variable(name) => bindings.iter().any(|(bound, _)| bound == name),
            Self::Anything => false,
            Self::Unary(_, operand) => operand.is_known(bindings),
            Self::Function(_, parts) | Self::Pool(parts) => parts.iter().all(|part| part.is_known(bindings)),
            Self::Binary(_, parts) | Self::Interval(parts) => parts.iter().all(|part| part.is_known(bindings)),
        }
    }

    /// There are none if it is not known, or if its arithmetic is undefined.
    pub fn values(&self, bindings: &Bindings, symbols: &mut Symbols) -> Vec<Symbol> {
        match self {
            Self::Value(value) => vec![*value],
            Self::Variable(name) => bindings.iter().filter(|(bound, _)| bound == name).map(|it| it.1).collect(),
            Self::Anything => Vec::new(),
            Self::Function(name, parts) => {
                rows(parts, bindings, symbols).iter().map(|row| symbols.function(*name, false, row)).collect()
            }
            Self::Unary(operator, operand) => {
                let operands = operand.values(bindings, symbols).into_iter();
                operands.filter_map(|operand| arithmetic::unary(*operator, operand, symbols).ok()).collect()
            }
            Self::Binary(operator, parts) => {
                let pairs = rows(&parts[..], bindings, symbols).into_iter();
                pairs.filter_map(|pair| arithmetic::binary(*operator, pair[0], pair[1], symbols).ok()).collect()
            }
            Self::Interval(ends) => {
                let ranges = rows(&ends[..], bindings, symbols).into_iter();
                let ranges =
                    ranges.filter_map(|ends| Some(symbols.as_integer(ends[0])?..=symbols.as_integer(ends[1])?));
                let numbers: Vec<i64> = ranges.flatten().take(MOST_VALUES).collect();
                numbers.into_iter().map(|number| symbols.integer(number)).collect()
            }
            Self::Pool(parts) => parts.iter().flat_map(|part| part.values(bindings, symbols)).collect(),
        }
    }

    /// Binds what it can. Arithmetic that cannot be undone yet is taken to match.
    pub fn matches(&self, value: Symbol, bindings: &mut Bindings, symbols: &mut Symbols) -> bool {
        match self {
            Self::Value(own) => *own == value,
            Self::Function(name, parts) => {
                let function = symbols.as_function(value).filter(|it| it.name == *name && !it.negated);
                function.map(|it| it.arguments.to_vec()).is_some_and(|row| all_match(parts, &row, bindings, symbols))
            }
            Self::Pool(parts) => parts.iter().any(|part| {
                let mut extended = bindings.clone();
                part.matches(value, &mut extended, symbols).then(|| *bindings = extended).is_some()
            }),
            Self::Interval(ends) if self.is_known(bindings) => rows(&ends[..], bindings, symbols).iter().any(|ends| {
                let [low, middle, high] = [ends[0], value, ends[1]].map(|number| symbols.as_integer(number));
                low.is_some() && low <= middle && middle <= high
            }),
            _ if self.is_known(bindings) => self.values(bindings, symbols).contains(&value),
            Self::Variable(name) => {
                bindings.push((*name, value));
                true
            }
            Self::Unary(UnaryOperator::Minus, operand) => arithmetic::unary(UnaryOperator::Minus, value, symbols)
                .is_ok_and(|opposite| operand.matches(opposite, bindings, symbols)),
            Self::Binary(operator @ (BinaryOperator::Add | BinaryOperator::Subtract), parts) => {
                let (unknown, inverse, known) =
                    match (operator, parts.each_ref().map(|it| it.values(bindings, symbols))) {
                        (BinaryOperator::Add, [left, _]) if left.len() == 1 => {
                            (&parts[1], BinaryOperator::Subtract, left[0])
                        }
                        (BinaryOperator::Add, [_, right]) if right.len() == 1 => {
                            (&parts[0], BinaryOperator::Subtract, right[0])
                        }
                        (_, [_, right]) if right.len() == 1 => (&parts[0], BinaryOperator::Add, right[0]),
                        _ => return true,
                    };
                arithmetic::binary(inverse, value, known, symbols)
                    .is_ok_and(|it| unknown.matches(it, bindings, symbols))
            }
            Self::Anything | Self::Unary(..) | Self::Binary(..) | Self::Interval(_) => true,
        }
    }

    /// Its one value, if it has exactly one.
    pub fn value(&self, bindings: &Bindings, symbols: &mut Symbols) -> Option<Symbol> {
        let values = self.is_known(bindings).then(|| self.values(bindings, symbols))?;
        (values.len() == 1).then(|| values[0])
    }

    /// As far as it is known, with `_` for the rest.
    pub fn display(&self, bindings: &Bindings, symbols: &mut Symbols) -> String {
        if let Some(value) = self.value(bindings, symbols) {
            return symbols.display(value);
        }
        let mut joined = |parts: &[Self], separator: &str| {
            parts.iter().map(|part| part.display(bindings, symbols)).collect::<Vec<_>>().join(separator)
        };
        match self {
            Self::Function(name, parts) => {
                let arguments = joined(parts, ",");
                format!("{}({arguments})", symbols.text(*name))
            }
            Self::Pool(parts) => format!("({})", joined(parts, ";")),
            Self::Interval(ends) => joined(&ends[..], ".."),
            Self::Binary(operator, parts) if self.is_known(bindings) => {
                joined(&parts[..], arithmetic::spelling(*operator))
            }
            _ => "_".into(),
        }
    }
}

pub(super) fn all_match(parts: &[Pattern], row: &[Symbol], bindings: &mut Bindings, symbols: &mut Symbols) -> bool {
    parts.len() == row.len() && parts.iter().zip(row).all(|(part, &value)| part.matches(value, bindings, symbols))
}

/// Every way to take one value of each part.
pub(super) fn rows(parts: &[Pattern], bindings: &Bindings, symbols: &mut Symbols) -> Vec<Vec<Symbol>> {
    parts.iter().fold(vec![Vec::new()], |rows, part| {
        let values = part.values(bindings, symbols);
        let longer = rows.iter().flat_map(|row| values.iter().map(|&value| [&row[..], &[value]].concat()));
        longer.take(MOST_VALUES).collect()
    })
}

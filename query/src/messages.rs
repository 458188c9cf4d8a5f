//! What to tell the user about an exception that nothing has caught.

use anset_syntax::prolog::Style;
use anset_syntax::{Diagnostic, Span};
use anset_terms::Cell;
use anset_terms::heap::{Attributes, Unbounded};

use crate::database::Space;
use crate::exception::Exception;
use crate::machine::Machine;
use crate::names;

/// A term in a message is cut off after so many characters.
const LONGEST_TERM: usize = 200;

const CYCLIC: &str = "a term is cyclic: a variable was bound to a term that holds it";
const OCCURS_CHECK: &str = "with `--occurs-check`, such a unification fails";

impl Machine {
    pub fn describe(&mut self, exception: Exception, place: Span) -> Diagnostic {
        let (formal, context) = match exception {
            Exception::Error(formal) => (formal, None),
            Exception::Ball(ball) => match self.parts(ball) {
                ("error", parts) if parts.len() == 2 => (parts[0], Some(parts[1])),
                _ => return Diagnostic::error(place, format!("uncaught exception: {}", self.brief(ball))),
            },
            Exception::Unbounded(Unbounded::Cyclic) => return Diagnostic::error(place, CYCLIC).help(OCCURS_CHECK),
            _ => return Diagnostic::error(place, "a term is too large for the stack limit"),
        };
        let mut error = self.describe_error(formal, place);
        if let Some(("context", parts)) = context.map(|context| self.parts(context))
            && let Some(&culprit) = parts.first().filter(|culprit| !culprit.is_variable())
        {
            error.message = format!("{} (in {})", error.message, self.brief(culprit));
        }
        error
    }

    fn describe_error(&mut self, formal: Cell, place: Span) -> Diagnostic {
        let (name, parts) = self.parts(formal);
        let name = name.to_owned();
        let texts: Vec<_> = parts.iter().map(|&part| self.brief(part)).collect();
        let error = |message: String| Diagnostic::error(place, message);
        match (name.as_str(), &texts.iter().map(String::as_str).collect::<Vec<_>>()[..]) {
            ("instantiation_error", []) => {
                error("instantiation error: an argument is unbound where a value is needed".into())
            }
            ("type_error", ["evaluable", found]) => error(format!("type error: {found} is not an arithmetic function")),
            ("type_error", [expected, found]) => error(format!("type error: expected {expected}, found {found}")),
            ("domain_error", [expected, found]) => error(format!("domain error: expected {expected}, found {found}")),
            ("existence_error", ["procedure", indicator]) => {
                let unknown = error(format!("unknown predicate {indicator}"));
                match self.parts(parts[1]).1[..] {
                    [name, arity] if let (Some(name), Some(arity @ 0..)) = (name.as_atom(), arity.as_small()) => {
                        self.with_suggestion(unknown, names::key(name, (arity as usize).min(Cell::MAX_ARITY)))
                    }
                    _ => unknown,
                }
            }
            ("existence_error", [kind, what]) => error(format!("the {kind} {what} does not exist")),
            ("permission_error", ["call", "abducible", indicator]) => {
                error(format!("the abducible {indicator} is called where hypotheses cannot be followed"))
                    .help("keep it out of conditions, `findall/3` and its like, and predicates that have cuts")
            }
            ("permission_error", ["enclose", _, indicator]) => {
                error(format!("{indicator} is called in a condition or `findall/3` within its own tabled recursion"))
                    .help("not all of its answers are known there; write negation with `not`")
            }
            ("permission_error", ["modify", "static_procedure", indicator]) => {
                error(format!("permission error: {indicator} is built in, or is not dynamic"))
                    .help(format!("a predicate of your own can be changed after `:- dynamic {indicator}.`"))
            }
            ("permission_error", [action, kind, what]) => {
                error(format!("permission error: cannot {action} the {kind} {what}"))
            }
            ("evaluation_error", ["zero_divisor"]) => error("evaluation error: division by zero".into()),
            ("evaluation_error", [cause]) => error(format!("evaluation error: {cause}")),
            ("representation_error", ["acyclic_term"]) => error(CYCLIC.into()).help(OCCURS_CHECK),
            ("resource_error", [_]) if let ("stack_overflow", culprit) = self.parts(parts[0]) => {
                let indicator = culprit.first().map(|&culprit| self.brief(culprit)).unwrap_or_default();
                error(format!("resource error: the stack limit is reached in {indicator}, which may recurse without end"))
                    .help(format!("if it is left-recursive or meets a cycle, write `:- table {indicator}.` or give `--table {indicator}`"))
                    .help("if it only needs more room, raise --stack-limit")
            }
            ("resource_error", [_]) => error("resource error: a term or a number is too large".into()),
            ("floundered", [_, _]) => self.floundering(
                parts[0],
                Some(Self::place_from(parts[1])).filter(|&at| at != Span::NONE).unwrap_or(place),
            ),
            ("syntax_error", [cause]) => error(format!("syntax error: {cause}")),
            ("format", [cause]) => error(format!("format error: {}", cause.trim_matches('\''))),
            _ => error(format!("uncaught error: {}", self.brief(formal))),
        }
    }

    fn floundering(&mut self, goal: Cell, place: Span) -> Diagnostic {
        let (name, parts) = self.parts(goal);
        let waiting = match (name, &parts[..]) {
            ("$not", &[negated, ..]) => {
                let inner = if let ("$derives", inner) = self.parts(negated) { inner[1] } else { negated };
                self.term("not", &[inner])
            }
            ("$compare", &[relation, left, right, _]) => self.heap.compound(relation.name(), &[left, right]),
            _ => parts.first().copied().unwrap_or(goal),
        };
        Diagnostic::error(place, format!("floundering: `{}` never became ground", self.brief(waiting)))
            .help("bind its variables with a positive goal")
            .help("to ask whether a goal has no instance at all, write `\\+`")
    }

    /// A term as text, with its variables as letters.
    pub fn brief(&mut self, term: Cell) -> String {
        let copy = self.heap.copy(term, Attributes::Drop).ok().filter(|&copy| self.number_variables(copy, 0).is_ok());
        let text =
            copy.and_then(|copy| self.text_of(copy, Style::QUOTED).ok()).unwrap_or_else(|| "a cyclic term".into());
        match text.char_indices().nth(LONGEST_TERM) {
            Some((end, _)) => format!("{}...", &text[..end]),
            None => text,
        }
    }

    /// Adds the predicate that may have been meant to a message about one that is not defined.
    pub fn with_suggestion(&mut self, message: Diagnostic, wanted: Cell) -> Diagnostic {
        let Some(nearest) = self.nearest_predicate(wanted) else { return message };
        let indicator = self.indicator(nearest);
        message.help(format!("did you mean {}?", self.brief(indicator)))
    }

    /// The closest in name, then in arity.
    fn nearest_predicate(&self, wanted: Cell) -> Option<Cell> {
        let name = self.symbols.text(wanted.name());
        let distances =
            self.database.iter().filter(|known| known.key != wanted && !self.is_hidden(known.key)).map(|known| {
                let distance = strsim::damerau_levenshtein(name, self.symbols.text(known.key.name()));
                ((distance, known.space == Space::Library, known.key.arity().abs_diff(wanted.arity())), known.key)
            });
        let is_near = |distance: usize| distance <= name.chars().count().div_ceil(4).min(3) && distance < name.len();
        distances.filter(|(rank, _)| is_near(rank.0)).min_by_key(|&(rank, _)| rank).map(|(_, key)| key)
    }
}

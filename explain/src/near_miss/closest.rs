//! The instance of a clause that lacks the fewest things, by branch and bound over the atoms that can be derived.

use anset_ir::{AtomTable, Literal};
use anset_syntax::Span;
use anset_syntax::ast::Relation;
use anset_terms::{Signature, Symbol, Symbols};

use super::clause::{Clause, Goal};
use super::pattern::{Bindings, Pattern, all_match};

/// After looking at this many atoms for one clause, the best instance so far is taken.
const PATIENCE: usize = 2_000_000;
/// The search recurses on the goals, so it leaves out those of a body beyond this many.
const MOST_GOALS: usize = 200;

/// An atom, of which some arguments may be left open.
#[derive(Clone, PartialEq, Eq, Hash, Debug)]
pub(super) struct Wanted {
    pub signature: Signature,
    pub arguments: Vec<Option<Symbol>>,
    pub text: String,
}

#[derive(Clone, Debug)]
pub(super) enum Failure {
    Absent(Wanted),
    Fact(String),
    Comparison(String),
    Never(Span),
    /// The body holds, but gives this other atom.
    OtherHead(String),
}

#[derive(Clone, Default, Debug)]
pub(super) struct Instance {
    pub bindings: Bindings,
    pub failures: Vec<Failure>,
    /// How many bindings there were at the first failure. The later ones are arbitrary.
    pub telling: Option<usize>,
}

/// `None` if the head cannot match.
pub(super) fn closest(
    clause: &Clause,
    wanted: &Wanted,
    tables: &[AtomTable],
    symbols: &mut Symbols,
) -> Option<Instance> {
    let mut start = Instance::default();
    if !head_matches(clause, wanted, &mut start.bindings, symbols) {
        return None;
    }
    let mut search = Search { clause, wanted, tables, symbols, best: None, looked_at: 0 };
    search.extend(clause.goals.iter().take(MOST_GOALS).collect(), start);
    search.best
}

fn head_matches(clause: &Clause, wanted: &Wanted, bindings: &mut Bindings, symbols: &mut Symbols) -> bool {
    let mut pairs = clause.head.iter().zip(&wanted.arguments);
    pairs.all(|(pattern, value)| value.is_none_or(|value| pattern.matches(value, bindings, symbols)))
}

struct Search<'a> {
    clause: &'a Clause,
    wanted: &'a Wanted,
    tables: &'a [AtomTable],
    symbols: &'a mut Symbols,
    best: Option<Instance>,
    looked_at: usize,
}

impl Search<'_> {
    fn extend(&mut self, mut goals: Vec<&Goal>, mut instance: Instance) {
        let is_hopeless = |best: &Instance| best.failures.len() <= instance.failures.len() || self.looked_at > PATIENCE;
        if self.best.as_ref().is_some_and(is_hopeless) {
            return;
        }
        let urgencies =
            goals.iter().enumerate().filter_map(|(index, goal)| Some((urgency(goal, &instance.bindings)?, index)));
        let Some((_, next)) = urgencies.min() else { return self.finish(instance) };
        match self.solutions(goals.remove(next), &instance.bindings) {
            Ok(solutions) => {
                for bindings in solutions {
                    self.extend(
                        goals.clone(),
                        Instance { bindings, failures: instance.failures.clone(), telling: instance.telling },
                    );
                }
            }
            Err(failure) => {
                instance.failures.push(failure);
                instance.telling.get_or_insert(instance.bindings.len());
                self.extend(goals, instance);
            }
        }
    }

    fn finish(&mut self, mut instance: Instance) {
        if !head_matches(self.clause, self.wanted, &mut instance.bindings, self.symbols) {
            let other = self.describe(self.clause.signature, &self.clause.head, &instance.bindings);
            instance.failures.push(Failure::OtherHead(other.text));
        }
        if self.best.as_ref().is_none_or(|best| instance.failures.len() < best.failures.len()) {
            self.best = Some(instance);
        }
    }

    /// The ways in which a goal can hold, if there are any.
    fn solutions(&mut self, goal: &Goal, bindings: &Bindings) -> Result<Vec<Bindings>, Failure> {
        match goal {
            Goal::Never(span) => Err(Failure::Never(*span)),
            Goal::Compare(relation, sides) => self.compare(*relation, sides, bindings),
            Goal::Atom { is_negated: false, alternatives } => {
                let is_possible = |literal| literal != Literal::FALSE;
                let found: Vec<_> =
                    alternatives.iter().flat_map(|atom| self.atoms(atom, bindings, is_possible)).collect();
                let (signature, arguments) = &alternatives[0];
                if found.is_empty() {
                    Err(Failure::Absent(self.describe(*signature, arguments, bindings)))
                } else {
                    Ok(found)
                }
            }
            Goal::Atom { is_negated: true, alternatives } => {
                if alternatives.iter().any(|atom| self.atoms(atom, bindings, |it| it == Literal::TRUE).is_empty()) {
                    return Ok(vec![bindings.clone()]);
                }
                let (signature, arguments) = &alternatives[0];
                Err(Failure::Fact(self.describe(*signature, arguments, bindings).text))
            }
        }
    }

    fn atoms(
        &mut self,
        atom: &(Signature, Vec<Pattern>),
        bindings: &Bindings,
        counts: fn(Literal) -> bool,
    ) -> Vec<Bindings> {
        let (signature, patterns) = atom;
        let known: Vec<_> = patterns.iter().map(|pattern| pattern.value(bindings, self.symbols)).collect();
        let mut found = Vec::new();
        for (row, literal) in self.tables.iter().filter(|table| table.signature == *signature).flat_map(AtomTable::rows)
        {
            self.looked_at += 1;
            if counts(literal)
                && known.iter().zip(row.arguments).all(|(known, &value)| known.is_none_or(|it| it == value))
            {
                let mut extended = bindings.clone();
                found.extend(all_match(patterns, row.arguments, &mut extended, self.symbols).then_some(extended));
            }
        }
        found
    }

    fn compare(
        &mut self,
        relation: Relation,
        sides: &[Pattern; 2],
        bindings: &Bindings,
    ) -> Result<Vec<Bindings>, Failure> {
        let [left, right] = sides.each_ref().map(|side| side.values(bindings, self.symbols));
        let mut found = Vec::new();
        if relation == Relation::Equal {
            let takes_left = !sides[1].is_known(bindings) || left.len() == 1;
            let (values, pattern) = if takes_left { (left, &sides[1]) } else { (right, &sides[0]) };
            for value in values {
                let mut extended = bindings.clone();
                found.extend(pattern.matches(value, &mut extended, self.symbols).then_some(extended));
            }
        } else if left
            .iter()
            .any(|&left| right.iter().any(|&right| relation.accepts(self.symbols.compare(left, right))))
        {
            found.push(bindings.clone());
        }
        self.looked_at += found.len();
        if found.is_empty() {
            let [left, right] = sides.each_ref().map(|side| side.display(bindings, self.symbols));
            return Err(Failure::Comparison(format!("{left} {} {right}", spelling(relation))));
        }
        Ok(found)
    }

    fn describe(&mut self, signature: Signature, patterns: &[Pattern], bindings: &Bindings) -> Wanted {
        let arguments = patterns.iter().map(|pattern| pattern.value(bindings, self.symbols)).collect();
        let text = Pattern::Function(signature.name, patterns.to_vec()).display(bindings, self.symbols);
        Wanted { signature, arguments, text: if signature.negated { format!("-{text}") } else { text } }
    }
}

/// Tests come first, then the atoms about which most is known. `None` is for a goal that cannot be tried yet.
fn urgency(goal: &Goal, bindings: &Bindings) -> Option<(usize, usize)> {
    match goal {
        Goal::Never(_) => Some((0, 0)),
        Goal::Compare(relation, sides) => match sides.iter().filter(|side| side.is_known(bindings)).count() {
            2 => Some((0, 0)),
            1 if *relation == Relation::Equal => Some((1, 0)),
            _ => None,
        },
        Goal::Atom { is_negated, alternatives } => {
            let arguments = &alternatives[0].1;
            let open = arguments.iter().filter(|it| !it.is_known(bindings) && !matches!(it, Pattern::Anything)).count();
            match open {
                0 => Some((0, 0)),
                _ if *is_negated => None,
                _ => Some((if open < arguments.len() { 1 } else { 2 }, open)),
            }
        }
    }
}

fn spelling(relation: Relation) -> &'static str {
    match relation {
        Relation::Equal => "=",
        Relation::NotEqual => "!=",
        Relation::Less => "<",
        Relation::LessEqual => "<=",
        Relation::Greater => ">",
        Relation::GreaterEqual => ">=",
    }
}

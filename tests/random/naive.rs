//! The twin: every substitution is made, nothing is simplified, and every set of atoms is tried.
//!
//! Aggregates and conditions mean what Ferraris (2005) says: they hold in the reduct if they hold both in the answer
//! set and in the smaller set.

use std::collections::BTreeSet;

use crate::Atoms;
use crate::language::{self as source, LOCAL, Literal, Source, Term};

/// One bit for each atom.
type Set = u32;
/// Stands for any atom outside the range, and for falsity. No set has it.
const NEVER: Set = 1 << 31;

#[derive(Clone, Copy, Default)]
struct Conjunction {
    positive: Set,
    negative: Set,
    doubly_negative: Set,
}

enum Goal {
    All(Conjunction),
    /// A condition and its consequence.
    Implies(Conjunction, Conjunction),
    Aggregate {
        negations: usize,
        function: &'static str,
        tuples: Vec<(Vec<i64>, Conjunction)>,
        guard: (&'static str, i64),
    },
}

enum Head {
    Any(Set),
    Choice { elements: Vec<(Set, Conjunction)>, least: i64, most: i64 },
}

pub struct Ground {
    pub atoms: Vec<String>,
    rules: Vec<(Head, Vec<Goal>)>,
}

pub fn ground(source: &Source) -> Ground {
    let range = || 1..=source.size;
    let mut atoms = Vec::new();
    for &(name, arity) in Source::predicates(source.size) {
        for numbers in range().flat_map(|first| range().map(move |second| [first, second])) {
            atoms.push(source::Atom { name, arguments: numbers.map(Term::Number)[..arity].to_vec() }.to_string());
        }
    }
    atoms.dedup();
    let mut rules = Vec::new();
    for rule in &source.rules {
        for (x, y) in range().flat_map(|x| range().map(move |y| (x, y))) {
            let substitution = Substitution { size: source.size, atoms: &atoms, values: [x, y, 0] };
            let body = rule.body.iter().flat_map(|goal| substitution.goals(goal)).collect();
            rules.push((substitution.head(&rule.head), body));
        }
    }
    Ground { atoms, rules }
}

#[derive(Clone, Copy)]
struct Substitution<'a> {
    size: i64,
    atoms: &'a [String],
    values: [i64; LOCAL + 1],
}

impl Substitution<'_> {
    /// One for each value of the local variable.
    fn locals(self) -> impl Iterator<Item = Self> {
        (1..=self.size).map(move |local| Self { values: [self.values[0], self.values[1], local], ..self })
    }

    fn term(self, term: Term) -> i64 {
        match term {
            Term::Number(number) => number,
            Term::Variable(variable) => self.values[variable],
            Term::Successor(variable) => self.values[variable] + 1,
            Term::Mirror(variable) => self.size + 1 - self.values[variable],
        }
    }

    fn atom(self, atom: &source::Atom) -> Set {
        let arguments = atom.arguments.iter().map(|&term| Term::Number(self.term(term))).collect();
        let text = source::Atom { name: atom.name, arguments }.to_string();
        self.atoms.iter().position(|atom| *atom == text).map_or(NEVER, |index| 1 << index)
    }

    fn conjunction<'l>(self, literals: impl IntoIterator<Item = &'l Literal>) -> Conjunction {
        let mut all = Conjunction::default();
        for literal in literals {
            match literal {
                Literal::Atom(0, atom) => all.positive |= self.atom(atom),
                Literal::Atom(1, atom) => all.negative |= self.atom(atom),
                Literal::Atom(_, atom) => all.doubly_negative |= self.atom(atom),
                Literal::Compare(left, relation, right) if compare(self.term(*left), relation, self.term(*right)) => {}
                Literal::Compare(..) => all.positive |= NEVER,
            }
        }
        all
    }

    fn goals(self, goal: &source::Goal) -> Vec<Goal> {
        match goal {
            source::Goal::Literal(literal) => vec![Goal::All(self.conjunction([literal]))],
            source::Goal::Conditional(literal, condition) => {
                self.locals().map(|it| Goal::Implies(it.conjunction(condition), it.conjunction([literal]))).collect()
            }
            &source::Goal::Aggregate { negations, function, ref elements, relation, bound } => {
                let instance = |local: Self, element: &source::Element| {
                    let mut tuple: Vec<i64> = element.tuple.iter().map(|&term| local.term(term)).collect();
                    tuple[0] *= element.factor;
                    (tuple, local.conjunction(&element.condition))
                };
                let tuples =
                    self.locals().flat_map(|local| elements.iter().map(move |it| instance(local, it))).collect();
                vec![Goal::Aggregate { negations, function, tuples, guard: (relation, self.term(bound)) }]
            }
        }
    }

    fn head(self, head: &source::Head) -> Head {
        match head {
            source::Head::Disjunction(atoms) => Head::Any(atoms.iter().fold(0, |set, atom| set | self.atom(atom))),
            &source::Head::Choice { ref elements, least, most } => {
                let instances =
                    |local: Self| elements.iter().map(move |it| (local.atom(&it.0), local.conjunction(&it.1)));
                Head::Choice { elements: self.locals().flat_map(instances).collect(), least, most }
            }
        }
    }
}

fn compare(left: i64, relation: &str, right: i64) -> bool {
    match relation {
        "=" => left == right,
        "!=" => left != right,
        "<" => left < right,
        "<=" => left <= right,
        ">" => left > right,
        _ => left >= right,
    }
}

impl Conjunction {
    /// Positive literals are read in `here` and negated ones in `there`.
    fn holds(self, here: Set, there: Set) -> bool {
        self.positive & !here == 0 && self.negative & there == 0 && self.doubly_negative & !there == 0
    }
}

impl Goal {
    fn holds(&self, here: Set, there: Set) -> bool {
        match self {
            Self::All(all) => all.holds(here, there),
            Self::Implies(given, then) => {
                [here, there].iter().all(|&it| !given.holds(it, there) || then.holds(it, there))
            }
            Self::Aggregate { negations, function, tuples, guard } => {
                let holds_in = |set| {
                    let tuples: BTreeSet<_> =
                        tuples.iter().filter(|it| it.1.holds(set, there)).map(|it| &it.0).collect();
                    let weights = tuples.iter().map(|tuple| tuple[0]);
                    let value = match *function {
                        "#count" => tuples.len() as i64,
                        "#sum" => weights.sum(),
                        "#sum+" => weights.map(|weight| weight.max(0)).sum(),
                        "#min" => weights.min().unwrap_or(i64::MAX),
                        _ => weights.max().unwrap_or(i64::MIN),
                    };
                    compare(value, guard.0, guard.1)
                };
                holds_in(there) != (*negations == 1) && (*negations > 0 || holds_in(here))
            }
        }
    }
}

impl Head {
    fn holds(&self, here: Set, there: Set) -> bool {
        match self {
            Self::Any(atoms) => atoms & here != 0,
            Self::Choice { elements, least, most } => {
                let chosen =
                    |set| elements.iter().filter(|it| it.1.holds(set, there)).fold(0, |all, it| all | it.0) & there;
                (*least..=*most).contains(&chosen(there).count_ones().into()) && chosen(here) & !here == 0
            }
        }
    }
}

impl Ground {
    pub fn answer_sets(&self) -> Vec<Atoms> {
        let smaller = |set: Set| (0..set).filter(move |less| less & !set == 0);
        self.all_sets(|set| self.models_reduct(set, set) && !smaller(set).any(|less| self.models_reduct(less, set)))
    }

    /// For normal programs.
    pub fn supported_models(&self) -> Vec<Atoms> {
        self.all_sets(|set| self.consequences(set, set) == set)
    }

    /// The true and the undefined atoms of a normal program, by the alternating fixpoint.
    pub fn well_founded(&self) -> [Atoms; 2] {
        let least_model = |assumed| self.atoms.iter().fold(0, |set, _| self.consequences(set, assumed));
        let certain = self.atoms.iter().fold(0, |certain, _| least_model(least_model(certain)));
        [certain, least_model(certain) & !certain].map(|set| self.named(set))
    }

    fn applicable(&self, here: Set, there: Set) -> impl Iterator<Item = &Head> {
        self.rules.iter().filter(move |(_, body)| body.iter().all(|goal| goal.holds(here, there))).map(|(head, _)| head)
    }

    fn models_reduct(&self, here: Set, there: Set) -> bool {
        self.applicable(here, there).all(|head| head.holds(here, there))
    }

    fn consequences(&self, here: Set, there: Set) -> Set {
        self.applicable(here, there).fold(0, |set, head| if let Head::Any(atoms) = head { set | atoms } else { set })
    }

    fn all_sets(&self, is_wanted: impl Fn(Set) -> bool) -> Vec<Atoms> {
        let sets = (0..1 << self.atoms.len()).filter(|&set| is_wanted(set)).map(|set| self.named(set));
        sets.collect::<BTreeSet<_>>().into_iter().collect()
    }

    fn named(&self, set: Set) -> Atoms {
        self.atoms.iter().enumerate().filter(|(index, _)| set >> index & 1 == 1).map(|(_, atom)| atom.clone()).collect()
    }
}

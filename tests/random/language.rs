//! Random safe programs, whose variables range over the numbers from 1 to a small size.

use std::fmt::{self, Display};

use proptest::collection::vec;
use proptest::prelude::*;
use proptest::sample::select;

/// `X` and `Y` are global, and `L` is local to an element.
pub const VARIABLES: [&str; 3] = ["X", "Y", "L"];
pub const LOCAL: usize = 2;
const FUNCTIONS: &[&str] = &["#count", "#sum", "#sum", "#sum+", "#min", "#max"];

#[derive(Clone, Copy, PartialEq, Debug)]
pub enum Term {
    Number(i64),
    Variable(usize),
    /// Only in bodies, so that no number outside the range is derived.
    Successor(usize),
    /// The size plus one, minus the variable.
    Mirror(usize),
}

#[derive(Clone, Debug)]
pub struct Atom {
    pub name: &'static str,
    pub arguments: Vec<Term>,
}

#[derive(Clone, Debug)]
pub enum Literal {
    /// Under so many negations.
    Atom(usize, Atom),
    Compare(Term, &'static str, Term),
}

/// The first term of a tuple is its weight, times the factor.
#[derive(Clone, Debug)]
pub struct Element {
    pub factor: i64,
    pub tuple: Vec<Term>,
    pub condition: Vec<Literal>,
}

#[derive(Clone, Debug)]
pub enum Goal {
    Literal(Literal),
    Conditional(Literal, Vec<Literal>),
    Aggregate { negations: usize, function: &'static str, elements: Vec<Element>, relation: &'static str, bound: Term },
}

#[derive(Clone, Debug)]
pub enum Head {
    Disjunction(Vec<Atom>),
    Choice { elements: Vec<(Atom, Vec<Literal>)>, least: i64, most: i64 },
}

#[derive(Clone, Debug)]
pub struct Rule {
    pub head: Head,
    pub body: Vec<Goal>,
}

#[derive(Clone, Debug)]
pub struct Source {
    pub size: i64,
    pub rules: Vec<Rule>,
    /// Every variable gets a literal that gives its range, and not only those that need one to be safe.
    has_domains: bool,
}

impl Source {
    pub fn with_domains(self) -> Self {
        Self { has_domains: true, ..self }
    }

    /// Names and arities. Together they have few enough atoms to try every set of them.
    pub fn predicates(size: i64) -> &'static [(&'static str, usize)] {
        if size == 2 { &[("a", 0), ("p", 1), ("q", 1), ("r", 2)] } else { &[("a", 0), ("b", 0), ("p", 1), ("q", 1)] }
    }
}

/// A program that is not `rich` has only normal rules with plain literals.
pub fn program(rich: bool) -> impl Strategy<Value = Source> {
    let of_size =
        move |size| vec(rule(size, rich), 1..8).prop_map(move |rules| Source { size, rules, has_domains: false });
    prop_oneof![of_size(2), of_size(3)]
}

/// Rules over three atoms whose aggregates depend on their own heads, with weights of both signs.
pub fn recursive_aggregates() -> impl Strategy<Value = Source> {
    let atom = |name| Atom { name, arguments: if name == "p" { vec![Term::Number(1)] } else { Vec::new() } };
    let atom = select(&["a", "b", "p"]).prop_map(atom);
    let literal = (select(&[0, 0, 0, 0, 1]), atom.clone()).prop_map(|(negations, atom)| Literal::Atom(negations, atom));
    let element = (-2..3_i64, 1..4_i64, vec(literal.clone(), 1..3)).prop_map(|(factor, tag, condition)| Element {
        factor,
        tuple: vec![Term::Number(1), Term::Number(tag)],
        condition,
    });
    let aggregate = (select(FUNCTIONS), vec(element, 1..4), relation(), (-1..3_i64).prop_map(Term::Number)).prop_map(
        |(function, elements, relation, bound)| Goal::Aggregate { negations: 0, function, elements, relation, bound },
    );
    let conditional =
        (literal.clone(), vec(literal.clone(), 1..2)).prop_map(|(it, given)| Goal::Conditional(it, given));
    let goal = prop_oneof![4 => aggregate, 3 => literal.prop_map(Goal::Literal), 1 => conditional];
    let rule = (atom, goal).prop_map(|(atom, goal)| Rule { head: Head::Disjunction(vec![atom]), body: vec![goal] });
    vec(rule, 1..6).prop_map(|rules| Source { size: 1, rules, has_domains: false })
}

fn term(size: i64, variables: usize, in_body: bool) -> impl Strategy<Value = Term> + Clone {
    (0..8, 1..=size, 0..variables).prop_map(move |(kind, number, variable)| match kind {
        0 if in_body => Term::Successor(variable),
        1 => Term::Mirror(variable),
        2 => Term::Number(number),
        3 | 4 => Term::Variable(variables - 1),
        _ => Term::Variable(variable),
    })
}

fn atom(size: i64, variables: usize, in_body: bool) -> impl Strategy<Value = Atom> + Clone {
    (select(Source::predicates(size)), vec(term(size, variables, in_body), 2))
        .prop_map(|((name, arity), terms)| Atom { name, arguments: terms[..arity].to_vec() })
}

fn relation() -> impl Strategy<Value = &'static str> + Clone {
    select(&["=", "!=", "<", "<=", ">", ">="])
}

fn literal(size: i64, variables: usize, rich: bool) -> impl Strategy<Value = Literal> + Clone {
    let negations = select(if rich { &[0, 0, 0, 0, 1, 1, 2][..] } else { &[0, 0, 0, 1, 1] });
    let term = term(size, variables, true);
    prop_oneof![
        5 => (negations, atom(size, variables, true)).prop_map(|(negations, atom)| Literal::Atom(negations, atom)),
        1 => (term.clone(), relation(), term).prop_map(|(left, relation, right)| Literal::Compare(left, relation, right)),
    ]
}

fn rule(size: i64, rich: bool) -> BoxedStrategy<Rule> {
    let plain = literal(size, LOCAL, rich).prop_map(Goal::Literal);
    let heads = |sizes| vec(atom(size, LOCAL, false), sizes).prop_map(Head::Disjunction);
    if !rich {
        return (heads(1..2), vec(plain, 0..4)).prop_map(|(head, body)| Rule { head, body }).boxed();
    }
    let condition = |sizes| vec(literal(size, LOCAL + 1, true), sizes);
    let element = (select(&[1, 1, 1, -1, 2]), vec(term(size, LOCAL + 1, true), 1..3), condition(1..3))
        .prop_map(|(factor, tuple, condition)| Element { factor, tuple, condition });
    let function = select(FUNCTIONS);
    let aggregate = (select(&[0, 0, 0, 1, 2]), function, vec(element, 0..3), relation(), term(size, LOCAL, true))
        .prop_map(|(negations, function, elements, relation, bound)| Goal::Aggregate {
            negations,
            function,
            elements,
            relation,
            bound,
        });
    let conditional =
        (literal(size, LOCAL + 1, true), condition(1..3)).prop_map(|(it, given)| Goal::Conditional(it, given));
    let choice =
        (vec((atom(size, LOCAL + 1, false), condition(0..2)), 1..3), select(&[0, 0, 0, 1]), select(&[1, 2, 9, 9]))
            .prop_map(|(elements, least, most)| Head::Choice { elements, least, most });
    let head = prop_oneof![10 => heads(1..2), 2 => heads(2..4), 1 => heads(0..1), 5 => choice];
    let body = vec(prop_oneof![6 => plain, 3 => aggregate, 1 => conditional], 0..3);
    (head, body).prop_map(|(head, body)| Rule { head, body }).boxed()
}

impl Display for Source {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        writeln!(f, "#const top = {}. d(1..top-1).", self.size + 1)?;
        for (name, arity) in Self::predicates(self.size) {
            write!(f, "#show {name}/{arity}. ")?;
        }
        self.rules.iter().try_for_each(|rule| write!(f, "\n{}", self.rule(rule)))
    }
}

impl Source {
    fn rule(&self, Rule { head, body }: &Rule) -> String {
        let head = match head {
            Head::Disjunction(atoms) => joined(atoms.iter().map(Atom::to_string), "; "),
            Head::Choice { elements, least, most } => {
                let elements = elements.iter().map(|(atom, condition)| self.element(atom.to_string(), condition));
                let choice = format!("{{ {} }}", joined(elements, "; "));
                if (*least, *most) == (0, 9) { choice } else { format!("{least} {choice} {most}") }
            }
        };
        let mut goals: Vec<String> = body.iter().map(|goal| self.goal(goal)).collect();
        let text = format!("{head}{goals:?}");
        for (variable, name) in VARIABLES.iter().enumerate().take(LOCAL).filter(|(_, name)| text.contains(*name)) {
            if self.has_domains || !body.iter().any(|goal| matches!(goal, Goal::Literal(it) if it.binds(variable))) {
                // The cube limits a variable to its range without binding it, which leaves that to the aggregate.
                let is_assigned = variable == 1 && body.iter().any(|goal| self.assigns(goal, variable));
                let cube = format!("{name}*{name}*{name}");
                goals.push(if is_assigned { format!("0 < {cube} < top**3") } else { format!("d({name})") });
            }
        }
        if goals.is_empty() && !head.is_empty() {
            format!("{head}.")
        } else {
            format!("{head} :- {}.", goals.join("; "))
        }
    }

    fn assigns(&self, goal: &Goal, variable: usize) -> bool {
        matches!(goal, Goal::Aggregate { negations: 0, relation: "=", bound, .. } if *bound == Term::Variable(variable))
            && self.goal(goal).matches(VARIABLES[variable]).count() == 1
    }

    fn goal(&self, goal: &Goal) -> String {
        match goal {
            Goal::Literal(literal) => literal.to_string(),
            Goal::Conditional(literal, condition) => self.element(literal.to_string(), condition),
            Goal::Aggregate { negations, function, elements, relation, bound } => {
                let elements = elements.iter().map(|Element { factor, tuple, condition }| {
                    let factor = if *factor == 1 { String::new() } else { format!("{factor}*") };
                    self.element(factor + &joined(tuple.iter().map(Term::to_string), ","), condition)
                });
                format!("{}{function} {{ {} }} {relation} {bound}", "not ".repeat(*negations), joined(elements, "; "))
            }
        }
    }

    fn element(&self, lead: String, condition: &[Literal]) -> String {
        let mut literals: Vec<String> = condition.iter().map(Literal::to_string).collect();
        let is_used = literals.iter().chain([&lead]).any(|text| text.contains(VARIABLES[LOCAL]));
        if is_used && !condition.iter().any(|literal| literal.binds(LOCAL)) {
            literals.push("d(L)".into());
        }
        if literals.is_empty() { lead } else { format!("{lead} : {}", literals.join(", ")) }
    }
}

fn joined(items: impl Iterator<Item = String>, separator: &str) -> String {
    items.collect::<Vec<_>>().join(separator)
}

impl Literal {
    /// Whether it binds the variable, and keeps it within the range.
    fn binds(&self, variable: usize) -> bool {
        let is_binder = |term: &Term| [Term::Variable(variable), Term::Mirror(variable)].contains(term);
        matches!(self, Self::Atom(0, atom) if atom.arguments.iter().any(is_binder))
    }
}

impl Display for Literal {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        match self {
            Self::Atom(negations, atom) => write!(f, "{}{atom}", "not ".repeat(*negations)),
            Self::Compare(left, relation, right) => write!(f, "{left} {relation} {right}"),
        }
    }
}

impl Display for Atom {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        match self.arguments[..] {
            [] => f.write_str(self.name),
            _ => write!(f, "{}({})", self.name, joined(self.arguments.iter().map(Term::to_string), ",")),
        }
    }
}

impl Display for Term {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        match *self {
            Self::Number(number) => write!(f, "{number}"),
            Self::Variable(variable) => f.write_str(VARIABLES[variable]),
            Self::Successor(variable) => write!(f, "({}+1)", VARIABLES[variable]),
            Self::Mirror(variable) => write!(f, "(top-{})", VARIABLES[variable]),
        }
    }
}

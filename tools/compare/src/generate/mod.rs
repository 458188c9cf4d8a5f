//! Random programs over the whole language. They are mostly safe, and their grounding is finite.

mod literal;
mod term;

use fastrand::Rng;

use crate::tree::{Node, sequence};

/// Names and arities. A rule may read any predicate, but in a layered program its conditions and aggregates read
/// only those before its head.
pub const PREDICATES: [(&str, usize); 12] = [
    ("d", 1),
    ("e", 2),
    ("x", 1),
    ("a", 0),
    ("p", 1),
    ("b", 0),
    ("-p", 1),
    ("q", 1),
    ("-a", 0),
    ("r", 2),
    ("c", 0),
    ("out", 1),
];
/// Those before it hold only facts. No rule derives it: whether a useless one cancels `#external` is up to the solver.
const EXTERNAL: usize = 2;
const FIRST_DERIVED: usize = 3;
/// No rule reads this predicate, so its arguments may be any terms.
const OUT: usize = PREDICATES.len() - 1;

#[derive(Clone)]
pub struct Case {
    pub program: Node,
    /// Its relations have up to a few hundred rows, so that indexes and join plans matter.
    pub is_large: bool,
    /// For the command line; without any, all answer sets are compared, with their costs.
    pub options: &'static [&'static str],
}

pub fn case(seed: u64) -> Case {
    let mut random = Rng::with_seed(seed);
    let mut generator = Generator {
        is_layered: random.u8(..3) > 0,
        oddity: [0, 3, 10, 25][random.usize(..4)],
        is_large: random.u8(..8) == 0,
        external_value: ["", " [true]", " [free]", " [false]"][random.usize(..4)],
        random,
        head: OUT,
        variables: Vec::new(),
        names: 0,
    };
    let program = generator.program();
    let options: &[&str] = match generator.random.u8(..100) {
        0 | 1 => &["--opt-mode=optN"],
        2 => &["--opt-mode=ignore", "--enum-mode=brave"],
        3 => &["--opt-mode=ignore", "--enum-mode=cautious"],
        _ => &[],
    };
    Case { program, is_large: generator.is_large, options }
}

#[derive(Clone)]
struct Variable {
    name: String,
    /// Whether its values are those of existing atoms, or in a fixed range. Others could feed an endless recursion.
    is_small: bool,
}

struct Generator {
    random: Rng,
    is_layered: bool,
    /// One for all declarations: of two that differ, clingo keeps whichever it happens to ground last.
    external_value: &'static str,
    is_large: bool,
    /// The percentage of terms that are pools, intervals, strings and other rarities.
    oddity: u8,
    /// The first predicate that the current statement may derive.
    head: usize,
    /// The variables that are bound here.
    variables: Vec<Variable>,
    /// How many global variables the current statement has had.
    names: usize,
}

impl Generator {
    fn chance(&mut self, percent: u8) -> bool {
        self.random.u8(..100) < percent
    }

    fn pick<T: Copy>(&mut self, choices: &[T]) -> T {
        choices[self.random.usize(..choices.len())]
    }

    fn several(&mut self, counts: &[usize], mut make: impl FnMut(&mut Self) -> Node) -> Vec<Node> {
        (0..self.pick(counts)).map(|_| make(self)).collect()
    }

    fn maybe(&mut self, percent: u8, make: impl FnOnce(&mut Self) -> Node) -> Node {
        Node::optional(self.chance(percent).then(|| make(self)))
    }

    fn program(&mut self) -> Node {
        let fact = |atom: Node| sequence![atom, Node::Body(" :- ", Vec::new()), "."];
        let mut statements = vec![fact(Node::from("d$(1..2)"))];
        if self.is_large {
            let (step, gap) = (self.random.u8(1..9), self.random.u8(2..6));
            statements.push(fact("d$(0..12)".into()));
            statements.push(format!("e$(X,Y) :- d$(X), d$(Y), (X*{step}+Y)\\{gap} = 0.").into());
            statements.push(format!("p$(X*{step}\\13) :- d$(X), X > {gap}.").into());
            statements.push(format!("r$(X,(X+{step})\\13) :- d$(X).").into());
        }
        statements.extend(self.several(&[0, 1, 2], |this| fact(this.head_atom(0))));
        statements.extend(self.several(&[1, 2, 4], |this| fact(this.head_atom(1))));
        statements.extend(self.several(&[0, 1, 2, 3], |this| {
            let predicate = this.random.usize(FIRST_DERIVED..OUT - 2);
            let is_open = this.chance(80);
            let atom = if PREDICATES[predicate].1 == 1 && this.chance(50) {
                format!("{}$(1..2)", PREDICATES[predicate].0).into()
            } else {
                this.head_atom(predicate)
            };
            fact(if is_open { sequence!["{ ", atom, " }"] } else { atom })
        }));
        statements.extend(self.several(&[1, 2, 3, 4, 6, 8], Self::statement));
        self.random.shuffle(&mut statements);
        let constant = format!("#const n$ = {}.\n", self.pick(&["2", "1+2", "0", "1"]));
        sequence![constant, Node::list("\n", 0, statements)]
    }

    fn statement(&mut self) -> Node {
        (self.variables, self.names) = (Vec::new(), 0);
        let kind = self.random.u8(..100);
        self.head = if kind < 75 { self.random.usize(FIRST_DERIVED..=OUT) } else { OUT };
        let body = self.body();
        match kind {
            0..75 => sequence![self.rule_head(), Node::Body(" :- ", body), "."],
            75..81 if !body.is_empty() => sequence![":- ", Node::Body("", body), "."],
            75..87 => sequence![":~ ", Node::Body("", body), ". [", self.cost(), "]"],
            87..92 => sequence!["#show ", "(", self.any_term(), ")", Node::Body(" : ", body), "."],
            92 => self.optimization(),
            93 => self.pick(&["#show.", "#show p$/1.", "#show -p$/1. #show a$/0.", "#show r$/2. #show out$/1."]).into(),
            94 => self
                .pick(&["#defined q$/1.", "#project p$/1.", "#project a$ : b$.", "#program x. c$. #program base."])
                .into(),
            95 | 96 => {
                // Which instances a condition gives is up to the grounder, unless facts alone decide it.
                self.variables = vec![Variable { name: "X".into(), is_small: true }];
                sequence!["#external ", self.head_atom(EXTERNAL), " : d$(X).", self.external_value]
            }
            97 => {
                let modifier = self.pick(&["level", "sign", "true", "false", "init", "factor"]);
                sequence![
                    "#heuristic ",
                    self.head_atom(FIRST_DERIVED + 1),
                    Node::Body(" : ", body),
                    ". [1,",
                    modifier,
                    "]"
                ]
            }
            _ => sequence!["#edge (", self.small_term(), ",", self.small_term(), ")", Node::Body(" : ", body), "."],
        }
    }

    fn cost(&mut self) -> Node {
        let priority = self.maybe(50, |this| sequence!["@", this.number()]);
        sequence![self.number(), priority, self.maybe(60, |this| sequence![",", this.any_term()])]
    }

    fn optimization(&mut self) -> Node {
        self.variables.clear();
        let element = |this: &mut Self| {
            this.locally(|this| {
                let condition = this.condition(1);
                sequence![this.cost(), condition]
            })
        };
        let elements = Node::list("; ", 0, self.several(&[1, 2], element));
        sequence![self.pick(&["#minimize", "#maximize"]), " { ", elements, " }."]
    }

    fn rule_head(&mut self) -> Node {
        match self.random.u8(..if self.is_large { 52 } else { 100 }) {
            0..50 => self.head_atom(self.head),
            50..54 => self.head_literal(100),
            54..70 => {
                let element = |this: &mut Self| match this.chance(25) {
                    true => this.head_element(1, |_, literal| literal),
                    false => this.head_literal(12),
                };
                Node::list("; ", 1, self.several(&[1, 2, 2, 3], element))
            }
            70..90 => {
                let elements = self.several(&[1, 1, 2, 3], |this| this.head_element(0, |_, literal| literal));
                self.guarded("", elements, 35)
            }
            _ => {
                let element =
                    |this: &mut Self| this.head_element(0, |this, literal| sequence![this.tuple(), " : ", literal]);
                // In a head, clingo's `#sum+` counts negative weights.
                let function = self.pick(&["#count ", "#sum ", "#min ", "#max "]);
                let elements = self.several(&[1, 2, 3], element);
                self.guarded(function, elements, 60)
            }
        }
    }

    /// A literal, as `wrap` presents it, and at least `least` conditions.
    fn head_element(&mut self, least: usize, wrap: fn(&mut Self, Node) -> Node) -> Node {
        self.locally(|this| {
            let condition = this.condition(least);
            let literal = this.head_literal(10);
            sequence![wrap(this, literal), condition]
        })
    }

    /// An atom, or with this chance a literal that derives nothing.
    fn head_literal(&mut self, percent: u8) -> Node {
        let predicate = self.random.usize(self.head..=OUT);
        match self.chance(percent) {
            false => self.head_atom(predicate),
            true if self.chance(30) => self.test(),
            true => sequence![self.pick(&["not ", "not not "]), self.head_atom(predicate.min(OUT - 1))],
        }
    }

    fn head_atom(&mut self, predicate: usize) -> Node {
        self.atom(predicate, if predicate == OUT { Self::any_term } else { Self::small_term })
    }

    fn atom(&mut self, predicate: usize, mut argument: impl FnMut(&mut Self) -> Node) -> Node {
        let (name, arity) = PREDICATES[predicate];
        if arity == 0 {
            return format!("{name}$").into();
        }
        let arguments = self.several(&[arity], &mut argument);
        sequence![format!("{name}$("), Node::list(",", arity, arguments), ")"]
    }
}

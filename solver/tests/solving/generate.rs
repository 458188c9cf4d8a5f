//! Random ground programs: small enough for brute force, and with every kind of rule and directive.

use anset_ir::{Atom, Body, Cost, Edge, External, HeadKind, Heuristic, Literal, Modifier, Program, Weighted};
use anset_terms::Symbol;
use fastrand::Rng;

pub struct Generator {
    pub random: Rng,
    pub atom_count: u32,
    /// The atoms that are external after the steps so far.
    pub externals: Vec<(Atom, External)>,
    shown: Vec<(Symbol, Literal)>,
}

impl Generator {
    pub fn new(seed: u64) -> Self {
        Self { random: Rng::with_seed(seed), atom_count: 0, externals: Vec::new(), shown: Vec::new() }
    }

    pub fn one_in(&mut self, count: u32) -> bool {
        self.random.u32(..count) == 0
    }

    pub fn pick<T: Copy>(&mut self, choices: &[T]) -> T {
        choices[self.random.usize(..choices.len())]
    }

    pub fn several<T>(&mut self, at_most: usize, mut make: impl FnMut(&mut Self) -> T) -> Vec<T> {
        (0..self.random.usize(..=at_most)).map(|_| make(self)).collect()
    }

    fn atom(&mut self) -> Atom {
        Atom::new(self.random.u32(1..=self.atom_count))
    }

    pub fn literal(&mut self) -> Literal {
        if self.one_in(2) { self.atom().negative() } else { self.atom().positive() }
    }

    fn condition(&mut self) -> Literal {
        if self.one_in(8) { self.pick(&[Literal::TRUE, Literal::FALSE]) } else { self.literal() }
    }

    pub fn external_value(&mut self) -> External {
        self.pick(&[External::Free, External::Free, External::True, External::False, External::Released])
    }

    pub fn step(&mut self, new_atoms: u32) -> Program {
        let first = self.atom_count + 1;
        self.atom_count += new_atoms;
        let mut program = Program { atom_count: self.atom_count, ..Program::default() };
        let mut heads = Vec::new();
        for atom in (first..=self.atom_count).map(Atom::new) {
            if self.one_in(8) {
                program.externals.push((atom, self.external_value()));
            } else {
                heads.push(atom);
            }
        }
        // A body of earlier atoms, negated ones and nothing else cannot close a loop across steps.
        if let Some(&(atom, _)) = self.externals.last().filter(|_| self.random.bool()) {
            self.externals.pop();
            program.rules.normal(atom, &self.several(2, |this| this.atom().negative()));
        }
        self.externals.extend(program.externals.iter().filter(|(_, value)| *value != External::Released));
        if !heads.is_empty() {
            self.add_rules(&heads, &mut program);
        }
        self.add_directives(&mut program);
        program
    }

    fn add_rules(&mut self, heads: &[Atom], program: &mut Program) {
        let free = self.several(heads.len() + 2, |this| this.pick(heads));
        program.rules.push(HeadKind::Choice, &free, Body::All(&[]));
        let [sums, disjunctions, constraints, negations] = [(); 4].map(|()| self.pick(&[2, 4, 8, 50]));
        let literal = |this: &mut Self| if this.one_in(negations) { this.literal() } else { this.atom().positive() };
        let mut last_set = None;
        for _ in 0..self.random.usize(..3 * heads.len()) {
            let (kind, head) = if self.one_in(constraints) {
                let body: Vec<_> = (0..self.pick(&[1, 2, 3, 3, 3, 4, 4])).map(|_| self.literal()).collect();
                program.rules.constraint(&body);
                continue;
            } else if self.one_in(disjunctions) {
                (HeadKind::Disjunction, (0..self.pick(&[0, 2, 2, 2, 2, 3, 3, 10])).map(|_| self.pick(heads)).collect())
            } else if self.one_in(5) {
                (HeadKind::Choice, self.several(3, |this| this.pick(heads)))
            } else {
                (HeadKind::Disjunction, vec![self.pick(heads)])
            };
            if self.one_in(sums) {
                let heaviest = self.pick(&[1, 1, 3, 9]);
                let member =
                    |this: &mut Self| Weighted { literal: literal(this), weight: this.random.i64(1..=heaviest) };
                let set = last_set
                    .filter(|_| self.one_in(3))
                    .unwrap_or_else(|| program.rules.add_set(self.several(9, member)));
                let total: i64 = program.rules.set(set).iter().map(|member| member.weight).sum();
                program.rules.push(kind, &head, Body::AtLeast { bound: self.random.i64(0..=total + 1), set });
                last_set = Some(set);
            } else {
                let body: Vec<_> = (0..self.pick(&[0, 1, 1, 1, 1, 2, 2, 2, 3])).map(|_| literal(self)).collect();
                program.rules.push(kind, &head, Body::All(&body));
            }
        }
    }

    fn add_directives(&mut self, program: &mut Program) {
        for literal in self.several(6, Self::condition) {
            self.shown.push((Symbol::inline(self.shown.len() as i64).unwrap(), literal));
        }
        program.output.terms.clone_from(&self.shown);
        let priorities = self.pick(&[1, 1, 3]);
        program.costs = self.several(9, |this| Cost {
            priority: this.random.i64(0..priorities),
            literal: this.condition(),
            weight: this.random.i64(-3..6),
        });
        program.heuristics = self.several(4, |this| Heuristic {
            atom: this.atom(),
            modifier: this.pick(&[Modifier::Level, Modifier::Sign, Modifier::Factor, Modifier::Init, Modifier::True]),
            bias: this.random.i32(-2..3),
            priority: this.random.u32(..3),
            condition: this.condition(),
        });
        if self.one_in(4) {
            program.projection = Some(self.several(5, Self::atom));
        }
        if self.one_in(5) {
            program.edges = self.several(8, |this| {
                let from = this.random.u32(..4);
                let to = if this.one_in(20) { from } else { (from + this.random.u32(1..4)) % 4 };
                Edge { from, to, condition: this.literal() }
            });
        }
        if self.one_in(8) {
            program.assumptions = self.several(2, Self::literal);
        }
    }
}

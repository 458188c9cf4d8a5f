//! The residual program: a ground rule for each derivation that rests on delays.

use anset_ir::{Atom, Literal, Program};
use anset_semantics::Truth;
use rustc_hash::FxHashMap;

use super::table::{Delay, Status, Table, TableId};

pub struct Residual<'a> {
    tables: &'a [Table],
    pub program: Program,
    /// The atom of a negation is true if the table has an answer.
    atoms: FxHashMap<Delay, Atom>,
    /// Those whose rules have yet to be written.
    unwritten: Vec<TableId>,
    /// What stands for complete tables' undefined answers and for hypotheses. Without it, they get atoms of their own.
    undefined: Option<Literal>,
}

impl<'a> Residual<'a> {
    /// For all that a table's answers rest on, down to the hypotheses.
    pub fn whole(tables: &'a [Table]) -> Self {
        Self {
            tables,
            program: Program::default(),
            atoms: FxHashMap::default(),
            unwritten: Vec::new(),
            undefined: None,
        }
    }

    /// For incomplete tables alone.
    pub fn local(tables: &'a [Table]) -> Self {
        let mut residual = Self::whole(tables);
        let undefined = residual.program.new_atom();
        residual.program.rules.normal(undefined, &[undefined.negative()]);
        Self { undefined: Some(undefined.positive()), ..residual }
    }

    /// A literal that holds if the table has an answer. All rules for it are in the program afterwards.
    pub fn has_answer(&mut self, table: TableId) -> Literal {
        let literal = !self.literal(Delay::Negation(table));
        while let Some(table) = self.unwritten.pop() {
            self.write_rules(table);
        }
        literal
    }

    pub fn find(&self, delay: Delay) -> Option<Atom> {
        self.atoms.get(&delay).copied()
    }

    /// Makes sure that the table's rules get written, and gives the atom that tells whether it has an answer.
    fn visit(&mut self, table: TableId) -> Atom {
        *self.atoms.entry(Delay::Negation(table)).or_insert_with(|| {
            self.unwritten.push(table);
            self.program.new_atom()
        })
    }

    fn atom(&mut self, delay: Delay) -> Atom {
        *self.atoms.entry(delay).or_insert_with(|| self.program.new_atom())
    }

    fn literal(&mut self, delay: Delay) -> Literal {
        let (Delay::Answer(id, _) | Delay::Negation(id)) = delay else {
            return self.undefined.unwrap_or_else(|| self.atom(delay).positive());
        };
        let table = &self.tables[id as usize];
        let is_complete = table.status == Status::Complete;
        match (delay, self.undefined.filter(|_| is_complete)) {
            (Delay::Answer(_, answer), undefined) => match table.truths[answer as usize] {
                Truth::True => Literal::TRUE,
                Truth::False => Literal::FALSE,
                Truth::Undefined => undefined.unwrap_or_else(|| {
                    self.visit(id);
                    self.atom(delay).positive()
                }),
            },
            (_, Some(undefined)) if table.truth == Truth::Undefined => undefined,
            (_, Some(_)) => {
                if table.truth == Truth::True {
                    Literal::FALSE
                } else {
                    Literal::TRUE
                }
            }
            (_, None) => self.visit(id).negative(),
        }
    }

    fn write_rules(&mut self, id: TableId) {
        let (table, has_answer) = (&self.tables[id as usize], self.visit(id));
        if table.truth == Truth::True {
            self.program.rules.normal(has_answer, &[]);
        }
        let is_open = |answer: u32| table.truths[answer as usize] == Truth::Undefined;
        for answer in (0..table.answers.count()).filter(|&answer| is_open(answer)) {
            let atom = self.atom(Delay::Answer(id, answer));
            self.program.rules.normal(has_answer, &[atom.positive()]);
        }
        for (answer, delays) in table.conditions.iter().filter(|condition| is_open(condition.0)) {
            let body: Vec<_> =
                delays.iter().map(|&delay| self.literal(delay)).filter(|&it| it != Literal::TRUE).collect();
            if !body.contains(&Literal::FALSE) {
                let head = self.atom(Delay::Answer(id, *answer));
                self.program.rules.normal(head, &body);
            }
        }
    }
}

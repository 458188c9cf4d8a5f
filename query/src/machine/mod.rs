//! The state of a computation, and the steps that change it.
//!
//! A *frame* is a structure on the heap: its name is a code address, and its arguments are the frame below and the
//! values that the code needs. The continuation is therefore a term, which the collector and tabling treat as any other.

mod body;
mod call;
mod choices;
mod coroutines;
mod memory;
mod resolve;
mod run;
mod terms;
mod unwind;

use std::io::Write;
use std::sync::Arc;
use std::sync::atomic::AtomicBool;

use anset_syntax::Span;
use anset_syntax::prolog::Operators;
use anset_terms::heap::{Stored, Tag};
use anset_terms::{Cell, Heap, Name, Symbols};
use rustc_hash::FxHashMap;

pub use choices::Choices;
pub use run::Stop;

use crate::arithmetic::Functions;
use crate::builtins::{Bag, Flags, Output};
use crate::code::{Address, Code, Register, Routine};
use crate::database::{Database, PredicateId, Space};
use crate::names::{self, NIL};
use crate::tabling::Tables;

/// The cells at the bottom of the heap, whose changes backtracking undoes.
#[derive(Clone, Copy)]
pub enum Root {
    /// What the caller of [`Machine::start`] wants to see of each answer.
    Query,
    /// The literals that tabling could not decide on the way here.
    Delays,
    /// The goals that have had to wait for their variables, as `'$waiting'(Done, Goal, Place)`.
    Waiting,
    /// The pairs of `b_setval/2`.
    Globals,
}

const ROOTS: usize = Root::Globals as usize + 1;

/// One for every value of a [`Register`], so that no access needs a bounds check.
type RegisterFile = [Cell; Register::MAX as usize + 1];

/// The library's predicates that the machine itself calls.
struct Hooks {
    interpret: PredicateId,
    call: PredicateId,
    wake: PredicateId,
    arg: PredicateId,
}

pub struct Machine {
    pub heap: Heap,
    pub symbols: Symbols,
    pub operators: Operators,
    pub functions: Functions,
    pub flags: Flags,
    pub code: Code,
    pub database: Database,
    pub tables: Tables,
    pub output: Output,
    pub globals: FxHashMap<Cell, Stored>,
    /// The values of ASP's `#const`.
    pub constants: FxHashMap<Cell, Stored>,
    /// The results so far of the running calls of `findall/3`.
    pub bags: Vec<Bag>,

    pub registers: Box<RegisterFile>,
    pub continuation: Cell,
    pub choices: Choices,
    /// The height of the choice stack at the latest call.
    barrier: usize,
    /// The predicate of the latest call, and the instruction that made it.
    pub callee: PredicateId,
    call_site: Address,
    /// The latest predicate whose clauses were used as terms.
    last_resolved: PredicateId,
    /// How many goals that are terms have been called since the last reset.
    term_calls: u64,
    budget: memory::Budget,
    stop: Arc<AtomicBool>,
    hooks: Hooks,
    /// The place in the user's program at which the latest exception arose.
    pub fault_place: Span,
}

impl Machine {
    pub fn new(stack_limit: usize, stop: Arc<AtomicBool>, output: Box<dyn Write>) -> Self {
        let mut symbols = names::symbols();
        let (mut database, mut code) = (Database::default(), Code::new());
        let mut hook =
            |name, arity| database.create(Cell::functor(symbols.name(name), arity), Space::Library, &mut code);
        let hooks = Hooks {
            interpret: hook("$interpret", 2),
            call: hook("call", 1),
            wake: hook("$wake", 1),
            arg: hook("arg", 3),
        };
        let registers = vec![Cell::default(); size_of::<RegisterFile>() / size_of::<Cell>()];
        let mut machine = Self {
            heap: Heap::new(&mut symbols),
            operators: Operators::standard(&mut symbols),
            functions: Functions::new(&mut symbols),
            symbols,
            flags: Flags::default(),
            code,
            database,
            tables: Tables::default(),
            output: Output::new(output),
            globals: FxHashMap::default(),
            constants: FxHashMap::default(),
            bags: Vec::new(),
            registers: registers.try_into().expect("the length is that of the array"),
            continuation: NIL,
            choices: Choices::default(),
            barrier: 0,
            callee: hooks.interpret,
            call_site: 0,
            term_calls: 0,
            last_resolved: hooks.interpret,
            budget: memory::Budget::new(stack_limit),
            stop,
            hooks,
            fault_place: Span::NONE,
        };
        machine.heap.copy_limit = machine.budget.cell_limit();
        machine.reset();
        machine.install_builtins();
        machine
    }

    /// Drops the running goal and every term on the heap.
    pub fn reset(&mut self) {
        self.tables.abandon_from(0);
        self.term_calls = 0;
        self.choices.clear();
        self.bags.clear();
        self.output.end_captures(0);
        self.heap.clear();
        (0..ROOTS).for_each(|_| self.heap.push(NIL));
    }

    /// Prepares to prove `goal`; [`Machine::next_answer`] runs it. `query` stays at [`Root::Query`].
    pub fn start(&mut self, goal: Cell, query: Cell) {
        self.heap.overwrite(Root::Query as usize, query);
        self.continuation = NIL;
        self.push_frame(Routine::Answer.address(), &[]);
        self.push_choice(Routine::Exhausted, &[]);
        self.push_choice(Routine::Start, &[goal]);
    }

    pub fn root(&self, root: Root) -> Cell {
        self.heap.at(root as usize)
    }

    pub fn set_root(&mut self, root: Root, value: Cell) {
        if self.root(root) != value {
            self.heap.assign(root as usize, value);
        }
    }

    /// Puts an item in front of a root's list.
    pub fn push_to_root(&mut self, root: Root, item: Cell) {
        let list = self.heap.cons(item, self.root(root));
        self.set_root(root, list);
    }

    #[inline(always)]
    pub fn push_frame(&mut self, resume: Address, values: &[Cell]) {
        let frame = Cell::pointer(Tag::Structure, self.heap.top());
        self.heap.extend(&[frame_header(resume, values.len()), self.continuation]);
        self.heap.extend(values);
        self.continuation = frame;
    }

    /// Takes the newest frame off the continuation, and gives its first values.
    #[inline(always)]
    pub fn pop_frame<const N: usize>(&mut self) -> [Cell; N] {
        let frame = self.continuation.address();
        self.continuation = self.heap.at(frame + 1);
        std::array::from_fn(|index| self.heap.at(frame + 2 + index))
    }

    #[inline(always)]
    pub fn return_address(&self, frame: Cell) -> Address {
        self.heap.at(frame.address()).name().index() as Address
    }

    /// The frames of the continuation, newest first.
    pub fn frames(&self) -> impl Iterator<Item = Cell> {
        let as_frame = |cell: Cell| (cell != NIL).then_some(cell);
        std::iter::successors(as_frame(self.continuation), move |frame| as_frame(self.heap.at(frame.address() + 1)))
    }
}

#[inline(always)]
fn frame_header(resume: Address, values: usize) -> Cell {
    Cell::functor(Name::from_index(resume as usize), values + 1)
}

/// A count or a position, as a cell of a frame or a choice point.
pub fn index_cell(index: usize) -> Cell {
    Cell::small(index as i64)
}

/// The inverse of [`index_cell`].
pub fn cell_index(cell: Cell) -> usize {
    cell.address()
}

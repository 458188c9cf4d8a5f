//! Choosing the next decision: a variable by its part in recent conflicts, and a value by its past.

mod activity;
mod domain;
mod heap;
mod phases;
mod queue;

use activity::Activity;
pub use domain::{Advice, Domain};
use phases::Phases;
use queue::Queue;

use crate::Config;
use crate::base::{Key, Lit, Var};
use crate::cdcl::{Clauses, Mode, Trail};

#[derive(Clone, Debug)]
pub struct Decider {
    pub phases: Phases,
    /// If present, it takes the place of both other orders.
    pub domain: Option<Box<Domain>>,
    mode: Mode,
    /// The stable mode's order. It leaves the variables that it has never met to the queue.
    activity: Activity,
    /// The focused mode's order.
    queue: Queue,
    admitted: usize,
    seed: u64,
}

impl Decider {
    pub fn new(mode: Mode, config: &Config) -> Self {
        Self {
            phases: Phases::new(config.hurried),
            domain: None,
            mode,
            activity: Activity::default(),
            queue: Queue::default(),
            admitted: 1,
            seed: config.seed,
        }
    }

    /// Orders the variables that were added since the last call: first those whose two values both imply much.
    pub fn admit_new_variables(&mut self, trail: &Trail, clauses: &Clauses) {
        if let Some(domain) = &mut self.domain {
            domain.admit(trail);
        }
        if self.admitted == trail.variable_count() {
            return;
        }
        let mut random = (self.seed != 0).then(|| fastrand::Rng::with_seed(self.seed));
        let new = (self.admitted..trail.variable_count()).map(Var::from_index);
        let mut ranked: Vec<(u32, u32, Var)> = Vec::new();
        for var in new.filter(|var| trail.is_open(var.positive())) {
            let [if_true, if_false] = [true, false].map(|sign| clauses.implied[var.with_sign(sign)].len() as u64);
            let score = (1024 * if_true * if_false + if_true + if_false).min(u64::from(u32::MAX)) as u32;
            ranked.push((score, random.as_mut().map_or(!(var.index() as u32), |random| random.u32(..)), var));
        }
        ranked.sort_unstable();
        self.admitted = trail.variable_count();
        self.activity.cover(self.admitted);
        self.queue.admit(self.admitted, ranked.into_iter().map(|(.., var)| var));
    }

    /// Forgets the order of the variables, and starts from a random one. Only at the root.
    pub fn shuffle(&mut self, salt: u64) {
        self.seed = self.seed.wrapping_mul(0x9e37_79b9).wrapping_add(salt);
        (self.activity, self.queue, self.admitted) = (Activity::default(), Queue::default(), 1);
    }

    /// Some variable must be open.
    #[inline]
    pub fn choose(&mut self, trail: &Trail) -> Lit {
        if let Some(domain) = &mut self.domain {
            let (var, sign) = domain.best(trail);
            return sign.map_or(self.phases.saved(var), |sign| var.with_sign(sign));
        }
        let var = self.best(trail);
        match self.mode {
            Mode::Focused => self.phases.saved(var),
            Mode::Stable => self.phases.targeted(var),
        }
    }

    #[inline]
    fn best(&mut self, trail: &Trail) -> Var {
        let active = if self.mode == Mode::Stable { self.activity.best(trail) } else { None };
        active.unwrap_or_else(|| self.queue.best(trail))
    }

    /// Called before the backjump, with the variables that took part in the analysis.
    pub fn note_conflict(&mut self, involved: &mut [Var], trail: &Trail) {
        match (&mut self.domain, self.mode) {
            (Some(domain), _) => domain.bump(involved),
            (None, Mode::Focused) => self.queue.bump(involved),
            (None, Mode::Stable) => {
                self.activity.bump(involved);
                self.phases.update_target(trail);
            }
        }
    }

    #[inline]
    pub fn backtrack(&mut self, level: u32, trail: &mut Trail) {
        let Self { phases, activity, queue, .. } = self;
        match (&mut self.domain, self.mode) {
            (Some(domain), _) => {
                trail.backtrack(level, |lit| {
                    phases.save(lit);
                    domain.reopen(lit.var());
                });
                domain.note_backtrack(trail.lits().len());
            }
            (None, Mode::Focused) => trail.backtrack(level, |lit| {
                phases.save(lit);
                queue.reopen(lit.var());
            }),
            (None, Mode::Stable) => trail.backtrack(level, |lit| {
                phases.save(lit);
                if !activity.reopen(lit.var()) {
                    queue.reopen(lit.var());
                }
            }),
        }
        phases.note_backtrack(trail.lits().len());
    }

    pub fn switch_to(&mut self, mode: Mode, trail: &Trail) {
        self.mode = mode;
        self.queue.rewind();
        if mode == Mode::Stable {
            for var in trail.variables().filter(|var| trail.is_open(var.positive())) {
                self.activity.reopen(var);
            }
        }
    }

    /// The level up to which a restart from `base` would only repeat the present decisions.
    pub fn reusable_levels(&mut self, base: u32, trail: &Trail) -> u32 {
        if self.domain.is_some() || trail.lits().len() == trail.variable_count() {
            return base;
        }
        let next = self.best(trail);
        let outranks_next = |var: Var| match self.mode {
            Mode::Focused => self.queue.stamp(var) > self.queue.stamp(next),
            Mode::Stable => self.activity.score(var) > self.activity.score(next),
        };
        base + trail.levels()[base as usize..].iter().take_while(|level| outranks_next(level.decision.var())).count()
            as u32
    }
}

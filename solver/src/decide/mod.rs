//! Choosing the next decision: a variable by its part in recent conflicts, and a value by its past.

mod activity;
mod backlog;
mod domain;
mod heap;
mod phases;

use activity::Activity;
use backlog::Backlog;
pub use domain::{Advice, Domain};
use phases::Phases;

use crate::Config;
use crate::base::{Key, Lit, Var};
use crate::cdcl::{Clauses, Mode, Trail};

/// Decisions for each variable, with no conflict between them, after which the heap is put to rest.
const CALM_SPELL: usize = 2;

#[derive(Clone, Debug)]
pub struct Decider {
    pub phases: Phases,
    /// If present, it takes the place of the two other orders.
    pub domain: Option<Box<Domain>>,
    mode: Mode,
    activity: Activity,
    backlog: Backlog,
    admitted: usize,
    /// Decisions since the last conflict.
    calm: usize,
    seed: u64,
    random_signs: Option<fastrand::Rng>,
}

impl Decider {
    pub fn new(config: &Config) -> Self {
        Self {
            phases: Phases::new(config.hurried),
            domain: None,
            mode: Mode::default(),
            activity: Activity::default(),
            backlog: Backlog::default(),
            admitted: 1,
            calm: 0,
            seed: config.seed,
            random_signs: config.random_signs.then(|| fastrand::Rng::with_seed(config.seed)),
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
        let new = (self.admitted..trail.variable_count()).map(Var::from_index);
        let mut ranked: Vec<(u32, Var)> = Vec::new();
        for var in new.filter(|var| trail.is_open(var.positive())) {
            if let Some(signs) = &mut self.random_signs {
                self.phases.prefer(var.with_sign(signs.bool()));
            }
            let [if_true, if_false] = [true, false].map(|sign| clauses.implied[var.with_sign(sign)].len() as u64);
            let score = (1024 * if_true * if_false + if_true + if_false).min(u64::from(u32::MAX)) as u32;
            ranked.push((score, var));
        }
        match self.seed {
            0 => ranked.reverse(),
            seed => fastrand::Rng::with_seed(seed).shuffle(&mut ranked),
        }
        ranked.sort_by_key(|&(score, _)| score);
        self.admitted = trail.variable_count();
        self.activity.cover(self.admitted);
        self.backlog.admit(self.admitted, ranked.into_iter().map(|(_, var)| var));
    }

    /// Forgets the order of the variables, and starts from a random one. Only at the root.
    pub fn shuffle(&mut self, salt: u64) {
        self.seed = self.seed.wrapping_mul(0x9e37_79b9).wrapping_add(salt);
        (self.activity, self.backlog, self.admitted) = (Activity::default(), Backlog::default(), 1);
    }

    /// How much the variable has had to do with recent conflicts.
    pub fn score(&self, var: Var) -> f32 {
        self.activity.score(var)
    }

    /// Some variable must be open.
    #[inline]
    pub fn choose(&mut self, trail: &Trail) -> Lit {
        if let Some(domain) = &mut self.domain {
            let (var, sign) = domain.best(trail);
            return sign.map_or(self.phases.saved(var), |sign| var.with_sign(sign));
        }
        self.calm += 1;
        if self.calm == CALM_SPELL * self.admitted {
            self.rest();
        }
        let var = self.best(trail);
        match self.mode {
            Mode::Focused => self.phases.satisfying(var),
            Mode::Stable => self.phases.targeted(var),
        }
    }

    /// While models come without conflicts the scores stand still, and the backlog walks their order more cheaply.
    #[cold]
    fn rest(&mut self) {
        self.backlog.reorder(|var| self.activity.score(var));
        self.activity.rest();
    }

    #[inline]
    fn best(&mut self, trail: &Trail) -> Var {
        self.activity.best(trail).unwrap_or_else(|| self.backlog.best(trail))
    }

    /// Called before the backjump, with the variables that took part in the analysis.
    pub fn note_conflict(&mut self, involved: &[Var], learnt: &[Lit], trail: &Trail) {
        if let Some(domain) = &mut self.domain {
            return domain.bump(involved);
        }
        self.calm = 0;
        self.activity.bump(involved);
        self.phases.note_learnt(learnt);
        if self.mode == Mode::Stable {
            self.phases.update_target(trail);
        }
    }

    #[inline]
    pub fn backtrack(&mut self, level: u32, trail: &mut Trail) {
        let Self { phases, activity, backlog, .. } = self;
        if let Some(domain) = &mut self.domain {
            trail.backtrack(level, |lit| {
                phases.save(lit);
                domain.reopen(lit.var());
            });
            domain.note_backtrack(trail.lits().len());
        } else {
            trail.backtrack(level, |lit| {
                phases.save(lit);
                if !activity.reopen(lit.var()) {
                    backlog.reopen(lit.var());
                }
            });
        }
        phases.note_backtrack(trail.lits().len());
    }

    pub fn switch_to(&mut self, mode: Mode) {
        self.mode = mode;
    }

    /// The level up to which a restart from `base` would only repeat the present decisions.
    pub fn reusable_levels(&mut self, base: u32, trail: &Trail) -> u32 {
        if self.domain.is_some() || trail.lits().len() == trail.variable_count() {
            return base;
        }
        let next = self.best(trail);
        let levels = trail.levels()[base as usize..].iter();
        base + levels.take_while(|level| self.score(level.decision.var()) > self.score(next)).count() as u32
    }
}

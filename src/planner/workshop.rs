//! What every phase works with: the problem, the tools, the time left and the best answer so far.

use super::best::Best;
use super::budget::Budget;
use super::journal::{Entry, Event, Journal};
use super::params::Params;
use super::router::{Noise, Router};
use crate::lanes::Backend;
use crate::problem::Problem;
use rand::SeedableRng;
use rand_pcg::Pcg64Mcg;

pub struct Workshop<'a> {
    pub problem: &'a Problem,
    pub params: Params,
    pub backend: Backend,
    pub rng: Pcg64Mcg,
    pub noise: Noise,
    pub router: Router,
    pub budget: Budget<'a>,
    pub best: Best,
    /// `None` unless one is asked for.
    pub journal: Option<Journal>,
}

impl<'a> Workshop<'a> {
    pub fn new(
        problem: &'a Problem,
        params: Params,
        seed: u64,
        backend: Backend,
        budget: Budget<'a>,
        best: Best,
    ) -> Self {
        let mut rng = Pcg64Mcg::seed_from_u64(seed);
        let (noise, router) = (Noise::new(&mut rng), Router::new(backend));
        Self { problem, params, backend, rng, noise, router, budget, best, journal: None }
    }

    pub fn note(&mut self, event: impl FnOnce() -> Event) {
        if let Some(journal) = &mut self.journal {
            let (time, effort) = (self.budget.elapsed(), self.budget.effort());
            journal.0.push(Entry { event: event(), time, effort, best_score: self.best.score() });
        }
    }

    /// Whether a phase that ends at this progress is over. All are, once no better answer can exist.
    pub fn has_reached(&self, until: f64) -> bool {
        self.best.is_optimal() || self.budget.progress() >= until.min(1.0)
    }

    /// At least one. More time buys both more rounds and longer ones.
    pub fn rounds(&self) -> f64 {
        (self.params.rounds * self.budget.estimated_seconds().sqrt()).max(1.0)
    }
}

//! What all phases of the planner share: their tools, their progress and the best answer.

use super::params::Params;
use super::router::{Noise, Router};
use super::{Outcome, Settings, fallback};
use crate::bound::Bound;
use crate::planner::model::schedule::Schedule;
use crate::problem::Problem;
use crate::sim::Replay;
use rand::SeedableRng;
use rand_pcg::Pcg64Mcg;
use std::time::Duration;

pub struct Search<'a> {
    pub problem: &'a Problem,
    pub settings: Settings,
    pub params: Params,
    pub rng: Pcg64Mcg,
    pub noise: Noise,
    pub router: Router,
    pub outcome: Outcome,
}

impl<'a> Search<'a> {
    pub fn new(problem: &'a Problem, settings: Settings, bound: Bound) -> Self {
        let mut rng = Pcg64Mcg::seed_from_u64(settings.seed);
        Self {
            problem,
            settings,
            params: Params::for_robots(problem.robots.len()),
            noise: Noise::new(&mut rng),
            rng,
            router: Router::new(settings.backend),
            outcome: Outcome {
                replay: fallback::last_resort(problem, settings.limit.with_grace()),
                schedule: Schedule::default(),
                lower_bound: bound.total(),
                iterations: 0,
                reroutes: 0,
                sweep_time: Duration::ZERO,
            },
        }
    }

    /// The share of the limit that is spent. Phases name their ends on this scale.
    pub fn progress(&self) -> f64 {
        self.settings.limit.progress(self.outcome.iterations).min(1.0)
    }

    pub fn part_way_to(&self, until: f64, share: f64) -> f64 {
        until - (until - self.progress()) * (1.0 - share)
    }

    /// Every phase is also over once no better answer can exist.
    pub fn has_reached(&self, until: f64) -> bool {
        !self.could_improve(self.outcome.lower_bound) || self.progress() >= until.min(1.0)
    }

    /// Whether a complete answer of this length would be the best so far.
    pub fn could_improve(&self, commands: usize) -> bool {
        self.outcome.replay.distance > 0 || commands < self.outcome.replay.score()
    }

    /// Keeps an answer if it is the best so far.
    pub fn offer(&mut self, replay: Replay, schedule: &Schedule) {
        if replay.beats(&self.outcome.replay) {
            self.outcome.replay = replay;
            self.outcome.schedule = schedule.clone();
        }
    }
}

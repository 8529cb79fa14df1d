//! A schedule's likely score, in about a millisecond for a crowd.
//!
//! A crowd blocks most routes, so what the robots need is to have many that fit together.
//! `propagation` counts those, and `Terms` lists what the rating adds to that.

mod beliefs;
mod count;
mod propagation;
mod run_data;
mod solo;
mod strip;
mod terms;
#[cfg(test)]
mod tests;

use crate::bound::Bound;
use crate::lanes::Backend;
use crate::planner::budget::Budget;
use crate::planner::model::schedule::Schedule;
use crate::planner::params::Params;
use crate::problem::Problem;
use propagation::Propagation;
use solo::SoloRouter;
pub use terms::Terms;

/// How much scarcity the rest of a rating may still make up for a poor beginning.
const MARGIN: f64 = 2.7;

#[derive(Clone)]
pub struct RatedSchedule {
    pub schedule: Schedule,
    pub terms: Terms,
    pub total: f64,
    /// The total so far after each robot of the first pass, with its share of the commands.
    subtotals: Vec<f64>,
    solo_steps: Vec<usize>,
}

pub struct Rater<'a> {
    params: &'a Params,
    robots: usize,
    propagation: Box<Propagation>,
    solo: Box<SoloRouter>,
}

impl<'a> Rater<'a> {
    pub fn new(problem: &Problem, params: &'a Params, backend: Backend, bound: Bound) -> Self {
        Self {
            params,
            robots: problem.robots.len(),
            propagation: Propagation::new(problem, params, backend),
            solo: SoloRouter::new(problem, params.solo_cost, backend, bound),
        }
    }

    /// `None` as soon as it seems to lose to the rival, or the time is up.
    pub fn rate(
        &mut self,
        schedule: Schedule,
        rival: Option<&RatedSchedule>,
        budget: &mut Budget,
    ) -> Option<RatedSchedule> {
        let Params { solo_cost, scarcity_cost, .. } = *self.params;
        let margin = MARGIN * scarcity_cost;
        let shortening =
            rival.map_or(f64::INFINITY, |rival| rival.terms.commands - schedule.commands() as f64);
        let likely = rival.map(|rival| rival.solo_steps.as_slice());
        let solo_steps = self.solo.steps(&schedule, likely, shortening + margin, budget)?;
        let steps = solo_steps.iter().sum::<usize>() as f64;
        let saved = rival.map_or(0.0, |rival| (rival.terms.solo_steps - steps).max(0.0));
        let subtotals = self.first_pass(&schedule, rival, margin + solo_cost * saved, budget)?;
        let terms = Terms { solo_steps: steps, ..self.second_pass(&schedule, budget)? };
        let total = terms.total(self.params);
        let is_no_worse = rival.is_none_or(|rival| total <= rival.total);
        is_no_worse.then_some(RatedSchedule { schedule, terms, total, subtotals, solo_steps })
    }

    /// Returns the subtotals.
    fn first_pass(
        &mut self,
        schedule: &Schedule,
        rival: Option<&RatedSchedule>,
        leeway: f64,
        budget: &mut Budget,
    ) -> Option<Vec<f64>> {
        let robots = self.robots;
        let mut terms = Terms::default();
        let mut subtotals = Vec::new();
        self.propagation.begin(schedule.runs());
        for robot in 0..robots {
            budget.take_iteration()?;
            self.propagation.introduce(robot, &mut terms);
            terms.commands += schedule.commands() as f64 / robots as f64;
            subtotals.push(terms.total(self.params));
            if rival.is_some_and(|rival| subtotals[robot] > rival.subtotals[robot] + leeway) {
                return None;
            }
        }
        Some(subtotals)
    }

    fn second_pass(&mut self, schedule: &Schedule, budget: &mut Budget) -> Option<Terms> {
        let mut terms = Terms { commands: schedule.commands() as f64, ..Terms::default() };
        self.propagation.begin_again(schedule.runs());
        for robot in 0..self.robots {
            budget.take_iteration()?;
            self.propagation.revisit(robot, &mut terms);
        }
        terms.free_energy += self.propagation.edge_free_energy();
        Some(terms)
    }
}

//! The *rating*: a prediction of a schedule's score, found in about a millisecond and without an
//! anneal. The `climber` minimises it.
//!
//! # What it computes, and why that predicts the score
//!
//! A robot that is alone has very many routes through a schedule that need no individual step. In a
//! crowd, most of them conflict with other robots' routes, and a robot that has none left must pay
//! with steps. So a schedule is good if there are many ways to route *all* robots without a
//! conflict.
//!
//! Let `Z` be the number of those ways, in which each individual step multiplies the weight of a
//! way by a small factor. Then `−ln Z` is the *free energy*, which rises as the ways get fewer.
//! [`Terms`] lists it and the other terms of the rating. `tools/yardstick.py` fits their
//! coefficients to the differences in score between schedules on one board. So a rating is good at
//! ranking schedules, and only rough as a score.
//!
//! # How
//!
//! `Z` is estimated by belief propagation. Each robot in turn counts its routes by the
//! forward-backward algorithm, among the given walls and without hops. That gives its probability
//! of needing a wall on each edge, of crossing the edge, and of being on each cell between runs.
//! From those probabilities come the *messages*, which lower the weight of the other robots' routes
//! that would conflict.
//!
//! A rating makes several passes over the robots. In the first, constant factors stand in for the
//! messages of the robots that are not yet counted. The robots with the longest ways to go come
//! first, so a poor schedule soon falls behind the schedule that it must beat, its *rival*, and is
//! abandoned. After the second pass the messages have not settled yet, and hill climbing would
//! seek out the schedules that this error flatters. So on a crowded board, a schedule that is still
//! close to its rival gets a third pass. Every rating starts afresh, so a schedule gets the same
//! rating whatever was rated before.
//!
//! - [`propagation`] gives each robot its turn, and [`beliefs`] holds the messages about the edges.
//! - [`count`] is the forward-backward algorithm for one robot. [`strip`] does its arithmetic for
//!   one run, on the tables in [`run_data`].
//! - [`solo`] finds the steps that robots need even when alone, which decide the rating for few
//!   robots.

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

/// How far a rating may be behind its rival's after a whole later pass and still go on, in commands.
const PASS_MARGIN: f64 = 0.3;

/// A schedule with its rating, and with the values that the rating had after each robot. The rating
/// of a similar schedule is compared with those, to abandon it early.
#[derive(Clone)]
pub struct RatedSchedule {
    pub schedule: Schedule,
    pub terms: Terms,
    /// The rating, which is the predicted score in commands.
    pub total: f64,
    /// The rating so far after each robot of the first pass. The schedule's commands are spread
    /// evenly over the robots, so that schedules of different lengths can be compared halfway. The
    /// rating after each later pass follows.
    subtotals: Vec<f64>,
    /// The individual steps that each of the few robots picked by [`SoloRouter`] needs when it is
    /// alone on the board.
    solo_steps: Vec<usize>,
}

/// Rates schedules for one problem. It owns the working memory of the rating.
pub struct Rater {
    robots: usize,
    propagation: Box<Propagation>,
    solo: Box<SoloRouter>,
}

impl Rater {
    pub fn new(problem: &Problem, params: &Params, backend: Backend, bound: Bound) -> Self {
        Self {
            robots: problem.robots.len(),
            propagation: Propagation::new(problem, params, backend),
            solo: SoloRouter::new(problem, params.solo_cost, backend, bound),
        }
    }

    /// Rates `schedule`. `rival` is the schedule to beat, if any. Returns `None` if the rating is
    /// worse than the rival's, or as soon as it seems that it will be, or if the time is up.
    /// The weights, the margin and the passes come from `params`. The knobs that shape the count of
    /// routes are those given to [`Self::new`].
    pub fn rate(
        &mut self,
        schedule: Schedule,
        rival: Option<&RatedSchedule>,
        params: &Params,
        budget: &mut Budget,
    ) -> Option<RatedSchedule> {
        let Params { solo_cost, scarcity_cost, passes, margin, .. } = *params;
        let margin = margin * scarcity_cost;
        let shortening =
            rival.map_or(f64::INFINITY, |rival| rival.terms.commands - schedule.commands() as f64);
        let rival_steps = rival.map(|rival| rival.solo_steps.as_slice());
        let solo_steps = self.solo.steps(&schedule, rival_steps, shortening + margin, budget)?;
        let steps = solo_steps.iter().sum::<usize>() as f64;
        let saved = rival.map_or(0.0, |rival| (rival.terms.solo_steps - steps).max(0.0));
        let leeway = margin + solo_cost * saved;
        let mut subtotals = self.first_pass(&schedule, rival, leeway, params, budget)?;
        let mut terms = Terms::default();
        for pass in 0..(passes.round() as usize).max(2) - 1 {
            terms = Terms { solo_steps: steps, ..self.later_pass(&schedule, budget)? };
            subtotals.push(terms.total(params));
            let place = self.robots + pass;
            if rival.is_some_and(|rival| subtotals[place] > rival.subtotals[place] + PASS_MARGIN) {
                return None;
            }
        }
        let total = terms.total(params);
        let is_no_worse = rival.is_none_or(|rival| total <= rival.total);
        is_no_worse.then_some(RatedSchedule { schedule, terms, total, subtotals, solo_steps })
    }

    /// Counts each robot's routes against the robots before it, and returns the rating so far after
    /// each robot. Returns `None` as soon as that exceeds the rival's by more than `leeway`
    /// commands, or if the time is up.
    fn first_pass(
        &mut self,
        schedule: &Schedule,
        rival: Option<&RatedSchedule>,
        leeway: f64,
        params: &Params,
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
            subtotals.push(terms.total(params));
            if rival.is_some_and(|rival| subtotals[robot] > rival.subtotals[robot] + leeway) {
                return None;
            }
        }
        Some(subtotals)
    }

    /// Counts each robot's routes again, now against all other robots' use of the edges, and
    /// returns all terms except the solo steps. Returns `None` if the time is up.
    fn later_pass(&mut self, schedule: &Schedule, budget: &mut Budget) -> Option<Terms> {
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

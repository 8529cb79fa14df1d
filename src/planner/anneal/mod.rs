//! The anneal, which finds routes for all robots on one fixed schedule.
//!
//! The method is negotiated congestion, as in the circuit router PathFinder, with added noise.
//! Every robot always has a route to its goal, but the routes may conflict. A *sweep* first updates
//! the penalties for conflicts. It then *visits* some robots in turn: a visit takes the robot's
//! route out, and puts in the cheapest route against the others. Conflicts that persist get dearer,
//! until some robot finds it cheaper to give way.
//!
//! There is no acceptance test. Each visit adds fresh random noise to the costs and takes the
//! cheapest route, which may be the old one. The size of that noise is the temperature.
//!
//! Whenever the routes have no conflict, they are offered as an answer. That may never happen, so
//! near the end of every anneal `fallback` also repairs the routes as they stand, up to four times.
//!
//! - [`cooling`] sets the temperature and the penalties' base, rise and decay for each sweep.
//! - [`agenda`] picks the robots that a sweep visits.
//! - [`solution`] holds the routes and makes the visits. It uses [`sampling`] to limit a reroute,
//!   [`pool`] to remember earlier routes, and [`parking`] to take a robot out of the group.

mod agenda;
mod cooling;
pub mod parking;
pub mod pool;
mod sampling;
mod solution;
#[cfg(test)]
mod tests;

use super::best::Source;
use super::doors::{ScheduleKind, TRIAL_SWEEPS};
use super::event::Event;
use super::fallback::{self, WorkAllowance};
use super::model::assembly;
use super::model::schedule::Schedule;
use super::params::Params;
use super::state::SearchState;
use crate::lanes::Backend;
use crate::problem::Problem;
use crate::sim::Replay;
use cooling::Cooling;
use rand::{Rng, SeedableRng};
use rand_pcg::Pcg64Mcg;
use solution::{Solution, Visit};

/// The stages of cooling, on the scale from 0 to 1, at which the routes are repaired in case their
/// conflicts never clear.
const REPAIR_STAGES: [f64; 4] = [0.88, 0.93, 0.97, 1.0];

/// The reason why an anneal could not give every robot a first route.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Failure {
    /// Some robot cannot reach its goal on this schedule, even with many individual steps.
    Unroutable,
    OutOfTime,
}

/// One anneal of all robots' routes on one schedule, from their first routes to the last repair.
pub struct Anneal<'a> {
    problem: &'a Problem,
    solution: Box<Solution<'a>>,
    cooling: Cooling<'a>,
    rng: Pcg64Mcg,
    /// Whether the routes have been free of conflicts at any moment so far.
    was_conflict_free: bool,
}

impl<'a> Anneal<'a> {
    /// Prepares an anneal in which no robot has a route yet.
    ///
    /// It is never inlined, because it builds large tables on the stack, and those must not enlarge
    /// its caller's frame.
    #[inline(never)]
    pub fn new(
        problem: &'a Problem,
        params: &'a Params,
        backend: Backend,
        schedule: Schedule,
        rng: &mut impl Rng,
    ) -> Self {
        let solution = Box::new(Solution::new(problem, params, backend, schedule, rng));
        let cooling = Cooling::new(params, problem.robots.len());
        let rng = Pcg64Mcg::from_rng(rng);
        Self { problem, solution, cooling, rng, was_conflict_free: false }
    }

    /// Anneals the routes, and offers every better answer to `state`. The cooling ends when the
    /// share `until` of the limit is spent, or soon after a request to stop.
    pub fn run(mut self, mut until: f64, state: &mut SearchState) -> Result<(), Failure> {
        self.route_all(state)?;
        for stage in REPAIR_STAGES {
            self.cool(stage, until, state);
            if state.budget().defer_stop() {
                until = 1.0;
                self.cool(stage, until, state);
            }
            self.repair(state);
            if state.has_reached(1.0) {
                // Another repair would start from the same routes, and overrun the limit again.
                break;
            }
        }
        state.note(Event::Anneal);
        Ok(())
    }

    /// Runs the short anneal by which a race judges a schedule. It ends at the latest when the
    /// share `until` of the limit is spent. Returns the least [`ScheduleKind::trial_cost`] after
    /// any sweep. Returns `None` if every sweep left too many conflicts, a robot had no route, or
    /// no time was left.
    pub fn trial(
        mut self,
        kind: ScheduleKind,
        until: f64,
        state: &mut SearchState,
    ) -> Option<usize> {
        self.route_all(state).ok()?;
        let began = state.budget().progress();
        let mut least = None;
        for sweep in 0..TRIAL_SWEEPS {
            if state.has_reached(until) {
                break;
            }
            let spent = (state.budget().progress() - began) / (until - began);
            self.cooling.set_for_trial(spent.max(f64::from(sweep) / f64::from(TRIAL_SWEEPS)));
            self.sweep(self.cooling.stage(), state);
            let conflicts = self.solution.conflicts().count();
            let cost =
                kind.trial_cost(self.solution.commands(), conflicts, self.problem.robots.len());
            least = least.into_iter().chain(cost).min();
        }
        state.note(Event::Anneal);
        least
    }

    /// Gives each robot in turn its first route, which is its cheapest against the robots before
    /// it.
    fn route_all(&mut self, state: &mut SearchState) -> Result<(), Failure> {
        for _ in &self.problem.robots {
            state.budget().take_iteration().ok_or(Failure::OutOfTime)?;
            self.solution.add_robot(&mut self.rng).ok_or(Failure::Unroutable)?;
        }
        self.offer_if_conflict_free(state);
        Ok(())
    }

    /// Makes sweeps until the anneal has cooled to `stage`. It cools evenly, at the pace that would
    /// finish the whole anneal when the share `end` of the limit is spent. It returns early if the
    /// schedule alone, without any individual step, is too long to beat the best answer.
    fn cool(&mut self, stage: f64, end: f64, state: &mut SearchState) {
        let first_stage = self.cooling.stage();
        let began = state.budget().progress();
        let share = 1.0 - (1.0 - stage) / (1.0 - first_stage).max(f64::EPSILON);
        let until = state.budget().part_way_to(end, share);
        let least = self.solution.schedule().commands();
        while !state.has_reached(until) && state.best().could_improve(least) {
            let share = ((state.budget().progress() - began) / (until - began)).min(1.0);
            self.sweep(first_stage + (stage - first_stage) * share, state);
        }
    }

    /// Sets the temperature and the penalties for `stage`, and visits each robot on the agenda
    /// once.
    fn sweep(&mut self, stage: f64, state: &mut SearchState) {
        let began = state.budget().elapsed();
        let mut reroutes = 0;
        let mut recalls = 0;
        self.cooling.advance(stage, self.solution.conflicts().count(), self.was_conflict_free);
        self.solution.update_penalties(&self.cooling, &mut self.rng);
        for robot in self.solution.agenda(&mut self.rng) {
            let (visit, count) = match self.rng.random::<f64>() < self.cooling.recall_chance() {
                true => (Visit::Recall, &mut recalls),
                false => (Visit::Reroute, &mut reroutes),
            };
            self.solution.visit(robot, visit, &mut self.rng);
            *count += 1;
            self.offer_if_conflict_free(state);
            // On a hard board, a whole sweep can take many milliseconds.
            if state.budget().is_overdue() {
                break;
            }
        }
        let time = state.budget().elapsed() - began;
        state.budget().spend_on_sweep(reroutes, recalls, time);
        state.note(Event::Sweep {
            stage,
            commands: self.solution.commands(),
            conflicts: self.solution.conflicts().count(),
            penalty: self.cooling.base_penalty(),
        });
    }

    /// If the routes have no conflict and would beat the best answer, replays them in `sim` and
    /// offers the result.
    fn offer_if_conflict_free(&mut self, state: &mut SearchState) {
        let schedule = self.solution.schedule();
        let conflicts = self.solution.conflicts();
        self.was_conflict_free |= conflicts.count() == 0;
        if conflicts.count() == 0 && state.best().could_improve(self.solution.commands()) {
            let plan = assembly::answer(schedule, &self.solution.routes(), conflicts.walls());
            let replay = Replay::of(self.problem, plan);
            debug_assert_eq!(replay.distance, 0, "routes without conflicts replay exactly");
            state.offer(replay, schedule, Source::Anneal);
        }
    }

    /// Offers an answer that follows the present routes, with extra individual steps wherever a
    /// conflict throws a robot off its route. Does nothing if even one step for each conflict would
    /// be too many to beat the best answer.
    fn repair(&self, state: &mut SearchState) {
        let schedule = self.solution.schedule();
        let conflicts = self.solution.conflicts();
        if state.best().could_improve(self.solution.commands() + conflicts.count()) {
            let routes = &self.solution.routes();
            let walls = conflicts.walls();
            let allowance = WorkAllowance::new(state.budget());
            let replay = fallback::repair(self.problem, schedule, routes, walls, &allowance);
            state.offer(replay, schedule, Source::Repair);
            state.note(Event::Repair);
        }
    }
}

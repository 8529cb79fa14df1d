//! The anneal on one schedule: take a robot out, reroute it against the others, put it back.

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

/// Stages at which the routes are mended, in case their conflicts never clear.
const REPAIR_STAGES: [f64; 4] = [0.88, 0.93, 0.97, 1.0];

/// Why an anneal could not start.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Failure {
    /// Not even an empty board lets some robot reach its goal on the schedule.
    Unroutable,
    OutOfTime,
}

pub struct Anneal<'a> {
    problem: &'a Problem,
    solution: Box<Solution<'a>>,
    cooling: Cooling<'a>,
    rng: Pcg64Mcg,
    was_conflict_free: bool,
}

impl<'a> Anneal<'a> {
    /// Its tables pass through the stack, so it must not widen its caller's frame.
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

    /// To be fully cooled when the progress reaches `until`, or soon after a request to stop.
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
                // Another mending would find the same routes, and overrun the limit once more.
                break;
            }
        }
        state.note(Event::Anneal);
        Ok(())
    }

    /// A measure of the schedule: the least that its routes come to under a rising pressure,
    /// as `doors` values them. `None` if they stay jammed, as that is then mere luck.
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
            self.cooling.press_evenly(spent.max(f64::from(sweep) / f64::from(TRIAL_SWEEPS)));
            self.sweep(self.cooling.stage(), state);
            let conflicts = self.solution.conflicts().count();
            let cost =
                kind.trial_cost(self.solution.commands(), conflicts, self.problem.robots.len());
            least = least.into_iter().chain(cost).min();
        }
        state.note(Event::Anneal);
        least
    }

    fn route_all(&mut self, state: &mut SearchState) -> Result<(), Failure> {
        for _ in &self.problem.robots {
            state.budget().take_iteration().ok_or(Failure::OutOfTime)?;
            self.solution.add_robot(&mut self.rng).ok_or(Failure::Unroutable)?;
        }
        self.offer_if_conflict_free(state);
        Ok(())
    }

    /// Cools evenly to `stage`, at the pace that would end the anneal when the progress reaches
    /// `end`. Stops early if the schedule could not beat the record even with no steps.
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
        let (commands, conflicts) = (self.solution.commands(), self.solution.conflicts().count());
        state.note(Event::Sweep {
            stage,
            commands,
            conflicts,
            penalty: self.cooling.base_penalty(),
        });
    }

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

    /// Offers the routes as they are, with their conflicts mended by individual steps.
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

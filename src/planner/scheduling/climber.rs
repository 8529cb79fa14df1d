//! Finds a promising schedule, by climbing on the rating.

use super::patterns;
use super::rating::{RatedSchedule, Rater};
use super::variation::varied;
use crate::planner::doors::{self, ScheduleKind};
use crate::planner::event::Event;
use crate::planner::model::schedule::Schedule;
use crate::planner::state::SearchState;
use rand::Rng;
use std::collections::{HashSet, VecDeque};

/// The most of the time left that the rating of the patterns may take.
const PATTERNS_SHARE: f64 = 0.15;
/// After so many variations in a row that are not worth a rating, none is left.
const MOST_IDLE_DRAWS: usize = 500;
const DRAWS_PER_ITERATION: usize = 25;

pub struct HillClimber<'a> {
    rater: Rater<'a>,
    robots: usize,
    /// For each kind of start, the best of the fitted patterns, the next first.
    starts: [VecDeque<RatedSchedule>; 2],
}

impl<'a> HillClimber<'a> {
    pub fn new(rater: Rater<'a>, robots: usize) -> Self {
        Self { rater, robots, starts: Default::default() }
    }

    /// Keeps the best. If even that is overcrowded, longer ones are a second kind of start.
    pub fn choose_patterns(&mut self, kept: usize, state: &mut SearchState) {
        let best = self.best_patterns(1.0, kept, state);
        let stretch =
            best.first().and_then(|it| doors::stretch(it.terms.commands, it.total, self.robots));
        let longer = stretch.map(|stretch| self.best_patterns(stretch, kept, state));
        self.starts = [best.into(), longer.unwrap_or_default().into()];
        for RatedSchedule { schedule, total, .. } in self.starts.iter().flatten() {
            state.note(Event::Pattern { schedule: schedule.clone(), rating: *total });
        }
        state.note(Event::Patterns);
    }

    pub fn has_stretched(&self) -> bool {
        !self.starts[ScheduleKind::Stretched as usize].is_empty()
    }

    /// Rates at least one, if any time is left.
    fn best_patterns(
        &mut self,
        stretch: f64,
        kept: usize,
        state: &mut SearchState,
    ) -> Vec<RatedSchedule> {
        let until = state.budget().part_way_to(1.0, PATTERNS_SHARE);
        let mut best = Vec::<RatedSchedule>::new();
        for pattern in patterns::fitted(state.best().bound, self.robots, stretch) {
            if state.has_reached(if best.is_empty() { 1.0 } else { until }) {
                break;
            }
            if let Some(new) = self.rater.rate(pattern, best.get(kept - 1), state.budget()) {
                best.insert(best.partition_point(|old| old.total <= new.total), new);
            }
            state.note(Event::Rating);
            best.dedup_by(|one, other| one.schedule == other.schedule);
            best.truncate(kept);
        }
        best
    }

    /// Climbs for a share of the time until `end`. `None` if the peak is too long to beat the record.
    pub fn propose(
        &mut self,
        kind: ScheduleKind,
        share: f64,
        end: f64,
        rng: &mut impl Rng,
        state: &mut SearchState,
    ) -> Option<Schedule> {
        let until = state.budget().part_way_to(end, share);
        let start = self.starts[kind as usize].front()?.clone();
        self.starts[kind as usize].rotate_left(1);
        let RatedSchedule { schedule, total, .. } = self.climb(start, until, rng, state);
        state.best().could_improve(schedule.commands()).then(|| {
            state.note(Event::Climb { schedule: schedule.clone(), rating: total });
            schedule
        })
    }

    /// Takes every variation that is rated no worse.
    fn climb(
        &mut self,
        mut peak: RatedSchedule,
        until: f64,
        rng: &mut impl Rng,
        state: &mut SearchState,
    ) -> RatedSchedule {
        let mut tried = HashSet::from([peak.schedule.clone()]);
        let mut idle_draws = 0;
        while idle_draws < MOST_IDLE_DRAWS && !state.has_reached(until) {
            let is_worth_rating = |new: &Schedule| {
                state.best().could_improve(new.commands()) && tried.insert(new.clone())
            };
            match varied(&peak.schedule, state.best().bound, rng).filter(is_worth_rating) {
                Some(schedule) => {
                    peak = self.rater.rate(schedule, Some(&peak), state.budget()).unwrap_or(peak);
                    state.note(Event::Rating);
                    idle_draws = 0;
                }
                None => idle_draws += 1,
            }
            state.budget().spend(u64::from(idle_draws % DRAWS_PER_ITERATION == 1));
        }
        peak
    }
}

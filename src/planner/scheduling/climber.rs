//! Hill climbing over schedules, with the `rating` as the objective. The journal and the knob
//! `scout_share` call this the *scout*.
//!
//! The climber first rates all `patterns`, and keeps the best. Each round then climbs from the next
//! of those. On a board where `doors` asks for a stretch, there is a second list of stretched
//! patterns. `doors` also says on which boards the climbs use the *cautious* rating.

use super::patterns;
use super::rating::{RatedSchedule, Rater};
use super::variation::varied;
use crate::planner::doors::{self, ScheduleKind};
use crate::planner::event::Event;
use crate::planner::model::schedule::Schedule;
use crate::planner::params::Params;
use crate::planner::state::SearchState;
use rand::Rng;
use std::collections::{HashSet, VecDeque};

/// The largest share of the remaining time that one rating of all patterns may take. They are rated
/// up to twice: by the cautious rating, and then either by the usual one or in their stretched form.
const PATTERNS_SHARE: f64 = 0.15;
/// A climb ends after this many random variations in a row that were not worth a rating: they were
/// invalid, had been tried, or were too long to beat the best answer and no shorter than before.
const MOST_IDLE_DRAWS: usize = 500;
/// This many variations that are not worth a rating are charged as one iteration.
const DRAWS_PER_ITERATION: usize = 25;

/// Proposes schedules for the anneal, by hill climbing from the best-rated patterns.
pub struct HillClimber {
    rater: Rater,
    /// The knobs of the rating that is in use: the usual one or the cautious one.
    params: Params,
    robots: usize,
    /// For each [`ScheduleKind`], the patterns that were kept. The next climb starts from the front
    /// one, which then goes to the back.
    starts: [VecDeque<RatedSchedule>; 2],
}

impl HillClimber {
    pub fn new(rater: Rater, params: Params, robots: usize) -> Self {
        Self { rater, params, robots, starts: Default::default() }
    }

    /// Keeps the `kept` best-rated patterns. If the cautious rating predicts too many individual
    /// steps even for the best, also keeps as many stretched ones. This also settles which of the
    /// two ratings the climbs will use.
    pub fn choose_patterns(&mut self, kept: usize, state: &mut SearchState) {
        let usual = self.params;
        self.params = usual.cautious();
        let mut best = self.best_patterns(1.0, kept, state);
        let (commands, rating) =
            best.first().map_or((0.0, 0.0), |it| (it.terms.commands, it.total));
        // With few robots the two ratings are the same, and the patterns need no second rating.
        if !doors::may_jam(commands, rating, self.robots) && usual != self.params {
            self.params = usual;
            best = self.best_patterns(1.0, kept, state);
        }
        let stretch = doors::stretch(commands, rating, self.robots);
        let longer = stretch.map(|stretch| self.best_patterns(stretch, kept, state));
        self.starts = [best.into(), longer.unwrap_or_default().into()];
        for RatedSchedule { schedule, total, .. } in self.starts.iter().flatten() {
            state.note(Event::Pattern { schedule: schedule.clone(), rating: *total });
        }
        state.note(Event::Patterns);
    }

    /// Returns whether any stretched patterns were kept.
    pub fn has_stretched(&self) -> bool {
        !self.starts[ScheduleKind::Stretched as usize].is_empty()
    }

    /// Rates the patterns at `stretch` times the length of the lower bound, and returns the `kept`
    /// best, the best first. It goes on past its share of the time until it has rated one.
    fn best_patterns(
        &mut self,
        stretch: f64,
        kept: usize,
        state: &mut SearchState,
    ) -> Vec<RatedSchedule> {
        let until = state.budget().part_way_to(1.0, PATTERNS_SHARE);
        let params = Params { margin: self.params.pattern_margin, ..self.params };
        let mut best = Vec::<RatedSchedule>::new();
        for pattern in patterns::fitted(state.best().bound, self.robots, stretch) {
            if state.has_reached(if best.is_empty() { 1.0 } else { until }) {
                break;
            }
            if let Some(new) = self.rater.rate(pattern, best.get(kept - 1), &params, state.budget())
            {
                best.insert(best.partition_point(|old| old.total <= new.total), new);
            }
            state.note(Event::Rating);
            best.dedup_by(|one, other| one.schedule == other.schedule);
            best.truncate(kept);
        }
        best
    }

    /// Climbs from the next pattern of `kind`, for `share` of the time that is left until the
    /// progress `end`. Returns the schedule that the climb ends with, or `None` if that is too long
    /// to beat the best answer.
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

    /// Tries random variations of `current` until the share `until` of the limit is spent, and
    /// moves to each one that is rated no worse. Returns the last schedule that it moved to.
    fn climb(
        &mut self,
        mut current: RatedSchedule,
        until: f64,
        rng: &mut impl Rng,
        state: &mut SearchState,
    ) -> RatedSchedule {
        let mut tried = HashSet::from([current.schedule.clone()]);
        let params = self.params;
        let mut idle_draws = 0;
        while idle_draws < MOST_IDLE_DRAWS && !state.has_reached(until) {
            let new = varied(&current.schedule, state.best().bound, params.small_changes, rng);
            let is_worth_rating = |new: &Schedule| {
                // A schedule that is far too long to beat the best answer must shrink by degrees.
                let is_shorter = new.commands() < current.schedule.commands();
                (is_shorter || state.best().could_improve(new.commands()))
                    && tried.insert(new.clone())
            };
            match new.filter(is_worth_rating) {
                Some(schedule) => {
                    let rated = self.rater.rate(schedule, Some(&current), &params, state.budget());
                    current = rated.unwrap_or(current);
                    state.note(Event::Rating);
                    idle_draws = 0;
                }
                None => idle_draws += 1,
            }
            state.budget().spend(u64::from(idle_draws % DRAWS_PER_ITERATION == 1));
        }
        current
    }
}

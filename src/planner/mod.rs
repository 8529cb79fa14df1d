//! Picks the groups, the walls and the commands. `src/README.md` explains the method.

mod anneal;
mod choice;
mod conflicts;
mod fallback;
mod limit;
mod model;
mod params;
mod router;
mod search;
#[cfg(test)]
mod tests;

pub use limit::Limit;

use crate::bound::Bound;
use crate::lanes::Backend;
use crate::problem::Problem;
use crate::sim::Replay;
use choice::{Scout, race};
use model::schedule::Schedule;
use search::Search;
use std::time::Duration;

/// The most of the limit that the first rating of the patterns may take.
const RATING_SHARE: f64 = 0.15;
/// The share of the rest that goes to a pattern as it is, where the bound leaves out a direction.
const UNVARIED_SHARE: f64 = 0.3;

#[derive(Clone, Copy, Debug)]
pub struct Settings {
    pub limit: Limit,
    pub seed: u64,
    pub backend: Backend,
}

/// The best answer so far, and the work behind it.
pub struct Outcome {
    pub replay: Replay,
    /// Empty if the answer moves the robots one by one.
    pub schedule: Schedule,
    pub lower_bound: usize,
    pub iterations: u64,
    /// The iterations that the anneals' sweeps made, and the time that they took.
    pub reroutes: u64,
    pub sweep_time: Duration,
}

/// Starts from an answer that needs no search, then scouts schedules and races them, in rounds.
pub fn plan(problem: &Problem, settings: Settings) -> Outcome {
    let bound = Bound::of(problem);
    let mut search = Search::new(problem, settings, bound);
    let mut scout = Scout::new(&mut search, bound, RATING_SHARE);
    // The scout would break up long runs with commands that nobody needs, so try without first.
    if bound.leaves_out_a_direction() {
        let until = search.part_way_to(1.0, UNVARIED_SHARE);
        race::run(&mut search, Vec::from_iter(scout.best_pattern()), until);
    }
    // More time buys both more rounds and longer ones.
    let rounds = search.params.rounds * settings.limit.estimated_seconds().sqrt();
    let round_share = 1.0 / rounds.max(1.0);
    while !search.has_reached(1.0) && scout.has_patterns() {
        let now = search.progress();
        let is_last = now + 1.5 * round_share > 1.0;
        let until = if is_last { 1.0 } else { now + round_share };
        let scouting_ends = search.part_way_to(until, search.params.scout_share);
        let schedules = scout.propose(&mut search, scouting_ends);
        race::run(&mut search, schedules, until);
    }
    search.outcome
}

//! Picks the groups, the walls and the commands. `src/README.md` explains the method.

mod anneal;
mod best;
mod budget;
mod choice;
mod conflicts;
mod fallback;
mod model;
mod params;
mod router;
#[cfg(test)]
mod tests;
#[cfg(feature = "tuning")]
mod tuning;
mod workshop;

pub use budget::Limit;

use crate::bound::Bound;
use crate::lanes::Backend;
use crate::problem::Problem;
use crate::sim::Replay;
use best::Best;
use budget::{Budget, Effort};
use choice::{Scout, race};
use model::schedule::Schedule;
use workshop::Workshop;

/// The most of the limit that the first rating of the patterns may take.
const RATING_SHARE: f64 = 0.15;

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
    pub effort: Effort,
}

/// Starts from an answer that needs no search, then scouts schedules and races them, in rounds.
pub fn plan(problem: &Problem, settings: Settings) -> Outcome {
    let bound = Bound::of(problem);
    let shop = &mut Workshop::new(problem, settings.seed, settings.backend);
    let budget = &mut Budget::new(settings.limit);
    let mut best =
        Best::new(fallback::last_resort(problem, settings.limit.with_grace()), bound.total());
    budget.close_if(best.is_optimal());
    #[cfg(feature = "tuning")]
    if let Some(schedule) = tuning::schedule() {
        choice::rating::print(shop, &schedule);
        race::run(shop, budget, &mut best, vec![schedule], 1.0);
        budget.close_if(true);
    }
    let mut scout = Scout::new(shop, budget, bound, RATING_SHARE);
    // More time buys both more rounds and longer ones.
    let rounds = shop.params.rounds * settings.limit.estimated_seconds().sqrt();
    let round_share = 1.0 / rounds.max(1.0);
    while !budget.has_reached(1.0) {
        let now = budget.progress();
        let is_last = now + 1.5 * round_share > 1.0;
        let until = if is_last { 1.0 } else { now + round_share };
        let scouting_ends = budget.part_way_to(until, shop.params.scout_share);
        let schedules = scout.propose(shop, budget, &best, scouting_ends);
        race::run(shop, budget, &mut best, schedules, until);
    }
    let (replay, schedule) = best.into_answer();
    Outcome { replay, schedule, lower_bound: bound.total(), effort: budget.effort() }
}

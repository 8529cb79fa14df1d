//! Picks the groups, the walls and the commands. `src/README.md` explains the method.

mod anneal;
mod best;
mod budget;
mod choice;
mod conflicts;
mod fallback;
mod journal;
mod model;
mod params;
mod router;
#[cfg(test)]
mod tests;
#[cfg(feature = "tuning")]
pub mod tuning;
mod workshop;

pub use budget::{Clock, Limit};

use crate::bound::Bound;
use crate::lanes::Backend;
use crate::problem::Problem;
use crate::sim::Replay;
use anneal::{Ending, OnJam};
use best::Best;
use budget::{Budget, Effort};
use choice::Scout;
use journal::{Event, Journal};
use model::schedule::Schedule;
use params::Params;
use workshop::Workshop;

/// Schedules that not even an empty board lets every robot ride, after which the search gives up.
const MOST_UNROUTABLE: usize = 2;
/// A longer schedule is no use with less of the limit left than this.
const SHARE_FOR_SECOND_TRY: f64 = 0.6;

#[derive(Clone, Copy, Debug)]
pub struct Settings {
    pub limit: Limit,
    pub seed: u64,
    pub backend: Backend,
    pub keeps_journal: bool,
}

/// The best answer so far, and the work behind it.
pub struct Outcome {
    pub replay: Replay,
    /// Empty if the answer moves the robots one by one.
    pub schedule: Schedule,
    pub lower_bound: usize,
    pub effort: Effort,
    pub journal: Option<Journal>,
}

/// Starts from an answer that needs no search, then scouts schedules and anneals them, in rounds.
#[cfg_attr(feature = "tuning", allow(dead_code, reason = "`tuning::plan` takes its place"))]
pub fn plan(problem: &Problem, settings: Settings, clock: &dyn Clock) -> Outcome {
    let mut shop = set_up(problem, settings, clock, Params::for_robots(problem.robots.len()));
    search(&mut shop);
    outcome(shop)
}

fn set_up<'a>(
    problem: &'a Problem,
    settings: Settings,
    clock: &'a dyn Clock,
    params: Params,
) -> Workshop<'a> {
    let budget = Budget::new(settings.limit, clock);
    let best = Best::new(fallback::last_resort(problem, &budget), Bound::of(problem));
    let mut shop = Workshop::new(problem, params, settings.seed, settings.backend, budget, best);
    shop.journal = settings.keeps_journal.then(Journal::default);
    shop.note(|| Event::LastResort);
    shop
}

fn search(shop: &mut Workshop) {
    if shop.has_reached(1.0) {
        return;
    }
    let mut scout = Scout::new(shop);
    let (round_share, mut tries_left) = (1.0 / shop.rounds(), MOST_UNROUTABLE);
    while !shop.has_reached(1.0) && tries_left > 0 {
        let now = shop.budget.progress();
        let is_last = now + 1.5 * round_share > 1.0;
        let until = if is_last { 1.0 } else { now + round_share };
        let scouting_ends = shop.budget.part_way_to(until, shop.params.scout_share);
        // Even a round with no time must use up some of a limit of iterations.
        shop.budget.spend(1);
        let Some(schedule) = scout.propose(shop, scouting_ends) else { continue };
        shop.note(|| Event::Scout(schedule.clone()));
        let has_time = shop.budget.progress() < 1.0 - SHARE_FOR_SECOND_TRY;
        let ending =
            anneal::run(shop, schedule, until, if has_time { OnJam::Stop } else { OnJam::Persist });
        shop.note(|| Event::Anneal);
        tries_left = if ending == Ending::Unroutable { tries_left - 1 } else { usize::MAX };
        if ending != Ending::Cooled && tries_left > 0 {
            scout = scout.lengthened(shop);
        }
    }
}

fn outcome(shop: Workshop) -> Outcome {
    let lower_bound = shop.best.bound().total();
    let (replay, schedule) = shop.best.into_answer();
    Outcome { replay, schedule, lower_bound, effort: shop.budget.effort(), journal: shop.journal }
}

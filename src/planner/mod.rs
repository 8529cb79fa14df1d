//! Picks the groups, the walls and the commands. `src/README.md` explains the method.

mod anneal;
mod best;
mod budget;
mod conflicts;
mod doors;
mod event;
mod fallback;
mod model;
mod params;
mod router;
mod scheduling;
mod search;
mod state;
#[cfg(test)]
mod tests;
#[cfg(feature = "tuning")]
pub mod tuning;

pub use best::{Best, Source};
pub use budget::{Clock, Limit};
pub use event::{Entry, Event, Watcher};
pub use search::Settings;
pub use state::Outcome;

use crate::bound::Bound;
use crate::problem::Problem;
use budget::Budget;
use params::Params;
use search::Search;
use state::SearchState;

/// The tuning build reads the variables whose names begin with this.
pub const KNOB_PREFIX: &str = "WALLPLAN_";

/// Starts from an answer that needs no search, then scouts schedules and anneals them.
#[cfg_attr(feature = "tuning", allow(dead_code, reason = "`tuning::plan` takes its place"))]
pub fn plan<'a>(
    problem: &Problem,
    settings: Settings,
    clock: &'a dyn Clock,
    watchers: Vec<&'a mut dyn Watcher>,
) -> Outcome {
    let mut state = initial_state(problem, Budget::new(settings.limit, clock), watchers);
    let params = Params::for_robots(problem.robots.len());
    Search::new(problem, &params, settings).run(&mut state);
    state.into_outcome()
}

fn initial_state<'a>(
    problem: &Problem,
    budget: Budget<'a>,
    watchers: Vec<&'a mut dyn Watcher>,
) -> SearchState<'a> {
    let best = Best::new(fallback::answer(problem, &budget), Bound::of(problem), budget.elapsed());
    let mut state = SearchState::new(budget, best, watchers);
    state.note(Event::Fallback);
    state
}

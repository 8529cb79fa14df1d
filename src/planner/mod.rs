//! The search for an answer: the groups, the added walls and the commands.
//!
//! [`plan`] is the entry point. It first makes a long but safe answer by moving the robots one at a
//! time. Then it looks for a *schedule*, which is the list of group commands, and anneals the
//! robots' routes through that schedule. `src/README.md` explains the method.
//!
//! Each line of this list depends only on the lines below it:
//!
//! - [`search`] divides the time into rounds. In the tuning build, `tuning` sets it up.
//! - [`scheduling`] finds a promising schedule, and [`anneal`] finds the routes for it.
//! - [`fallback`] moves robots one at a time, for the first answer and to repair routes that
//!   conflict.
//! - [`state`] holds the [`best`] answer and the budget, and reports each [`event`] to the
//!   watchers.
//! - [`router`] finds the cheapest route of one robot.
//! - [`conflicts`] records what all routes use, and what each conflict between them costs.
//! - [`doors`] is the rule for longer schedules, [`budget`] measures the time and the work, and
//!   [`params`] holds the tuned numbers.
//! - [`model`] has the plain values: runs, schedules, legs and routes.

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
#[cfg(any(test, feature = "tuning"))]
#[cfg_attr(test, allow(dead_code, reason = "the unit tests use only its parsing"))]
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

/// The beginning of the name of each environment variable that the tuning build reads.
pub const KNOB_PREFIX: &str = "WALLPLAN_";

/// Searches until the limit in `settings` is spent, a stop is requested or the answer meets the
/// lower bound, and returns the best answer found. The rounds of annealing also end after two
/// schedules in a row on which some robot has no route, and the remaining time then goes into
/// retries of the fallback. Each of the `watchers` is told of every event on the way.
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

/// Returns the state of a search whose best answer so far moves the robots one at a time.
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

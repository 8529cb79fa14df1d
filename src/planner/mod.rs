//! Picks the groups, the walls and the commands. `src/README.md` explains the method.

mod anneal;
mod best;
mod budget;
mod choice;
mod conflicts;
mod doors;
mod event;
mod fallback;
mod ledger;
mod model;
mod params;
mod router;
mod search;
#[cfg(test)]
mod tests;
#[cfg(feature = "tuning")]
pub mod tuning;

pub use best::{Best, Source};
pub use budget::{Clock, Limit};
pub use event::{Entry, Event, Watcher};
pub use ledger::Outcome;
pub use search::Settings;

use crate::bound::Bound;
use crate::problem::Problem;
use budget::Budget;
use ledger::Ledger;
use params::Params;
use search::Search;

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
    let mut ledger = open_ledger(problem, Budget::new(settings.limit, clock), watchers);
    let params = Params::for_robots(problem.robots.len());
    Search::new(problem, &params, settings).run(&mut ledger);
    ledger.close()
}

fn open_ledger<'a>(
    problem: &Problem,
    budget: Budget<'a>,
    watchers: Vec<&'a mut dyn Watcher>,
) -> Ledger<'a> {
    let best =
        Best::new(fallback::last_resort(problem, &budget), Bound::of(problem), budget.elapsed());
    let mut ledger = Ledger::new(budget, best, watchers);
    ledger.note(Event::LastResort);
    ledger
}

//! What the search reports while it runs. `state` sends each [`Event`] to the [`Watcher`]s, which
//! the command line implements for the journal, the progress line and the answer's file.

use super::best::Best;
use super::budget::Effort;
use super::model::schedule::Schedule;
use std::time::Duration;

/// An observer of the search. It cannot influence the search.
pub trait Watcher {
    /// Receives an event that has just happened, and the best answer at that moment.
    fn note(&mut self, entry: &Entry, best: &Best);
}

/// An event, with the time and the work that the search had spent when the event happened.
#[derive(Clone)]
pub struct Entry {
    pub event: Event,
    /// The time since the clock was started.
    pub time: Duration,
    /// The share of the limit that is spent, from 0 to 1.
    pub progress: f64,
    pub effort: Effort,
}

/// A piece of the search that has just ended.
#[derive(Clone)]
pub enum Event {
    /// An answer that moves the robots one at a time is ready: the first answer, or a retry of it.
    Fallback,
    /// One schedule has been rated, or its rating was abandoned halfway because the schedule looked
    /// poor.
    Rating,
    /// This pattern is one of those that hill climbing will start from. `rating` is its predicted
    /// score.
    Pattern { schedule: Schedule, rating: f64 },
    /// All patterns have been chosen.
    Patterns,
    /// Hill climbing has ended on this schedule. `rating` is its predicted score.
    Climb { schedule: Schedule, rating: f64 },
    /// An anneal has made one sweep over the robots.
    Sweep {
        /// How far the anneal has cooled, from 0 to 1.
        stage: f64,
        /// The score that the present routes would get if they had no conflicts.
        commands: usize,
        conflicts: usize,
        /// The base penalty for a conflict, in commands.
        penalty: f64,
    },
    /// Routes that conflict have been turned into a legal answer by extra steps.
    Repair,
    /// An anneal has ended, or the short trial anneal of a race.
    Anneal,
}

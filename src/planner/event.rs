//! What the search tells whoever watches it.

use super::best::Best;
use super::budget::Effort;
use super::model::schedule::Schedule;
use std::time::Duration;

pub trait Watcher {
    fn note(&mut self, entry: &Entry, best: &Best);
}

/// Something that has just ended, and how the search stood then.
#[derive(Clone)]
pub struct Entry {
    pub event: Event,
    pub time: Duration,
    /// The share of the limit that is spent.
    pub progress: f64,
    pub effort: Effort,
}

#[derive(Clone)]
pub enum Event {
    Fallback,
    /// One schedule has been rated, or given up.
    Rating,
    /// One that is kept.
    Pattern {
        schedule: Schedule,
        rating: f64,
    },
    Patterns,
    Climb {
        schedule: Schedule,
        rating: f64,
    },
    Sweep {
        stage: f64,
        commands: usize,
        conflicts: usize,
        penalty: f64,
    },
    Repair,
    Anneal,
}

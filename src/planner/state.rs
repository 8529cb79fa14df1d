//! The state that all phases of the search share: the budget, the best answer so far, and the
//! watchers. `scheduling` and `anneal` ask it when to end, offer it their answers, and report their
//! events through it.

use super::best::{Best, Source};
use super::budget::{Budget, Effort};
use super::event::{Entry, Event, Watcher};
use super::model::schedule::Schedule;
use crate::sim::Replay;

/// What the search has spent and what it has found, and the watchers that are told of both.
pub struct SearchState<'a> {
    budget: Budget<'a>,
    best: Best,
    watchers: Vec<&'a mut dyn Watcher>,
}

/// The result of a finished search: its best answer, and the work that it did.
pub struct Outcome {
    pub best: Best,
    pub effort: Effort,
}

impl<'a> SearchState<'a> {
    pub fn new(budget: Budget<'a>, best: Best, watchers: Vec<&'a mut dyn Watcher>) -> Self {
        Self { budget, best, watchers }
    }

    pub fn budget(&mut self) -> &mut Budget<'a> {
        &mut self.budget
    }

    pub fn best(&self) -> &Best {
        &self.best
    }

    /// Keeps `replay` if it beats the best answer so far. `schedule` and `source` say where it came
    /// from.
    pub fn offer(&mut self, replay: Replay, schedule: &Schedule, source: Source) {
        self.best.offer(replay, schedule, source, self.budget.elapsed());
    }

    /// Tells every watcher that `event` has just happened.
    pub fn note(&mut self, event: Event) {
        if self.watchers.is_empty() {
            return;
        }
        let time = self.budget.elapsed();
        let effort = self.budget.effort();
        let entry = Entry { event, time, progress: self.budget.progress_at(time), effort };
        self.watchers.iter_mut().for_each(|watcher| watcher.note(&entry, &self.best));
    }

    /// Returns whether the share `until` of the limit is spent, so that a phase which ends there is
    /// over. Once the best answer meets the lower bound, every phase is over.
    pub fn has_reached(&self, until: f64) -> bool {
        self.best.is_optimal() || self.budget.progress() >= until.min(1.0)
    }

    pub fn into_outcome(self) -> Outcome {
        Outcome { best: self.best, effort: self.budget.effort() }
    }
}

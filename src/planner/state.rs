//! What the search has spent and what it has found, and the telling of both.

use super::best::{Best, Source};
use super::budget::{Budget, Effort};
use super::event::{Entry, Event, Watcher};
use super::model::schedule::Schedule;
use crate::sim::Replay;

pub struct SearchState<'a> {
    budget: Budget<'a>,
    best: Best,
    watchers: Vec<&'a mut dyn Watcher>,
}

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

    pub fn offer(&mut self, replay: Replay, schedule: &Schedule, source: Source) {
        self.best.offer(replay, schedule, source, self.budget.elapsed());
    }

    pub fn note(&mut self, event: Event) {
        if self.watchers.is_empty() {
            return;
        }
        let time = self.budget.elapsed();
        let effort = self.budget.effort();
        let entry = Entry { event, time, progress: self.budget.progress_at(time), effort };
        self.watchers.iter_mut().for_each(|watcher| watcher.note(&entry, &self.best));
    }

    /// Whether a phase that ends at this progress is over. All are, once no better answer can exist.
    pub fn has_reached(&self, until: f64) -> bool {
        self.best.is_optimal() || self.budget.progress() >= until.min(1.0)
    }

    pub fn into_outcome(self) -> Outcome {
        Outcome { best: self.best, effort: self.budget.effort() }
    }
}

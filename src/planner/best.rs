//! The best answer so far.

use super::model::schedule::Schedule;
use crate::bound::Bound;
use crate::sim::Replay;

pub struct Best {
    replay: Replay,
    /// Empty if the answer moves the robots one by one.
    schedule: Schedule,
    bound: Bound,
}

impl Best {
    pub fn new(replay: Replay, bound: Bound) -> Self {
        Self { replay, schedule: Schedule::default(), bound }
    }

    pub fn bound(&self) -> Bound {
        self.bound
    }

    pub fn score(&self) -> usize {
        self.replay.score()
    }

    /// Whether a complete answer of this length would be the best so far.
    pub fn could_improve(&self, commands: usize) -> bool {
        self.replay.distance > 0 || commands < self.replay.score()
    }

    pub fn is_optimal(&self) -> bool {
        !self.could_improve(self.bound.total())
    }

    /// Keeps an answer if it is the best so far.
    pub fn offer(&mut self, replay: Replay, schedule: &Schedule) {
        if replay.beats(&self.replay) {
            self.replay = replay;
            self.schedule = schedule.clone();
        }
    }

    pub fn into_answer(self) -> (Replay, Schedule) {
        (self.replay, self.schedule)
    }
}

//! The best answer so far. Every candidate arrives as a [`Replay`], which means that `sim` has
//! played it by the rules. So whenever the search ends, the answer kept here is legal and its score
//! is true.

use super::model::schedule::Schedule;
use crate::bound::Bound;
use crate::sim::Replay;
use std::time::Duration;

/// The part of the planner that found an answer.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Source {
    /// The first answer or a retry of it, which moves the robots one at a time.
    Fallback,
    /// Routes that an anneal made free of conflicts.
    Anneal,
    /// Routes that still had conflicts, which extra steps then got round.
    Repair,
}

/// The best answer so far, with where it came from and the lower bound to compare it with.
pub struct Best {
    pub replay: Replay,
    /// The group commands that the answer was planned with. There are none in the first answer.
    pub schedule: Schedule,
    pub source: Source,
    /// The time on the search's clock at which the answer was found.
    pub found_after: Duration,
    pub bound: Bound,
}

impl Best {
    /// Starts from the fallback's answer.
    pub fn new(replay: Replay, bound: Bound, found_after: Duration) -> Self {
        let schedule = Schedule::default();
        Self { replay, schedule, source: Source::Fallback, found_after, bound }
    }

    /// Returns whether an answer that brings every robot home in this many commands would beat the
    /// best answer.
    pub fn could_improve(&self, commands: usize) -> bool {
        self.replay.distance > 0 || commands < self.replay.score()
    }

    /// Returns whether the best answer brings every robot home and meets the lower bound.
    pub fn is_optimal(&self) -> bool {
        !self.could_improve(self.bound.total())
    }

    /// Keeps `replay` if it beats the best answer. An answer that brings every robot home beats any
    /// that does not, and otherwise the lower score wins.
    pub fn offer(&mut self, replay: Replay, schedule: &Schedule, source: Source, time: Duration) {
        if replay.beats(&self.replay) {
            (self.replay, self.schedule, self.source) = (replay, schedule.clone(), source);
            self.found_after = time;
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::answer::{Answer, Command};
    use crate::grid::{Cell, Direction, Walls};
    use crate::testing::boards;

    fn replay(commands: usize, distance: usize) -> Replay {
        let commands = vec![Command::Group(0, Direction::Down); commands];
        let answer = Answer { added_walls: Walls::default(), groups: vec![0], commands };
        Replay { answer, distance }
    }

    #[test]
    fn a_complete_answer_beats_any_other_and_then_the_shortest_wins() {
        let problem =
            boards::problem(vec![Cell::new(0, 0)], vec![Cell::new(5, 0)], Walls::default());
        let mut best = Best::new(replay(0, 5), Bound::of(&problem), Duration::ZERO);
        let offers = [(4, 1), (3, 2), (300, 0), (4, 1), (6, 0), (7, 0), (5, 0)];
        let seen = offers.map(|(commands, distance)| {
            best.offer(
                replay(commands, distance),
                &Schedule::default(),
                Source::Anneal,
                Duration::from_secs(commands as u64),
            );
            (
                best.replay.score(),
                best.could_improve(299),
                best.could_improve(300),
                best.is_optimal(),
            )
        });
        let (astray, long) = ((104, true, true, false), (300, true, false, false));
        let (short, optimal) = ((6, false, false, false), (5, false, false, true));
        assert_eq!(seen, [astray, astray, long, long, short, short, optimal]);
        best.offer(replay(5, 0), &Schedule::default(), Source::Anneal, Duration::MAX);
        assert_eq!(best.found_after.as_secs(), 5);
    }
}

//! A schedule in the making: a fitted pattern, and the variations that the scout tries on it.

use crate::grid::Direction;
use crate::planner::model::run::{LONGEST_RUN, Run};
use crate::planner::model::schedule::Schedule;
use rand::Rng;
use rand::seq::IteratorRandom;

/// A place for a run, which may be empty.
#[derive(Clone, Copy, Debug)]
struct Slot {
    run: Run,
    /// The length that the pattern gave it.
    fitted: usize,
}

#[derive(Clone, Debug)]
pub struct Draft(Vec<Slot>);

impl Draft {
    /// Adds empty slots: one that goes back after each run, and a pair across at either end.
    pub fn new(pattern: &[Run]) -> Self {
        let empty = |direction| Run { direction, length: 0 };
        let across = |run: &Run| empty(Direction::new(run.direction.axis().other(), true));
        let (first, last) = (pattern.first().map(across), pattern.last().map(across));
        let runs = first.iter().chain(pattern).chain(&last);
        let with_returns = runs.flat_map(|&run| [run, empty(run.direction.opposite())]);
        Self(with_returns.map(|run| Slot { run, fitted: run.length }).collect())
    }

    pub fn schedule(&self) -> Schedule {
        Schedule::new(self.0.iter().map(|slot| slot.run))
    }

    /// How far the lengths have moved from the pattern's, as a sum of squares.
    pub fn drift(&self) -> usize {
        self.0.iter().map(|slot| slot.run.length.abs_diff(slot.fitted).pow(2)).sum()
    }

    /// Moves a few commands to another run, or adds or drops some. `opening` is the chance that
    /// empty slots may take part.
    pub fn varied(&self, opening: f64, rng: &mut impl Rng) -> Self {
        let mut draft = self.clone();
        let opens = rng.random::<f64>() < opening;
        let direction = Direction::ALL[rng.random_range(0..4)];
        let amount = [1, 1, 1, 2, 2, 3, 5][rng.random_range(0..7)];
        match rng.random_range(0..10) {
            // Mostly a transfer, which keeps the total that the bound asks for.
            0 => draft.lengthen(direction, 1, opens, rng),
            1 => _ = draft.shorten(direction, 1, rng),
            2 => {
                draft.lengthen(direction, amount, opens, rng);
                draft.lengthen(direction.opposite(), amount, opens, rng);
            }
            _ => {
                let taken = draft.shorten(direction, amount, rng);
                draft.lengthen(direction, taken, opens, rng);
            }
        }
        draft
    }

    fn lengthen(&mut self, direction: Direction, amount: usize, opens: bool, rng: &mut impl Rng) {
        if let Some(run) = self.pick(direction, opens, rng) {
            run.length = LONGEST_RUN.min(run.length + amount);
        }
    }

    /// Returns how many commands it took away.
    fn shorten(&mut self, direction: Direction, amount: usize, rng: &mut impl Rng) -> usize {
        let Some(run) = self.pick(direction, false, rng) else {
            return 0;
        };
        let taken = amount.min(run.length);
        run.length -= taken;
        taken
    }

    fn pick(
        &mut self,
        direction: Direction,
        may_be_empty: bool,
        rng: &mut impl Rng,
    ) -> Option<&mut Run> {
        let slots = self.0.iter_mut().filter(|slot| may_be_empty || slot.run.length > 0);
        slots.map(|slot| &mut slot.run).filter(|run| run.direction == direction).choose(rng)
    }
}

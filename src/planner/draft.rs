//! Schedules in the making: a pattern, turned and scaled to fit the input, then varied.

use super::schedule::{Run, Schedule};
use crate::bound::Bound;
use crate::grid::{Direction, SIDE};
use rand::Rng;
use rand::seq::IteratorRandom;

/// The directions of the runs, best first for crowded open boards.
const PATTERNS: [&str; 16] = [
    "ULDLURURDL",
    "ULURDLDRUL",
    "ULDLDRURDL",
    "ULDRURDRDLU",
    "ULDRDRULUR",
    "ULDRDLURD",
    "ULULDRDLUR",
    "ULDRDLULURD",
    "ULDRULULURD",
    "ULDRDRDLUR",
    "ULDRDRURDL",
    "ULDRDRULURD",
    "ULDRULURDLU",
    "ULDLURURURDL",
    "ULURDLULDR",
    "ULDRDLURDLU",
];

/// Every pattern is tried in the square's 8 symmetries.
const SYMMETRIES: usize = 8;
const LONGEST_RUN: usize = SIDE - 1;
/// Long detours need more turns, so a pattern is repeated where the bound exceeds this.
const COMMANDS_PER_PATTERN: usize = 150;
const MOST_REPEATS: usize = 4;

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
    /// The first patterns in every symmetry, with as many commands each way as the bound asks for.
    pub fn fitted_patterns(bound: Bound, count: usize) -> impl Iterator<Item = Self> {
        let repeats = bound.total().div_ceil(COMMANDS_PER_PATTERN).clamp(1, MOST_REPEATS);
        PATTERNS.iter().take(count.max(1)).flat_map(move |pattern| {
            let runs = weighted_runs(&pattern.repeat(repeats));
            (0..SYMMETRIES).map(move |symmetry| {
                let turn = |&run: &Run| Run { direction: turned(run.direction, symmetry), ..run };
                Self::around(&fit(runs.iter().map(turn).collect(), bound))
            })
        })
    }

    /// Adds empty slots: one that goes back after each run, and a pair across at either end.
    fn around(runs: &[Run]) -> Self {
        let across = |run: &Run| Run {
            direction: Direction::new(run.direction.axis().other(), true),
            length: 0,
        };
        let all = runs
            .first()
            .map(across)
            .into_iter()
            .chain(runs.iter().copied())
            .chain(runs.last().map(across));
        let with_return = |run: Run| [run, Run { direction: run.direction.opposite(), length: 0 }];
        Self(all.flat_map(with_return).map(|run| Slot { run, fitted: run.length }).collect())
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

/// Gives the runs relative lengths. The first and the last on each axis get half as much.
fn weighted_runs(pattern: &str) -> Vec<Run> {
    let run = |(place, letter)| Run {
        direction: Direction::from_letter(letter).expect("a pattern holds only U, D, L and R"),
        length: if (2..pattern.len() - 2).contains(&place) { 2 } else { 1 },
    };
    pattern.chars().enumerate().map(run).collect()
}

/// Bit 0 of `symmetry` swaps the axes; bits 1 and 2 each mirror one.
fn turned(direction: Direction, symmetry: usize) -> Direction {
    let axis = if symmetry & 1 == 1 { direction.axis().other() } else { direction.axis() };
    Direction::new(axis, direction.ascends() != (symmetry >> (1 + axis as usize) & 1 == 1))
}

/// Shares out the bound's commands in each direction, in proportion to the pattern's lengths.
fn fit(mut runs: Vec<Run>, bound: Bound) -> Vec<Run> {
    for direction in Direction::ALL {
        let mut commands = bound.towards(direction);
        let mut weight: usize =
            runs.iter().filter(|run| run.direction == direction).map(|run| run.length).sum();
        for run in runs.iter_mut().filter(|run| run.direction == direction) {
            let share = (commands * run.length + weight / 2) / weight;
            (commands, weight) = (commands - share, weight - run.length);
            run.length = share.min(LONGEST_RUN);
        }
    }
    runs
}

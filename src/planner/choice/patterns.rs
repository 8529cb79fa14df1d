//! The shapes that schedules start from, turned and scaled to fit an input.

use crate::bound::Bound;
use crate::grid::Direction;
use crate::planner::model::run::{LONGEST_RUN, Run};

/// The directions of the runs, best first for crowded open boards.
const PATTERNS: [&str; 14] = [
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
];

/// Every pattern is tried in the square's 8 symmetries.
const SYMMETRIES: usize = 8;
/// Long detours need more turns, so a pattern is repeated where the bound exceeds this.
const COMMANDS_PER_PATTERN: usize = 150;
const MOST_REPEATS: usize = 4;

/// The patterns in every symmetry, with as many commands each way as the bound asks for.
pub fn fitted(bound: Bound) -> impl Iterator<Item = Vec<Run>> {
    let repeats = bound.total().div_ceil(COMMANDS_PER_PATTERN).clamp(1, MOST_REPEATS);
    PATTERNS.iter().flat_map(move |pattern| {
        let runs = weighted_runs(&pattern.repeat(repeats));
        (0..SYMMETRIES).map(move |symmetry| {
            let turn = |&run: &Run| Run { direction: turned(run.direction, symmetry), ..run };
            fit(runs.iter().map(turn).collect(), bound)
        })
    })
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

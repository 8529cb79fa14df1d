//! The *patterns*: built-in shapes of schedules, from which the `climber` starts.
//!
//! A pattern such as `U1 L1 D2` lists runs by direction and relative length. Each pattern is tried
//! in the eight symmetries of the square. It is scaled so that it has as many commands in each
//! direction as the lower bound of the input. A pattern must use all four directions. The patterns
//! are rated in order for a limited time, so inserting one may crowd out later ones.

use crate::bound::Bound;
use crate::grid::Direction;
use crate::planner::model::run::{LONGEST_RUN, Run};
use crate::planner::model::schedule::Schedule;

/// The patterns for boards with few robots: spirals that did well on boards without walls. Only the
/// proportions of the lengths count.
const FOR_FEW: &[&str] = &[
    "U1 L1 D2 L2 U2 R2 U2 R2 D1 L1",
    "U1 L1 U2 R2 D2 L2 D2 R2 U1 L1",
    "U1 L1 D2 L2 D2 R2 U2 R2 D1 L1",
    "U1 L1 D2 R2 U2 R2 D2 R2 D2 L1 U1",
    "U1 L1 D2 R2 D2 R2 U2 L2 U1 R1",
    "U1 L1 D2 R2 D2 L2 U2 R1 D1",
    "U1 L1 U2 L2 D2 R2 D2 L2 U1 R1",
    "U1 L1 D2 R2 D2 L2 U2 L2 U2 R1 D1",
    "U1 L1 D2 R2 U2 L2 U2 L2 U2 R1 D1",
    "U1 L1 D2 R2 D2 R2 D2 L2 U1 R1",
    "U1 L1 D2 R2 D2 R2 U2 R2 D1 L1",
    "U1 L1 D2 R2 D2 R2 U2 L2 U2 R1 D1",
    "U1 L1 D2 R2 U2 L2 U2 R2 D2 L1 U1",
    "U1 L1 D2 L2 U2 R2 U2 R2 U2 R2 D1 L1",
];

/// The patterns for crowded boards: the shapes that far longer hill climbing ends in most often,
/// with their mean lengths. `tools/patterns.py` writes this table.
const FOR_CROWDS: &[&str] = &[
    "U6 L9 D7 R7 D13 R13 U9 L14 U10 R6 D5 L2",
    "U1 L7 U14 R15 D11 L13 D13 R11 U10 L5 D2",
    "U5 L13 D13 R10 U16 R14 D12 L11 U5 R2",
    "U2 L7 U9 R8 D9 R12 D14 L10 U13 L9 D4 R5 U2",
    "U5 L8 D18 R17 U9 L14 U12 R8 D6 L3",
    "U2 L7 U16 R13 D8 L15 D14 R11 U10 L6 D2 R2",
    "U1 L6 U14 R16 D10 L15 D15 R10 U12 L5",
    "U2 L5 D16 R12 U6 L14 U14 R12 D10 L4 U2",
    "U9 L12 D13 R14 U11 R9 D13 L11 U4 L1",
    "U2 L4 D9 R20 U16 L6 D14 L15 U7 R6 D2",
    "U5 L12 D9 R7 D12 L14 U7 R10 U13 R8 D6 L2",
    "U6 L14 D10 R10 U15 R11 D11 L14 U5 R4 D2",
    "U2 L5 U7 R16 D17 L6 U13 L12 D5 R9 U2",
    "U1 L8 D16 R16 U6 L13 U16 R9 D10 L5 U2 R1",
];

/// The least number of robots for which [`FOR_CROWDS`] is used.
const SMALLEST_CROWD: usize = 56;
/// The number of ways to rotate and mirror a square.
const SYMMETRIES: usize = 8;
/// A schedule is made of `ceil(lower bound / COMMANDS_PER_PATTERN)` copies of its pattern, because
/// the long detours of a maze need more turns. On an official board that is one copy.
const COMMANDS_PER_PATTERN: usize = 200;
/// The most copies of a pattern in one schedule.
const MOST_REPEATS: usize = 4;

/// Returns every pattern for this many robots in every symmetry, scaled to `stretch` times the
/// commands that `bound` has in each direction.
pub fn fitted(bound: Bound, robots: usize, stretch: f64) -> impl Iterator<Item = Schedule> {
    let repeats = bound.total().div_ceil(COMMANDS_PER_PATTERN).clamp(1, MOST_REPEATS);
    list_for(robots).iter().flat_map(move |pattern| {
        let runs = runs_of(pattern).repeat(repeats);
        (0..SYMMETRIES).map(move |symmetry| {
            let turn = |&run: &Run| Run { direction: turned(run.direction, symmetry), ..run };
            Schedule::new(fit(runs.iter().map(turn).collect(), bound, stretch))
        })
    })
}

/// Returns the list of patterns for this many robots.
pub fn list_for(robots: usize) -> &'static [&'static str] {
    if robots < SMALLEST_CROWD { FOR_FEW } else { FOR_CROWDS }
}

fn runs_of(pattern: &str) -> Vec<Run> {
    pattern.split(' ').map(|word| Run::parse(word).expect("a pattern holds only runs")).collect()
}

/// Returns the image of `direction` under a symmetry of the square. Bit 0 of `symmetry` swaps the
/// axes, and bits 1 and 2 each mirror one axis.
fn turned(direction: Direction, symmetry: usize) -> Direction {
    let axis = if symmetry & 1 == 1 { direction.axis().other() } else { direction.axis() };
    Direction::new(axis, direction.ascends() != (symmetry >> (1 + axis as usize) & 1 == 1))
}

/// Sets the lengths of `runs`. The bound's commands in each direction, times `stretch`, are shared
/// among the runs of that direction in proportion to their old lengths.
fn fit(mut runs: Vec<Run>, bound: Bound, stretch: f64) -> Vec<Run> {
    for direction in Direction::ALL {
        let mut commands = (bound.towards(direction) as f64 * stretch).round() as usize;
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

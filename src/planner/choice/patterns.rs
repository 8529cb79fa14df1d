//! The shapes that schedules start from, turned and scaled to fit an input.

use crate::bound::Bound;
use crate::grid::Direction;
use crate::planner::model::run::{LONGEST_RUN, Run};

/// Only the proportions of the lengths count.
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

/// The shapes that long climbs on crowded boards end in most often, with their mean lengths.
/// `tools/patterns.py` writes this table.
const FOR_CROWDS: &[&str] = &[
    "U1 L6 U13 R15 D9 L14 D15 R9 U9 L6 D2",
    "U8 L9 D7 R7 D14 R12 U7 L14 U11 R6 L2",
    "U7 L9 D6 R7 D13 R12 U8 L13 U10 R6 D5 L2",
    "U1 L6 U9 R6 D7 R14 D14 L13 U13 L7 D4 R5 U2",
    "U2 L7 D13 R15 U7 L15 U15 R8 D12 L5 R1",
    "U7 L10 D9 R10 D12 R12 U12 L15 U7 D5 L2",
    "U6 L14 D14 R9 U15 R15 D9 L10 U5 R2",
    "U6 L13 D17 R13 U14 R10 D8 L11 U6 D1",
    "U4 L8 D19 R16 U10 L13 U13 R6 D6 L3",
    "U3 L5 U8 R6 D14 R12 D10 L12 U13 L8 R5 U2",
    "U6 L8 D6 R6 D17 R16 U9 L16 U11 L2",
    "U1 L7 U14 R13 D9 L12 D13 R10 U9 L6",
    "U6 L9 D21 R18 U5 L11 U12 R6 L2",
    "U8 L13 D14 R11 U13 R13 D9 L10 U5 L1",
];

const SMALLEST_CROWD: usize = 56;
/// Every pattern is tried in the square's 8 symmetries.
const SYMMETRIES: usize = 8;
/// Long detours need more turns, so a pattern is repeated rather than made longer than this.
const COMMANDS_PER_PATTERN: f64 = 200.0;
const MOST_REPEATS: usize = 4;

/// The patterns in every symmetry, with `stretch` times the commands each way that the bound asks for.
pub fn fitted(bound: Bound, robots: usize, stretch: f64) -> impl Iterator<Item = Vec<Run>> {
    let repeats = (bound.total() as f64 * stretch / COMMANDS_PER_PATTERN).ceil() as usize;
    let repeats = repeats.clamp(1, MOST_REPEATS);
    let patterns = if robots < SMALLEST_CROWD { FOR_FEW } else { FOR_CROWDS };
    patterns.iter().flat_map(move |pattern| {
        let runs = runs_of(pattern).repeat(repeats);
        (0..SYMMETRIES).map(move |symmetry| {
            let turn = |&run: &Run| Run { direction: turned(run.direction, symmetry), ..run };
            fit(runs.iter().map(turn).collect(), bound, stretch)
        })
    })
}

fn runs_of(pattern: &str) -> Vec<Run> {
    pattern.split(' ').map(|word| Run::parse(word).expect("a pattern holds only runs")).collect()
}

/// Bit 0 of `symmetry` swaps the axes; bits 1 and 2 each mirror one.
fn turned(direction: Direction, symmetry: usize) -> Direction {
    let axis = if symmetry & 1 == 1 { direction.axis().other() } else { direction.axis() };
    Direction::new(axis, direction.ascends() != (symmetry >> (1 + axis as usize) & 1 == 1))
}

/// Shares out the bound's commands in each direction, in proportion to the pattern's lengths.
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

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
    "U1 L6 U8 R6 D1 R5 D11 R9 D11 L13 U13 L7 D3 R6 U2",
    "U1 L6 U14 R15 D10 L14 D16 R4 U1 R6 U1 R4 U8 L6 D2",
    "U6 L6 D1 L2 D4 R5 D17 R17 U8 L13 U12 R4 D4 L2",
    "U1 L6 U12 R1 U1 R16 D12 L14 D13 R8 U12 L6 D3 R1",
    "U2 L6 D6 R2 D5 R10 U16 L10 U4 R9 D12 L8 U4 R4 D1",
    "U1 L8 D9 R18 U9 L14 U15 R7 D14 L3 U2",
    "U4 L5 U12 R5 D6 R7 D10 R9 D4 L2 D1 L9 U9 L8 D2 R4 U3 L1",
    "U2 L9 D7 R6 D6 R4 U1 R2 U1 R1 U9 L16 U13 R13 D10 L5 D2 R1",
    "U2 L4 U11 R8 D1 R1 D6 R12 D12 L10 U10 L10 D4 L2 D2 R5 U2",
    "U2 L6 D13 R14 U1 R1 U6 L14 U14 R4 D1 R4 D14 L5 U2 R1",
    "U1 L9 U10 R4 D1 R1 D2 R1 D4 R11 D3 L6 D13 L4 U14 L7 D3 R7 U3",
    "U6 L10 U9 R1 U1 R8 D18 R12 D3 R1 D1 L6 U8 L9 D3 R3 U2 R1",
    "U1 L4 U2 R1 U1 R8 U16 L13 D1 L1 D5 R10 D13 L6 D4 R3 D1 R3 U3 L1 U2",
    "U1 L4 U8 R1 U1 R1 U1 R4 D1 R4 D19 L13 D6 R12 U1 L1 U1 L4 U10 L6 D3 R1",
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

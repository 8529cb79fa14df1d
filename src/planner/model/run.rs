//! A run of equal group commands, which is the element of a `schedule`.

use crate::grid::{Direction, SIDE};

/// The most commands in one run. This many carry a robot across the whole board.
pub const LONGEST_RUN: usize = SIDE - 1;

/// A series of `length` group commands that all go in one direction.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Run {
    pub direction: Direction,
    pub length: usize,
}

impl Run {
    /// Reads a direction's letter followed by a length, such as `D7` for seven commands down.
    pub fn parse(word: &str) -> Option<Self> {
        let direction = Direction::from_letter(word.chars().next()?)?;
        let length = word[1..].parse().ok().filter(|&length| length <= LONGEST_RUN)?;
        Some(Self { direction, length })
    }
}

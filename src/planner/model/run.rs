//! So many group commands in one direction.

use crate::grid::{Direction, SIDE};

pub const LONGEST_RUN: usize = SIDE - 1;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Run {
    pub direction: Direction,
    pub length: usize,
}

impl Run {
    /// Reads a word such as `D7`.
    pub fn parse(word: &str) -> Option<Self> {
        let direction = Direction::from_letter(word.chars().next()?)?;
        let length = word[1..].parse().ok().filter(|&length| length <= LONGEST_RUN)?;
        Some(Self { direction, length })
    }
}

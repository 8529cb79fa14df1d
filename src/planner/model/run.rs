//! So many group commands in one direction, and the geometry of a slide in them.

use crate::grid::{Direction, SIDE};
use crate::lanes::WIDTH;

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

    /// The next position in the run's direction. Off the board it names a spare row.
    #[inline(always)]
    pub fn ahead(self, position: usize) -> usize {
        (position + WIDTH - 1 + 2 * usize::from(self.direction.ascends())) % WIDTH
    }

    #[inline(always)]
    pub fn behind(self, position: usize) -> usize {
        (position + WIDTH + 1 - 2 * usize::from(self.direction.ascends())) % WIDTH
    }

    #[inline(always)]
    pub fn edge_ahead(self, position: usize) -> usize {
        position + usize::from(self.direction.ascends())
    }

    #[inline(always)]
    pub fn edge_behind(self, position: usize) -> usize {
        position + usize::from(!self.direction.ascends())
    }
}

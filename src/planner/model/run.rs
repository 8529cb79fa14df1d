//! So many group commands in one direction, and the geometry of a slide in them.

use crate::grid::{Direction, SIDE};
use crate::lanes::WIDTH;
use std::ops::Range;

pub const LONGEST_RUN: usize = SIDE - 1;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Run {
    pub direction: Direction,
    pub length: usize,
}

impl Run {
    /// The next position in the run's direction. Off the board it names a spare row.
    #[inline(always)]
    pub fn ahead(self, position: usize) -> usize {
        (position + if self.direction.ascends() { 1 } else { WIDTH - 1 }) % WIDTH
    }

    #[inline(always)]
    pub fn behind(self, position: usize) -> usize {
        (position + if self.direction.ascends() { WIDTH - 1 } else { 1 }) % WIDTH
    }

    #[inline(always)]
    pub fn edge_ahead(self, position: usize) -> usize {
        position + usize::from(self.direction.ascends())
    }

    #[inline(always)]
    pub fn edge_behind(self, position: usize) -> usize {
        position + usize::from(!self.direction.ascends())
    }

    /// The lengths of the slides that begin within `starts` and stop on `end`.
    #[inline(always)]
    pub fn lengths(self, starts: &Range<usize>, end: usize) -> Range<usize> {
        let (least, too_long) = if self.direction.ascends() {
            ((end + 1).saturating_sub(starts.end), end + 1 - starts.start)
        } else {
            (starts.start.saturating_sub(end), starts.end - end)
        };
        least..too_long.min(self.length + 1)
    }
}

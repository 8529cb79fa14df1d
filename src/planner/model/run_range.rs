//! The positions that one robot can use during one run, numbered in the run's direction. The router
//! and the rating build a [`RunRange`] from two `windows`, so that one loop serves all four
//! directions.

use super::run::Run;
use crate::grid::Heading;
use std::ops::Range;

/// The part of a line that one robot can use during one run. A position's *depth* is its distance,
/// in the run's direction, from the rearmost position at which the robot can start.
#[derive(Clone, Copy, Default)]
pub struct RunRange {
    /// The number of group commands in the run.
    pub length: usize,
    /// The position whose depth is 0.
    hindmost: usize,
    pub heading: Heading,
    /// The robot starts the run at a depth in `0..starts_before`.
    pub starts_before: usize,
    /// The robot ends the run at a depth in `ends_from..depths`.
    pub ends_from: usize,
    /// The number of positions in the range.
    pub depths: usize,
}

impl RunRange {
    /// Makes the range of a robot that starts `run` at a position in `from` and ends it at one in
    /// `to`.
    #[inline(always)]
    pub fn new(run: Run, from: &Range<usize>, to: &Range<usize>) -> Self {
        let heading = run.direction.heading();
        let (hindmost, depths) = if heading.ascends {
            (from.start, to.end - from.start)
        } else {
            (from.end - 1, from.end - to.start)
        };
        let (starts_before, ends_from) = (from.len(), depths - to.len());
        Self { length: run.length, hindmost, heading, starts_before, ends_from, depths }
    }

    /// Returns an equal range whose heading the compiler knows, so that it can specialise the loops
    /// for that heading. `ascend` must be a constant that equals the range's own heading.
    #[inline(always)]
    pub fn with_constant_heading(self, ascend: bool) -> Self {
        debug_assert_eq!(ascend, self.heading.ascends);
        Self { heading: Heading { ascends: ascend }, ..self }
    }

    #[inline(always)]
    pub fn position(&self, depth: usize) -> usize {
        self.heading.ahead(self.hindmost, depth)
    }

    #[inline(always)]
    pub fn depth(&self, position: usize) -> usize {
        position.abs_diff(self.hindmost)
    }

    /// Returns the times within the run at which the robot can be at `depth`, and still reach a
    /// depth at which it may end the run.
    #[inline(always)]
    pub fn times(&self, depth: usize) -> Range<usize> {
        let latest = self.length - self.ends_from.saturating_sub(depth);
        (depth + 1).saturating_sub(self.starts_before)..latest + 1
    }
}

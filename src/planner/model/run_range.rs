//! The positions of one run that a robot can use.

use super::run::Run;
use crate::grid::Heading;
use std::ops::Range;

/// A position's *depth* counts from the hindmost, in the run's direction.
#[derive(Clone, Copy, Default)]
pub struct RunRange {
    pub length: usize,
    hindmost: usize,
    pub heading: Heading,
    /// The robot starts at a lesser depth than this,
    pub starts_before: usize,
    /// and ends at this depth or a greater one,
    pub ends_from: usize,
    /// but a lesser one than this.
    pub depths: usize,
}

impl RunRange {
    /// Between the windows before the run and after it.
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

    /// The same course, given its own heading. A constant there spares a loop much arithmetic.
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

    /// From when the robot can be at a depth, until it must leave to end where it should.
    #[inline(always)]
    pub fn times(&self, depth: usize) -> Range<usize> {
        let latest = self.length - self.ends_from.saturating_sub(depth);
        (depth + 1).saturating_sub(self.starts_before)..latest + 1
    }
}

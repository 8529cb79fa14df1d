//! The positions of one run that a robot can use.

use super::run::Run;
use crate::lanes::WIDTH;
use std::ops::Range;

/// A position's *depth* counts from the hindmost, in the run's direction.
#[derive(Clone, Copy, Default)]
pub struct Course {
    pub length: usize,
    hindmost: usize,
    ascends: bool,
    /// The robot starts at a lesser depth than this,
    pub starts_before: usize,
    /// and ends at this depth or a greater one,
    pub ends_from: usize,
    /// but a lesser one than this.
    pub depths: usize,
}

impl Course {
    /// Between the windows before the run and after it.
    #[inline(always)]
    pub fn new(run: Run, from: &Range<usize>, to: &Range<usize>) -> Self {
        let ascends = run.direction.ascends();
        let (hindmost, depths) = if ascends {
            (from.start, to.end - from.start)
        } else {
            (from.end - 1, from.end - to.start)
        };
        let (starts_before, ends_from) = (from.len(), depths - to.len());
        Self { length: run.length, hindmost, ascends, starts_before, ends_from, depths }
    }

    pub fn ascends(&self) -> bool {
        self.ascends
    }

    /// The same course, given its own heading. A constant there spares a loop much arithmetic.
    #[inline(always)]
    pub fn heading(self, ascends: bool) -> Self {
        debug_assert_eq!(ascends, self.ascends);
        Self { ascends, ..self }
    }

    #[inline(always)]
    pub fn position(&self, depth: usize) -> usize {
        if self.ascends { self.hindmost + depth } else { self.hindmost - depth }
    }

    /// The position behind and the one ahead. Off the board they name a spare row.
    #[inline(always)]
    pub fn neighbours(&self, position: usize) -> [usize; 2] {
        let (lower, higher) = (position + WIDTH - 1, position + 1);
        if self.ascends { [lower, higher] } else { [higher, lower] }
    }

    #[inline(always)]
    pub fn edge_ahead(&self, position: usize) -> usize {
        position + usize::from(self.ascends)
    }

    #[inline(always)]
    pub fn edge_behind(&self, position: usize) -> usize {
        position + usize::from(!self.ascends)
    }

    /// Without end: each edge that a slide to this position has crossed, and the position before it.
    #[inline(always)]
    pub fn back_from(&self, position: usize) -> impl Iterator<Item = (usize, usize)> {
        let (back, edge) = (self.neighbours(0)[0], self.edge_behind(position));
        (0..).map(move |cells| (edge + cells * back, position + (cells + 1) * back))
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

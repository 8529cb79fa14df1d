//! The results of the dynamic program.

use super::request::UNREACHABLE;
use crate::grid::Cell;
use crate::lanes::{INFINITE, Row, Table};
use crate::planner::model::run::Run;
use crate::planner::model::schedule::Layer;
use crate::planner::model::windows::Windows;
use std::ops::Range;

#[derive(Default)]
pub struct Costs {
    /// The tables hold junk at positions outside these.
    pub windows: Windows,
    /// The start, then one for each layer that was worked out.
    pub sheets: Vec<Sheet>,
    pub last_sheet: usize,
    /// For each run, position and time: the cost of being there, after any hop.
    pub riding: Vec<AlignedRow>,
    /// For each run, position and open time: the cost of being there, ready to hop.
    pub poised: Vec<AlignedRow>,
    pub transposed: Table,
}

#[derive(Clone, Copy)]
#[repr(align(32))]
pub struct AlignedRow(pub Row);

/// The cheapest way to each cell after a layer, along its axis.
#[derive(Clone)]
pub struct Sheet {
    pub table: Table,
    pub layer: Layer,
    /// What has been taken off the table's costs, to keep them within a byte.
    pub offset: i32,
    /// Only a run has one.
    pub course: Course,
}

impl Costs {
    #[inline(always)]
    pub fn after(&self, sheet: usize, cell: Cell) -> i32 {
        let sheet = &self.sheets[sheet];
        widen(sheet.table[cell.along(sheet.layer.axis)]) + sheet.offset
    }
}

#[inline(always)]
pub fn widen(cost: u8) -> i32 {
    if cost == INFINITE { 2 * UNREACHABLE } else { cost.into() }
}

/// The positions and times of one run that a robot can use, and where their rows are kept.
/// A position's *depth* counts from the hindmost, in the run's direction.
#[derive(Clone, Copy, Default)]
pub struct Course {
    pub length: usize,
    /// Every second time from `first_hop` on is *open* for hops, if it is before `hops_before`.
    first_hop: usize,
    pub hops_before: usize,
    hindmost: usize,
    ascends: bool,
    /// The robot starts at a lesser depth than this,
    starts_before: usize,
    /// and ends at this depth or a greater one,
    ends_from: usize,
    /// but a lesser one than this.
    pub depths: usize,
    first_riding: usize,
    first_poised: usize,
}

impl Course {
    /// Its rows follow those of `previous`.
    #[inline(always)]
    pub fn new(
        run: Run,
        first_hop: Option<usize>,
        [from, to]: [Range<usize>; 2],
        previous: &Self,
    ) -> Self {
        let ascends = run.direction.ascends();
        let (hindmost, depths) = if ascends {
            (from.start, to.end - from.start)
        } else {
            (from.end - 1, from.end - to.start)
        };
        Self {
            length: run.length,
            first_hop: first_hop.unwrap_or(1),
            hops_before: if first_hop.is_some() { run.length } else { 0 },
            hindmost,
            ascends,
            starts_before: from.len(),
            ends_from: depths - to.len(),
            depths,
            first_riding: previous.riding_rows().end,
            first_poised: previous.poised_rows().end,
        }
    }

    #[inline(always)]
    pub fn position(&self, depth: usize) -> usize {
        if self.ascends { self.hindmost + depth } else { self.hindmost - depth }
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

    /// One for each time at each depth, after as many for the way in from outside.
    #[inline(always)]
    pub fn riding_rows(&self) -> Range<usize> {
        self.first_riding..self.riding_row(self.depths, 0)
    }

    #[inline(always)]
    pub fn poised_rows(&self) -> Range<usize> {
        self.first_poised..self.poised_row(self.depths, self.length + 1)
    }

    #[inline(always)]
    pub fn riding_row(&self, depth: usize, time: usize) -> usize {
        self.first_riding + (depth + 1) * (self.length + 1) + time
    }

    /// That of the first open time from `time` on.
    #[inline(always)]
    pub fn poised_row(&self, depth: usize, time: usize) -> usize {
        self.first_poised + depth * (self.hops_before / 2 + 1) + (time + 1 - self.first_hop) / 2
    }

    #[inline(always)]
    pub fn is_open(&self, time: usize) -> bool {
        (time > 0) & (time < self.hops_before) & (time % 2 == self.first_hop % 2)
    }
}

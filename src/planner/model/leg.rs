//! The pieces of a route.

use crate::grid::{Axis, Cell, Direction};
use std::ops::Range;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Kind {
    /// An individual command at a boundary.
    Step,
    /// The step onto its goal by which a robot stays out of the group.
    Park,
    /// An individual command between two commands of a run, across their direction.
    Hop,
    /// A slide, and then standing at a wall until a hop. Either part may take no time.
    Wait,
    /// A slide, and then standing until the run ends. Either part may take no time.
    Rest,
}

/// *Time* counts the commands of a run. A moment at time 0 is the boundary before it.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Moment {
    run: u8,
    time: u8,
}

impl Moment {
    pub fn new(run: usize, time: usize) -> Self {
        Self { run: run as u8, time: time as u8 }
    }

    pub fn run(self) -> usize {
        self.run.into()
    }

    pub fn time(self) -> usize {
        self.time.into()
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Leg {
    pub kind: Kind,
    /// The way that it moves, or is held back from.
    pub direction: Direction,
    pub begins: Moment,
    duration: u8,
    line: u8,
    from: u8,
    to: u8,
}

impl Leg {
    /// A step, a hop, or the step that parks.
    #[inline(always)]
    pub fn single(kind: Kind, direction: Direction, begins: Moment, start: Cell) -> Self {
        let (from, line) = start.along(direction.axis());
        Self::between(kind, direction, begins, 0, line, [from, direction.heading().ahead(from, 1)])
    }

    /// From one position of a line to another, in `duration` group commands.
    #[inline(always)]
    pub fn between(
        kind: Kind,
        direction: Direction,
        begins: Moment,
        duration: usize,
        line: usize,
        [from, to]: [usize; 2],
    ) -> Self {
        let (duration, line, from, to) = (duration as u8, line as u8, from as u8, to as u8);
        Self { kind, direction, begins, duration, line, from, to }
    }

    pub fn axis(self) -> Axis {
        self.direction.axis()
    }

    pub fn line(self) -> usize {
        self.line.into()
    }

    pub fn from(self) -> usize {
        self.from.into()
    }

    pub fn to(self) -> usize {
        self.to.into()
    }

    pub fn start(self) -> Cell {
        Cell::on(self.axis(), self.from.into(), self.line())
    }

    pub fn end(self) -> Cell {
        Cell::on(self.axis(), self.to(), self.line())
    }

    pub fn is_individual(self) -> bool {
        matches!(self.kind, Kind::Step | Kind::Park | Kind::Hop)
    }

    /// The time at which its slide ends.
    pub fn arrival(self) -> usize {
        self.begins.time() + usize::from(self.from.abs_diff(self.to))
    }

    /// Whether any group command leaves the robot where it is.
    pub fn stands(self) -> bool {
        self.from.abs_diff(self.to) < self.duration
    }

    /// Where one of its group commands leaves the robot. The first ends at `begins.time() + 1`.
    #[inline(always)]
    pub fn position_at(self, time: usize) -> Option<usize> {
        let passed = (time as u8).wrapping_sub(self.begins.time);
        let moved = passed.min(self.from.abs_diff(self.to));
        let position = self.direction.heading().ahead(self.from(), moved.into());
        (passed.wrapping_sub(1) < self.duration).then_some(position)
    }

    #[inline(always)]
    pub fn cell_at(self, time: usize) -> Option<Cell> {
        self.position_at(time).map(|position| Cell::on(self.axis(), position, self.line()))
    }

    /// The position of the edge just beyond its end.
    pub fn edge_ahead(self) -> usize {
        self.direction.heading().edge_ahead(self.to())
    }

    /// The positions of the edges that it crosses.
    pub fn edges(self) -> Range<usize> {
        usize::from(self.from.min(self.to)) + 1..usize::from(self.from.max(self.to)) + 1
    }

    pub fn edge_bits(self) -> u32 {
        (!1 << self.from) ^ (!1 << self.to)
    }

    /// The positions that it touches.
    pub fn cell_bits(self) -> u32 {
        self.edge_bits() | 1 << self.from | 1 << self.to
    }
}

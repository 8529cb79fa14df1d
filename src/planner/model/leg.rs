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
    /// One cell for each command.
    Slide,
    /// Standing at a wall until a hop.
    Wait,
    /// Standing until the run ends.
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
#[repr(align(8))]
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
    /// `duration` counts group commands.
    #[inline(always)]
    pub fn new(
        kind: Kind,
        direction: Direction,
        begins: Moment,
        start: Cell,
        duration: usize,
    ) -> Self {
        let length = match kind {
            Kind::Step | Kind::Park | Kind::Hop => 1,
            Kind::Slide => duration as u8,
            Kind::Wait | Kind::Rest => 0,
        };
        let (from, line) = (start.position(direction.axis()) as u8, start.line(direction.axis()));
        let to = if direction.ascends() { from + length } else { from - length };
        Self { kind, direction, begins, duration: duration as u8, line: line as u8, from, to }
    }

    pub fn axis(self) -> Axis {
        self.direction.axis()
    }

    pub fn line(self) -> usize {
        self.line.into()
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
        self.duration == 0 && self.from != self.to
    }

    /// Where one of its group commands leaves the robot. The first ends at `begins.time() + 1`.
    pub fn cell_at(self, time: usize) -> Option<Cell> {
        let passed = time.checked_sub(self.begins.time())? as u8;
        let moved = passed.min(self.from.abs_diff(self.to));
        let position = if self.direction.ascends() { self.from + moved } else { self.from - moved };
        let cell = Cell::on(self.axis(), position.into(), self.line());
        (1..=self.duration).contains(&passed).then_some(cell)
    }

    /// The position of the edge just beyond its end.
    pub fn edge_ahead(self) -> usize {
        self.to() + usize::from(self.direction.ascends())
    }

    /// The positions of the edges that it crosses.
    pub fn edges(self) -> Range<usize> {
        usize::from(self.from.min(self.to)) + 1..usize::from(self.from.max(self.to)) + 1
    }

    pub fn edge_bits(self) -> u32 {
        (1 << self.edges().end) - (1 << self.edges().start)
    }

    /// The positions that it touches.
    pub fn cell_bits(self) -> u32 {
        self.edge_bits() | 1 << self.from.min(self.to)
    }
}

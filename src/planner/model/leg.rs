//! The pieces that a `route` is made of. `router` produces legs, and `conflicts` records what they
//! use.
//!
//! This robot's route through the run `R7` has three legs. The numbers are the times at which the
//! robot is on a cell, and `|` is an added wall:
//!
//! ```text
//! 0  1  2-4 |               a Wait: slide two cells, and stand at the wall until time 4
//!       v                   a Hop: one individual step sideways
//!       4   5  6-7 |        a Rest: slide two cells, and stand until the run ends
//! ```
//!
//! To *slide* is to be moved by group commands, one cell for each.

use crate::grid::{Axis, Cell, Direction};
use std::ops::Range;

/// What a robot does during a leg.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Kind {
    /// One individual command at a boundary between runs.
    Step,
    /// The step onto its goal of a robot that walks home before the first run and stays out of the
    /// group. Unlike a `Step`, it does not conflict with a need for a wall on its edge. That wall
    /// is never built, because the parked robot blocks the way in its place.
    Park,
    /// One individual command in the middle of a run, at right angles to the run's direction.
    Hop,
    /// A slide with the group, and then standing at a wall until a hop. Either part may take no
    /// time.
    Wait,
    /// A slide with the group, and then standing until the run ends. Either part may take no time.
    /// The robot *comes to rest* when the slide is over.
    Rest,
}

/// A point in the schedule: the number of a run, and the *time*, which is how many of that run's
/// commands are done. Time 0 is the boundary before the run.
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

/// A straight piece of a robot's route, from one position of a line to another.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Leg {
    pub kind: Kind,
    /// The direction in which the robot moves, or in which the group commands try to move it.
    pub direction: Direction,
    pub begins: Moment,
    /// The number of group commands that pass during the leg. It is 0 for an individual command.
    duration: u8,
    line: u8,
    from: u8,
    to: u8,
}

impl Leg {
    /// Makes a leg of one individual command, which moves the robot one cell from `start`.
    #[inline(always)]
    pub fn single(kind: Kind, direction: Direction, begins: Moment, start: Cell) -> Self {
        let (from, line) = start.along(direction.axis());
        Self::between(kind, direction, begins, 0, line, [from, direction.heading().ahead(from, 1)])
    }

    /// Makes a leg that goes from position `from` to position `to` of `line`, and lasts for
    /// `duration` group commands.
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

    /// Returns whether the leg is an individual command, and so adds 1 to the score.
    pub fn is_individual(self) -> bool {
        matches!(self.kind, Kind::Step | Kind::Park | Kind::Hop)
    }

    /// Returns the time within the run at which the robot reaches the leg's last cell.
    pub fn arrival(self) -> usize {
        self.begins.time() + usize::from(self.from.abs_diff(self.to))
    }

    /// Returns whether the robot stands still through at least one group command. Something must
    /// then block its way.
    pub fn stands(self) -> bool {
        self.from.abs_diff(self.to) < self.duration
    }

    /// Returns the robot's position just after the run's `time`-th group command. Returns `None` if
    /// that command is not one of this leg's, and so always for an individual command.
    #[inline(always)]
    pub fn position_at(self, time: usize) -> Option<usize> {
        let passed = (time as u8).wrapping_sub(self.begins.time);
        let moved = passed.min(self.from.abs_diff(self.to));
        let position = self.direction.heading().ahead(self.from(), moved.into());
        (passed.wrapping_sub(1) < self.duration).then_some(position)
    }

    /// Returns the robot's cell just after group command number `time` of the run, counted from 1,
    /// or `None` if that command is not one of this leg's.
    #[inline(always)]
    pub fn cell_at(self, time: usize) -> Option<Cell> {
        self.position_at(time).map(|position| Cell::on(self.axis(), position, self.line()))
    }

    /// Returns the position of the edge just beyond the leg's last cell, where a wall would hold
    /// the robot.
    pub fn edge_ahead(self) -> usize {
        self.direction.heading().edge_ahead(self.to())
    }

    /// Returns the positions of the edges that the leg crosses.
    pub fn edges(self) -> Range<usize> {
        usize::from(self.from.min(self.to)) + 1..usize::from(self.from.max(self.to)) + 1
    }

    /// Returns a word with bit `p` set if the leg crosses the edge at position `p` of its line.
    pub fn edge_bits(self) -> u32 {
        (!1 << self.from) ^ (!1 << self.to)
    }

    /// Returns a word with bit `p` set if the leg touches the cell at position `p` of its line.
    pub fn cell_bits(self) -> u32 {
        self.edge_bits() | 1 << self.from | 1 << self.to
    }
}

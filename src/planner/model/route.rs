//! One robot's way from start to goal through a schedule.

use super::schedule::{Layer, Schedule};
use crate::answer::{Answer, Command};
use crate::grid::{Cell, Direction, Walls};
use std::ops::Range;

/// The cost of one individual command: the unit for all prices and temperatures.
pub const STEP: i16 = 64;

/// A straight move: the slide of one run, or a part of the walk at one boundary.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Leg {
    pub layer: Layer,
    line: u8,
    from: u8,
    to: u8,
}

impl Leg {
    pub fn new(layer: Layer, line: usize, from: usize, to: usize) -> Self {
        Self { layer, line: line as u8, from: from as u8, to: to as u8 }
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

    pub fn length(self) -> usize {
        self.from.abs_diff(self.to).into()
    }

    pub fn end(self) -> Cell {
        Cell::on(self.layer.axis, self.to(), self.line())
    }

    /// The positions of the edges that the leg crosses.
    pub fn edges(self) -> Range<usize> {
        self.from().min(self.to()) + 1..self.from().max(self.to()) + 1
    }

    pub fn edge_bits(self) -> u32 {
        (1 << self.edges().end) - (1 << self.edges().start)
    }
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Route {
    pub start: Cell,
    /// A robot that does not ride in the group is *parked*: all its slides have length 0.
    pub rides: bool,
    /// In order: one slide for each run, and the walks that are not empty.
    pub legs: Vec<Leg>,
}

impl Route {
    pub fn slides(&self) -> impl Iterator<Item = Leg> {
        self.legs.iter().copied().filter(|leg| leg.layer.is_slide)
    }

    pub fn walks(&self) -> impl Iterator<Item = Leg> {
        self.legs.iter().copied().filter(|leg| !leg.layer.is_slide)
    }

    /// Where the robot stands when a run begins.
    pub fn departure(&self, run: usize) -> Cell {
        let earlier = self.legs.iter().take_while(|leg| leg.layer.boundary_after() <= run);
        earlier.last().map_or(self.start, |leg| leg.end())
    }

    /// The individual commands that the route takes.
    pub fn steps(&self) -> usize {
        self.walks().map(Leg::length).sum()
    }
}

/// Writes routes as commands. Without conflicts, the walks at a boundary work in any order.
pub fn plan(schedule: &Schedule, routes: &[Route], added_walls: Walls) -> Answer {
    let has_riders = routes.iter().any(|route| route.rides);
    let mut commands = Vec::new();
    for boundary in 0..=schedule.runs().len() {
        for (robot, route) in routes.iter().enumerate() {
            for walk in route.walks().filter(|walk| walk.layer.index() == boundary) {
                let direction = Direction::new(walk.layer.axis, walk.to() > walk.from());
                commands.extend(walk.edges().map(|_| Command::Individual(robot, direction)));
            }
        }
        if let Some(run) = schedule.runs().get(boundary).filter(|_| has_riders) {
            commands.extend((0..run.length).map(|_| Command::Group(0, run.direction)));
        }
    }
    Answer { added_walls, groups: groups(routes), commands }
}

/// The riders are group 0. So is everyone if nobody rides, since a lone robot has no group 1.
pub fn groups(routes: &[Route]) -> Vec<usize> {
    let has_riders = routes.iter().any(|route| route.rides);
    routes.iter().map(|route| usize::from(has_riders && !route.rides)).collect()
}

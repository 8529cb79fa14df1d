//! The tables that `count` hands to `strip` for one robot and one run. A *weight* is a count of
//! routes in which each route counts as the product of the factors for the edges, cells and steps
//! that it uses.

use crate::lanes::{Floats, Table, Tile};
use crate::planner::model::run_range::RunRange;
use std::ops::Range;

/// The least weight of a cell within a robot's window. This avoids subnormal floats, which are
/// slow, and gives a robot without any route a high free energy in place of an infinite one.
pub const LEAST_WEIGHT: f32 = 1e-13;
/// The factor on a route's weight for using a cell that other robots are sure to fill. With a
/// higher factor, hill climbing would favour schedules that pile a packed crowd onto a few cells.
pub const LEAST_VACANCY: f32 = 0.005;

/// What the count of one robot's routes needs to know about one run.
pub struct RunInput<'a> {
    pub range: RunRange,
    /// The positions at which the robot can end the run.
    pub to: Range<usize>,
    /// The lines on which the robot can be during the run.
    pub lines: Range<usize>,
    /// The factors on a route's weight for needing a wall on each edge along the run, and for
    /// crossing it.
    pub weights: &'a EdgeUses,
    /// The factor on a route's weight for each individual step.
    pub step_odds: f32,
    /// The factor by which all weights are multiplied before this run, to keep their sum near 1.
    pub scale: f32,
}

/// The weights of the routes from the start to each cell in one run, which the forward pass keeps
/// for the backward pass. The tables are indexed by position and then by line.
#[derive(Clone, Default)]
pub struct ForwardWeights {
    /// The weight of the routes that begin the run on the cell.
    pub before: Table<f32>,
    /// The weight of the routes that a wall holds on the cell before the run is over.
    pub held: Table<f32>,
    /// The weight of the routes that end the run on the cell.
    pub after: Table<f32>,
}

/// Two numbers for each edge along one axis: one for needing a wall there, and one for crossing it.
/// They may be weights, probabilities or messages. The tables are indexed by position and then by
/// line.
#[derive(Clone, Default)]
pub struct EdgeUses {
    pub need: Table<f32>,
    pub cross: Table<f32>,
}

impl EdgeUses {
    pub fn filled(need: f32, cross: f32) -> Self {
        Self { need: Table::filled(need), cross: Table::filled(cross) }
    }

    /// Reads `need` and `cross` for eight parallel edges: those at position `row` of the lines
    /// `first..first + 8`. Returns one vector from each table, in that order.
    #[inline(always)]
    pub fn load<T: Tile>(&self, row: usize, first: usize) -> [Floats<T, 1>; 2] {
        [Floats::load(&self.need[row], first), Floats::load(&self.cross[row], first)]
    }

    /// Writes the vectors `need` and `cross` into the tables of those names, for eight parallel
    /// edges: those at position `row` of the lines `first..first + 8`.
    #[inline(always)]
    pub fn store<T: Tile>(&mut self, row: usize, first: usize, [need, cross]: [Floats<T, 1>; 2]) {
        need.store(&mut self.need[row], first);
        cross.store(&mut self.cross[row], first);
    }
}

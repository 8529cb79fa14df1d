//! One robot in one run of the count: what goes in, and what is kept for the way back.

use crate::lanes::{Floats, Table, Tile};
use crate::planner::model::run_range::RunRange;
use std::ops::Range;

/// No weight in a window is less. That keeps clear of the subnormal numbers, which are slow, and
/// gives a robot with no route a high scarcity in place of an endless one.
pub const LEAST_WEIGHT: f32 = 1e-13;
/// The weight of a cell that others have filled. With more, a climb would pile a packed crowd up.
pub const LEAST_VACANCY: f32 = 0.005;

pub struct RunInput<'a> {
    pub range: RunRange,
    /// The robot's window along the run after it, and its window across.
    pub to: Range<usize>,
    pub lines: Range<usize>,
    pub weights: &'a EdgeUses,
    pub step_odds: f32,
    /// Keeps the weights near 1.
    pub scale: f32,
}

/// The weights of the ways from the start, by position and line.
#[derive(Clone, Default)]
pub struct ForwardWeights {
    pub before: Table<f32>,
    /// By a slide that a wall has cut short.
    pub held: Table<f32>,
    pub after: Table<f32>,
}

/// For the edges of one axis, a number for needing a wall there, and one for crossing.
#[derive(Clone, Default)]
pub struct EdgeUses {
    pub need: Table<f32>,
    pub cross: Table<f32>,
}

impl EdgeUses {
    pub fn filled(need: f32, cross: f32) -> Self {
        Self { need: Table::filled(need), cross: Table::filled(cross) }
    }

    #[inline(always)]
    pub fn load<T: Tile>(&self, row: usize, first: usize) -> [Floats<T, 1>; 2] {
        [Floats::load(&self.need[row], first), Floats::load(&self.cross[row], first)]
    }

    #[inline(always)]
    pub fn store<T: Tile>(&mut self, row: usize, first: usize, [need, cross]: [Floats<T, 1>; 2]) {
        need.store(&mut self.need[row], first);
        cross.store(&mut self.cross[row], first);
    }
}

//! What to route, and against what.

use super::noise::Noise;
use crate::planner::conflicts::{ConflictTables, STEP};
use crate::planner::model::schedule::Layer;
use crate::problem::Robot;

/// A robot that takes many steps gets them cheaper, so that they fill half a byte at most.
pub fn step_cost_for(steps: usize) -> u8 {
    (128 / steps.max(1)).clamp(1, STEP.into()) as u8
}

pub struct Request<'a> {
    pub robot: Robot,
    pub layers: &'a [Layer],
    pub conflicts: &'a ConflictTables,
    pub noise: &'a Noise,
    pub limits: RouteLimits,
}

/// The limits within which a robot looks for a route.
#[derive(Clone, Copy)]
pub struct RouteLimits {
    /// What the robot pays for each step or hop.
    pub step_cost: u8,
    pub hops: Hops,
    /// Only routes cheaper than this are wanted.
    pub ceiling: i32,
    /// Routes that take more steps than this may be overlooked.
    pub most_steps: usize,
    /// How many surprises the trace may try to get round before it puts up with them.
    pub patience: usize,
}

/// When a robot may hop: in the *open* runs, after every second command but the last.
#[derive(Clone, Copy)]
pub struct Hops {
    /// As bits.
    pub open_runs: u64,
    /// The first such time: 1 or 2.
    pub first: usize,
}

impl Hops {
    pub const NEVER: Self = Self { open_runs: 0, first: 1 };
    pub const IN_EVERY_RUN: Self = Self { open_runs: u64::MAX, first: 1 };

    #[inline(always)]
    pub fn is_open(self, run: usize) -> bool {
        self.open_runs >> run & 1 == 1
    }

    /// Times go in pairs, each from one with hops. The pair that holds time 0 has none.
    #[inline(always)]
    pub fn pair_of(self, time: usize) -> usize {
        (time + 2 - self.first) / 2
    }

    /// 0 for the first time of a beat, and 1 for the second.
    #[inline(always)]
    pub fn half_of_pair(self, time: usize) -> usize {
        (time + self.first) % 2
    }

    /// The time at which a beat after the first begins.
    #[inline(always)]
    pub fn start_of(self, pair: usize) -> usize {
        2 * pair + self.first - 2
    }
}

//! What to route, and against what.

use super::noise::Noise;
use crate::planner::conflicts::{Conflicts, STEP};
use crate::planner::model::schedule::Layer;
use crate::problem::Robot;

/// Costs from here up mean that there is no way.
pub const UNREACHABLE: i32 = 20_000;

/// A robot that takes many steps gets them cheaper, so that they fill half a byte at most.
pub fn step_cost(steps: usize) -> u8 {
    (128 / steps.max(1)).clamp(1, STEP.into()) as u8
}

pub struct Request<'a> {
    pub robot: Robot,
    pub layers: &'a [Layer],
    pub conflicts: &'a Conflicts,
    pub noise: &'a Noise,
    pub step_cost: u8,
    /// The robot may hop after every second command of a run, from this time on: 1 or 2.
    pub first_hop: Option<usize>,
    /// Only routes cheaper than this are wanted.
    pub ceiling: i32,
    /// Routes that take more steps than this may be overlooked.
    pub most_steps: usize,
    /// How many surprises the trace may try to get round before it puts up with them.
    pub patience: usize,
}

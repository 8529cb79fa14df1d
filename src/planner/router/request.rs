//! The input of the router: the robot, the costs that it faces, and the limits of the search.
//! `anneal::solution` draws a new request for every reroute.

use super::noise::Noise;
use crate::planner::conflicts::{ConflictTables, STEP};
use crate::planner::model::schedule::Layer;
use crate::problem::Robot;

/// Returns what each individual step costs a robot whose route has `steps` of them. Up to eight
/// steps that is [`STEP`]. With more it is less, so that all of them together fill at most half of
/// a byte of cost.
pub fn step_cost_for(steps: usize) -> u8 {
    (128 / steps.max(1)).clamp(1, STEP.into()) as u8
}

/// Everything that the router needs to know to route one robot.
pub struct Request<'a> {
    pub robot: Robot,
    /// The runs of the schedule, and those of its walks that the robot may use, in order.
    pub layers: &'a [Layer],
    /// The tables with the routes of the other robots. They must not hold a route of this robot.
    pub conflicts: &'a ConflictTables,
    pub noise: &'a Noise,
    pub limits: RouteLimits,
}

/// The limits within which the router looks for a route. Tighter limits make it faster.
#[derive(Clone, Copy)]
pub struct RouteLimits {
    /// What the route pays for each individual step or hop, in units of cost.
    pub step_cost: u8,
    pub hops: Hops,
    /// Only routes that cost less than this are wanted.
    pub ceiling: i32,
    /// Routes with more individual steps than this may be overlooked.
    pub most_steps: usize,
    /// How many hidden costs the traceback may try to avoid. After that many, it accepts them and
    /// finishes the route in hand.
    pub patience: usize,
}

/// When a route may hop. Hops are allowed only in the *open* runs, and there only after every
/// second command, but never after the last. The forward pass takes twice as long for an open run
/// as for a closed one.
#[derive(Clone, Copy)]
pub struct Hops {
    /// A word with bit `r` set if hops are allowed in run `r`.
    pub open_runs: u64,
    /// The first time within a run at which a hop is allowed: 1 or 2.
    pub first: usize,
}

impl Hops {
    pub const NEVER: Self = Self { open_runs: 0, first: 1 };
    pub const IN_EVERY_RUN: Self = Self { open_runs: u64::MAX, first: 1 };

    #[inline(always)]
    pub fn is_open(self, run: usize) -> bool {
        self.open_runs >> run & 1 == 1
    }

    /// Returns the number of the pair of successive times that contains `time`. Every pair but
    /// number 0 begins with a time at which a hop is allowed.
    #[inline(always)]
    pub fn pair_of(self, time: usize) -> usize {
        (time + 2 - self.first) / 2
    }

    /// Returns 0 if `time` is the first of its pair of times, and 1 if it is the second.
    #[inline(always)]
    pub fn half_of_pair(self, time: usize) -> usize {
        (time + self.first) % 2
    }

    /// Returns the first time of a pair of times, whose number must be at least 1.
    #[inline(always)]
    pub fn start_of(self, pair: usize) -> usize {
        2 * pair + self.first - 2
    }
}

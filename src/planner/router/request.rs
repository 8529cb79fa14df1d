//! The input of the router: the robot, the costs that it faces, and the limits of the search.
//! `anneal::solution` draws a new request for every reroute.

use super::noise::Noise;
use crate::planner::conflicts::{ConflictTables, STEP};
use crate::planner::model::schedule::Layer;
use crate::problem::Robot;

/// Returns what each individual step costs a robot whose route has `steps` of them. Up to eight
/// steps that is [`STEP`]. With more it is less, so that all of them together cost at most 128,
/// which is half of what the router's bytes can hold.
pub fn step_cost_for(steps: usize) -> u8 {
    (128 / steps.max(1)).clamp(1, STEP.into()) as u8
}

/// Returns what a whole route pays for its individual steps, hops included. The router's two passes
/// arrive at the same sum by adding `step_cost` at each step.
#[inline(always)]
pub fn cost_of_steps(steps: usize, step_cost: u8) -> i32 {
    steps as i32 * i32::from(step_cost)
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
    /// How many times the traceback may back up from a conflict that the forward pass overlooked.
    /// After that, it accepts such conflicts and finishes the route in hand.
    pub patience: usize,
}

/// When a route may hop. Hops make the forward pass slow, so they are allowed only in the *open*
/// runs, and there only after every second command but never after the last. Even so, an open run
/// takes twice as long as a closed one.
#[derive(Clone, Copy)]
pub struct Hops {
    /// A word with bit `r` set if hops are allowed in run `r`.
    pub open_runs: u64,
    /// The first time in a run at which a hop is allowed: 1 for the odd times 1, 3, 5 and so on, or
    /// 2 for the even times.
    pub first: usize,
}

impl Hops {
    pub const NEVER: Self = Self { open_runs: 0, first: 1 };
    pub const IN_EVERY_RUN: Self = Self { open_runs: u64::MAX, first: 1 };

    #[inline(always)]
    pub fn is_open(self, run: usize) -> bool {
        self.open_runs >> run & 1 == 1
    }

    /// The forward pass handles and stores the times of a run in pairs. Returns the number of the
    /// pair that contains `time`. Pair 0 holds the times before `first`, and every later pair
    /// begins with a time at which a hop is allowed.
    #[inline(always)]
    pub fn pair_of(self, time: usize) -> usize {
        (time + 2 - self.first) / 2
    }

    /// The forward pass stores the times of a run in pairs. Returns the place of `time` within its
    /// pair, which is 0 or 1. The times at which a hop is allowed all have place 0.
    #[inline(always)]
    pub fn half_of_pair(self, time: usize) -> usize {
        (time + self.first) % 2
    }

    /// Returns the first time of a stored pair of times, at which a hop is allowed. `pair` must be
    /// at least 1.
    #[inline(always)]
    pub fn start_of(self, pair: usize) -> usize {
        2 * pair + self.first - 2
    }
}

//! The terms of a rating, and their weighted sum. `propagation` and `solo` find the terms, and the
//! weights are knobs in `params`.

use crate::planner::params::Params;

/// The quantities that a schedule's rating is made of, before they are weighted.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Terms {
    /// The number of group commands in the schedule.
    pub commands: f64,
    /// Minus the logarithm of the weighted number of ways to route all robots without a conflict.
    /// It is usually negative. It is higher if fewer routes fit together, and the robots then pay
    /// with individual steps.
    pub free_energy: f64,
    /// The expected number of times that a robot is held by an added wall. This is an empirical
    /// correction: the free energy counts every way to place the walls, but an anneal finds only
    /// some of those ways, so schedules that need many walls do a little worse than it predicts.
    pub wall_needs: f64,
    /// The sum, over robots and edges, of the chance that the robot needs a wall there times the
    /// chance that it crosses there. This corrects the free energy, whose count lets a route pass
    /// through its own wall.
    pub self_conflicts: f64,
    /// The individual steps that the robots would need even if they never met. Its weight falls to
    /// 0 at 65 robots.
    pub solo_steps: f64,
}

impl Terms {
    /// Returns the rating in commands: the schedule's length plus the other terms, each times its
    /// knob.
    pub fn total(&self, params: &Params) -> f64 {
        self.commands
            + params.solo_cost * self.solo_steps
            + params.scarcity_cost * self.free_energy
            + params.stop_cost * self.wall_needs
            + params.tangle_cost * self.self_conflicts
    }
}

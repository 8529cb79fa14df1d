//! What a rating adds up.

use crate::planner::params::Params;

#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Terms {
    pub commands: f64,
    /// Minus the logarithm of the weight of all the ways to route the robots without a conflict.
    pub free_energy: f64,
    /// The expected stops at new walls. An anneal finds fewer ways to place them than there are.
    pub wall_needs: f64,
    /// How much robots both need and cross one edge. The count lets a route pass its own wall.
    pub self_conflicts: f64,
    /// The steps that the robots would take if they never met.
    pub solo_steps: f64,
}

impl Terms {
    pub fn total(&self, params: &Params) -> f64 {
        self.commands
            + params.solo_cost * self.solo_steps
            + params.scarcity_cost * self.free_energy
            + params.stop_cost * self.wall_needs
            + params.tangle_cost * self.self_conflicts
    }
}

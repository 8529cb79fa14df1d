//! The steps that a robot takes even alone on the board. Unlike a count of routes, the router sees
//! hops, and a route that meets its own walls. With few robots, that is most of what matters.

use crate::planner::conflicts::{Conflicts, STEP};
use crate::planner::model::schedule::{Layer, Schedule};
use crate::planner::router::Request;
use crate::planner::workshop::Workshop;

/// So dear that a robot rather takes a few steps than crosses its own wall.
const SELF_CONFLICT_PRICE: u8 = 4 * STEP;
/// About as many as a cost can hold.
const MOST_STEPS: usize = 12;

pub struct Solo {
    empty_board: Conflicts,
    layers: Vec<Layer>,
    /// The same without the walks.
    runs: Vec<Layer>,
}

impl Solo {
    pub fn new(shop: &Workshop) -> Self {
        let empty_board =
            Conflicts::new(&shop.problem.walls, &Schedule::default(), SELF_CONFLICT_PRICE);
        Self { empty_board, layers: Vec::new(), runs: Vec::new() }
    }

    pub fn adopt(&mut self, shop: &mut Workshop, schedule: &Schedule) {
        self.layers = schedule.layers();
        self.runs = self.layers.iter().copied().filter(|layer| layer.is_run).collect();
        self.empty_board.set_schedule(schedule);
        shop.noise.set_temperature(0.0);
        shop.noise.redraw(schedule.runs().len(), &mut shop.rng);
    }

    /// A low limit makes the router fast, so this tries the `likely` number first.
    pub fn steps(&self, shop: &mut Workshop, robot: usize, likely: usize) -> usize {
        let steps_up_to = |most_steps: usize| {
            shop.budget.spend(1);
            let (_, cost) = shop.router.route(&Request {
                robot: shop.problem.robots[robot],
                layers: if most_steps > 0 { &self.layers } else { &self.runs },
                conflicts: &self.empty_board,
                noise: &shop.noise,
                step_cost: STEP,
                first_hop: (most_steps > 0).then_some(1),
                ceiling: (most_steps as i32 + 1) * i32::from(STEP),
                most_steps,
                patience: shop.params.patience as usize,
            })?;
            Some(cost as usize / usize::from(STEP))
        };
        [likely, likely + 2, MOST_STEPS].into_iter().find_map(steps_up_to).unwrap_or(MOST_STEPS + 1)
    }
}

//! The steps that a robot takes even alone on the board. Unlike a count of routes, the router sees
//! hops, and a route that meets its own walls. With few robots, that is most of what matters.

use crate::bound::Bound;
use crate::grid::Direction;
use crate::planner::conflicts::{Conflicts, STEP};
use crate::planner::model::schedule::{Layer, Schedule};
use crate::planner::router::{Hops, Request};
use crate::planner::workshop::Workshop;
use crate::problem::{Problem, Robot};

/// So dear that a robot rather takes a few steps than crosses its own wall.
const SELF_CONFLICT_PRICE: u8 = 4 * STEP;
/// About as many as a cost can hold.
const MOST_STEPS: usize = 12;
const ROBOTS_ROUTED: usize = 16;
/// With no noise, hundreds of routes tie and share one flaw.
const PATIENCE: usize = 400;

pub struct Solo {
    /// The robots that come nearest to setting the bound. The others hardly ever need a step.
    robots: Vec<Robot>,
    /// Their numbers, with those first that have lately needed more steps.
    suspects: Vec<usize>,
    empty_board: Conflicts,
    layers: Vec<Layer>,
    /// The same without the walks.
    runs: Vec<Layer>,
}

impl Solo {
    pub fn new(shop: &Workshop) -> Self {
        let (walls, bound) = (&shop.problem.walls, shop.best.bound());
        let mut robots =
            if shop.params.solo_cost > 0.0 { shop.problem.robots.clone() } else { Vec::new() };
        robots.sort_by_cached_key(|&robot| {
            let own = Bound::of(&Problem { robots: vec![robot], walls: walls.clone() });
            Direction::ALL.map(|way| bound.towards(way) - own.towards(way)).into_iter().min()
        });
        robots.truncate(ROBOTS_ROUTED);
        Self {
            suspects: (0..robots.len()).collect(),
            robots,
            empty_board: Conflicts::new(
                walls,
                &Schedule::default(),
                SELF_CONFLICT_PRICE,
                shop.backend,
            ),
            layers: Vec::new(),
            runs: Vec::new(),
        }
    }

    /// `None` as soon as they cost more than the `likely` steps by `allowance`, or the time is up.
    pub fn steps(
        &mut self,
        shop: &mut Workshop,
        schedule: &Schedule,
        likely: Option<&[usize]>,
        allowance: f64,
    ) -> Option<Vec<usize>> {
        self.adopt(shop, schedule);
        let mut steps = likely.map_or(vec![0; self.robots.len()], Vec::from);
        // Only those with steps can gain, so they go first.
        let (mut order, mut extra) = (self.suspects.clone(), 0.0);
        order.sort_by_key(|&robot| steps[robot] == 0);
        for robot in order {
            let likely = steps[robot];
            if likely == 0 && shop.params.solo_cost * extra > allowance {
                return None;
            }
            steps[robot] = self.steps_of(shop, self.robots[robot], likely)?;
            extra += steps[robot] as f64 - likely as f64;
            if steps[robot] > likely {
                self.suspects.sort_by_key(|&other| other != robot);
            }
        }
        Some(steps)
    }

    fn adopt(&mut self, shop: &mut Workshop, schedule: &Schedule) {
        if self.robots.is_empty() {
            return;
        }
        self.layers = schedule.layers();
        self.runs = self.layers.iter().copied().filter(|layer| layer.is_run).collect();
        self.empty_board.set_schedule(schedule);
        shop.noise.set_temperature(0.0);
        shop.noise.redraw(schedule.runs().len(), &mut shop.rng);
    }

    /// A low limit makes the router fast, so this tries the `likely` number first.
    fn steps_of(&self, shop: &mut Workshop, robot: Robot, likely: usize) -> Option<usize> {
        for most_steps in [likely, likely + 2, MOST_STEPS] {
            shop.budget.take_iteration()?;
            let found = shop.router.route(&Request {
                robot,
                layers: if most_steps > 0 { &self.layers } else { &self.runs },
                conflicts: &self.empty_board,
                noise: &shop.noise,
                step_cost: STEP,
                hops: if most_steps > 0 { Hops::IN_EVERY_RUN } else { Hops::NEVER },
                ceiling: (most_steps as i32 + 1) * i32::from(STEP),
                most_steps,
                patience: PATIENCE,
            });
            if let Some(cost) = found {
                return Some(cost as usize / usize::from(STEP));
            }
        }
        Some(MOST_STEPS + 1)
    }
}

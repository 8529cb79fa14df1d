//! Finds promising schedules cheaply, by routing each robot alone on the empty board.

use super::draft::Draft;
use super::patterns;
use crate::bound::Bound;
use crate::planner::best::Best;
use crate::planner::budget::Budget;
use crate::planner::conflicts::{Conflicts, STEP};
use crate::planner::model::schedule::{Layer, Schedule};
use crate::planner::router::{Request, UNREACHABLE};
use crate::planner::workshop::Workshop;
use rand::Rng;
use std::cmp::Reverse;

/// So dear that a robot rather walks a few steps than crosses its own wall.
const SELF_CONFLICT_PRICE: u8 = 4 * STEP;

/// A draft with its estimated cost.
#[derive(Clone)]
struct Rated {
    draft: Draft,
    robot_costs: Vec<i32>,
    total: i32,
    /// The length of the answer if the robots never met.
    commands: usize,
}

pub struct Scout {
    empty_board: Conflicts,
    /// The fitted patterns, best first.
    patterns: Vec<Rated>,
    climbs_done: usize,
}

impl Scout {
    /// Rates patterns until the progress reaches `until`, and beyond if none has worked yet.
    pub fn new(shop: &mut Workshop, budget: &mut Budget, bound: Bound, until: f64) -> Self {
        let mut empty_board =
            Conflicts::new(&shop.problem.walls, &Schedule::default(), SELF_CONFLICT_PRICE);
        for edges in &mut empty_board.edges {
            for row in 0..32 {
                for lane in 0..32 {
                    edges.stopping[(row, lane)] = (shop.params.wall_cost * f64::from(STEP)).round()
                        as u8
                        & !edges.given[(row, lane)];
                }
            }
        }
        let mut scout = Self { empty_board, patterns: Vec::new(), climbs_done: 0 };
        let unknown_costs = vec![0; shop.problem.robots.len()];
        for pattern in patterns::fitted(bound, shop.params.patterns.round() as usize) {
            if budget.has_reached(if scout.has_patterns() { until } else { 1.0 }) {
                break;
            }
            let rated = scout.rate(shop, budget, Draft::new(&pattern), &unknown_costs, i32::MAX);
            scout.patterns.extend(rated);
        }
        scout.patterns.sort_by_key(|rated| rated.total);
        scout
    }

    /// False on a maze with more turns than any pattern has layers.
    pub fn has_patterns(&self) -> bool {
        !self.patterns.is_empty()
    }

    pub fn best_pattern(&self) -> Option<Schedule> {
        self.patterns.first().map(|rated| rated.draft.schedule())
    }

    /// Improves the next few patterns, and returns the best that could still beat the record.
    pub fn propose(
        &mut self,
        shop: &mut Workshop,
        budget: &mut Budget,
        best: &Best,
        until: f64,
    ) -> Vec<Schedule> {
        let climbs = (shop.params.climbs.round() as usize).clamp(1, self.patterns.len());
        let mut found = Vec::new();
        for climbs_left in (1..=climbs).rev() {
            let start = self.patterns[self.climbs_done % self.patterns.len()].clone();
            self.climbs_done += 1;
            let climb_ends = budget.part_way_to(until, 1.0 / climbs_left as f64);
            found.push(self.climb(shop, budget, start, climb_ends));
        }
        found.retain(|rated| best.could_improve(rated.commands));
        found.sort_by_key(|rated| rated.total);
        found.truncate(shop.params.entrants.round().max(1.0) as usize);
        found.iter().map(|rated| rated.draft.schedule()).collect()
    }

    fn climb(
        &mut self,
        shop: &mut Workshop,
        budget: &mut Budget,
        mut current: Rated,
        until: f64,
    ) -> Rated {
        let mut best = current.clone();
        // Even a round that routes nobody must use up some of a limit of iterations.
        budget.spend(1);
        while !budget.has_reached(until) {
            budget.spend(1);
            let draft = current.draft.varied(shop.params.opening, &mut shop.rng);
            let leeway = -shop.params.scout_temperature * (1.0 - shop.rng.random::<f64>()).ln();
            let ceiling = current.total + 1 + (leeway * f64::from(STEP)) as i32;
            if let Some(rated) = self.rate(shop, budget, draft, &current.robot_costs, ceiling) {
                current = rated;
                if current.total <= best.total {
                    best = current.clone();
                }
            }
        }
        best
    }

    /// `None` unless the total is under the ceiling. The robots' costs under a similar draft tell
    /// whom to route first, and when to give up.
    fn rate(
        &mut self,
        shop: &mut Workshop,
        budget: &mut Budget,
        draft: Draft,
        similar_costs: &[i32],
        ceiling: i32,
    ) -> Option<Rated> {
        let (params, schedule) = (shop.params, draft.schedule());
        let layers = schedule.layers();
        self.empty_board.set_schedule(&schedule);
        shop.noise.set_temperature(0.0);
        shop.noise.redraw(schedule.runs().len(), &mut shop.rng);

        let total = params.command_cost * schedule.commands() as f64
            + params.coarseness_cost * schedule.coarseness()
            + params.drift_cost * draft.drift() as f64;
        let mut rated = Rated {
            draft,
            robot_costs: similar_costs.to_vec(),
            total: (total * f64::from(STEP)) as i32,
            commands: schedule.commands(),
        };
        let mut dearest_first: Vec<usize> = (0..similar_costs.len()).collect();
        dearest_first.sort_by_key(|&robot| Reverse(similar_costs[robot]));
        let mut to_come: i32 = similar_costs.iter().sum();
        for robot in dearest_first {
            to_come -= similar_costs[robot];
            let hoped = (f64::from(to_come) * (1.0 - params.optimism)) as i32;
            let room = ceiling.saturating_sub(rated.total + hoped).min(UNREACHABLE);
            // A low ceiling makes the router fast, and most robots stay under it.
            let likely = similar_costs[robot] + 2 * i32::from(STEP);
            let mut route_under = |ceiling| self.route_alone(shop, budget, &layers, robot, ceiling);
            let (steps, cost) = match route_under(room.min(likely)) {
                None if likely < room => route_under(room)?,
                found => found?,
            };
            rated.robot_costs[robot] = cost;
            rated.total += cost;
            rated.commands += steps;
        }
        Some(rated)
    }

    /// The steps and the cost of a robot's cheapest route.
    fn route_alone(
        &self,
        shop: &mut Workshop,
        budget: &mut Budget,
        layers: &[Layer],
        robot: usize,
        ceiling: i32,
    ) -> Option<(usize, i32)> {
        let most_steps = usize::try_from(ceiling - 1).ok()? / STEP as usize;
        budget.spend(1);
        let request = Request {
            robot: shop.problem.robots[robot],
            step_cost: STEP,
            first_hop: None,
            layers,
            conflicts: &self.empty_board,
            noise: &shop.noise,

            ceiling,
            most_steps,
            patience: shop.params.patience as usize,
        };
        shop.router.route(&request).map(|(route, cost)| (route.steps(), cost))
    }
}

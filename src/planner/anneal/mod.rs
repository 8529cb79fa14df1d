//! The anneal on one schedule: take a robot out, reroute it against the others, put it back.

mod cooling;

use super::best::Best;
use super::budget::Budget;
use super::conflicts::Conflicts;
use super::fallback;
use super::router::{Request, UNREACHABLE};
use super::workshop::Workshop;
use crate::grid::SIDE;
use crate::planner::model::route::{self, Route, STEP};
use crate::planner::model::schedule::{Layer, Schedule};
use crate::sim::Replay;
use cooling::Cooling;
use rand::Rng;
use std::time::Instant;

pub struct Anneal {
    schedule: Schedule,
    layers: Vec<Layer>,
    routes: Vec<Route>,
    conflicts: Conflicts,
    /// Those of the schedule and those of all walks.
    commands: usize,
    cooling: Cooling,
    has_settled: bool,
    outlook: f64,
}

/// The limits within which a robot looks for a route.
struct Scope {
    rides: bool,
    ceiling: i32,
    most_steps: usize,
}

impl Anneal {
    /// Routes the robots in turn. `None` if one of them has no route.
    pub fn start(
        shop: &mut Workshop,
        budget: &mut Budget,
        best: &mut Best,
        schedule: Schedule,
    ) -> Option<Self> {
        let (problem, params) = (shop.problem, shop.params);
        let mut anneal = Self {
            layers: schedule.layers(),
            routes: Vec::new(),
            conflicts: Conflicts::new(&problem.walls, &schedule, params.first_pressure as i16),
            commands: schedule.commands(),
            schedule,
            cooling: Cooling::new(params, problem.robots.len()),
            has_settled: false,
            outlook: f64::MAX,
        };
        shop.noise.set_temperature(anneal.cooling.temperature());
        for robot in 0..problem.robots.len() {
            shop.noise.redraw(anneal.schedule.runs().len(), &mut shop.rng);
            budget.spend(1);
            let anything = Scope { rides: true, ceiling: UNREACHABLE, most_steps: SIDE };
            let route = anneal.find_route(shop, robot, anything)?;
            anneal.conflicts.insert(robot, &route);
            anneal.commands += route.steps();
            anneal.routes.push(route);
        }
        anneal.note_if_settled(shop, budget, best);
        Some(anneal)
    }

    /// The commands plus a share of the conflicts, averaged over the last call of `cool`.
    pub fn outlook(&self) -> f64 {
        self.outlook
    }

    /// Sweeps until the progress reaches `until`, and meanwhile cools evenly to `stage`.
    pub fn cool(
        &mut self,
        shop: &mut Workshop,
        budget: &mut Budget,
        best: &mut Best,
        stage: f64,
        until: f64,
    ) {
        let (first_stage, began) = (self.cooling.stage(), budget.progress());
        let mut sweeps = 0.0;
        while !budget.has_reached(until) {
            let share = ((budget.progress() - began) / (until - began)).min(1.0);
            let stage = first_stage + (stage - first_stage) * share;
            self.cooling.advance(stage, self.conflicts.count(), self.has_settled);
            self.sweep(shop, budget, best);

            // Later sweeps say more about the end, so each weighs more than the one before.
            sweeps += 1.0;
            let conflicts = shop.params.conflict_worth * self.conflicts.count() as f64;
            let weight = 2.0 / (sweeps + 1.0);
            self.outlook =
                weight * (self.commands as f64 + conflicts) + (1.0 - weight) * self.outlook;
        }
    }

    /// Offers the routes as they are, with their conflicts mended by individual steps.
    pub fn salvage(&self, shop: &Workshop, budget: &mut Budget, best: &mut Best) {
        if best.could_improve(self.commands + self.conflicts.count()) {
            let (walls, limit) = (self.conflicts.walls(), budget.limit().with_grace());
            let replay = fallback::mend(shop.problem, &self.schedule, &self.routes, walls, limit);
            best.offer(replay, &self.schedule);
            budget.close_if(best.is_optimal());
        }
    }

    fn sweep(&mut self, shop: &mut Workshop, budget: &mut Budget, best: &mut Best) {
        let (began, mut reroutes) = (Instant::now(), 0);
        shop.noise.set_temperature(self.cooling.temperature());
        self.conflicts.reprice(shop.backend, self.cooling.pricings(&mut shop.rng));
        // One robot is never skipped, so that every sweep counts toward a limit of iterations.
        let never_skipped = shop.rng.random_range(0..self.routes.len());
        for robot in 0..self.routes.len() {
            if robot == never_skipped || !self.skips(shop, robot) {
                self.visit(shop, robot);
                reroutes += 1;
                self.note_if_settled(shop, budget, best);
            }
        }
        budget.spend_on_sweep(reroutes, began.elapsed());
    }

    /// Gives the robot the route that is cheapest under fresh noise, which may be its old one.
    fn visit(&mut self, shop: &mut Workshop, robot: usize) {
        let (params, old) = (&shop.params, &self.routes[robot]);
        let bill = self.conflicts.remove(robot, old);
        shop.noise.redraw(self.schedule.runs().len(), &mut shop.rng);
        let steps = old.steps();
        let walking = steps as i32 * i32::from(STEP);
        let cost = walking + bill.charges - bill.credits + shop.noise.along(old);
        let spare_steps = (f64::from(bill.charges) + params.slack) / f64::from(STEP);
        let rides = if old.rides {
            let could_walk_home = old.start.distance(shop.problem.robots[robot].goal) <= steps;
            !(could_walk_home && shop.rng.random::<f64>() < params.parking)
        } else {
            // A parked robot is in everyone's way, so it tries to ride at every other visit.
            shop.rng.random()
        };
        let scope = Scope {
            rides,
            ceiling: cost.min(UNREACHABLE),
            most_steps: steps + spare_steps as usize,
        };
        if let Some(new) = self.find_route(shop, robot, scope) {
            self.commands = self.commands - steps + new.steps();
            self.routes[robot] = new;
        }
        self.conflicts.insert(robot, &self.routes[robot]);
    }

    /// Visits go mostly to the robots that have something to gain.
    fn skips(&self, shop: &mut Workshop, robot: usize) -> bool {
        let (params, route) = (&shop.params, &self.routes[robot]);
        let chance = if route.steps() == 0 { params.skip } else { params.skip_walker };
        shop.rng.random::<f64>() < chance && !self.conflicts.involves(route)
    }

    fn find_route(&self, shop: &mut Workshop, robot: usize, scope: Scope) -> Option<Route> {
        let request = Request {
            robot: shop.problem.robots[robot],
            rides: scope.rides,
            layers: &self.layers,
            conflicts: &self.conflicts,
            noise: &shop.noise,
            wall_cost: 0,
            ceiling: scope.ceiling,
            most_steps: scope.most_steps,
            patience: shop.params.patience as usize,
        };
        shop.router.route(&request).map(|(route, _)| route)
    }

    fn note_if_settled(&mut self, shop: &Workshop, budget: &mut Budget, best: &mut Best) {
        self.has_settled |= self.conflicts.count() == 0;
        if self.conflicts.count() == 0 && best.could_improve(self.commands) {
            let plan = route::plan(&self.schedule, &self.routes, self.conflicts.walls());
            let replay = Replay::of(shop.problem, plan);
            debug_assert_eq!(replay.distance, 0, "routes without conflicts replay exactly");
            best.offer(replay, &self.schedule);
            budget.close_if(best.is_optimal());
        }
    }
}

//! The anneal on one schedule: take a robot out, reroute it against the others, put it back.

mod agenda;
mod cooling;
pub mod parking;
#[cfg(test)]
mod tests;

use super::conflicts::{Bill, Conflicts, STEP};
use super::fallback;
use super::journal::Event;
use super::params::Params;
use super::router::{Noise, Request, UNREACHABLE, step_cost};
use super::workshop::Workshop;
use crate::grid::Axis;
use crate::planner::model::route::{self, Route};
use crate::planner::model::schedule::{Layer, Schedule};
use crate::sim::Replay;
use agenda::Agenda;
use cooling::Cooling;
use rand::Rng;

/// The steps that a robot's first route may take: few, or failing that more.
const FIRST_STEPS: [usize; 3] = [4, 30, 120];
/// A conflict that costs this many steps has stood for long.
const STUBBORN_STEPS: f64 = 2.0;
const MOST_STUBBORNNESS: f64 = 2.0;

/// By this stage of the cooling, a jam is plain to see.
const JAM_STAGE: f64 = 0.15;
/// It has so many times the conflicts that the cooling aims for.
const JAM_EXCESS: f64 = 2.5;
/// Stages at which the routes are mended, in case their conflicts never clear.
const MENDING_STAGES: [f64; 4] = [0.88, 0.93, 0.97, 1.0];

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum OnJam {
    Stop,
    Persist,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Ending {
    Cooled,
    Jammed,
    /// A robot had no route, or the time ran out first.
    Unroutable,
}

/// Anneals a schedule, to be fully cooled when the progress reaches `until`.
pub fn run(shop: &mut Workshop, schedule: Schedule, until: f64, on_jam: OnJam) -> Ending {
    let Some(mut anneal) = Anneal::start(shop, schedule) else {
        return Ending::Unroutable;
    };
    anneal.cool(shop, JAM_STAGE, until);
    if on_jam == OnJam::Stop && anneal.is_jammed() && !shop.has_reached(until) {
        return Ending::Jammed;
    }
    for stage in MENDING_STAGES {
        anneal.cool(shop, stage, until);
        anneal.mend(shop);
        if shop.has_reached(1.0) {
            // Another mending would find the same routes, and overrun the limit once more.
            break;
        }
    }
    Ending::Cooled
}

struct Anneal {
    schedule: Schedule,
    layers: Vec<Layer>,
    routes: Vec<Route>,
    conflicts: Conflicts,
    /// Those of the schedule and those of all walks.
    commands: usize,
    cooling: Cooling,
    has_settled: bool,
}

/// The limits within which a robot looks for a route.
struct Scope {
    step_cost: u8,
    ceiling: i32,
    most_steps: usize,
    /// The chance that it considers each straight walk.
    walk_chance: f64,
    patience: usize,
}

impl Anneal {
    /// Routes the robots in turn. `None` if one of them has no route, or the time is up.
    fn start(shop: &mut Workshop, schedule: Schedule) -> Option<Self> {
        let (problem, params) = (shop.problem, shop.params);
        let mut anneal = Self {
            layers: schedule.layers(),
            routes: Vec::new(),
            conflicts: Conflicts::new(
                &problem.walls,
                &schedule,
                (params.first_pressure * f64::from(STEP)) as u8,
            ),
            commands: schedule.commands(),
            schedule,
            cooling: Cooling::new(params, problem.robots.len()),
            has_settled: false,
        };
        shop.noise.set_temperature(anneal.cooling.temperature());
        for robot in 0..problem.robots.len() {
            shop.budget.take_iteration()?;
            shop.noise.redraw(anneal.schedule.runs().len(), &mut shop.rng);
            let route = FIRST_STEPS.into_iter().find_map(|most_steps| {
                let (step_cost, ceiling) = (step_cost(most_steps), UNREACHABLE);
                let patience = params.patience as usize;
                let scope = Scope { step_cost, ceiling, most_steps, walk_chance: 1.0, patience };
                anneal.find_route(shop, robot, scope)
            })?;
            anneal.conflicts.insert(robot, &route);
            anneal.commands += route.steps();
            anneal.routes.push(route);
        }
        anneal.note_if_settled(shop);
        Some(anneal)
    }

    /// Cools evenly to `stage`, at the pace that would end the anneal when the progress reaches
    /// `end`. Stops early if the schedule could not beat the record even with no steps.
    fn cool(&mut self, shop: &mut Workshop, stage: f64, end: f64) {
        let (first_stage, began) = (self.cooling.stage(), shop.budget.progress());
        let until = shop
            .budget
            .part_way_to(end, 1.0 - (1.0 - stage) / (1.0 - first_stage).max(f64::EPSILON));
        while !shop.has_reached(until) && shop.best.could_improve(self.schedule.commands()) {
            let share = ((shop.budget.progress() - began) / (until - began)).min(1.0);
            let stage = first_stage + (stage - first_stage) * share;
            self.cooling.advance(stage, self.conflicts.count(), self.has_settled);
            self.sweep(shop);
            let (commands, conflicts) = (self.commands, self.conflicts.count());
            shop.note(|| Event::Sweep {
                stage,
                commands,
                conflicts,
                price: self.cooling.base_price(),
            });
        }
    }

    /// An anneal that is merely short of time has many conflicts too, but few steps as yet.
    fn is_jammed(&self) -> bool {
        let steps = self.commands - self.schedule.commands();
        3 * steps > self.routes.len()
            && self.conflicts.count() as f64 > JAM_EXCESS * self.cooling.target()
    }

    /// Offers the routes as they are, with their conflicts mended by individual steps.
    fn mend(&self, shop: &mut Workshop) {
        if shop.best.could_improve(self.commands + self.conflicts.count()) {
            let walls = self.conflicts.walls();
            let replay =
                fallback::mend(shop.problem, &self.schedule, &self.routes, walls, &shop.budget);
            shop.best.offer(replay, &self.schedule);
            shop.note(|| Event::Mending);
        }
    }

    fn sweep(&mut self, shop: &mut Workshop) {
        let (began, mut reroutes) = (shop.budget.elapsed(), 0);
        shop.noise.set_temperature(self.cooling.temperature());
        self.conflicts.reprice(
            shop.backend,
            self.cooling.pricings(&mut shop.rng),
            shop.params.toll_share,
        );
        for robot in
            Agenda::draw(&self.routes, &self.conflicts, &shop.params, &mut shop.rng).robots()
        {
            self.visit(shop, robot);
            reroutes += 1;
            self.note_if_settled(shop);
            // In a jam, a whole sweep can take many milliseconds.
            if shop.budget.is_overdue() {
                break;
            }
        }
        shop.budget.spend_on_sweep(reroutes, shop.budget.elapsed() - began);
    }

    /// Gives the robot the route that is cheapest under fresh noise, which may be its old one.
    fn visit(&mut self, shop: &mut Workshop, robot: usize) {
        let old = &self.routes[robot];
        let (bill, steps) = (self.conflicts.remove(robot, old), old.steps());
        shop.noise.redraw(self.schedule.runs().len(), &mut shop.rng);
        let spare_steps = f64::from(bill.charges) / f64::from(STEP) + shop.params.slack;
        let step_cost = step_cost(steps);
        let ceiling = cost(old, bill, step_cost, &shop.noise).min(UNREACHABLE);
        let most_steps = steps + spare_steps as usize;
        let (walk_chance, patience) = (shop.params.walk_chance, patience(bill, &shop.params));
        let scope = Scope { step_cost, ceiling, most_steps, walk_chance, patience };
        let ends = shop.problem.robots[robot];
        let could_walk_home = ends.start.distance(ends.goal) <= scope.most_steps;
        let new = if could_walk_home && shop.rng.random::<f64>() < shop.params.parking {
            self.try_parking(shop, robot, scope)
        } else {
            self.find_route(shop, robot, scope)
        };
        if let Some(new) = new {
            self.commands = self.commands - steps + new.steps();
            self.routes[robot] = new;
        }
        self.conflicts.insert(robot, &self.routes[robot]);
    }

    fn try_parking(&mut self, shop: &mut Workshop, robot: usize, scope: Scope) -> Option<Route> {
        let axis = Axis::ALL[shop.rng.random_range(0..2)];
        let route =
            parking::route(&shop.problem.walls, shop.problem.robots[robot], axis, &self.schedule)?;
        self.conflicts.insert(robot, &route);
        let bill = self.conflicts.remove(robot, &route);
        (cost(&route, bill, scope.step_cost, &shop.noise) < scope.ceiling).then_some(route)
    }

    fn find_route(&self, shop: &mut Workshop, robot: usize, scope: Scope) -> Option<Route> {
        let may_step = scope.most_steps > 0;
        let first_hop = may_step.then(|| shop.rng.random_range(1..=2));
        let is_considered = |layer: &&Layer| {
            layer.is_run || (may_step && shop.rng.random::<f64>() < scope.walk_chance)
        };
        let layers: Vec<Layer> = self.layers.iter().filter(is_considered).copied().collect();
        let request = Request {
            robot: shop.problem.robots[robot],
            step_cost: scope.step_cost,
            first_hop,
            layers: &layers,
            conflicts: &self.conflicts,
            noise: &shop.noise,
            ceiling: scope.ceiling,
            most_steps: scope.most_steps,
            patience: scope.patience,
        };
        shop.router.route(&request).map(|(route, _)| route)
    }

    fn note_if_settled(&mut self, shop: &mut Workshop) {
        self.has_settled |= self.conflicts.count() == 0;
        if self.conflicts.count() == 0 && shop.best.could_improve(self.commands) {
            let plan = route::plan(&self.schedule, &self.routes, self.conflicts.walls());
            let replay = Replay::of(shop.problem, plan);
            debug_assert_eq!(replay.distance, 0, "routes without conflicts replay exactly");
            shop.best.offer(replay, &self.schedule);
        }
    }
}

fn cost(route: &Route, bill: Bill, step_cost: u8, noise: &Noise) -> i32 {
    route.steps() as i32 * i32::from(step_cost) + bill.charges - bill.credits + noise.along(route)
}

/// A robot that stays in conflict with itself has many cheap routes with the same flaw, and the
/// trace must get past them all.
fn patience(bill: Bill, params: &Params) -> usize {
    let stubbornness = f64::from(bill.charges) / f64::from(STEP) / STUBBORN_STEPS;
    (params.patience * (1.0 + stubbornness.min(MOST_STUBBORNNESS).powi(2))) as usize
}

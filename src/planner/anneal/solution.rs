//! The state of an anneal, which is one route for each robot, and the moves that change it.
//!
//! A *visit* removes one robot's route from the conflict tables, looks for a cheaper route, and
//! inserts the winner. The cost of a route is the sum of its individual steps, the penalties for
//! its conflicts with the other routes, and fresh noise, less its credit for supporting other
//! robots. A *reroute* builds a route from scratch with `router`, and now and then tries `parking`
//! in its place. A *recall* searches only the robot's `pool`.
//!
//! A robot is *stubborn* to the degree that its route pays high penalties, which means that its
//! conflicts have lasted for many sweeps. Few of its routes avoid those conflicts, so its reroute
//! searches harder.

use super::cooling::Cooling;
use super::pool::{Recall, RoutePool};
use super::sampling::{LayerSampler, random_bits};
use super::{agenda, parking};
use crate::grid::Axis;
use crate::lanes::Backend;
use crate::planner::conflicts::{ConflictCost, ConflictTables, STEP, UNREACHABLE};
use crate::planner::model::route::Route;
use crate::planner::model::schedule::Schedule;
use crate::planner::params::Params;
use crate::planner::router::{
    Hops, Noise, Request, RouteLimits, Router, cost_of_steps, step_cost_for,
};
use crate::problem::Problem;
use rand::Rng;

/// The limits on individual steps under which a robot's first route is sought, in turn, until one
/// is found. A low limit makes the search fast.
const FIRST_STEP_LIMITS: [usize; 3] = [4, 30, 120];
/// The knob `patience` limits how often the router may back up from a conflict that its first pass
/// overlooked. A fully stubborn robot gets `1 + EXTRA_PATIENCE` times as much, because its many
/// cheap routes tend to share one such conflict.
const EXTRA_PATIENCE: f64 = 4.0;
/// The chance that a fully stubborn robot is rerouted without hops. The router's first pass
/// overlooks the conflicts of hops, so routes with hops can use up its patience before it comes to
/// a good route without any.
const NO_HOPS_CHANCE: f64 = 0.4;

/// The routes of all robots on one schedule, with the conflict tables that record them and the
/// router that changes them.
pub struct Solution<'a> {
    problem: &'a Problem,
    params: &'a Params,
    backend: Backend,
    schedule: Schedule,
    layers: LayerSampler,
    /// For each robot that has a route, its present route and its earlier ones.
    pools: Vec<RoutePool>,
    conflicts: ConflictTables,
    router: Router,
    noise: Noise,
    /// The most that any robot pays for an individual step in this sweep, where [`STEP`] is one
    /// command.
    highest_step_cost: u8,
}

/// Where a visit looks for a cheaper route.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Visit {
    /// Among the routes that the router can build from scratch.
    Reroute,
    /// Among the routes that the robot has had lately.
    Recall,
}

impl<'a> Solution<'a> {
    /// Makes a solution in which no robot has a route yet.
    pub fn new(
        problem: &'a Problem,
        params: &'a Params,
        backend: Backend,
        schedule: Schedule,
        rng: &mut impl Rng,
    ) -> Self {
        let penalty = (params.first_pressure * f64::from(STEP)) as u8;
        let mut noise = Noise::new(rng);
        noise.set_temperature(params.temperature_hot);
        Self {
            problem,
            params,
            backend,
            layers: LayerSampler::of(&schedule),
            pools: Vec::new(),
            conflicts: ConflictTables::new(&problem.walls, &schedule, penalty, backend),
            schedule,
            router: Router::new(backend),
            noise,
            highest_step_cost: STEP,
        }
    }

    pub fn schedule(&self) -> &Schedule {
        &self.schedule
    }

    /// Returns a copy of each robot's present route.
    pub fn routes(&self) -> Vec<Route> {
        self.pools.iter().map(|pool| pool.present().clone()).collect()
    }

    pub fn conflicts(&self) -> &ConflictTables {
        &self.conflicts
    }

    /// Returns the group commands plus all individual commands. That is the score if the routes
    /// have no conflicts.
    pub fn commands(&self) -> usize {
        self.schedule.commands() + self.pools.iter().map(RoutePool::steps).sum::<usize>()
    }

    /// Gives the next robot that has no route its cheapest one. Returns `None` if the robot cannot
    /// reach its goal on this schedule.
    pub fn add_robot(&mut self, rng: &mut impl Rng) -> Option<()> {
        let robot = self.pools.len();
        self.noise.redraw(self.schedule.runs().len(), rng);
        FIRST_STEP_LIMITS.into_iter().find_map(|most_steps| {
            let limits = RouteLimits {
                step_cost: step_cost_for(most_steps),
                ceiling: UNREACHABLE,
                most_steps,
                hops: Hops::IN_EVERY_RUN,
                patience: self.params.patience as usize,
            };
            self.search(robot, limits, 1.0, rng).then_some(())
        })?;
        self.conflicts.insert(robot, self.router.found());
        self.pools.push(RoutePool::default());
        self.pools[robot].take(self.router.found());
        Some(())
    }

    /// Begins a sweep: updates all penalties, and takes the temperature and the cost of a step from
    /// `cooling`.
    pub fn update_penalties(&mut self, cooling: &Cooling, rng: &mut impl Rng) {
        self.noise.set_temperature(cooling.temperature());
        self.conflicts.update_penalties(cooling.penalty_rules(rng), self.params.toll_share);
        self.highest_step_cost = cooling.highest_step_cost();
    }

    /// Draws the numbers of the robots that this sweep visits, in order.
    pub fn agenda(&self, rng: &mut impl Rng) -> Vec<usize> {
        let burden = |pool: &RoutePool| (self.conflicts.charges(pool.present()), pool.steps());
        agenda::draw(&Vec::from_iter(self.pools.iter().map(burden)), self.params, rng)
    }

    /// Gives `robot` the route that is cheapest under fresh noise, which may be its old route. The
    /// old route's cost under that noise is the *ceiling*, which a new route must stay below.
    pub fn visit(&mut self, robot: usize, visit: Visit, rng: &mut impl Rng) {
        let old = self.pools[robot].present();
        let conflict_cost = self.conflicts.remove(robot, old);
        self.noise.redraw(self.schedule.runs().len(), rng);
        let step_cost = step_cost_for(self.pools[robot].steps()).min(self.highest_step_cost);
        let ceiling = cost(old, conflict_cost, step_cost, &self.noise).min(UNREACHABLE);
        match visit {
            Visit::Recall => self.recall(robot, step_cost, ceiling),
            Visit::Reroute => {
                let limits = self.limits(robot, conflict_cost, step_cost, ceiling, rng);
                self.reroute(robot, conflict_cost, limits, rng);
            }
        }
        self.conflicts.insert(robot, self.pools[robot].present());
    }

    /// Switches `robot` to the cheapest other route in its pool, if that costs less than `ceiling`.
    fn recall(&mut self, robot: usize, step_cost: u8, ceiling: i32) {
        let Self { pools, conflicts, noise, .. } = self;
        let recall = Recall { pool: &pools[robot], conflicts, noise, step_cost, ceiling };
        if let Some((slot, _)) = self.backend.run(recall) {
            self.pools[robot].return_to(slot);
        }
    }

    /// Draws the limits of one reroute. The new route may have the old route's steps, plus as many
    /// as would cost the same as the old route's penalties, plus the knob `slack`. It may hop in
    /// the runs in which the old route hops, and in a random share of the others.
    fn limits(
        &self,
        robot: usize,
        conflict_cost: ConflictCost,
        step_cost: u8,
        ceiling: i32,
        rng: &mut impl Rng,
    ) -> RouteLimits {
        let old = self.pools[robot].present();
        let params = self.params;
        let stubbornness = self.stubbornness(conflict_cost);
        let spare_steps =
            f64::from(conflict_cost.charges) / f64::from(self.highest_step_cost) + params.slack;
        let most_steps = self.pools[robot].steps() + spare_steps as usize;
        let may_hop = most_steps > 0 && rng.random::<f64>() >= NO_HOPS_CHANCE * stubbornness;
        let open_runs =
            if may_hop { old.runs_with_hops() | random_bits(params.hop_chance, rng) } else { 0 };
        let patience = (params.patience * (1.0 + EXTRA_PATIENCE * stubbornness)) as usize;
        RouteLimits { step_cost, ceiling, most_steps, hops: Hops { open_runs, first: 1 }, patience }
    }

    /// Returns the chance that a reroute is offered each straight walk of the schedule: the knob
    /// `walk_chance` plus the robot's stubbornness, or 0 if the robot may take no steps.
    fn walk_chance(&self, limits: RouteLimits, conflict_cost: ConflictCost) -> f64 {
        if limits.most_steps > 0 {
            self.params.walk_chance + self.stubbornness(conflict_cost)
        } else {
            0.0
        }
    }

    /// Returns how stubborn a robot is: `min(1, charges / stubborn_charges)²`, with its charges in
    /// commands.
    fn stubbornness(&self, conflict_cost: ConflictCost) -> f64 {
        (f64::from(conflict_cost.charges) / f64::from(STEP) / self.params.stubborn_charges)
            .min(1.0)
            .powi(2)
    }

    /// Switches `robot` to the router's route, or now and then to parking, if that costs less than
    /// the ceiling in `limits`.
    fn reroute(
        &mut self,
        robot: usize,
        conflict_cost: ConflictCost,
        limits: RouteLimits,
        rng: &mut impl Rng,
    ) {
        let ends = self.problem.robots[robot];
        let could_walk_home = ends.start.distance(ends.goal) <= limits.most_steps;
        if could_walk_home && rng.random::<f64>() < self.params.parking {
            self.park(robot, limits, rng);
        } else if self.search(robot, limits, self.walk_chance(limits, conflict_cost), rng) {
            self.pools[robot].take(self.router.found());
        }
    }

    /// Lets `robot` walk home at once and leave the group, if that costs less than the ceiling in
    /// `limits`.
    fn park(&mut self, robot: usize, limits: RouteLimits, rng: &mut impl Rng) {
        let axis = Axis::ALL[rng.random_range(0..2)];
        let ends = self.problem.robots[robot];
        let Some(route) = parking::route(&self.problem.walls, ends, axis, &self.schedule) else {
            return;
        };
        self.conflicts.insert(robot, &route);
        let conflict_cost = self.conflicts.remove(robot, &route);
        if cost(&route, conflict_cost, limits.step_cost, &self.noise) < limits.ceiling {
            self.pools[robot].take(&route);
        }
    }

    /// Draws the walks and the times for hops that `robot` may use, and runs the router. Returns
    /// whether there is a route within `limits`; `self.router.found()` then has it.
    fn search(
        &mut self,
        robot: usize,
        mut limits: RouteLimits,
        walk_chance: f64,
        rng: &mut impl Rng,
    ) -> bool {
        limits.hops.first = 1 + usize::from(rng.random::<bool>());
        let robot = self.problem.robots[robot];
        let Self { layers, conflicts, noise, router, .. } = self;
        let layers = layers.draw(walk_chance, rng);
        router.route(&Request { robot, layers, conflicts, noise, limits }).is_some()
    }
}

/// Returns what a visit minimises, in units of cost: `steps · step_cost + charges − credits +
/// noise`.
fn cost(route: &Route, conflict_cost: ConflictCost, step_cost: u8, noise: &Noise) -> i32 {
    cost_of_steps(route.steps(), step_cost) + conflict_cost.charges - conflict_cost.credits
        + noise.along(route)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::grid::{Cell, Walls};
    use crate::planner::tests::schedule;
    use crate::testing::{boards, for_seeds};

    #[test]
    fn a_standing_conflict_earns_the_patience_to_get_round_it() {
        // Most cheap routes go down and halfway back, and so cross their own wall.
        let problem =
            boards::problem(vec![Cell::new(10, 10)], vec![Cell::new(11, 10)], Walls::default());
        // Set here, so that no retuning changes the case.
        let hasty = Params {
            patience: 0.0,
            stubborn_charges: 4.0,
            parking: 0.0,
            walk_chance: 1.0,
            hop_chance: 1.0,
            first_pressure: 0.28,
            temperature_hot: 1.0 / 32.0,
            ..Params::for_robots(1)
        };
        let patient = Params { patience: 4.0, ..hasty };
        for_seeds(1, |rng| {
            let mut solution =
                Solution::new(&problem, &hasty, Backend::fastest(), schedule("D4 U4"), rng);
            solution.add_robot(rng).unwrap();
            assert_eq!((solution.conflicts.count(), solution.routes()[0].steps()), (1, 0));
            solution.conflicts =
                ConflictTables::new(&problem.walls, &solution.schedule, 4 * STEP, solution.backend);
            let limits = RouteLimits {
                step_cost: STEP,
                ceiling: 64,
                most_steps: 4,
                hops: Hops::IN_EVERY_RUN,
                patience: 4,
            };
            assert!(!solution.search(0, limits, 1.0, rng), "this patience is too little as it is");
            solution.conflicts.insert(0, &solution.routes()[0]);
            solution.params = &patient;
            solution.visit(0, Visit::Reroute, rng);
            assert_eq!((solution.conflicts.count(), solution.routes()[0].steps()), (0, 1));
        });
    }

    #[test]
    fn a_stubborn_robot_gets_patience_and_all_walks_and_at_times_no_hops() {
        for_seeds(1, |rng| {
            let problem = boards::scattered(1, Walls::default(), rng);
            let params = Params {
                patience: 10.0,
                walk_chance: 0.25,
                hop_chance: 1.0,
                slack: 1.0,
                stubborn_charges: 4.0,
                ..Params::for_robots(1)
            };
            let mut solution =
                Solution::new(&problem, &params, Backend::fastest(), schedule("D9 R9"), rng);
            solution.add_robot(rng).unwrap();
            let earned = [0, 2, 4, 99].map(|steps| {
                let conflict_cost = ConflictCost { charges: steps * i32::from(STEP), credits: 0 };
                let drawn = Vec::from_iter(
                    (0..2000).map(|_| solution.limits(0, conflict_cost, STEP, 0, rng)),
                );
                let closed = drawn.iter().filter(|limits| limits.hops.open_runs == 0).count();
                (
                    drawn[0].patience,
                    solution.walk_chance(drawn[0], conflict_cost).min(1.0),
                    (closed + 100) / 200,
                )
            });
            assert_eq!(earned, [(10, 0.25, 0), (20, 0.5, 1), (50, 1.0, 4), (50, 1.0, 4)]);
        });
    }
}

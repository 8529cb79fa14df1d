//! The pool of routes that a robot has had lately, and the *recall*, which chooses among them.
//!
//! Late in an anneal, a reroute mostly leads back to a route that the robot has had before. A
//! recall works out the cost of just those routes, with `conflicts::PoolCosts`, in about a third of
//! the time of a reroute.

use crate::lanes::{Kernel, Lanes};
use crate::planner::conflicts::{ConflictTables, POOL_SIZE, PoolCosts, PooledRest};
use crate::planner::model::route::Route;
use crate::planner::router::{Noise, cost_of_steps};

/// The last [`POOL_SIZE`] different routes of one robot, each in a numbered slot. One of them is
/// the robot's present route.
#[derive(Default)]
pub struct RoutePool {
    routes: [Route; POOL_SIZE],
    /// The hash of the route in each slot, by which a route that is already here is found quickly.
    fingerprints: [u64; POOL_SIZE],
    /// The number of individual commands of the route in each slot.
    steps: [usize; POOL_SIZE],
    /// For each slot, when the robot last took its route, counted in changes of route. An empty
    /// slot has 0.
    taken: [u64; POOL_SIZE],
    /// For each run and each slot, where and when that slot's route comes to rest in that run.
    rests: Vec<[PooledRest; POOL_SIZE]>,
    /// The slot of the robot's present route.
    present: usize,
}

impl RoutePool {
    pub fn present(&self) -> &Route {
        &self.routes[self.present]
    }

    /// Returns the number of individual commands of the present route.
    pub fn steps(&self) -> usize {
        self.steps[self.present]
    }

    /// Makes `route` the present route. If the pool does not have it yet, it replaces the route
    /// that has been out of use longest.
    pub fn take(&mut self, route: &Route) {
        let fingerprint = route.fingerprint();
        let known = self.fingerprints.iter().position(|&known| known == fingerprint);
        if let Some(slot) = known.filter(|&slot| self.routes[slot] == *route) {
            return self.return_to(slot);
        }
        let slot = (0..POOL_SIZE).min_by_key(|&slot| self.taken[slot]).unwrap_or(0);
        (self.fingerprints[slot], self.steps[slot]) = (fingerprint, route.steps());
        self.routes[slot].start = route.start;
        self.routes[slot].legs.clone_from(&route.legs);
        self.rests.resize(route.rests().count(), Default::default());
        for (rests, rest) in self.rests.iter_mut().zip(route.rests()) {
            rests[slot] = PooledRest::new(rest, route);
        }
        self.return_to(slot);
    }

    /// Makes the route in `slot` the present route.
    pub fn return_to(&mut self, slot: usize) {
        (self.present, self.taken[slot]) = (slot, self.taken[self.present] + 1);
    }
}

/// The search of a robot's pool for its cheapest route other than the present one. It returns that
/// route's slot and cost, or `None` if no route costs less than `ceiling`. The robot's present
/// route must have been removed from the conflict tables.
#[derive(Clone, Copy)]
pub struct Recall<'a> {
    pub pool: &'a RoutePool,
    pub conflicts: &'a ConflictTables,
    pub noise: &'a Noise,
    pub step_cost: u8,
    pub ceiling: i32,
}

impl Kernel for Recall<'_> {
    type Output = Option<(usize, i32)>;

    #[inline(always)]
    fn run<V: Lanes>(self) -> Self::Output {
        let Self { pool, conflicts, noise, step_cost, mut ceiling } = self;
        let costs = PoolCosts::<V>::new(conflicts, &pool.rests, |run| noise.table(run));
        let mut cheapest = None;
        for slot in (0..POOL_SIZE).filter(|&it| pool.taken[it] > 0 && it != pool.present) {
            let for_steps = cost_of_steps(pool.steps[slot], step_cost);
            if let Some(conflict_cost) = costs.of(slot, &pool.routes[slot], ceiling - for_steps) {
                ceiling = for_steps + conflict_cost;
                cheapest = Some((slot, ceiling));
            }
        }
        cheapest
    }
}

//! The routes that a robot has lately had. Late in an anneal it mostly goes back to one of them,
//! and to price them all takes a small part of the router's time.

use crate::lanes::{Kernel, Lanes};
use crate::planner::conflicts::{ConflictTables, POOL_SIZE, PoolCosts, PooledRest};
use crate::planner::model::route::Route;
use crate::planner::router::Noise;

/// One robot's routes, each in a slot. One of them is its present route.
#[derive(Default)]
pub struct RoutePool {
    routes: [Route; POOL_SIZE],
    fingerprints: [u64; POOL_SIZE],
    steps: [usize; POOL_SIZE],
    /// The count of changes when the robot last took each, or 0 for an empty slot.
    taken: [u64; POOL_SIZE],
    /// For each run.
    rests: Vec<[PooledRest; POOL_SIZE]>,
    present: usize,
}

impl RoutePool {
    pub fn present(&self) -> &Route {
        &self.routes[self.present]
    }

    pub fn steps(&self) -> usize {
        self.steps[self.present]
    }

    /// Makes a route the present one. That which was left longest ago gives way.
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

    pub fn return_to(&mut self, slot: usize) {
        (self.present, self.taken[slot]) = (slot, self.taken[self.present] + 1);
    }
}

/// Finds the slot of the cheapest other route under the ceiling, and its cost. The robot's own
/// route must be out of the tables.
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
            let cost_of_steps = pool.steps[slot] as i32 * i32::from(step_cost);
            if let Some(conflict_cost) = costs.of(slot, &pool.routes[slot], ceiling - cost_of_steps)
            {
                (cheapest, ceiling) =
                    (Some((slot, cost_of_steps + conflict_cost)), cost_of_steps + conflict_cost);
            }
        }
        cheapest
    }
}

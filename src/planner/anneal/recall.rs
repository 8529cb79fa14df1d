//! The routes that a robot has lately had. Late in an anneal it mostly goes back to one of them,
//! and to price them all takes a small part of the router's time.

use crate::lanes::{Kernel, Lanes};
use crate::planner::conflicts::{ConflictTables, KEPT_ROUTES, KeptRest, Quotes};
use crate::planner::model::route::Route;
use crate::planner::router::Noise;

/// One robot's routes, each in a slot. One of them is its present route.
#[derive(Default)]
pub struct Memory {
    routes: [Route; KEPT_ROUTES],
    fingerprints: [u64; KEPT_ROUTES],
    steps: [usize; KEPT_ROUTES],
    /// The count of changes when the robot last took each, or 0 for an empty slot.
    taken: [u64; KEPT_ROUTES],
    /// For each run.
    rests: Vec<[KeptRest; KEPT_ROUTES]>,
    present: usize,
}

impl Memory {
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
        let slot = (0..KEPT_ROUTES).min_by_key(|&slot| self.taken[slot]).unwrap_or(0);
        (self.fingerprints[slot], self.steps[slot]) = (fingerprint, route.steps());
        self.routes[slot].start = route.start;
        self.routes[slot].legs.clone_from(&route.legs);
        self.rests.resize(route.rests().count(), Default::default());
        for (rests, rest) in self.rests.iter_mut().zip(route.rests()) {
            rests[slot] = KeptRest::new(rest, route);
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
    pub memory: &'a Memory,
    pub conflicts: &'a ConflictTables,
    pub noise: &'a Noise,
    pub step_cost: u8,
    pub ceiling: i32,
}

impl Kernel for Recall<'_> {
    type Output = Option<(usize, i32)>;

    #[inline(always)]
    fn run<V: Lanes>(self) -> Self::Output {
        let Self { memory, conflicts, noise, step_cost, mut ceiling } = self;
        let quotes = Quotes::<V>::new(conflicts, &memory.rests, |run| noise.table(run));
        let mut cheapest = None;
        for slot in (0..KEPT_ROUTES).filter(|&it| memory.taken[it] > 0 && it != memory.present) {
            let cost_of_steps = memory.steps[slot] as i32 * i32::from(step_cost);
            if let Some(conflict_cost) =
                quotes.of(slot, &memory.routes[slot], ceiling - cost_of_steps)
            {
                (cheapest, ceiling) =
                    (Some((slot, cost_of_steps + conflict_cost)), cost_of_steps + conflict_cost);
            }
        }
        cheapest
    }
}

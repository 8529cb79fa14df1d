//! The costs of all routes in a robot's pool, read from the conflict tables without changing them.
//! `anneal::pool` uses this for a recall.
//!
//! The parts of a cost that are quick to find are added up for all routes together. Most routes are
//! already too dear after those, and only the others get the remaining parts.

use super::ConflictTables;
use super::tables::widen;
use crate::lanes::{LANE_NUMBERS, Lanes, Row, WIDTH};
use crate::planner::model::leg::{Kind, Leg};
use crate::planner::model::route::Route;

/// The number of routes that each robot remembers, its present route included.
pub const POOL_SIZE: usize = 24;

/// The facts about a route's last leg in one run that its cost depends on, worked out once when the
/// route enters a pool.
#[derive(Clone, Copy, Default)]
pub struct PooledRest {
    /// The position at which the robot ends the run.
    position: u8,
    line: u8,
    /// The edges that the robot slides over have positions strictly between these two. The last
    /// edge is left out, because its cost depends on whether the rest gives support.
    slide: [u8; 2],
    /// The time within the run at which the robot reaches its last cell.
    arrival: u8,
    has_slid: bool,
    /// How often the whole route crosses the edge behind the rest's cell, and the edge ahead of it.
    own_crossings: [u8; 2],
}

impl PooledRest {
    pub fn new(leg: Leg, route: &Route) -> Self {
        let heading = leg.direction.heading();
        let from = leg.from() as u8;
        let to = leg.to() as u8;
        let sides = [heading.edge_behind(leg.to()), leg.edge_ahead()];
        Self {
            position: to,
            line: leg.line() as u8,
            slide: if heading.ascends { [from, to] } else { [to + 1, from + 1] },
            arrival: leg.arrival() as u8,
            has_slid: from != to,
            own_crossings: own_crossings(route, leg, sides),
        }
    }
}

/// For each run, and for each slot of a pool, the last leg of that slot's route in that run.
type Rests = [[PooledRest; POOL_SIZE]];

/// The partial costs of all routes in one pool, from which [`Self::of`] completes the cost of any
/// one.
pub struct PoolCosts<'a, V> {
    conflicts: &'a ConflictTables,
    rests: &'a Rests,
    /// For each route, the noise and the reservation costs of the cells on which it ends the runs.
    endings: [i32; POOL_SIZE],
    /// For each route, a vector whose lanes add up to what its slides pay for crossing edges. The
    /// last edge of each slide is left to [`Self::cost_of_rest`], because support can change its
    /// cost.
    slides: [V; POOL_SIZE],
}

impl<'a, V: Lanes> PoolCosts<'a, V> {
    /// Adds up the quick parts of the costs. `noise` returns the noise table of a run. The runs are
    /// the outer loop, so that each table is fetched into the cache only once.
    #[inline(always)]
    pub fn new<'n>(
        conflicts: &'a ConflictTables,
        rests: &'a Rests,
        noise: impl Fn(usize) -> &'n [Row; WIDTH],
    ) -> Self {
        let mut endings = [0; POOL_SIZE];
        let mut slides = [V::splat(0); POOL_SIZE];
        let lanes = V::load(&LANE_NUMBERS);
        for (run, rests) in rests.iter().enumerate() {
            let view = conflicts.view(run);
            let noise = noise(run);
            for (slot, rest) in rests.iter().enumerate() {
                let (position, line) =
                    (usize::from(rest.position) % WIDTH, usize::from(rest.line) % WIDTH);
                endings[slot] +=
                    view.reservation_cost(position, line) + i32::from(noise[position][line]);
                let beyond = V::load(&view.along.crossing_cost[line])
                    .where_less(V::splat(rest.slide[0]), lanes);
                slides[slot] = slides[slot].plus(beyond.where_less(lanes, V::splat(rest.slide[1])));
            }
        }
        Self { conflicts, rests, endings, slides }
    }

    /// Returns the penalties and the noise of `route`, which is in `slot`, or `None` if they reach
    /// `ceiling`. It gives up as soon as a partial sum does, although a later credit might have
    /// saved the route.
    #[inline(always)]
    pub fn of(&self, slot: usize, route: &Route, ceiling: i32) -> Option<i32> {
        let ending = self.endings[slot];
        let slides = self.slides[slot].to_row();
        let under = |cost| Some(cost).filter(|&cost| cost < ceiling);
        under(ending + i32::from(slides.into_iter().map(u16::from).sum::<u16>()))?;
        let cost = under(ending + slides.into_iter().map(widen).sum::<i32>())?;
        let cost = (0..self.rests.len())
            .try_fold(cost, |cost, run| under(cost + self.cost_of_rest(run, slot)))?;
        under(cost + self.cost_of_other_legs(route))
    }

    /// Returns what a pooled rest pays for the last edge of its slide and for its wall, less its
    /// credit for supporting the robot behind it.
    #[inline(always)]
    fn cost_of_rest(&self, run: usize, slot: usize) -> i32 {
        let PooledRest { position, line, arrival, has_slid, own_crossings, .. } =
            self.rests[run][slot];
        let view = self.conflicts.view(run);
        let position = position.into();
        let line = line.into();
        let rest = view.rest(position, line);
        i32::from(has_slid) * view.entry_cost(position, line)
            + rest.charge(arrival.into(), own_crossings[1])
            - rest.credit(arrival.into(), own_crossings[0])
    }

    /// Returns the remaining parts of a route's cost: the reservation of its start, its conflicts
    /// with hops, and all its legs that are not rests.
    #[inline(always)]
    fn cost_of_other_legs(&self, route: &Route) -> i32 {
        let conflicts = self.conflicts;
        let mut cost = conflicts.cost_of_reservation(0, route.start, false);
        for &leg in &route.legs {
            cost += conflicts.cost_of_hop_conflicts(leg);
            if leg.kind != Kind::Rest {
                cost += conflicts.cost_of_leg(leg, false);
            }
            if leg.kind == Kind::Wait && leg.stands() {
                let [own] = own_crossings(route, leg, [leg.edge_ahead()]);
                cost +=
                    i32::from(own) * conflicts.cost_of_edge_conflicts(leg, 1 << leg.edge_ahead());
            }
        }
        cost
    }
}

/// Returns how often `route` crosses each of `edges`, which are positions on the line of `leg`.
fn own_crossings<const N: usize>(route: &Route, leg: Leg, edges: [usize; N]) -> [u8; N] {
    let mut counts = [0; N];
    for other in route.legs.iter().filter(|other| other.line() == leg.line()) {
        let may_cross = (other.axis() == leg.axis()) & (other.kind != Kind::Park);
        for (count, edge) in counts.iter_mut().zip(edges) {
            *count += u8::from(may_cross) & (other.edge_bits() >> edge) as u8;
        }
    }
    counts
}

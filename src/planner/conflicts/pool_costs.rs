//! What a whole route would cost, found without putting it into the tables.

use super::ConflictTables;
use super::tables::widen;
use crate::lanes::{LANE_NUMBERS, Lanes, Row, WIDTH};
use crate::planner::model::leg::{Kind, Leg};
use crate::planner::model::route::Route;

/// The routes that are quoted together. A robot can recall so many, with its present one.
pub const POOL_SIZE: usize = 24;

/// What a quote needs to know of a rest and its slide.
#[derive(Clone, Copy, Default)]
pub struct PooledRest {
    position: u8,
    line: u8,
    /// The slide's edges but the last lie strictly between these positions.
    slide: [u8; 2],
    arrival: u8,
    has_slid: bool,
    /// How often the route itself crosses the edge behind, and the one ahead.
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

/// For each run, the rest of each route.
type Rests = [[PooledRest; POOL_SIZE]];

/// The bills of some routes. Most are dropped after a part of their cost, though a credit might
/// still save them.
pub struct PoolCosts<'a, V> {
    conflicts: &'a ConflictTables,
    rests: &'a Rests,
    /// The noise and the claims of each route's rests,
    endings: [i32; POOL_SIZE],
    /// and their slides up to the last edge, by position.
    slides: [V; POOL_SIZE],
}

impl<'a, V: Lanes> PoolCosts<'a, V> {
    /// Takes the runs one by one, so that each table is fetched once.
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

    /// With the noise, if that is under the ceiling.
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

    /// The last edge of a slide, the wall that its rest needs, and the one that it spares another.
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

    /// All else: the start, the meetings with hops, and the legs other than rests.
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

/// How often a route crosses these edges of a leg's line.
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

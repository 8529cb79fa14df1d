//! The routes that a robot has lately had. Late in an anneal it mostly goes back to one of them,
//! and to price them all takes a small part of the router's time.

use crate::lanes::{Backend, Kernel, LANE_NUMBERS, Lanes, WIDTH};
use crate::planner::conflicts::{Conflicts, MOST_RELIEF, sum_at};
use crate::planner::model::leg::{Kind, Leg};
use crate::planner::model::route::Route;
use crate::planner::router::Noise;

/// One robot's routes, each in a slot. One of them is its present route.
#[derive(Default)]
pub struct Memory {
    slots: Vec<Slot>,
    routes: Vec<Route>,
    /// For each slot and run. They lie in one piece, since pricing waits mostly for the cache.
    rests: Vec<Rest>,
    present: usize,
    changes: u32,
}

struct Slot {
    fingerprint: u64,
    steps: i32,
    /// The count of changes when the robot last took it.
    taken: u32,
}

/// What the routes are priced against. The robot's own route must be out of the tables.
#[derive(Clone, Copy)]
pub struct Market<'a> {
    pub conflicts: &'a Conflicts,
    pub noise: &'a Noise,
    pub step_cost: u8,
}

/// Where the tables hold the costs of a rest and its slide.
struct Rest {
    axis: u8,
    line: u8,
    position: u8,
    /// The slide's edges but the last lie strictly between these.
    edges: [u8; 2],
    /// The positions behind and ahead, and the edges toward them.
    neighbours: [u8; 2],
    sides: [u8; 2],
    /// How often the route itself crosses those edges.
    own_crossings: [u8; 2],
    arrival: u8,
    has_slid: bool,
}

impl Memory {
    pub fn of(first: &Route, conflicts: &Conflicts) -> Self {
        let mut memory = Self::default();
        memory.take(first, conflicts, 1);
        memory
    }

    pub fn present(&self) -> &Route {
        &self.routes[self.present]
    }

    /// Makes a route the present one. Of `most` routes, that which was left longest ago gives way.
    pub fn take(&mut self, route: &Route, conflicts: &Conflicts, most: usize) {
        let fingerprint = route.fingerprint();
        let known = self.slots.iter().position(|slot| slot.fingerprint == fingerprint);
        if let Some(slot) = known.filter(|&slot| self.routes[slot] == *route) {
            self.return_to(slot);
            return;
        }
        let (new, runs) =
            (Slot { fingerprint, steps: route.steps() as i32, taken: 0 }, conflicts.runs.len());
        let rests = route.rests().map(|rest| Rest::new(rest, route, conflicts));
        let oldest = (0..self.slots.len()).min_by_key(|&slot| self.slots[slot].taken);
        if let Some(slot) = oldest.filter(|_| self.slots.len() >= most) {
            self.slots[slot] = new;
            self.routes[slot].copy_from(route);
            self.rests[slot * runs..].iter_mut().zip(rests).for_each(|(old, new)| *old = new);
            self.return_to(slot);
        } else {
            self.slots.push(new);
            self.routes.push(route.clone());
            self.rests.extend(rests);
            self.return_to(self.slots.len() - 1);
        }
    }

    pub fn return_to(&mut self, slot: usize) {
        self.changes = self.changes.wrapping_add(1);
        (self.present, self.slots[slot].taken) = (slot, self.changes);
    }

    /// The slot of the cheapest other route under the ceiling, and its cost.
    pub fn cheapest(&self, market: Market, ceiling: i32, backend: Backend) -> Option<(usize, i32)> {
        backend.run(Recall { memory: self, market, ceiling })
    }
}

struct Recall<'a> {
    memory: &'a Memory,
    market: Market<'a>,
    ceiling: i32,
}

impl Kernel for Recall<'_> {
    type Output = Option<(usize, i32)>;

    /// Most routes are dropped after a part of their cost, though a credit might still save them.
    #[inline(always)]
    fn run<V: Lanes>(self) -> Self::Output {
        let Self { memory, market, mut ceiling } = self;
        let (mut cheapest, runs) = (None, market.conflicts.runs.len());
        for (slot, Slot { steps, .. }) in memory.slots.iter().enumerate() {
            let kept =
                Kept { rests: &memory.rests[slot * runs..][..runs], route: &memory.routes[slot] };
            let mut cost = steps * i32::from(market.step_cost);
            if cost >= ceiling || slot == memory.present {
                continue;
            }
            cost += kept.cost_of_way::<V>(market);
            if cost < ceiling {
                cost += kept.cost_of_stops(market.conflicts);
            }
            if cost < ceiling {
                cost += kept.cost_of_rarities(market.conflicts);
            }
            if cost < ceiling {
                (cheapest, ceiling) = (Some((slot, cost)), cost);
            }
        }
        cheapest
    }
}

struct Kept<'a> {
    route: &'a Route,
    rests: &'a [Rest],
}

impl Kept<'_> {
    /// The noise, the claims of the rests, and their slides up to the last edge.
    #[inline(always)]
    fn cost_of_way<V: Lanes>(&self, Market { conflicts, noise, .. }: Market) -> i32 {
        let (mut cost, mut crossings, lanes) = (0, V::splat(0), V::load(&LANE_NUMBERS));
        let tables = conflicts.boundaries[1..].iter().zip(noise.tables());
        for (rest, (claims, noise)) in self.rests.iter().zip(tables) {
            let (axis, position, line) = rest.place();
            cost +=
                i32::from(claims.cost[axis][(position, line)]) + i32::from(noise[position][line]);
            let [after, before] = rest.edges;
            let row = V::load(&conflicts.edges[axis].crossing[line]);
            let crossed = row.if_less(V::splat(after), lanes).if_less(lanes, V::splat(before));
            crossings = crossings.plus(crossed);
        }
        cost + crossings.row().into_iter().map(i32::from).sum::<i32>()
    }

    /// The last edge of each slide, the wall that a rest needs, and the one that it spares another.
    #[inline(always)]
    fn cost_of_stops(&self, conflicts: &Conflicts) -> i32 {
        let mut cost = 0;
        for (rest, traffic) in self.rests.iter().zip(&conflicts.runs) {
            let (axis, position, line) = rest.place();
            let (edges, here) = (&conflicts.edges[axis], traffic.arrival[(position, line)]);
            let arrival = |side: usize| traffic.arrival[(rest.neighbours[side].into(), line)];
            let at = |side: usize| (line, usize::from(rest.sides[side]));
            let own = |side| i32::from(edges.price[at(side)]) * i32::from(rest.own_crossings[side]);
            let supports = (rest.arrival <= arrival(0)) & (arrival(0) < here);
            let needs_wall = (rest.arrival < arrival(1)) & (arrival(1) <= here);
            cost += i32::from(rest.has_slid) * i32::from(edges.crossing[at(0)])
                - i32::from(supports)
                    * (i32::from(edges.stopping[at(0)].min(MOST_RELIEF)) + own(0))
                + i32::from(needs_wall) * (i32::from(edges.stopping[at(1)]) + own(1));
        }
        cost
    }

    /// All the rest: the start, the meetings with hops, and the legs other than rests.
    #[inline(always)]
    fn cost_of_rarities(&self, conflicts: &Conflicts) -> i32 {
        let mut cost = conflicts.boundaries[0].cost_at(self.route.start);
        for &leg in &self.route.legs {
            cost += conflicts.price_of_meetings(leg);
            if leg.kind != Kind::Rest {
                cost += cost_of_leg(leg, &self.route, conflicts);
            }
        }
        cost
    }
}

fn cost_of_leg(leg: Leg, route: &Route, conflicts: &Conflicts) -> i32 {
    let (edges, run) = (&conflicts.edges[leg.axis() as usize], leg.begins.run());
    let crossing = sum_at(&edges.crossing[leg.line()], leg.edge_bits());
    match leg.kind {
        Kind::Step => crossing + conflicts.boundaries[run].cost_at(leg.end()),
        Kind::Park => conflicts.boundaries[run].cost_at(leg.end()),
        Kind::Hop => crossing + i32::from(conflicts.runs[run].tolls.of(leg)),
        Kind::Wait | Kind::Rest => {
            let front = (leg.line(), leg.edge_ahead());
            let own =
                i32::from(edges.price[front]) * i32::from(own_crossings(route, leg, [front.1])[0]);
            crossing + i32::from(leg.stands()) * (i32::from(edges.stopping[front]) + own)
        }
    }
}

/// How often a route crosses these edges of a leg's line.
fn own_crossings<const N: usize>(route: &Route, leg: Leg, edges: [usize; N]) -> [u8; N] {
    let mut counts = [0; N];
    for other in &route.legs {
        let shares_line = (other.line() == leg.line()) & (other.axis() == leg.axis());
        let crossed = u32::from(shares_line & (other.kind != Kind::Park)) * other.edge_bits();
        for (count, edge) in counts.iter_mut().zip(edges) {
            *count += (crossed >> edge & 1) as u8;
        }
    }
    counts
}

impl Rest {
    fn new(leg: Leg, route: &Route, conflicts: &Conflicts) -> Self {
        let (run, from, to) = (conflicts.runs[leg.begins.run()].run, leg.from(), leg.to());
        let sides = [run.edge_behind(to), run.edge_ahead(to)];
        let edges = if run.direction.ascends() { [from, to] } else { [to + 1, from + 1] };
        Self {
            axis: leg.axis() as u8,
            line: leg.line() as u8,
            position: to as u8,
            edges: edges.map(|edge| edge as u8),
            neighbours: [run.behind(to) as u8, run.ahead(to) as u8],
            sides: sides.map(|edge| edge as u8),
            own_crossings: own_crossings(route, leg, sides),
            arrival: leg.arrival() as u8,
            has_slid: from != to,
        }
    }

    #[inline(always)]
    fn place(&self) -> (usize, usize, usize) {
        (
            usize::from(self.axis) % 2,
            usize::from(self.position) % WIDTH,
            usize::from(self.line) % WIDTH,
        )
    }
}

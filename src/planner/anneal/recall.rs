//! The routes that a robot has lately had. Late in an anneal it mostly goes back to one of them,
//! and to price them all takes a small part of the router's time.

use crate::lanes::{Backend, Kernel, LANE_NUMBERS, Lanes, Row, WIDTH};
use crate::planner::conflicts::{Conflicts, Edges, MOST_RELIEF, widen};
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
    pub fare: u8,
}

/// Where the tables hold the costs of a rest and its slide.
struct Rest {
    /// In a table by position and line: its cell, the one behind and the one ahead.
    cell: Index,
    neighbours: [Index; 2],
    /// In a table by line and position: the edges toward those.
    sides: [Index; 2],
    /// How often the route itself crosses these edges.
    own_crossings: [u8; 2],
    /// The slide's edges but the last lie strictly between these positions.
    slide: [u8; 2],
    arrival: u8,
    has_slid: bool,
}

/// The tables that price the rests of one run.
struct Stall<'a> {
    edges: &'a Edges,
    claiming: &'a [Row; WIDTH],
    noise: &'a [Row; WIDTH],
    arrival: &'a [Row; WIDTH],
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

impl Market<'_> {
    #[inline(always)]
    fn stalls(&self) -> Vec<Stall<'_>> {
        let Conflicts { edges, boundaries, runs, .. } = self.conflicts;
        let stall = |number: usize| {
            let traffic = &runs[number];
            let axis = traffic.run.direction.axis() as usize;
            Stall {
                edges: &edges[axis],
                claiming: boundaries[number + 1].cost[axis].rows(),
                noise: self.noise.table(number),
                arrival: traffic.arrival.rows(),
            }
        };
        (0..runs.len()).map(stall).collect()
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
        let stalls = &market.stalls();
        for (slot, Slot { steps, .. }) in memory.slots.iter().enumerate() {
            let kept =
                Kept { rests: &memory.rests[slot * runs..][..runs], route: &memory.routes[slot] };
            let mut cost = steps * i32::from(market.fare);
            if cost >= ceiling || slot == memory.present {
                continue;
            }
            cost += kept.cost_of_slides::<V>(stalls);
            if cost < ceiling {
                cost += kept.cost_of_stops(stalls);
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
    fn cost_of_slides<V: Lanes>(&self, stalls: &[Stall]) -> i32 {
        let (mut cost, mut crossings, lanes) = (0, V::splat(0), V::load(&LANE_NUMBERS));
        for (rest, stall) in self.rests.iter().zip(stalls) {
            cost += rest.cell.of(stall.claiming) + rest.cell.of(stall.noise);
            let (row, [after, before]) = (&stall.edges.crossing[rest.cell.lane()], &rest.slide);
            let beyond = V::load(row).if_less(V::splat(*after), lanes);
            crossings = crossings.plus(beyond.if_less(lanes, V::splat(*before)));
        }
        cost + crossings.row().into_iter().map(widen).sum::<i32>()
    }

    /// The last edge of each slide, the wall that a rest needs, and the one that it spares another.
    #[inline(always)]
    fn cost_of_stops(&self, stalls: &[Stall]) -> i32 {
        let mut cost = 0;
        for (rest, &Stall { edges, arrival, .. }) in self.rests.iter().zip(stalls) {
            let (own, here, [back, front]) =
                (i32::from(rest.arrival), rest.cell.of(arrival), rest.sides);
            let (behind, ahead) = (rest.neighbours[0].of(arrival), rest.neighbours[1].of(arrival));
            let (stopping, price) = (edges.stopping.rows(), edges.price.rows());
            let credit = back.of(stopping).min(MOST_RELIEF.into())
                + back.of(price) * i32::from(rest.own_crossings[0]);
            let wall = front.of(stopping) + front.of(price) * i32::from(rest.own_crossings[1]);
            cost += i32::from(rest.has_slid) * back.of(edges.crossing.rows())
                - i32::from((own <= behind) & (behind < here)) * credit
                + i32::from((own < ahead) & (ahead <= here)) * wall;
        }
        cost
    }

    /// All the rest: the start, the meetings with hops, and the legs other than rests.
    #[inline(always)]
    fn cost_of_rarities(&self, conflicts: &Conflicts) -> i32 {
        let mut cost = conflicts.price_of_claim(0, self.route.start, false);
        for &leg in &self.route.legs {
            cost += conflicts.price_of_meetings(leg);
            if leg.kind != Kind::Rest {
                cost += conflicts.price_of_leg(leg, false);
            }
            if leg.kind == Kind::Wait && leg.stands() {
                let [own] = own_crossings(self.route, leg, [leg.edge_ahead()]);
                cost += i32::from(own) * conflicts.price_of_clashes(leg, 1 << leg.edge_ahead());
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

impl Rest {
    fn new(leg: Leg, route: &Route, conflicts: &Conflicts) -> Self {
        let (run, line) = (conflicts.runs[leg.begins.run()].run, leg.line());
        let (from, to) = (leg.from(), leg.to());
        let sides = [run.edge_behind(to), run.edge_ahead(to)];
        let slide = if run.direction.ascends() { [from, to] } else { [to + 1, from + 1] };
        Self {
            cell: Index::new(to, line),
            neighbours: [run.behind(to), run.ahead(to)].map(|position| Index::new(position, line)),
            sides: sides.map(|edge| Index::new(line, edge)),
            own_crossings: own_crossings(route, leg, sides),
            slide: slide.map(|edge| edge as u8),
            arrival: leg.arrival() as u8,
            has_slid: from != to,
        }
    }
}

/// A row and a lane of a table, as one number.
#[derive(Clone, Copy)]
struct Index(u16);

impl Index {
    fn new(row: usize, lane: usize) -> Self {
        Self((row * WIDTH + lane) as u16)
    }

    #[inline(always)]
    fn lane(self) -> usize {
        usize::from(self.0) % WIDTH
    }

    #[inline(always)]
    fn of(self, table: &[Row; WIDTH]) -> i32 {
        widen(table.as_flattened()[usize::from(self.0) % (WIDTH * WIDTH)])
    }
}

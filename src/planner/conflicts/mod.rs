//! Where the routes clash, and what each clash costs.
//!
//! A conflict is a pair of one of three kinds:
//! - a slide that needs a wall on an edge, and a leg that crosses it;
//! - two claims on one cell at one boundary;
//! - a parked robot, and a slide that overtakes it.
//!
//! To overtake a riding robot needs no kind of its own. That robot stops short, so it stands in a
//! queue that ends at a wall or a parked robot; the overtaker ends in the queue or passes its end.

mod prices;
mod tables;

pub use prices::Pricing;
pub use tables::{Edges, INFINITE, MOST_PRICED, PARKED, Slides};

use crate::grid::{Axis, Cell, Edge, Walls};
use crate::planner::model::route::{Leg, Route};
use crate::planner::model::schedule::Schedule;
use tables::{Claims, GIVEN_PRICE};

/// What a route's conflicts cost.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Bill {
    /// For the conflicts that it is part of.
    pub charges: i32,
    /// For those that it spares the robots which it supports.
    pub credits: i32,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Conflicts {
    pub edges: [Edges; 2],
    pub boundaries: Vec<Claims>,
    pub runs: Vec<Slides>,
    /// What an edge and a cell cost before any rise.
    base_prices: [i16; 2],
    count: usize,
}

impl Conflicts {
    /// The tables of an empty board, with every conflict at one price.
    pub fn new(walls: &Walls, schedule: &Schedule, price: i16) -> Self {
        let edges = Axis::ALL.map(|axis| Edges::new(walls, axis, price));
        let mut conflicts = Self {
            edges,
            boundaries: Vec::new(),
            runs: Vec::new(),
            base_prices: [price; 2],
            count: 0,
        };
        conflicts.set_schedule(schedule);
        conflicts
    }

    /// Adopts another schedule, and keeps the prices. No route may be in the tables.
    pub fn set_schedule(&mut self, schedule: &Schedule) {
        self.boundaries.resize_with(schedule.runs().len() + 1, || Claims::new(self.base_prices[1]));
        self.runs.clear();
        self.runs.extend(schedule.runs().iter().copied().map(Slides::new));
    }

    pub fn count(&self) -> usize {
        self.count
    }

    /// The walls to add: edges that a slide needs and no leg crosses.
    pub fn walls(&self) -> Walls {
        let mut walls = Walls::default();
        for edge in Edge::rows().flatten() {
            let (edges, at) = (&self.edges[edge.axis as usize], (edge.position, edge.line));
            if edges.needs[at] > 0 && edges.crossings[at] == 0 && edges.price[at] != GIVEN_PRICE {
                walls.insert(edge);
            }
        }
        walls
    }

    /// Whether a route in the tables seems to be part of a conflict. This is far cheaper than to
    /// take it out and see its bill, but overlooks a claim on a cell that it only passes.
    pub fn involves(&self, route: &Route) -> bool {
        route.legs.iter().any(|&leg| {
            let (edges, end) = (&self.edges[leg.layer.axis as usize], leg.end());
            self.boundaries[leg.layer.boundary_after()].count[(end.row(), end.column())] > 1
                || leg.edges().any(|edge| edges.needs[(edge, leg.line())] > 0)
                || (leg.layer.is_slide && self.slide_is_involved(leg, route.rides))
        })
    }

    fn slide_is_involved(&self, leg: Leg, rides: bool) -> bool {
        let (edges, slides) = (&self.edges[leg.layer.axis as usize], &self.runs[leg.layer.index()]);
        let front = (slides.run.edge_ahead(leg.to()), leg.line());
        let blocks = edges.needs[front] > 0 || !rides;
        (blocks && edges.crossings[front] > 0) || slides.barriers[leg.line()] & leg.edge_bits() != 0
    }

    pub fn insert(&mut self, robot: usize, route: &Route) {
        Change::<1>::apply(self, robot, route);
    }

    /// Takes a robot's route out, and returns what it cost.
    pub fn remove(&mut self, robot: usize, route: &Route) -> Bill {
        Change::<-1>::apply(self, robot, route)
    }
}

/// The insertion (`SIGN` = 1) or the removal (-1) of one route.
struct Change<'a, const SIGN: i16> {
    tables: &'a mut Conflicts,
    /// The conflicts that are there with the route, less those that are there without it.
    pairs: isize,
    bill: Bill,
}

impl<'a, const SIGN: i16> Change<'a, SIGN> {
    #[inline(always)]
    fn apply(tables: &'a mut Conflicts, robot: usize, route: &Route) -> Bill {
        let mut change = Self { tables, pairs: 0, bill: Bill::default() };
        change.claim(0, route.start);
        for &leg in &route.legs {
            if leg.layer.is_slide {
                change.slide(robot, leg, route.rides);
            } else {
                change.walk(leg);
            }
        }
        change.tables.count =
            change.tables.count.wrapping_add_signed(isize::from(SIGN) * change.pairs);
        change.bill
    }

    #[inline(always)]
    fn charge(&mut self, pairs: i16, price: i16) {
        self.pairs += isize::from(pairs);
        self.bill.charges += i32::from(pairs) * i32::from(price);
    }

    #[inline(always)]
    fn claim(&mut self, boundary: usize, cell: Cell) {
        let claims = &mut self.tables.boundaries[boundary];
        let at = (cell.row(), cell.column());
        let (others, price) = (claims.count[at] + SIGN.min(0), claims.price[at]);
        claims.count[at] += SIGN;
        let cost = claims.count[at].min(MOST_PRICED) * price;
        claims.cost[Axis::Vertical as usize][at] = cost;
        claims.cost[Axis::Horizontal as usize][(cell.column(), cell.row())] = cost;
        self.charge(others, price);
    }

    /// Returns the edge's price.
    #[inline(always)]
    fn cross(&mut self, leg: Leg, position: usize) -> i16 {
        let (edges, at) = (&mut self.tables.edges[leg.layer.axis as usize], (position, leg.line()));
        edges.crossings[at] += SIGN;
        let (needs, price) = (edges.needs[at], edges.price[at]);
        self.charge(needs, price);
        price
    }

    #[inline(always)]
    fn walk(&mut self, leg: Leg) {
        for edge in leg.edges() {
            self.cross(leg, edge);
            let entered = edge - usize::from(leg.to() < leg.from());
            self.claim(leg.layer.index(), Cell::on(leg.layer.axis, entered, leg.line()));
        }
    }

    #[inline(always)]
    fn slide(&mut self, robot: usize, leg: Leg, rides: bool) {
        let (run, line, end) = (leg.layer.index(), leg.line(), leg.end());
        let barriers = self.tables.runs[run].barriers[line];
        for edge in leg.edges() {
            let price = self.cross(leg, edge);
            self.tables.runs[run].passes[(edge, line)] += SIGN;
            if barriers >> edge & 1 == 1 {
                self.charge(1, price);
            }
        }
        self.claim(run + 1, end);

        let slides = &mut self.tables.runs[run];
        let length = if rides { leg.length() as i16 } else { PARKED };
        slides.ends[robot] = (SIGN > 0).then_some((end, length));
        let mut shortest = slides.run.length as i16;
        if SIGN > 0 {
            shortest = length.min(slides.shortest[(leg.to(), line)]);
        } else if self.tables.boundaries[run + 1].count[(end.row(), end.column())] > 0 {
            let others = slides.ends.iter().flatten().filter(|&&(cell, _)| cell == end);
            shortest = others.fold(shortest, |least, &(_, length)| least.min(length));
        }
        self.set_shortest(leg, shortest);
    }

    /// Records the shortest slide to the leg's end, and updates the walls ahead and behind.
    #[inline(always)]
    fn set_shortest(&mut self, leg: Leg, new: i16) {
        let (position, line) = (leg.to(), leg.line());
        let slides = &mut self.tables.runs[leg.layer.index()];
        let edges = &mut self.tables.edges[leg.layer.axis as usize];
        let old = std::mem::replace(&mut slides.shortest[(position, line)], new);
        let ahead = slides.shortest[(slides.run.ahead(position), line)];
        let behind = slides.shortest[(slides.run.behind(position), line)];
        let (front, back) =
            ((slides.run.edge_ahead(position), line), (slides.run.edge_behind(position), line));

        let needs_wall = |own: i16, next: i16| i16::from((own != PARKED) & (own < next));
        let front_change = needs_wall(new, ahead) - needs_wall(old, ahead);
        let back_change = needs_wall(behind, new) - needs_wall(behind, old);
        edges.needs[front] += front_change;
        edges.needs[back] += back_change;
        let mut charged = SIGN * front_change * edges.crossings[front];
        if (old == PARKED) != (new == PARKED) {
            slides.barriers[line] ^= 1 << front.0;
            charged += slides.passes[front];
        }
        let spared = -SIGN * back_change * edges.crossings[back];
        self.pairs -= isize::from(spared);
        self.bill.credits += i32::from(spared) * i32::from(edges.price[back]);
        let price = edges.price[front];
        self.charge(charged, price);
    }
}

//! Putting a route into the tables, and taking it out.

use super::Conflicts;
use crate::grid::Cell;
use crate::lanes::{Kernel, Lanes, WIDTH};
use crate::planner::model::leg::{Kind, Leg};
use crate::planner::model::route::Route;

/// The most credit for supporting one robot, so that it fits the router's costs. A bill keeps to it
/// too, or no new route could ever undercut that of a robot which gives much support.
pub const MOST_RELIEF: u8 = 40;

/// What a route's conflicts cost.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Bill {
    /// For the conflicts that it is part of.
    pub charges: i32,
    /// For those that it spares the robots which it supports.
    pub credits: i32,
}

/// The insertion (`SIGN` = 1) or the removal (-1) of one route.
pub struct Change<'a, const SIGN: i16> {
    tables: &'a mut Conflicts,
    robot: usize,
    route: &'a Route,
    /// The conflicts that are there with the route, less those that are there without it.
    pairs: i32,
    bill: Bill,
}

impl<const SIGN: i16> Kernel for Change<'_, SIGN> {
    type Output = Bill;

    #[inline(always)]
    fn run<V: Lanes>(mut self) -> Bill {
        self.claim(0, self.route.start);
        for &leg in &self.route.legs {
            self.leg(leg);
        }
        let pairs = isize::from(SIGN) * self.pairs as isize;
        self.tables.count = self.tables.count.wrapping_add_signed(pairs);
        self.bill
    }
}

impl<'a, const SIGN: i16> Change<'a, SIGN> {
    pub fn apply(tables: &'a mut Conflicts, robot: usize, route: &'a Route) -> Bill {
        tables.backend.run(Self { tables, robot, route, pairs: 0, bill: Bill::default() })
    }

    #[inline(always)]
    fn leg(&mut self, leg: Leg) {
        let run = leg.begins.run();
        if leg.kind == Kind::Rest {
            self.cross(leg);
            self.claim(run + 1, leg.end());
            self.travel(leg);
            self.rest(leg);
        } else {
            self.rare_leg(leg);
        }
    }

    #[inline(always)]
    fn rare_leg(&mut self, leg: Leg) {
        let run = leg.begins.run();
        // A parked robot itself will block that edge, so it is as good as a wall.
        if leg.kind != Kind::Park {
            self.cross(leg);
        }
        match leg.kind {
            Kind::Hop => {
                self.travel(leg);
                self.bill.charges += i32::from(self.tables.runs[run].tolls.of(leg));
                // It and the leg before it have met each other, which is no conflict.
                self.pairs -= 1;
                self.tables.runs[run].clashes -= i32::from(SIGN);
                self.bill.charges -=
                    i32::from(self.tables.boundaries[run + 1].price_at(leg.start()));
            }
            Kind::Wait => {
                self.need(leg, leg.edge_ahead(), SIGN * i16::from(leg.stands()));
                self.travel(leg);
            }
            _ => self.claim(run, leg.end()),
        }
    }

    #[inline(always)]
    fn charge(&mut self, pairs: u16, price: u8) {
        self.pairs += i32::from(pairs);
        self.bill.charges += i32::from(pairs) * i32::from(price);
    }

    #[inline(always)]
    fn claim(&mut self, boundary: usize, cell: Cell) {
        let claims = &mut self.tables.boundaries[boundary];
        claims.add(cell, SIGN);
        let (others, price) = (claims.count_at(cell) - u16::from(SIGN > 0), claims.price_at(cell));
        self.charge(others, price);
    }

    #[inline(always)]
    fn cross(&mut self, leg: Leg) {
        let (axis, line) = (leg.axis() as usize, leg.line());
        self.tables.edges[axis].add_crossings(leg, SIGN);
        let mut contested = self.tables.edges[axis].needed[line % WIDTH] & leg.edge_bits();
        while contested != 0 {
            let (edges, at) =
                (&self.tables.edges[axis], (line, contested.trailing_zeros() as usize));
            self.charge(edges.needs[at], edges.price[at]);
            contested &= contested - 1;
        }
    }

    /// Records where the leg is in its run, and charges for the conflicts of hops.
    #[inline(always)]
    fn travel(&mut self, leg: Leg) {
        let run = leg.begins.run();
        let (traffic, claims) = (&mut self.tables.runs[run], &self.tables.boundaries[run + 1]);
        if SIGN < 0 {
            traffic.record(self.robot, leg, false);
        }
        let mut clashes = 0;
        traffic.meetings(leg, |cell| {
            clashes += 1;
            self.bill.charges += i32::from(claims.price_at(cell));
        });
        self.pairs += clashes;
        traffic.clashes += i32::from(SIGN) * clashes;
        if SIGN > 0 {
            traffic.record(self.robot, leg, true);
        }
    }

    /// Updates the arrival on the leg's cell, and the needs for the walls ahead and behind.
    #[inline(always)]
    fn rest(&mut self, leg: Leg) {
        let (position, line, run) = (leg.to(), leg.line(), leg.begins.run());
        let traffic = &mut self.tables.runs[run];
        let old = traffic.arrival[(position, line)];
        let new = if SIGN > 0 {
            old.min(leg.arrival() as u8)
        } else if self.tables.boundaries[run + 1].count_at(leg.end()) > 0 {
            traffic.earliest_rest(leg.end())
        } else {
            traffic.run.length as u8
        };
        traffic.arrival[(position, line)] = new;
        let ahead = traffic.arrival[(traffic.run.ahead(position), line)];
        let behind = traffic.arrival[(traffic.run.behind(position), line)];
        let back = traffic.run.edge_behind(position);
        self.need(leg, leg.edge_ahead(), i16::from(new < ahead) - i16::from(old < ahead));
        if (behind < new) != (behind < old) {
            let edges = &mut self.tables.edges[leg.axis() as usize];
            edges.add_needs(line, back, -SIGN);
            let spared = i32::from(edges.crossings[(line, back)]);
            self.pairs -= spared;
            let relief = spared * i32::from(edges.price[(line, back)]);
            self.bill.credits += relief.min(MOST_RELIEF.into());
        }
    }

    /// `change` is `SIGN` or 0.
    #[inline(always)]
    fn need(&mut self, leg: Leg, position: usize, change: i16) {
        let (edges, at) = (&mut self.tables.edges[leg.axis() as usize], (leg.line(), position));
        edges.add_needs(leg.line(), position, change);
        let (pairs, price) = (change.unsigned_abs() * edges.crossings[at], edges.price[at]);
        self.charge(pairs, price);
    }
}

//! A* from the goal back to the start, with the dynamic program's costs as the estimate.
//!
//! The estimate is exact but for *surprises*: a wall that the route both needs and crosses, and the
//! conflicts of hops. A leg is checked for them only when it is its turn, and goes back into the
//! queue if it has any.

use super::costs::Costs;
use super::origins::{Collector, Origins, Place, State};
use super::queue::Queue;
use super::request::Request;
use crate::lanes::WIDTH;
use crate::planner::conflicts::Conflicts;
use crate::planner::model::leg::{Kind, Leg};
use crate::planner::model::route::Route;

/// The end of a route: from `place` by `leg`, and on by the tail with the number `next`.
#[derive(Clone, Copy)]
struct Tail {
    place: Place,
    leg: Option<Leg>,
    next: Option<u32>,
    reaching: i32,
    cost: i32,
    is_checked: bool,
}

#[derive(Default)]
pub struct Tracer {
    tails: Queue<Tail>,
}

impl Tracer {
    pub fn trace(&mut self, request: &Request, costs: &Costs) -> Option<(Route, i32)> {
        let (cell, reaching) =
            (request.robot.goal, costs.after(costs.last_sheet, request.robot.goal));
        let place = Place { state: State::Done, sheet: costs.last_sheet as u8, time: 0, cell };
        self.tails.clear(reaching);
        self.tails.push(
            reaching,
            Tail { place, leg: None, next: None, reaching, cost: 0, is_checked: true },
        );
        let (mut uses, mut latest, mut patience) = (Uses::default(), None, request.patience);
        loop {
            let number = self.tails.pop()?;
            let tail = *self.tails.get(number);
            if tail.next != latest {
                (uses, latest) = (Uses::default(), tail.next);
                self.legs(tail.next).for_each(|leg| uses.add(leg, request.conflicts));
            }
            if let Some(leg) = tail.leg {
                let surprise =
                    uses.price(leg, request.conflicts) + request.conflicts.price_of_meetings(leg);
                if surprise > 0 && !tail.is_checked {
                    let total = tail.reaching + tail.cost + surprise;
                    if patience == 0 {
                        self.tails.drop_waiting(total);
                    }
                    patience = patience.saturating_sub(1);
                    if total < request.ceiling {
                        self.tails.push(
                            total,
                            Tail { cost: tail.cost + surprise, is_checked: true, ..tail },
                        );
                    }
                    continue;
                }
                uses.add(leg, request.conflicts);
            }
            if tail.place.sheet == 0 {
                let mut legs = Vec::with_capacity(request.layers.len());
                legs.extend(self.legs(Some(number)));
                return Some((Route { start: tail.place.cell, legs }, tail.reaching + tail.cost));
            }
            latest = Some(number);
            let mut extension = Extension {
                tails: &mut self.tails,
                next: number,
                cost: tail.cost,
                ceiling: request.ceiling,
            };
            Origins::collect(request, costs, tail.place, &mut extension);
        }
    }

    fn legs(&self, first: Option<u32>) -> impl Iterator<Item = Leg> {
        let tail = |number: Option<u32>| number.map(|number| self.tails.get(number));
        std::iter::successors(tail(first), move |last| tail(last.next)).filter_map(|tail| tail.leg)
    }
}

/// Queues the tails that are one leg longer than the one with the number `next`.
struct Extension<'a> {
    tails: &'a mut Queue<Tail>,
    next: u32,
    cost: i32,
    ceiling: i32,
}

impl Collector for Extension<'_> {
    #[inline(always)]
    fn ceiling(&self) -> i32 {
        self.ceiling - self.cost
    }

    #[inline(always)]
    fn take(&mut self, reaching: i32, onward: i32, place: Place, leg: Option<Leg>) {
        let (cost, next) = (self.cost + onward, Some(self.next));
        self.tails
            .push(reaching + cost, Tail { place, leg, next, reaching, cost, is_checked: false });
    }
}

/// For each axis and line, the edges that a tail crosses and those that it needs as walls, as bits.
#[derive(Default)]
struct Uses {
    crossed: [[u32; WIDTH]; 2],
    needed: [[u32; WIDTH]; 2],
}

impl Uses {
    #[inline(always)]
    fn add(&mut self, leg: Leg, conflicts: &Conflicts) {
        let (axis, line) = (leg.axis() as usize, leg.line() % WIDTH);
        self.crossed[axis][line] |= leg.edge_bits();
        self.needed[axis][line] |= needed_bit(leg, conflicts);
    }

    /// What a leg pays for its conflicts with the tail.
    #[inline(always)]
    fn price(&self, leg: Leg, conflicts: &Conflicts) -> i32 {
        let (axis, line) = (leg.axis() as usize, leg.line() % WIDTH);
        let mut contested = self.needed[axis][line] & leg.edge_bits()
            | self.crossed[axis][line] & needed_bit(leg, conflicts);
        let mut price = 0;
        while contested != 0 {
            price +=
                i32::from(conflicts.edges[axis].price[(contested.trailing_zeros() as usize, line)]);
            contested &= contested - 1;
        }
        price
    }
}

#[inline(always)]
fn needed_bit(leg: Leg, conflicts: &Conflicts) -> u32 {
    let needs_wall = match leg.kind {
        Kind::Rest => {
            let traffic = &conflicts.runs[leg.begins.run()];
            leg.begins.time() < traffic.arrival[(traffic.run.ahead(leg.to()), leg.line())].into()
        }
        kind => kind == Kind::Wait,
    };
    u32::from(needs_wall) << leg.edge_ahead()
}

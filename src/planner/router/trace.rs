//! A* from the goal back to the start, with the dynamic program's costs as the estimate.
//!
//! The estimate is exact but for *surprises*: a wall that the route both needs and crosses, and the
//! conflicts of hops. So the trace follows the cheapest origins straight back, and only notes what
//! the next cheapest would cost at each place. After a surprise it goes on wherever is cheapest.

use super::costs::ForwardCosts;
use super::origins::{Origin, Origins, Place, State};
use super::queue::Queue;
use super::ranking::{Rank, Ranking};
use super::request::Request;
use crate::lanes::{Kernel, Lanes, WIDTH};
use crate::planner::conflicts::ConflictTables;
use crate::planner::model::leg::Leg;
use crate::planner::model::route::Route;

/// The end of a route: from `place` by `leg`, and on by the tail with the number `next`.
#[derive(Clone, Copy, Default)]
struct Tail {
    place: Place,
    leg: Option<Leg>,
    next: u32,
    cost: i32,
    /// The origins of a lower rank have been tried.
    untried: Rank,
    /// The edges of its line that the leg crosses, and the one that it needs as a wall, as bits.
    crossed: u32,
    needed: u32,
    /// That line as a bit, or 0 with no such edges.
    line: u64,
    /// The lines on which the whole tail uses any edge, as bits.
    lines: u64,
}

/// The working memory of a trace.
#[derive(Default)]
pub struct Tails {
    tails: Vec<Tail>,
    queue: Queue,
}

/// Writes the route, and gives its cost.
pub struct Trace<'a> {
    pub request: &'a Request<'a>,
    pub costs: &'a ForwardCosts,
    pub tails: &'a mut Tails,
    pub route: &'a mut Route,
}

impl Kernel for Trace<'_> {
    type Output = Option<i32>;

    #[inline(always)]
    fn run<V: Lanes>(self) -> Option<i32> {
        let Self { request, costs, tails, route } = self;
        let (goal, layers) = (request.robot.goal, request.layers.len());
        let place = Place { state: State::Done, layers_done: layers as u8, cell: goal };
        tails.tails.clear();
        tails.queue.clear(costs.by_layer[layers].cost(goal)..request.scope.ceiling);
        let mut tail = Tail { place, ..Tail::default() };
        let (mut number, mut patience) = (tails.add(tail), request.scope.patience);
        while tail.place.layers_done > 0 {
            let mut ranking = Ranking::new(tail.untried, request.scope.ceiling - tail.cost);
            let origin = Origins::choose(request, costs, tail.place, &mut ranking);
            let total = tail.cost + ranking.best().cost();
            if let Some(Origin { place, leg: None, reaching }) = origin
                && !ranking.has_runner_up()
            {
                // With no other origin and no leg, the same tail will do.
                tail = Tail { place, cost: total - reaching, untried: Rank::default(), ..tail };
                continue;
            }
            tails.tails[number] = Tail { untried: ranking.runner_up(), ..tail };
            tails.queue.set(number, tail.cost + ranking.runner_up().cost());
            if let Some(origin) = origin {
                let surprise;
                (tail, surprise) = tails.extended(number, &origin, total, request.conflicts);
                number = tails.add(tail);
                if surprise == 0 {
                    continue;
                }
                if patience == 0 {
                    tails.queue.dismiss_all();
                }
                patience = patience.saturating_sub(1);
                tails.queue.set(number, total + surprise);
            }
            number = tails.queue.take_cheapest()?;
            tail = tails.tails[number];
        }
        route.start = tail.place.cell;
        tails.write_legs(number, &mut route.legs);
        Some(costs.by_layer[0].cost(route.start) + tail.cost)
    }
}

impl Tails {
    #[inline(always)]
    fn add(&mut self, tail: Tail) -> usize {
        self.tails.push(tail);
        self.queue.add();
        self.tails.len() - 1
    }

    /// The tail from an origin of another, and its surprise. `total` is what the tables expect.
    #[inline(always)]
    fn extended(
        &self,
        next: usize,
        origin: &Origin,
        total: i32,
        conflicts: &ConflictTables,
    ) -> (Tail, i32) {
        let Origin { place, leg, reaching } = *origin;
        let (mut crossed, mut needed, mut line, mut surprise) = (0, 0, 0, 0);
        if let Some(leg) = leg {
            (crossed, needed) = (leg.edge_bits(), conflicts.needed_edge(leg));
            line = u64::from(crossed | needed != 0)
                << (leg.axis() as usize * WIDTH + leg.line() % WIDTH);
            let conflicting = self.conflicting(next, line, crossed, needed);
            surprise = conflicts.cost_of_edge_conflicts(leg, conflicting)
                + conflicts.cost_of_hop_conflicts(leg);
        }
        let lines = self.tails[next].lines | line;
        let (next, cost, untried) = (next as u32, total - reaching + surprise, Rank::default());
        (Tail { place, leg, next, cost, untried, crossed, needed, line, lines }, surprise)
    }

    /// Of these edges of a line, those that a tail uses in the other way.
    #[inline(always)]
    fn conflicting(&self, number: usize, line: u64, crossed: u32, needed: u32) -> u32 {
        let (mut tail, mut conflicting) = (&self.tails[number], 0);
        while tail.lines & line != 0 {
            let is_on_line = tail.line == line;
            conflicting |= u32::from(is_on_line) * (tail.needed & crossed | tail.crossed & needed);
            tail = &self.tails[tail.next as usize];
        }
        conflicting
    }

    #[inline(always)]
    fn write_legs(&self, mut number: usize, legs: &mut Vec<Leg>) {
        legs.clear();
        while number > 0 {
            legs.extend(self.tails[number].leg);
            number = self.tails[number].next as usize;
        }
    }
}

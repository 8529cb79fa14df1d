//! The router's second pass: an A* search from the goal back to the start.
//!
//! The search extends *suffixes*. A suffix is the last part of a route, from some cell and moment,
//! called a *node*, to the goal. The estimate for the missing first part is the least cost that the
//! `forward` pass found for that node. The estimate lacks the *hidden costs*: a wall that the route
//! both needs and crosses, and the conflicts of hops.
//!
//! So the search follows the cheapest predecessors straight back, and at each node only notes in
//! the `queue` what the second cheapest would cost. When it meets a hidden cost, it goes on from
//! whichever suffix is now cheapest. After as many hidden costs as the request's `patience`, it
//! finishes the suffix in hand.
//!
//! # Where the cost is not exact
//!
//! For about one route in ten on the crowded boards of the tests, the cost that the router reports
//! differs from what `conflicts` charges for the same route. The error can only lead to a worse
//! choice of route, never to a wrong count of conflicts. `planner/tests/routing.rs` asserts its
//! size.
//!
//! - A robot that comes to rest on the cell where it lands from a hop gets no credit for supporting
//!   the robot behind it.
//! - If a route supports another robot, that robot's wall is gone, and crossing its edge is free.
//!   The router sees this for the slide that brings the support, but still charges the route's
//!   other crossings of that edge.
//! - A route's conflicts with its own wall can be miscounted, by at most one penalty for each
//!   crossing of that wall. That happens if the route uses the edge three times or more, or if
//!   another robot already needs the wall from the same cell in the same run.

use super::costs::ForwardCosts;
use super::predecessors::{Node, NodeKind, Predecessor, Predecessors};
use super::queue::Queue;
use super::ranking::{Rank, Ranking};
use super::request::Request;
use crate::lanes::{Kernel, Lanes, WIDTH};
use crate::planner::conflicts::ConflictTables;
use crate::planner::model::leg::Leg;
use crate::planner::model::route::Route;

/// The last part of a route, as a linked list: from `node` by `leg`, and on by the suffix with the
/// number `next`.
#[derive(Clone, Copy, Default)]
struct Suffix {
    node: Node,
    leg: Option<Leg>,
    next: u32,
    /// The cost from `node` to the goal, with the hidden costs included.
    cost: i32,
    /// The predecessors of `node` are tried from the cheapest up. This marks the cheapest one that
    /// has not been tried yet.
    untried: Rank,
    /// A word with a bit set for each edge of its line that `leg` crosses.
    crossed: u32,
    /// A word with the bit set for the edge of its line on which `leg` needs a wall, or 0.
    needed: u32,
    /// A word with bit `32 · axis + line` set for the line that `leg` lies on, or 0 if the leg
    /// neither crosses an edge nor needs a wall.
    line: u64,
    /// The bitwise OR of the field `line` over this suffix's legs: the rows and columns that they
    /// use. One leg can cross another's wall only if both lie on the same row or column. So if a
    /// new leg's bit is not set here, as is usual, the suffix need not be searched for such a
    /// conflict.
    lines: u64,
}

/// All route suffixes that one traceback has made, and the queue of those that it may return to.
#[derive(Default)]
pub struct Suffixes {
    all: Vec<Suffix>,
    queue: Queue,
}

/// The traceback for one request, after the forward pass has filled `costs`. It writes the route
/// that it finds to `route` and returns its cost, or returns `None` if it finds none under the
/// ceiling.
pub struct Traceback<'a> {
    pub request: &'a Request<'a>,
    pub costs: &'a ForwardCosts,
    pub suffixes: &'a mut Suffixes,
    pub route: &'a mut Route,
}

impl Kernel for Traceback<'_> {
    type Output = Option<i32>;

    #[inline(always)]
    fn run<V: Lanes>(self) -> Option<i32> {
        let Self { request, costs, suffixes, route } = self;
        let goal = request.robot.goal;
        let layers = request.layers.len();
        let node = Node { kind: NodeKind::AfterLayer, layers_done: layers as u8, cell: goal };
        suffixes.all.clear();
        suffixes.queue.clear(costs.by_layer[layers].cost(goal)..request.limits.ceiling);
        let mut suffix = Suffix { node, ..Suffix::default() };
        let mut number = suffixes.add(suffix);
        let mut patience = request.limits.patience;
        while suffix.node.layers_done > 0 {
            let mut ranking = Ranking::new(suffix.untried, request.limits.ceiling - suffix.cost);
            let predecessor = Predecessors::choose(request, costs, suffix.node, &mut ranking);
            let total = suffix.cost + ranking.best().cost();
            if let Some(Predecessor { node, leg: None, reaching }) = predecessor
                && !ranking.has_runner_up()
            {
                // There is no leg to record and no other predecessor to come back for, so the same
                // suffix can be moved on.
                suffix =
                    Suffix { node, cost: total - reaching, untried: Rank::default(), ..suffix };
                continue;
            }
            suffixes.all[number] = Suffix { untried: ranking.runner_up(), ..suffix };
            suffixes.queue.set(number, suffix.cost + ranking.runner_up().cost());
            if let Some(predecessor) = predecessor {
                let hidden_cost;
                (suffix, hidden_cost) =
                    suffixes.extended(number, &predecessor, total, request.conflicts);
                number = suffixes.add(suffix);
                if hidden_cost == 0 {
                    continue;
                }
                if patience == 0 {
                    suffixes.queue.dismiss_all();
                }
                patience = patience.saturating_sub(1);
                suffixes.queue.set(number, total + hidden_cost);
            }
            number = suffixes.queue.take_cheapest()?;
            suffix = suffixes.all[number];
        }
        route.start = suffix.node.cell;
        suffixes.write_legs(number, &mut route.legs);
        Some(costs.by_layer[0].cost(route.start) + suffix.cost)
    }
}

impl Suffixes {
    /// Stores a new suffix, and returns its number.
    #[inline(always)]
    fn add(&mut self, suffix: Suffix) -> usize {
        self.all.push(suffix);
        self.queue.add();
        self.all.len() - 1
    }

    /// Prepends `predecessor` to the suffix with the number `next`. Returns the longer suffix, and
    /// the hidden cost of the new leg. `total` is the cost that the forward pass expects for the
    /// best whole route through that predecessor.
    #[inline(always)]
    fn extended(
        &self,
        next: usize,
        predecessor: &Predecessor,
        total: i32,
        conflicts: &ConflictTables,
    ) -> (Suffix, i32) {
        let Predecessor { node, leg, reaching } = *predecessor;
        let (mut crossed, mut needed, mut line, mut hidden_cost) = (0, 0, 0, 0);
        if let Some(leg) = leg {
            (crossed, needed) = (leg.edge_bits(), conflicts.needed_edge(leg));
            line = u64::from(crossed | needed != 0)
                << (leg.axis() as usize * WIDTH + leg.line() % WIDTH);
            let conflicting = self.conflicting(next, line, crossed, needed);
            hidden_cost = conflicts.cost_of_edge_conflicts(leg, conflicting)
                + conflicts.cost_of_hop_conflicts(leg);
        }
        let lines = self.all[next].lines | line;
        let next = next as u32;
        let cost = total - reaching + hidden_cost;
        let untried = Rank::default();
        (Suffix { node, leg, next, cost, untried, crossed, needed, line, lines }, hidden_cost)
    }

    /// Returns the bits of the edges on which a new leg conflicts with the suffix `number`: edges
    /// that the leg has `crossed` where the suffix needs a wall, and the reverse. `line` is the bit
    /// of the leg's line.
    #[inline(always)]
    fn conflicting(&self, number: usize, line: u64, crossed: u32, needed: u32) -> u32 {
        let mut suffix = &self.all[number];
        let mut conflicting = 0;
        while suffix.lines & line != 0 {
            let is_on_line = suffix.line == line;
            conflicting |=
                u32::from(is_on_line) * (suffix.needed & crossed | suffix.crossed & needed);
            suffix = &self.all[suffix.next as usize];
        }
        conflicting
    }

    /// Replaces the contents of `legs` by the legs of the suffix `number`, in the order of time.
    #[inline(always)]
    fn write_legs(&self, mut number: usize, legs: &mut Vec<Leg>) {
        legs.clear();
        while number > 0 {
            legs.extend(self.all[number].leg);
            number = self.all[number].next as usize;
        }
    }
}

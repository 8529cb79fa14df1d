//! A* from the goal back to the start, with the dynamic program's costs as the estimate.
//!
//! The estimate is exact but for *surprises*: a wall that the route both needs and crosses, and the
//! conflicts of hops. So the trace follows the cheapest origins straight back, and only notes what
//! the next cheapest would cost at each place. After a surprise it goes on wherever is cheapest.

use super::costs::ForwardCosts;
use super::predecessors::{Node, NodeKind, Predecessor, Predecessors};
use super::queue::Queue;
use super::ranking::{Rank, Ranking};
use super::request::Request;
use crate::lanes::{Kernel, Lanes, WIDTH};
use crate::planner::conflicts::ConflictTables;
use crate::planner::model::leg::Leg;
use crate::planner::model::route::Route;

/// The end of a route: from `node` by `leg`, and on by the tail with the number `next`.
#[derive(Clone, Copy, Default)]
struct Suffix {
    node: Node,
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
pub struct Suffixes {
    all: Vec<Suffix>,
    queue: Queue,
}

/// Writes the route, and gives its cost.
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
                // With no other origin and no leg, the same tail will do.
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
    #[inline(always)]
    fn add(&mut self, suffix: Suffix) -> usize {
        self.all.push(suffix);
        self.queue.add();
        self.all.len() - 1
    }

    /// The tail from an origin of another, and its surprise. `total` is what the tables expect.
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

    /// Of these edges of a line, those that a tail uses in the other way.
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

    #[inline(always)]
    fn write_legs(&self, mut number: usize, legs: &mut Vec<Leg>) {
        legs.clear();
        while number > 0 {
            legs.extend(self.all[number].leg);
            number = self.all[number].next as usize;
        }
    }
}

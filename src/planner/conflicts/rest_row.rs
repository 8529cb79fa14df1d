//! What it costs to end a run at one position of each line: `RestCost`, in lanes.

use super::ConflictTables;
use super::update::MOST_CREDIT;
use super::view::RunView;
use crate::grid::{Axis, Heading};
use crate::lanes::{INFINITE, Lanes, Table, WIDTH};

/// The costs of one axis's edges, turned so that the lines lie in the lanes.
#[derive(Default)]
pub struct TransposedEdges {
    pub crossing_cost: Table,
    wall_cost: Table,
    penalty: Table,
}

impl TransposedEdges {
    #[inline(always)]
    pub fn update<V: Lanes>(&mut self, conflicts: &ConflictTables, axis: Axis) {
        let Self { crossing_cost, wall_cost, penalty } = self;
        let edges = &conflicts.edges[axis as usize];
        for (from, to) in [
            (&edges.crossing_cost, crossing_cost),
            (&edges.wall_cost, wall_cost),
            (&edges.penalty, penalty),
        ] {
            V::transpose(from, 0..WIDTH, V::splat(0), to);
        }
    }
}

/// One position of each line: what a rest there costs, and the cheapest rests so far.
pub struct RestCostRow<V> {
    /// The time of the run.
    clock: V,
    entry_cost: V,
    reservation_cost: V,
    pub wall: V,
    /// A rest that begins before `ahead` needs the wall, and pays `wall_cost`.
    ahead: V,
    wall_cost: V,
    /// One that begins by `behind` supports the robot there, and spares it its wall. That earns a
    /// relief, and a refund for having crossed that edge. A later rest forfeits both.
    behind: V,
    credit: V,
    refund: V,
    forfeit: V,
    /// Without the cost of entering.
    rest_by_slide: V,
    rest_by_hop: V,
}

impl<V: Lanes> RestCostRow<V> {
    #[inline(always)]
    pub fn new(
        view: &RunView,
        edges: &TransposedEdges,
        heading: Heading,
        position: usize,
        time: usize,
    ) -> Self {
        let arrival = &view.traffic.arrival;
        let back = heading.edge_behind(position);
        let behind = V::load(&arrival[heading.behind(position, 1)]);
        let here = V::load(&arrival[position]);
        let ahead = V::load(&arrival[heading.ahead(position, 1)]);
        let wall = V::load(&edges.wall_cost[heading.edge_ahead(position)]);
        let credit =
            V::load(&edges.wall_cost[back]).min(V::splat(MOST_CREDIT)).where_less(behind, here);
        let refund = V::load(&edges.penalty[back]).where_less(behind, here);
        Self {
            clock: V::splat(time as u8),
            entry_cost: V::load(&edges.crossing_cost[back]),
            reservation_cost: V::load(
                &view.reservations.cost[view.run().direction.axis() as usize][position],
            ),
            wall,
            ahead,
            wall_cost: wall.where_less(ahead, here.plus(V::splat(1))),
            behind,
            credit,
            refund,
            forfeit: credit.plus(refund),
            rest_by_slide: V::splat(INFINITE),
            rest_by_hop: V::splat(INFINITE),
        }
    }

    #[inline(always)]
    pub fn tick(&mut self) {
        self.clock = self.clock.plus(V::splat(1));
    }

    /// Slides in from the cell behind, to arrive just now. Returns that cost.
    #[inline(always)]
    pub fn slide_in(&mut self, earlier: V) -> V {
        let clock = self.clock;
        let ending = self
            .wall_cost
            .where_less(clock, self.ahead)
            .plus(self.forfeit.where_less(self.behind, clock));
        self.rest_by_slide = self.rest_by_slide.min(earlier.plus(ending));
        earlier.plus(self.entry_cost)
    }

    #[inline(always)]
    pub fn land(&mut self, landed: V) {
        let wall_cost = self.wall_cost.where_less(self.clock, self.ahead);
        self.rest_by_hop = self.rest_by_hop.min(landed.plus(wall_cost));
    }

    /// The cheapest end of the run here, plus `up` and less `down`. To start here costs `started`.
    #[inline(always)]
    pub fn finish(&self, started: V, up: V, down: V) -> V {
        let at_once = started.plus(self.wall_cost.where_less(V::splat(0), self.ahead));
        // The relief is charged to the rests that do not earn it, and then taken off them all.
        let resting = at_once
            .min(self.rest_by_slide.plus(self.entry_cost.minus(self.refund)))
            .min(self.rest_by_hop.plus(self.credit));
        resting.plus(self.reservation_cost.plus(up)).minus(self.credit.plus(down))
    }
}

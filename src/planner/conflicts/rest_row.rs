//! The cost of ending a run at one position, for all 30 lines at once.
//!
//! This is the vector twin of `view::RestCost`, and the inner loop of the router's forward pass. A
//! test checks that the two agree.

use super::ConflictTables;
use super::update::MOST_CREDIT;
use super::view::RunView;
use crate::grid::{Axis, Heading};
use crate::lanes::{INFINITE, Lanes, Table, WIDTH};

/// The costs of the edges along one axis, indexed by position and then by line, so that one vector
/// holds one position of all lines. `tables::EdgeTables` has the same costs the other way round.
#[derive(Default)]
pub struct TransposedEdges {
    pub crossing_cost: Table,
    wall_cost: Table,
    penalty: Table,
}

impl TransposedEdges {
    /// Copies the present costs of the edges along `axis` from `conflicts`.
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

/// Finds the cheapest way to end a run at one position, with one line in each vector lane. The
/// caller goes through the times of the run. At each time it reports the cost of sliding in or
/// hopping in, and at the end it calls [`Self::finish`].
pub struct RestCostRow<V> {
    /// The number of the run's commands that have been played so far, repeated in every lane.
    /// [`Self::tick`] adds one.
    clock: V,
    /// The cost of sliding in from the cell behind.
    entry_cost: V,
    /// The cost of standing on this cell at the end of the run.
    reservation_cost: V,
    /// The penalties for the other robots' crossings of the edge ahead. A robot that waits here for
    /// a hop pays them.
    pub wall: V,
    /// The earliest time at which a robot rests on the cell ahead. A robot that comes to rest here
    /// earlier gets no support, and needs a wall.
    ahead: V,
    /// What a rest without support pays for the wall ahead. It is 0 if another robot on this cell
    /// needs that wall already, because the wall's conflicts are then counted anyway.
    wall_cost: V,
    /// The earliest time at which a robot rests on the cell behind. That robot gets support from
    /// one that has come to rest here by then.
    behind: V,
    /// What a rest here earns if it supports the robot on the cell behind, which then needs no
    /// wall.
    credit: V,
    /// What a slide pays for crossing the wall that the robot behind needs. If the slide's rest
    /// supports that robot, the wall is gone and this is paid back.
    refund: V,
    /// `credit + refund`. An unsigned byte cannot hold a negative cost, so the inner loop adds this
    /// to the rests that come too late to give support, and does not subtract it from the others.
    /// [`Self::finish`] then subtracts it from all.
    forfeit: V,
    /// The least cost so far of a rest after a slide. It lacks the parts that are the same at every
    /// time, which [`Self::finish`] adds: the last edge, the reservation, the credit and the
    /// refund.
    rest_by_slide: V,
    /// The least cost so far of a rest that begins with a hop onto this cell.
    rest_by_hop: V,
}

impl<V: Lanes> RestCostRow<V> {
    /// Prepares the search for the cheapest rest at `position`, and reads what resting there costs
    /// from the tables. The clock starts at `time`, which counts the run's commands that have been
    /// played, and each [`Self::tick`] adds one.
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

    /// Moves the clock on by one group command.
    #[inline(always)]
    pub fn tick(&mut self) {
        self.clock = self.clock.plus(V::splat(1));
    }

    /// Considers a rest that slides in at the present time. `earlier` is the cost of being one cell
    /// behind, one command ago. Returns the cost of being here now by that slide.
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

    /// Considers a rest that hops in at the present time. `landed` is the cost of the route up to
    /// and including that hop.
    #[inline(always)]
    pub fn land(&mut self, landed: V) {
        let wall_cost = self.wall_cost.where_less(self.clock, self.ahead);
        self.rest_by_hop = self.rest_by_hop.min(landed.plus(wall_cost));
    }

    /// Returns the least cost of ending the run here, `+ added − subtracted`. The caller uses those
    /// two for the noise, and to keep the costs within a byte. `started` is the cost of being here
    /// already when the run begins.
    #[inline(always)]
    pub fn finish(&self, started: V, added: V, subtracted: V) -> V {
        let at_once = started.plus(self.wall_cost.where_less(V::splat(0), self.ahead));
        // Bytes cannot be negative, so the credit is added to the rests that do not earn it, and
        // then taken off all of them.
        let resting = at_once
            .min(self.rest_by_slide.plus(self.entry_cost.minus(self.refund)))
            .min(self.rest_by_hop.plus(self.credit));
        resting.plus(self.reservation_cost.plus(added)).minus(self.credit.plus(subtracted))
    }
}

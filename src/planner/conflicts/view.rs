//! What a route that is not in the tables would pay for sliding, hopping and resting in one run.
//! The router and `pool_costs` read these costs through a [`RunView`].
//!
//! [`RestCost`] is the definition of what a rest costs. The same rule stands in three more places,
//! each for speed, and a change must be made in all of them:
//!
//! - `rest_row::RestCostRow` applies it to all lines at once, in the router's forward pass.
//! - `update::Tally::rest` applies it to a rest that enters or leaves the tables, where the cost is
//!   a by-product of updating the counts.
//! - `ConflictTables::cost_of_leg` estimates it for a rest that stays in the tables, for the
//!   agenda.
//!
//! Tests check that `RestCostRow` and `Tally::rest` agree with `RestCost` exactly.

use super::ConflictTables;
use super::tables::{EdgeTables, Reservations, widen};
use super::traffic::RunTraffic;
use super::update::MOST_CREDIT;
use crate::grid::Heading;
use crate::lanes::Lanes;
use crate::planner::model::run::Run;

/// The conflict tables as seen from one run. Cells are named by their position along the run, and
/// by their line.
#[derive(Clone, Copy)]
pub struct RunView<'a> {
    /// When and where the other robots move and come to rest during the run.
    pub(super) traffic: &'a RunTraffic,
    /// The reservations at the boundary after the run.
    pub(super) reservations: &'a Reservations,
    /// The tables for the edges that a robot crosses when it moves in the run's direction.
    pub(super) along: &'a EdgeTables,
    /// The tables for the edges that a robot crosses when it hops, at a right angle to the run.
    across: &'a EdgeTables,
    /// Whether the run goes toward higher or lower positions.
    heading: Heading,
}

/// What it costs to rest on one cell until the run ends, as a function of the time of arrival. The
/// reservation of the cell is not included.
pub struct RestCost {
    /// A robot that comes to rest before this time must pay for the wall ahead. It is 0 if another
    /// robot on this cell needs that wall already, since a cell needs its wall only once.
    needs_wall_before: usize,
    /// The penalties for the other robots' crossings of the edge ahead.
    wall_cost: i32,
    /// A robot that comes to rest before this time supports the robot on the cell behind. It is one
    /// more than that robot's arrival, or 0 if there is no robot to support.
    pub supports_before: usize,
    /// The penalties that vanish if the robot behind is supported and so needs no wall: those for
    /// the other robots' crossings of the edge behind. They are capped at [`MOST_CREDIT`].
    credit: i32,
    /// The cost of one conflict on the edge behind, and on the edge ahead.
    penalties: [i32; 2],
}

impl ConflictTables {
    /// Returns the tables as seen from the run with the number `run`.
    #[inline(always)]
    pub fn view(&self, run: usize) -> RunView<'_> {
        let traffic = &self.runs[run];
        let reservations = &self.boundaries[run + 1];
        let axis = traffic.run.direction.axis() as usize;
        let heading = traffic.run.direction.heading();
        RunView {
            traffic,
            reservations,
            along: &self.edges[axis],
            across: &self.edges[1 - axis],
            heading,
        }
    }
}

impl RunView<'_> {
    pub fn run(&self) -> Run {
        self.traffic.run
    }

    /// Returns the cost of sliding onto a cell from the cell behind it.
    #[inline(always)]
    pub fn entry_cost(&self, position: usize, line: usize) -> i32 {
        widen(self.along.crossing_cost[(line, self.heading.edge_behind(position))])
    }

    /// Returns the cost of needing a wall on the edge ahead of a cell.
    #[inline(always)]
    pub fn wall_cost(&self, position: usize, line: usize) -> i32 {
        widen(self.along.wall_cost[(line, self.heading.edge_ahead(position))])
    }

    /// Returns the penalties for ending the run on a cell on which other robots end it too.
    #[inline(always)]
    pub fn reservation_cost(&self, position: usize, line: usize) -> i32 {
        widen(self.reservations.cost[self.run().direction.axis() as usize][(position, line)])
    }

    /// Returns, in lane `l`, the penalties for a hop between lines `l − 1` and `l` at `position`.
    /// The cost of the step itself is not included.
    #[inline(always)]
    pub fn hop_costs<V: Lanes>(&self, position: usize) -> V {
        V::load(&self.across.crossing_cost[position])
            .plus(V::load(&self.traffic.hop_penalties.table[position]))
    }

    /// Returns the penalties for a hop between `line − 1` and `line` at `position`. The cost of the
    /// step itself is not included.
    #[inline(always)]
    pub fn hop_cost(&self, position: usize, line: usize) -> i32 {
        let at = (position, line);
        widen(self.across.crossing_cost[at]) + i32::from(self.traffic.hop_penalties.table[at])
    }

    /// Returns the costs and the credit of a rest on one cell.
    #[inline(always)]
    pub fn rest(&self, position: usize, line: usize) -> RestCost {
        let heading = self.heading;
        let edges = self.along;
        let arrival = |position| usize::from(self.traffic.arrival[(position, line)]);
        let (behind, ahead) =
            (arrival(heading.behind(position, 1)), arrival(heading.ahead(position, 1)));
        let (back, front) =
            ((line, heading.edge_behind(position)), (line, heading.edge_ahead(position)));
        // If another robot already rests here and needs the wall ahead, or supports the robot
        // behind, a second rest changes nothing.
        RestCost {
            needs_wall_before: usize::from(ahead <= arrival(position)) * ahead,
            wall_cost: widen(edges.wall_cost[front]),
            supports_before: usize::from(behind < arrival(position)) * (behind + 1),
            credit: edges.wall_cost[back].min(MOST_CREDIT).into(),
            penalties: [edges.penalty[back].into(), edges.penalty[front].into()],
        }
    }
}

impl RestCost {
    /// Returns what a robot that comes to rest at `time` pays for the wall ahead, or 0 if it needs
    /// none. `crossings` is how often its own route crosses that edge, as each of those is a
    /// conflict too.
    #[inline(always)]
    pub fn charge(&self, time: usize, crossings: u8) -> i32 {
        let own = self.penalties[1] * i32::from(crossings);
        i32::from(time < self.needs_wall_before) * (self.wall_cost + own)
    }

    /// Returns what a robot that comes to rest at `time` earns for supporting the robot behind it,
    /// or 0 if it comes too late.
    ///
    /// The supported robot no longer needs a wall on the edge between the two, so every crossing of
    /// that edge stops being a conflict. `crossings` is the number of those that this route makes
    /// itself, usually one by sliding in. The route has been charged for them, and gets that back.
    #[inline(always)]
    pub fn credit(&self, time: usize, crossings: u8) -> i32 {
        let refund = self.penalties[0] * i32::from(crossings);
        i32::from(time < self.supports_before) * (self.credit + refund)
    }
}

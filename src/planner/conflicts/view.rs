//! The tables that price one run, by position and line, and what a rest in it costs.

use super::ConflictTables;
use super::tables::{EdgeTables, Reservations, widen};
use super::traffic::RunTraffic;
use super::update::MOST_CREDIT;
use crate::grid::Heading;
use crate::lanes::Lanes;
use crate::planner::model::run::Run;

#[derive(Clone, Copy)]
pub struct RunView<'a> {
    pub(super) traffic: &'a RunTraffic,
    /// At the boundary after the run.
    pub(super) reservations: &'a Reservations,
    /// The edges along the run, and those across it.
    pub(super) along: &'a EdgeTables,
    across: &'a EdgeTables,
    heading: Heading,
}

/// What a rest on one cell costs, apart from its claim. For speed it has two twins: `RestCostRow` prices
/// all lines at once, and `TableUpdate` bills a rest while it enters the tables. Tests tie both to this.
pub struct RestCost {
    /// A rest that begins earlier needs the wall ahead,
    needs_wall_before: usize,
    wall_cost: i32,
    /// and one that begins before this spares the robot behind its wall.
    pub supports_before: usize,
    credit: i32,
    /// Of the edge behind, and of the one ahead.
    penalties: [i32; 2],
}

impl ConflictTables {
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

    /// Of the slide onto a cell from the one behind.
    #[inline(always)]
    pub fn entry_cost(&self, position: usize, line: usize) -> i32 {
        widen(self.along.crossing_cost[(line, self.heading.edge_behind(position))])
    }

    /// Of the wall ahead of a cell.
    #[inline(always)]
    pub fn wall_cost(&self, position: usize, line: usize) -> i32 {
        widen(self.along.wall_cost[(line, self.heading.edge_ahead(position))])
    }

    /// Of ending the run on a cell.
    #[inline(always)]
    pub fn reservation_cost(&self, position: usize, line: usize) -> i32 {
        widen(self.reservations.cost[self.run().direction.axis() as usize][(position, line)])
    }

    /// Of a hop between each line and the one before it, without the fare.
    #[inline(always)]
    pub fn hop_costs<V: Lanes>(&self, position: usize) -> V {
        V::load(&self.across.crossing_cost[position])
            .plus(V::load(&self.traffic.hop_penalties.table[position]))
    }

    #[inline(always)]
    pub fn hop_cost(&self, position: usize, line: usize) -> i32 {
        let at = (position, line);
        widen(self.across.crossing_cost[at]) + i32::from(self.traffic.hop_penalties.table[at])
    }

    #[inline(always)]
    pub fn rest(&self, position: usize, line: usize) -> RestCost {
        let heading = self.heading;
        let edges = self.along;
        let arrival = |position| usize::from(self.traffic.arrival[(position, line)]);
        let (behind, ahead) =
            (arrival(heading.behind(position, 1)), arrival(heading.ahead(position, 1)));
        let (back, front) =
            ((line, heading.edge_behind(position)), (line, heading.edge_ahead(position)));
        // Another robot that rests here may need that wall already, or give that support.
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
    /// For a route that itself crosses the edge ahead so often.
    #[inline(always)]
    pub fn charge(&self, time: usize, crossings: u8) -> i32 {
        let own = self.penalties[1] * i32::from(crossings);
        i32::from(time < self.needs_wall_before) * (self.wall_cost + own)
    }

    /// For one that itself crosses the edge behind so often, and has paid for that.
    #[inline(always)]
    pub fn credit(&self, time: usize, crossings: u8) -> i32 {
        let refund = self.penalties[0] * i32::from(crossings);
        i32::from(time < self.supports_before) * (self.credit + refund)
    }
}

//! The cost of a single leg, read from the conflict tables without changing them. The anneal's
//! agenda uses this to find the robots in conflict. The router's traceback and `pool_costs` use it
//! for the conflicts of hops, and for those of a route with its own walls.

use super::ConflictTables;
use super::tables::ones;
use crate::grid::Cell;
use crate::lanes::WIDTH;
use crate::planner::model::leg::{Kind, Leg};
use crate::planner::model::route::Route;

impl ConflictTables {
    /// Estimates the penalties that a route in the tables pays, in units of cost. This is far
    /// faster than removing the route, but it counts no credits, and sees the conflicts of hops
    /// only through the hops' own penalties.
    pub fn charges(&self, route: &Route) -> i32 {
        let of_leg = |&leg: &Leg| {
            let edges = &self.edges[leg.axis() as usize];
            let ahead = leg.edge_ahead();
            let wall = u32::from(edges.wall_cost[(leg.line(), ahead)] > 0) << ahead;
            let conflicting = edges.needed[leg.line() % WIDTH] & (leg.edge_bits() | wall);
            match leg.kind == Kind::Rest && conflicting == 0 {
                true => self.cost_of_reservation(leg.begins.run() + 1, leg.end(), true),
                false => self.cost_of_leg(leg, true),
            }
        };
        self.cost_of_reservation(0, route.start, true) + route.legs.iter().map(of_leg).sum::<i32>()
    }

    /// Returns what a leg pays for its crossings, its reservation, its wall and, if it is a hop,
    /// its hop penalty. Conflicts with hops are left out. `is_in_tables` says whether the leg's own
    /// reservation is among those counted.
    ///
    /// A rest is charged for its wall if the tables show any need for that wall. For a rest that is
    /// in the tables, that need is usually its own. For any other rest, use `view::RestCost`.
    #[inline(always)]
    pub(super) fn cost_of_leg(&self, leg: Leg, is_in_tables: bool) -> i32 {
        let edges = &self.edges[leg.axis() as usize];
        let run = leg.begins.run();
        let ahead = (leg.line(), leg.edge_ahead());
        let needs_wall = leg.stands() & ((leg.kind == Kind::Wait) | (edges.needs[ahead] > 0));
        let wall = i32::from(edges.crossings[ahead]) * i32::from(edges.penalty[ahead]);
        let of_edges =
            edges.cost_of_crossing(leg.line(), leg.edge_bits()) + i32::from(needs_wall) * wall;
        let reservation = |boundary| self.cost_of_reservation(boundary, leg.end(), is_in_tables);
        match leg.kind {
            Kind::Rest => of_edges + reservation(run + 1),
            Kind::Step => of_edges + reservation(run),
            Kind::Park => reservation(run),
            Kind::Hop => of_edges + i32::from(self.runs[run].hop_penalties.of(leg)),
            Kind::Wait => of_edges,
        }
    }

    /// Returns the penalties for sharing `cell` at `boundary` with the other reservations of it.
    /// `is_in_tables` says whether the caller's own reservation is among those counted.
    #[inline(always)]
    pub(super) fn cost_of_reservation(
        &self,
        boundary: usize,
        cell: Cell,
        is_in_tables: bool,
    ) -> i32 {
        let reservations = &self.boundaries[boundary];
        i32::from(reservations.count_at(cell) - u16::from(is_in_tables))
            * i32::from(reservations.penalty_at(cell))
    }

    /// Returns what a leg that is not in the tables would pay for its conflicts with hops. If the
    /// leg is itself a hop, that includes the robots that it would run into.
    #[inline(always)]
    pub fn cost_of_hop_conflicts(&self, leg: Leg) -> i32 {
        let run = leg.begins.run();
        let mut cost = 0;
        if !matches!(leg.kind, Kind::Step | Kind::Park) && self.runs[run].may_conflict_with_hop(leg)
        {
            self.runs[run].for_each_hop_conflict(leg, |cell| {
                cost += i32::from(self.boundaries[run + 1].penalty_at(cell))
            });
        }
        cost
    }

    /// Returns a word with the bit set for the edge on which `leg` would need a wall, or 0 if it
    /// would need none.
    #[inline(always)]
    pub fn needed_edge(&self, leg: Leg) -> u32 {
        let needs_wall = if leg.kind == Kind::Rest {
            let ahead = (leg.direction.heading().ahead(leg.to(), 1), leg.line());
            leg.arrival() < self.runs[leg.begins.run()].arrival[ahead].into()
        } else {
            leg.stands()
        };
        u32::from(needs_wall) << leg.edge_ahead()
    }

    /// Returns the penalties for one conflict on each edge of the leg's line whose bit is set in
    /// `edges`.
    #[inline(always)]
    pub fn cost_of_edge_conflicts(&self, leg: Leg, edges: u32) -> i32 {
        let penalties = &self.edges[leg.axis() as usize].penalty;
        ones(edges).map(|edge| i32::from(penalties[(leg.line(), edge)])).sum()
    }
}

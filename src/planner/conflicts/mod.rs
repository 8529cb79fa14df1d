//! Records what all routes use, and says what each conflict between them costs. `anneal` inserts
//! and removes routes here, and `router` reads the costs.
//!
//! # The three kinds of conflict
//!
//! | a conflict is a pair of | its penalty is kept for |
//! |---|---|
//! | a leg that needs a wall on an edge, and a leg that crosses that edge | the edge |
//! | two *reservations* of one cell at one boundary | the boundary and the cell |
//! | a hop, and another robot on either of the hop's cells at that time | the cell where they meet |
//!
//! A hop's conflict pays, and raises, the penalty that its cell has at the boundary after the run.
//! Apart from that, it raises a penalty on hopping over the same edge: see [`hop_penalties`].
//!
//! A robot reserves the cell on which it stands at a boundary, and every cell that it walks over
//! there. A route can also conflict with itself, by crossing a wall that it needs at another time.
//! Because pairs are counted, a wall across a busy edge is dear.
//!
//! A robot that slides through a standing robot needs no fourth kind. The standing robot is part of
//! a queue whose head needs a wall. If the sliding robot goes past the head, it crosses that wall,
//! which it cannot do at all if the wall is given. If it ends the run within the queue, it shares a
//! reservation. If it hops out of the queue, its hop starts on an occupied cell. So if there is no
//! conflict, the rules of the puzzle move every robot exactly along its route.
//!
//! # Walls and support
//!
//! A robot that stands still during a run must be blocked. A given wall does that for free. So does
//! a robot that already rests on the next cell, which is called *support*. Otherwise the robot
//! *needs* an added wall. A cell's *arrival* is the earliest time at which a robot comes to rest on
//! it in that run, or the run's length if none does. So a resting robot needs its wall exactly if
//! it gets to its cell before the arrival of the cell ahead. To keep the rules simple, a robot that
//! stands still before a hop gets no support.
//!
//! A route that supports another robot spares that robot its wall, and the wall's conflicts. The
//! route earns a *credit* for this.
//!
//! # Units and files
//!
//! Costs and penalties are integers in *units of cost*, of which [`STEP`] = 16 make one command.
//!
//! - [`tables`] and [`traffic`] hold the counts, and [`update`] changes them for one route.
//! - [`penalties`] and [`hop_penalties`] change the penalties between sweeps.
//! - [`view`], [`rest_row`], [`legs`] and [`pool_costs`] work out costs without changing anything.

mod hop_penalties;
mod legs;
mod penalties;
mod pool_costs;
mod rest_row;
mod tables;
#[cfg(test)]
pub mod tests;
mod traffic;
mod update;
mod view;

pub use penalties::PenaltyRule;
pub use pool_costs::{POOL_SIZE, PoolCosts, PooledRest};
pub use rest_row::{RestCostRow, TransposedEdges};
pub use tables::{STEP, UNREACHABLE, widen};
pub use update::{ConflictCost, MOST_CREDIT};
pub use view::{RestCost, RunView};

use super::model::route::Route;
use super::model::run::Run;
use super::model::schedule::Schedule;
use crate::grid::{Axis, Edge, Walls};
use crate::lanes::{Backend, Table};
use tables::{EdgeTables, FINENESS, Reservations};
use traffic::RunTraffic;
use update::TableUpdate;

/// The record of which edges and cells the robots' routes use on one schedule, with the penalty for
/// a conflict on each edge and cell.
#[derive(Clone, Debug)]
pub struct ConflictTables {
    /// The edges along each of the two axes. They are shared by all runs, because a wall stands all
    /// the time.
    edges: [EdgeTables; 2],
    /// The reservations of cells at each boundary.
    boundaries: Vec<Reservations>,
    /// Where the robots rest, wait and hop in each run.
    runs: Vec<RunTraffic>,
    /// The present base penalties of edges and of cells, unrounded: in 256ths of a command.
    base_levels: [u16; 2],
    /// The number of conflicts among the routes in the tables.
    count: usize,
    backend: Backend,
}

impl ConflictTables {
    /// Makes tables that hold no route, and in which every conflict has the same `penalty`.
    pub fn new(walls: &Walls, schedule: &Schedule, penalty: u8, backend: Backend) -> Self {
        let mut conflicts = Self {
            edges: Axis::ALL.map(|axis| EdgeTables::new(walls, axis, penalty)),
            boundaries: Vec::new(),
            runs: Vec::new(),
            base_levels: [FINENESS * u16::from(penalty); 2],
            count: 0,
            backend,
        };
        conflicts.set_schedule(schedule);
        conflicts
    }

    /// Switches the tables to another schedule. They must hold no route, and their penalties must
    /// never have been updated.
    pub fn set_schedule(&mut self, schedule: &Schedule) {
        let penalty = (self.base_levels[1] / FINENESS) as u8;
        self.boundaries.resize_with(schedule.runs().len() + 1, || Reservations::new(penalty));
        self.runs.clear();
        self.runs.extend(schedule.runs().iter().copied().map(RunTraffic::new));
    }

    /// Returns the number of conflicts among the routes in the tables.
    pub fn count(&self) -> usize {
        self.count
    }

    pub fn runs(&self) -> impl ExactSizeIterator<Item = Run> + Clone {
        self.runs.iter().map(|traffic| traffic.run)
    }

    /// Returns, for every cell, what one more reservation at `boundary` costs. The table is indexed
    /// by position along `axis`, and then by line.
    pub fn reservation_cost(&self, boundary: usize, axis: Axis) -> &Table {
        &self.boundaries[boundary].cost[axis as usize]
    }

    /// Returns the walls to add: those that some robot needs, and that no robot crosses.
    pub fn walls(&self) -> Walls {
        let mut walls = Walls::default();
        for edge in Edge::rows().flatten() {
            let edges = &self.edges[edge.axis as usize];
            let at = (edge.line, edge.position);
            if edges.needs[at] > 0 && edges.crossings[at] == 0 && edges.given[at] == 0 {
                walls.insert(edge);
            }
        }
        walls
    }

    /// Records the route of a robot that has no route in the tables.
    pub fn insert(&mut self, robot: usize, route: &Route) {
        self.backend.run(TableUpdate::<1> { tables: self, robot, route });
    }

    /// Takes out the route that was inserted for `robot`, and returns what its conflicts cost.
    pub fn remove(&mut self, robot: usize, route: &Route) -> ConflictCost {
        self.backend.run(TableUpdate::<-1> { tables: self, robot, route })
    }
}

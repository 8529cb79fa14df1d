//! Where the routes clash, and what each clash costs.
//!
//! A conflict is a pair of one of three kinds:
//! - a rest or a wait that needs a wall on an edge, and a leg that crosses it;
//! - two claims on one cell at one boundary;
//! - a hop, and another robot on either of its cells at that time.
//!
//! To overtake a robot needs no kind of its own. That robot stands in a queue that ends at a wall,
//! and the overtaker rests in the queue, hops out of it, or crosses the wall.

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

#[derive(Clone, Debug)]
pub struct ConflictTables {
    edges: [EdgeTables; 2],
    boundaries: Vec<Reservations>,
    runs: Vec<RunTraffic>,
    /// The levels of an edge and of a cell before any rise.
    base_levels: [u16; 2],
    count: usize,
    backend: Backend,
}

impl ConflictTables {
    /// The tables of an empty board, with every conflict at one price.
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

    /// Adopts another schedule. The tables must hold no route, and no price may have moved.
    pub fn set_schedule(&mut self, schedule: &Schedule) {
        let penalty = (self.base_levels[1] / FINENESS) as u8;
        self.boundaries.resize_with(schedule.runs().len() + 1, || Reservations::new(penalty));
        self.runs.clear();
        self.runs.extend(schedule.runs().iter().copied().map(RunTraffic::new));
    }

    pub fn count(&self) -> usize {
        self.count
    }

    pub fn runs(&self) -> impl ExactSizeIterator<Item = Run> + Clone {
        self.runs.iter().map(|traffic| traffic.run)
    }

    /// What one more claim costs, by position and line.
    pub fn reservation_cost(&self, boundary: usize, axis: Axis) -> &Table {
        &self.boundaries[boundary].cost[axis as usize]
    }

    /// The walls to add: edges that a robot needs and no leg crosses.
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

    pub fn insert(&mut self, robot: usize, route: &Route) {
        self.backend.run(TableUpdate::<1> { tables: self, robot, route });
    }

    /// Takes a robot's route out, and returns what it cost.
    pub fn remove(&mut self, robot: usize, route: &Route) -> ConflictCost {
        self.backend.run(TableUpdate::<-1> { tables: self, robot, route })
    }
}

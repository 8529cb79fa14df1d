//! One robot's cheapest route against all the others.
//!
//! `forward` is a dynamic program that prices every cell after every layer, blind to what the
//! route itself did earlier. `trace` then searches back from the goal, guided by those costs,
//! and does see a route that crosses its own wall.

mod forward;
mod legs;
mod moves;
mod noise;
mod trace;
mod windows;

pub use noise::Noise;

use super::conflicts::Conflicts;
use crate::grid::{Axis, Cell};
use crate::lanes::{Backend, Table};
use crate::planner::model::route::Route;
use crate::planner::model::schedule::Layer;
use crate::problem::Robot;
use windows::Windows;

/// Costs from here up mean that there is no way.
pub const UNREACHABLE: i32 = 20_000;

/// What to route, and against what.
pub struct Request<'a> {
    pub robot: Robot,
    pub rides: bool,
    pub layers: &'a [Layer],
    pub conflicts: &'a Conflicts,
    pub noise: &'a Noise,
    /// Charged for each wall that the route needs and that is not there yet.
    pub wall_cost: i16,
    /// Only routes cheaper than this are wanted.
    pub ceiling: i32,
    /// Routes that walk more steps than this may be overlooked.
    pub most_steps: usize,
    /// How many branches the trace may try before it settles for the one it is on.
    pub patience: usize,
}

/// The working memory of the search, kept between requests.
pub struct Router {
    backend: Backend,
    costs: Costs,
    tracer: trace::Tracer,
}

/// The results of the dynamic program.
#[derive(Default)]
struct Costs {
    /// The cheapest way to each cell: at the start, then after each layer, along its axis.
    tables: Vec<(Axis, Table)>,
    /// The tables hold junk outside these.
    windows: Windows,
    edges: [EdgeCosts; 2],
    /// Scratch tables.
    transposed: Table,
    passing: Table,
}

/// For each edge of an axis, what one more use costs.
#[derive(Default)]
struct EdgeCosts {
    crossing: Table,
    stopping: Table,
}

impl Costs {
    fn before(&self, layer: usize, cell: Cell) -> i32 {
        let (axis, table) = &self.tables[layer];
        table[(cell.position(*axis), cell.line(*axis))].into()
    }
}

impl Router {
    pub fn new(backend: Backend) -> Self {
        Self { backend, costs: Costs::default(), tracer: trace::Tracer::default() }
    }

    /// The cheapest route under the ceiling, with its cost.
    pub fn route(&mut self, request: &Request) -> Option<(Route, i32)> {
        if self.least_cost(request) >= request.ceiling {
            return None;
        }
        self.tracer.trace(request, &self.costs)
    }

    /// The cost of the cheapest route, if it could cross its own walls for free.
    pub fn least_cost(&mut self, request: &Request) -> i32 {
        if !self.costs.windows.fit(request) {
            return UNREACHABLE;
        }
        self.backend.run(forward::Forward { request, costs: &mut self.costs });
        self.costs.before(request.layers.len(), request.robot.goal).min(UNREACHABLE)
    }
}

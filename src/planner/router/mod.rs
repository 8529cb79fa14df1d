//! One robot's cheapest route against all the others.
//!
//! `forward` is a dynamic program that prices every cell after every layer, blind to what the
//! route itself did earlier and to the conflicts of hops. `trace` then searches back from the goal,
//! guided by those costs, and sees both.

mod costs;
mod forward;
mod noise;
mod origins;
mod queue;
mod request;
mod ride;
mod trace;

pub use noise::Noise;
pub use request::{Request, UNREACHABLE, step_cost};

use super::model::route::Route;
use crate::lanes::Backend;
use costs::Costs;

/// The working memory of the search, kept between requests.
pub struct Router {
    backend: Backend,
    costs: Costs,
    tracer: trace::Tracer,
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

    /// The cost of the cheapest route, if it could cross its own walls and meet hops for free.
    pub fn least_cost(&mut self, request: &Request) -> i32 {
        let runs = request.conflicts.runs.iter().map(|traffic| traffic.run);
        if !self.costs.windows.fit(request.robot, runs, request.most_steps) {
            return UNREACHABLE;
        }
        self.backend.run(forward::Forward { request, costs: &mut self.costs });
        self.costs.after(self.costs.last_sheet, request.robot.goal).min(UNREACHABLE)
    }
}

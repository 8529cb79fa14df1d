//! One robot's cheapest route against all the others.
//!
//! `forward` is a dynamic program that prices every cell after every layer, blind to what the
//! route itself did earlier and to the conflicts of hops. `traceback` then searches back from the goal,
//! guided by those costs, and sees both.

mod costs;
mod forward;
mod noise;
mod predecessors;
mod queue;
mod ranking;
mod request;
mod run_pass;
mod timeline;
mod traceback;

pub use noise::Noise;
pub use request::{Hops, Request, RouteLimits, step_cost_for};

use super::conflicts::UNREACHABLE;
use super::model::route::Route;
use crate::lanes::Backend;
use costs::ForwardCosts;
use traceback::{Suffixes, Traceback};

/// The working memory of the search, kept between requests.
pub struct Router {
    backend: Backend,
    costs: ForwardCosts,
    suffixes: Suffixes,
    route: Route,
}

impl Router {
    pub fn new(backend: Backend) -> Self {
        Self {
            backend,
            costs: ForwardCosts::default(),
            suffixes: Suffixes::default(),
            route: Route::default(),
        }
    }

    /// The cost of the cheapest route under the ceiling, which is then `found`.
    pub fn route(&mut self, request: &Request) -> Option<i32> {
        if self.least_cost(request) >= request.limits.ceiling {
            return None;
        }
        let Self { backend, costs, suffixes, route } = self;
        backend.run(Traceback { request, costs, suffixes, route })
    }

    pub fn found(&self) -> &Route {
        &self.route
    }

    /// The cost of the cheapest route, if it could cross its own walls and meet hops for free.
    pub fn least_cost(&mut self, request: &Request) -> i32 {
        let Request { robot, conflicts, limits, .. } = *request;
        if !self.costs.windows.fit(robot, conflicts.runs(), limits.most_steps) {
            return UNREACHABLE;
        }
        self.backend.run(forward::Forward { request, costs: &mut self.costs }).min(UNREACHABLE)
    }
}

//! Finds the cheapest route of one robot against the routes of all the others. `anneal` calls it
//! for each reroute, and the rating for robots that are alone on the board.
//!
//! # Two passes
//!
//! The [`forward`] pass is a dynamic program. For each layer of the schedule, which is a run or a
//! straight walk, it finds the least cost of being on each cell after that layer. Its state is only
//! the cell, so it cannot see that a route needs a wall on an edge which the same route crosses at
//! another time. For speed, it also ignores whether a hop runs into another robot. We call these
//! two the *hidden costs*.
//!
//! The [`traceback`] is an A* search from the goal back to the start, with the forward pass's costs
//! as its estimates. It knows the part of the route that it has built, so it sees the hidden costs,
//! and can turn to another route to avoid them.
//!
//! # Costs are bytes
//!
//! One AVX2 register holds 32 bytes, so the forward pass handles all 30 lines of the board at once.
//! A step costs 16 and sums saturate at 255. After each run, the table is shifted so that its least
//! cost stays small. That least cost is kept at 40, which leaves room to subtract a credit. So a
//! partial route is lost if it is ever 215 units, or about 13 steps, dearer than the cheapest
//! partial route. A robot that must take many steps could lose its only way home like that, because
//! partial routes that have not yet taken those steps look cheaper. So such a robot is charged less
//! for each step: see [`step_cost_for`].
//!
//! # Files
//!
//! - [`request`] says what to route and within which limits, and [`noise`] adds the anneal's
//!   randomness.
//! - [`forward`] and [`run_pass`] write the tables in [`costs`] and [`timeline`].
//! - [`traceback`] reads those tables through [`predecessors`], with the help of [`ranking`] and
//!   [`queue`].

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
pub use request::{Hops, Request, RouteLimits, cost_of_steps, step_cost_for};

use super::conflicts::UNREACHABLE;
use super::model::route::Route;
use crate::lanes::Backend;
use costs::ForwardCosts;
use traceback::{Suffixes, Traceback};

/// Finds one robot's cheapest route. It owns the tables of both passes, so that a search allocates
/// no memory.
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

    /// Searches for the cheapest route, and returns its cost; [`Self::found`] then has the route.
    /// Returns `None` if it finds no route that costs less than the request's ceiling.
    pub fn route(&mut self, request: &Request) -> Option<i32> {
        if self.least_cost(request) >= request.limits.ceiling {
            return None;
        }
        let Self { backend, costs, suffixes, route } = self;
        backend.run(Traceback { request, costs, suffixes, route })
    }

    /// Returns the route of the last successful call of [`Self::route`].
    pub fn found(&self) -> &Route {
        &self.route
    }

    /// Runs only the forward pass, and returns the cost of the cheapest route, or [`UNREACHABLE`].
    /// That cost leaves out the route's conflicts with its own walls, and the conflicts of hops.
    pub fn least_cost(&mut self, request: &Request) -> i32 {
        let Request { robot, conflicts, limits, .. } = *request;
        if !self.costs.windows.fit(robot, conflicts.runs(), limits.most_steps) {
            return UNREACHABLE;
        }
        self.backend.run(forward::Forward { request, costs: &mut self.costs }).min(UNREACHABLE)
    }
}

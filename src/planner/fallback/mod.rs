//! Answers that do not rely on the anneal to clear its conflicts. They bring every robot home,
//! except in the mazes described below.
//!
//! - [`answer`] moves the robots one at a time, with no walls and no group commands. It is the
//!   planner's first answer, and takes a few milliseconds on an official board. The journal and
//!   `--stats` call it the *last resort*.
//! - [`retry`] does the same with the robots in a random order. In a maze, the order decides
//!   whether an attempt succeeds and how long its answer is. Such an answer is often the only one,
//!   because the ways through a maze have more bends than a schedule has runs. So `search` retries,
//!   and keeps the best. Before its rounds, it does so while the answer is incomplete, for up to
//!   half of the limit. If the rounds end early because robots find no routes, it does so for the
//!   remaining time. The seed fixes the orders. A retry counts against a limit of iterations, and
//!   ends at the deadline or on a request to stop.
//! - [`repair()`] plays routes that still conflict, and brings the robots back onto their routes by
//!   individual steps. A conflict costs a few steps, or some dozens in a tight crowd.
//!
//! All use [`delivery`] to bring robots to given cells, with the moves in [`push_and_swap`], and
//! for as long as [`allowance`] permits.
//!
//! An answer stays incomplete in three cases: robots must pass each other where there is no
//! junction; the junctions are so far away that passing exceeds the puzzle's limit on commands in
//! every order that is tried; or the maze takes so much searching that the time runs out. The
//! robots are then moved nearer to their goals, wherever that saves more score than the commands
//! cost.

mod allowance;
mod delivery;
mod push_and_swap;
mod repair;
mod shelter;
#[cfg(test)]
mod tests;

use super::budget::Budget;
use crate::answer::Answer;
use crate::grid::Walls;
use crate::planner::model::route::Route;
use crate::planner::model::schedule::Schedule;
use crate::problem::{Problem, Robot};
use crate::sim::Replay;
pub use allowance::WorkAllowance;
use delivery::DeliveryTask;
use rand::prelude::*;
pub use repair::repair;

/// To examine this many cells in a maze takes about as long as one reroute.
const CELLS_PER_ITERATION: usize = 64;

/// Returns an answer that moves the robots to their goals by individual commands only.
pub fn answer(problem: &Problem, budget: &Budget) -> Replay {
    let parked = |robot: &Robot| Route { start: robot.start, legs: Vec::new() };
    let routes: Vec<Route> = problem.robots.iter().map(parked).collect();
    repair(problem, &Schedule::default(), &routes, Walls::default(), &WorkAllowance::new(budget))
}

/// Makes a further attempt at an answer of individual commands, with the robots delivered in a
/// random order, and charges its work to `budget`.
pub fn retry(problem: &Problem, budget: &mut Budget, rng: &mut impl Rng) -> Replay {
    let ends = problem.robots.iter().map(|robot| (robot.start, robot.goal));
    let (starts, goals): &(Vec<_>, Vec<_>) = &ends.unzip();
    let mut order = Vec::from_iter(0..goals.len());
    order.shuffle(rng);
    let allowance = &WorkAllowance::without_guarantee(budget);
    let (walls, most_steps) = (&problem.walls, problem.command_limit());
    let task = DeliveryTask { walls, starts, goals, most_steps, order: Some(&order), allowance };
    let commands = task.solve();
    budget.spend((1 + allowance.cells_examined() / CELLS_PER_ITERATION) as u64);
    let groups = vec![0; goals.len()];
    Replay::of(problem, Answer { added_walls: Walls::default(), groups, commands })
}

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
//! - [`repair`] plays routes that still conflict, and brings the robots back onto their routes by
//!   individual steps. A conflict costs a few steps, or some dozens in a tight crowd. The journal
//!   and `--stats` call this *mending*.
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
mod shelter;
#[cfg(test)]
mod tests;

use super::budget::Budget;
use crate::answer::{Answer, Command};
use crate::grid::{CELLS, Cell, Direction, Walls};
use crate::planner::model::assembly;
use crate::planner::model::leg::Moment;
use crate::planner::model::route::Route;
use crate::planner::model::schedule::Schedule;
use crate::planner::model::sorting::sorted_by_key;
use crate::problem::{Problem, Robot};
use crate::sim::{Replay, Sim};
pub use allowance::WorkAllowance;
use delivery::DeliveryTask;
use push_and_swap::PushAndSwap;
use rand::Rng;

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
    let order = sorted_by_key(&Vec::from_iter(0..goals.len()), |_| rng.next_u32() as usize);
    let allowance = &WorkAllowance::without_guarantee(budget);
    let (walls, most_steps) = (&problem.walls, problem.command_limit());
    let task = DeliveryTask { walls, starts, goals, most_steps, order: Some(&order), allowance };
    let commands = task.solve();
    budget.spend((1 + allowance.cells_examined() / CELLS_PER_ITERATION) as u64);
    let groups = vec![0; goals.len()];
    Replay::of(problem, Answer { added_walls: Walls::default(), groups, commands })
}

/// Turns routes that may conflict into a legal answer. It plays the schedule's group commands. At
/// each boundary and at each time with a hop, it moves every robot to where its route has it, so
/// that the harm of a conflict does not spread. No route may cross any of the `added_walls`.
pub fn repair(
    problem: &Problem,
    schedule: &Schedule,
    routes: &[Route],
    added_walls: Walls,
    allowance: &WorkAllowance,
) -> Replay {
    let setup = assembly::walls_and_groups(routes, added_walls);
    let walls = problem.walls.union(&setup.added_walls);
    let mut board =
        Repair { problem, walls, allowance, sim: Sim::new(problem, &setup), commands: Vec::new() };
    let last_boundary = Moment::new(schedule.runs().len(), 0);
    for commands in assembly::timetable(schedule, routes).chunk_by(|one, other| one.0 == other.0) {
        let (moment, last_command) = commands[commands.len() - 1];
        if moment == last_boundary || allowance.is_over() {
            break;
        }
        if moment.time() == 0 || commands.len() > 1 {
            let wanted = routes.iter().map(|route| route.cell_at(moment));
            board.gather(&spread_out(&board.walls, wanted, allowance));
        }
        if let Command::Group(..) = last_command {
            board.play(last_command);
        }
    }
    let goals = Vec::from_iter(problem.robots.iter().map(|robot| robot.goal));
    board.gather(&goals);
    // Added walls can shut robots into a pocket with no room to pass. So remove the walls round
    // each goal that was missed, and begin again.
    let mut opened = setup.added_walls.clone();
    for (goal, _) in goals.iter().zip(board.sim.positions()).filter(|(goal, end)| goal != end) {
        Direction::ALL.into_iter().for_each(|side| opened.remove(goal.edge(side)));
    }
    let fewer_walls = opened.union(&Walls::default()); // The border stays.
    if fewer_walls != setup.added_walls && !allowance.is_over() {
        return repair(problem, schedule, routes, fewer_walls, allowance);
    }
    Replay::of(problem, Answer { commands: board.commands, ..setup })
}

/// The board during a repair, and the commands that have been played on it so far.
struct Repair<'a> {
    problem: &'a Problem,
    /// The given walls and the added walls together.
    walls: Walls,
    allowance: &'a WorkAllowance<'a>,
    sim: Sim<'a>,
    commands: Vec<Command>,
}

impl Repair<'_> {
    /// Plays `command`, and records it unless it moved no robot.
    fn play(&mut self, command: Command) {
        if self.sim.apply(command) {
            self.commands.push(command);
        }
    }

    /// Moves each robot to its cell in `goals` by individual commands, as far as that is possible.
    fn gather(&mut self, goals: &[Cell]) {
        // Most moments need only single steps, which are far quicker to find than a whole delivery.
        for (robot, &goal) in goals.iter().enumerate() {
            let here = self.sim.positions()[robot];
            if here.distance(goal) == 1 {
                self.play(Command::Individual(robot, here.direction_to(goal)));
            }
        }
        let starts = self.sim.positions();
        if starts != goals {
            let most_steps = self.problem.command_limit().saturating_sub(self.commands.len());
            let task = DeliveryTask {
                walls: &self.walls,
                starts,
                goals,
                most_steps,
                order: None,
                allowance: self.allowance,
            };
            task.solve().into_iter().for_each(|command| self.play(command));
        }
    }
}

/// Returns a different cell for each robot. Where several robots want the same cell, the first
/// keeps it, and each later one gets the nearest cell that nobody wants.
fn spread_out(
    walls: &Walls,
    wanted: impl Iterator<Item = Cell>,
    allowance: &WorkAllowance,
) -> Vec<Cell> {
    let mut cells: Vec<Cell> = wanted.collect();
    let mut wants = [0_u8; CELLS];
    cells.iter().for_each(|cell| wants[cell.index()] += 1);
    for cell in cells.iter_mut().rev() {
        if wants[cell.index()] > 1 {
            wants[cell.index()] -= 1;
            let distance = |near: Cell| usize::from(wants[near.index()] > 0);
            let path = PushAndSwap::new(walls, &[], allowance).path(*cell, &distance, &|_| Some(1));
            *cell = path.and_then(|path| path.last().copied()).unwrap_or(*cell);
            wants[cell.index()] += 1;
        }
    }
    cells
}

//! Complete answers that do not need the anneal to succeed.

mod porter;
mod yard;

use super::budget::Limit;
use crate::answer::{Answer, Command};
use crate::grid::{CELLS, Cell, Walls};
use crate::planner::model::route::{self, Route};
use crate::planner::model::schedule::Schedule;
use crate::problem::{Problem, Robot};
use crate::sim::{Replay, Sim};
use porter::Job;

/// The answer that needs no planning: no walls, no group commands.
pub fn last_resort(problem: &Problem, limit: Limit) -> Replay {
    let parked = |robot: &Robot| Route { start: robot.start, rides: false, legs: Vec::new() };
    let routes: Vec<Route> = problem.robots.iter().map(parked).collect();
    mend(problem, &Schedule::default(), &routes, Walls::default(), limit)
}

/// Plays routes that may conflict. Before each run, and after the last, the robots are carried to
/// where their routes have them, so the harm of a conflict does not spread. No route may cross
/// the added walls.
pub fn mend(
    problem: &Problem,
    schedule: &Schedule,
    routes: &[Route],
    added_walls: Walls,
    limit: Limit,
) -> Replay {
    let walls = problem.walls.union(&added_walls);
    let setup = Answer { added_walls, groups: route::groups(routes), commands: Vec::new() };
    let mut sim = Sim::new(problem, &setup);
    let mut commands = Vec::new();
    for boundary in 0..=schedule.runs().len() {
        let run = schedule.runs().get(boundary);
        let goals = match run {
            Some(_) => spread_out(&walls, routes.iter().map(|route| route.departure(boundary))),
            None => problem.robots.iter().map(|robot| robot.goal).collect(),
        };
        let most_steps = problem.command_limit().saturating_sub(commands.len());
        let steps =
            Job { walls: &walls, starts: sim.positions(), goals: &goals, most_steps, limit }
                .carry();
        let slides =
            run.into_iter().flat_map(|run| vec![Command::Group(0, run.direction); run.length]);
        for command in steps.into_iter().chain(slides) {
            sim.apply(command);
            commands.push(command);
        }
    }
    Replay::of(problem, Answer { commands, ..setup })
}

/// Where a cell is wanted twice, the later robot gets the nearest that nobody wants.
fn spread_out(walls: &Walls, wanted: impl Iterator<Item = Cell>) -> Vec<Cell> {
    let mut cells: Vec<Cell> = wanted.collect();
    let mut wants = [0_u8; CELLS];
    cells.iter().for_each(|cell| wants[cell.index()] += 1);
    for cell in cells.iter_mut().rev() {
        if wants[cell.index()] > 1 {
            wants[cell.index()] -= 1;
            *cell = walls
                .flood([*cell])
                .into_iter()
                .find(|near| wants[near.index()] == 0)
                .unwrap_or(*cell);
            wants[cell.index()] += 1;
        }
    }
    cells
}

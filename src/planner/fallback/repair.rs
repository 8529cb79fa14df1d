//! The *repair*, which makes a legal answer of routes that still conflict. Wherever a conflict has
//! thrown a robot off its route, individual steps bring it back. The journal and `--stats` call this
//! *mending*.

use super::allowance::WorkAllowance;
use super::delivery::DeliveryTask;
use super::push_and_swap::PushAndSwap;
use crate::answer::{Answer, Command};
use crate::grid::{CELLS, Cell, Direction, Walls};
use crate::planner::model::assembly;
use crate::planner::model::leg::Moment;
use crate::planner::model::route::Route;
use crate::planner::model::schedule::Schedule;
use crate::problem::Problem;
use crate::sim::{Replay, Sim};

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

//! A lower bound on the score of any answer that brings every robot home.
//!
//! A command moves each robot at most one cell, and in one direction only. So if some robot cannot
//! get home with fewer than 20 steps up, the answer needs 20 commands "up". Added walls and other
//! robots can only make a way longer. Hence, on the given walls:
//!
//! ```text
//! bound = sum over the 4 directions d of
//!         the maximum over the robots of
//!         the fewest steps in direction d on any way from the robot's start to its goal
//! ```
//!
//! The planner scales its schedules to these four maxima, one for each direction, and ends the
//! search when an answer meets their sum.
//!
//! The `tools` crate compiles this file too, so it must not use `planner`, `lanes` or `cli`.

use crate::grid::{CELLS, Direction, Walls};
use crate::problem::{Problem, Robot};

/// For each direction, the number of commands in that direction that any complete answer needs.
#[derive(Clone, Copy, Debug)]
pub struct Bound([usize; 4]);

impl Bound {
    pub fn of(problem: &Problem) -> Self {
        Self(Direction::ALL.map(|direction| {
            let steps = |&robot| fewest_steps(&problem.walls, robot, direction);
            problem.robots.iter().map(steps).max().unwrap_or(0)
        }))
    }

    /// Returns the number of commands in `direction` that any complete answer needs.
    pub fn towards(self, direction: Direction) -> usize {
        self.0[direction as usize]
    }

    /// Returns the lower bound on the score, which is the sum over the four directions.
    pub fn total(self) -> usize {
        Direction::ALL.into_iter().map(|direction| self.towards(direction)).sum()
    }
}

/// Returns the fewest steps in the `counted` direction on any way from the robot's start to its
/// goal. This is a breadth-first search in which steps in the other three directions are free.
fn fewest_steps(walls: &Walls, robot: Robot, counted: Direction) -> usize {
    let mut seen = [false; CELLS];
    let mut frontier = vec![robot.start];
    let mut next_frontier = Vec::new();
    let mut steps = 0;
    while !frontier.is_empty() {
        while let Some(cell) = frontier.pop() {
            if cell == robot.goal {
                return steps;
            }
            if std::mem::replace(&mut seen[cell.index()], true) {
                continue;
            }
            for direction in Direction::ALL {
                if !walls.contains(cell.edge(direction)) {
                    let queue =
                        if direction == counted { &mut next_frontier } else { &mut frontier };
                    queue.push(cell.step(direction));
                }
            }
        }
        std::mem::swap(&mut frontier, &mut next_frontier);
        steps += 1;
    }
    unreachable!("the parser accepts only connected boards")
}

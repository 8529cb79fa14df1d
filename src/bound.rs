//! The lower bound: a command moves each robot at most one cell, in one direction.

use crate::grid::{CELLS, Direction, Walls};
use crate::problem::{Problem, Robot};

/// For each direction, the commands that any complete answer must spend on it.
#[derive(Clone, Copy, Debug)]
pub struct Bound([usize; 4]);

impl Bound {
    pub fn of(problem: &Problem) -> Self {
        Self(Direction::ALL.map(|direction| {
            let steps = |&robot| fewest_steps(&problem.walls, robot, direction);
            problem.robots.iter().map(steps).max().unwrap_or(0)
        }))
    }

    pub fn towards(self, direction: Direction) -> usize {
        self.0[direction as usize]
    }

    pub fn total(self) -> usize {
        Direction::ALL.into_iter().map(|direction| self.towards(direction)).sum()
    }
}

/// The fewest steps in the `counted` direction on any way from start to goal.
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

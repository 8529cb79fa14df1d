//! The puzzle's output, and its format. The planner builds an [`Answer`], `sim` plays it, and
//! printing it gives the text for the judge:
//!
//! ```text
//! 0010...          59 lines of bits for the added walls, laid out as in the input
//! 0 0 1 ...        the group of each robot
//! g 0 U            a group command: the group's number and a direction
//! i 16 D           an individual command: the robot's number and a direction
//! ```
//!
//! The `tools` crate compiles this file too, so it must not use `planner`, `lanes` or `cli`.

use crate::grid::{Direction, Walls};
use std::fmt;

/// An order to step one cell. It adds 1 to the score, even if a wall or another robot is in the
/// way.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Command {
    /// Every robot in the group with this number tries to step, beginning with the one that is
    /// farthest along in that direction.
    Group(usize, Direction),
    /// The robot with this number tries to step.
    Individual(usize, Direction),
}

/// A whole answer: the walls and groups that are set before the first command, and the commands.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Answer {
    pub added_walls: Walls,
    /// The number of each robot's group, in the order of the robots.
    pub groups: Vec<usize>,
    pub commands: Vec<Command>,
}

impl fmt::Display for Command {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        match self {
            Self::Group(group, direction) => write!(out, "g {group} {}", direction.letter()),
            Self::Individual(robot, direction) => write!(out, "i {robot} {}", direction.letter()),
        }
    }
}

impl fmt::Display for Answer {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        let groups: Vec<String> = self.groups.iter().map(usize::to_string).collect();
        writeln!(out, "{}{}", self.added_walls, groups.join(" "))?;
        self.commands.iter().try_for_each(|command| writeln!(out, "{command}"))
    }
}

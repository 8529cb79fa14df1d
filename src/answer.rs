//! The output, and its format.

use crate::grid::{Direction, Walls};
use std::fmt;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Command {
    Group(usize, Direction),
    Individual(usize, Direction),
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Answer {
    pub added_walls: Walls,
    /// The group of each robot.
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

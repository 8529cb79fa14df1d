//! The puzzle's rules: what each command does, and what an answer scores.
//!
//! [`Sim`] carries out commands one by one. [`Replay`] plays a whole plan with it, and keeps the
//! beginning of the plan that scores best. The planner passes every candidate through a replay, so
//! a fault in the search can give a poor answer, but no false score and no answer over the limit of
//! commands.
//!
//! The viewer has the formats, the rules and the lower bound once more in JavaScript, and the
//! browser tests hold the two versions together.
//!
//! The `tools` crate compiles this file too, so it must not use `planner`, `lanes` or `cli`.

use crate::answer::{Answer, Command};
use crate::grid::{Cell, Direction, SIDE, Walls};
use crate::problem::Problem;

/// The points that are added to the score for each cell of Manhattan distance between a robot's
/// last cell and its goal.
pub const DISTANCE_PENALTY: usize = 100;

/// The board while an answer is played: all walls, and where each robot stands.
#[derive(Clone)]
pub struct Sim<'a> {
    problem: &'a Problem,
    /// The number of each robot's group.
    groups: &'a [usize],
    /// The given walls and the added ones together.
    walls: Walls,
    positions: Vec<Cell>,
    /// The cells that hold a robot: bit `column` of the word `[row]`.
    occupied: [u32; SIDE],
    /// The sum of the robots' Manhattan distances from their goals.
    distance: usize,
}

impl<'a> Sim<'a> {
    /// Sets up the board as it is before the first command, with the walls and groups of `answer`.
    pub fn new(problem: &'a Problem, answer: &'a Answer) -> Self {
        let mut sim = Self {
            problem,
            groups: &answer.groups,
            walls: problem.walls.union(&answer.added_walls),
            positions: problem.robots.iter().map(|robot| robot.start).collect(),
            occupied: [0; SIDE],
            distance: problem.robots.iter().map(|robot| robot.start.distance(robot.goal)).sum(),
        };
        problem.robots.iter().for_each(|robot| sim.toggle_occupied(robot.start));
        sim
    }

    /// Returns each robot's cell, in the order of the robots.
    pub fn positions(&self) -> &[Cell] {
        &self.positions
    }

    /// Returns the sum of the robots' Manhattan distances from their goals.
    pub fn distance(&self) -> usize {
        self.distance
    }

    /// Carries out a command, and tells whether any robot moved.
    pub fn apply(&mut self, command: Command) -> bool {
        match command {
            Command::Group(group, direction) => self.move_group(group, direction),
            Command::Individual(robot, direction) => self.move_robot(robot, direction),
        }
    }

    fn move_robot(&mut self, robot: usize, direction: Direction) -> bool {
        let cell = self.positions[robot];
        let is_free =
            !self.walls.contains(cell.edge(direction)) && !self.is_occupied(cell.step(direction));
        if is_free {
            self.step(robot, direction);
        }
        is_free
    }

    /// Moves a group, with one bit mask for each line of the board. A member stays if it faces a
    /// wall, a robot of another group, or a member that stays. All other members step together.
    fn move_group(&mut self, group: usize, direction: Direction) -> bool {
        let axis = direction.axis();
        let (mut movers, mut standing) = ([0_u32; SIDE], [0_u32; SIDE]);
        for (cell, &own_group) in self.positions.iter().zip(self.groups) {
            let board = if own_group == group { &mut movers } else { &mut standing };
            board[cell.line(axis)] |= 1 << cell.position(axis);
        }
        let behind = |bits: u32| {
            if direction.ascends() { bits >> 1 } else { bits << 1 }
        };
        for (line, movers) in movers.iter_mut().enumerate() {
            let mut blocked = self.walls.facing(direction, line) | behind(standing[line]);
            while *movers & blocked != 0 {
                let held = *movers & blocked;
                *movers ^= held;
                blocked = behind(held);
            }
        }
        for robot in 0..self.positions.len() {
            let cell = self.positions[robot];
            if movers[cell.line(axis)] >> cell.position(axis) & 1 == 1 {
                self.step(robot, direction);
            }
        }
        movers != [0; SIDE]
    }

    /// Moves a robot one cell without any check. Both cells are toggled, not set and cleared, so
    /// `occupied` ends up right in whatever order the robots of a queue advance.
    fn step(&mut self, robot: usize, direction: Direction) {
        let from = self.positions[robot];
        let goal = self.problem.robots[robot].goal;
        let to = from.step(direction);
        self.positions[robot] = to;
        self.distance = self.distance + to.distance(goal) - from.distance(goal);
        self.toggle_occupied(from);
        self.toggle_occupied(to);
    }

    fn toggle_occupied(&mut self, cell: Cell) {
        self.occupied[cell.row()] ^= 1 << cell.column();
    }

    fn is_occupied(&self, cell: Cell) -> bool {
        self.occupied[cell.row()] >> cell.column() & 1 == 1
    }
}

/// An answer that has been played by the rules, so that its score is known.
#[derive(Clone, Debug)]
pub struct Replay {
    pub answer: Answer,
    /// The sum of the robots' final distances from their goals. The answer is *complete* if this is
    /// 0.
    pub distance: usize,
}

impl Replay {
    /// Plays `plan`, and makes an answer of it. Commands that move no robot are dropped, and so are
    /// those past the limit of commands. Of the others, it keeps the prefix with the best [`rank`].
    pub fn of(problem: &Problem, plan: Answer) -> Self {
        let mut sim = Sim::new(problem, &plan);
        let mut commands = Vec::new();
        let mut kept = 0;
        let mut distance = sim.distance();
        for &command in &plan.commands {
            if commands.len() < problem.command_limit() && sim.apply(command) {
                commands.push(command);
                if rank(commands.len(), sim.distance()) < rank(kept, distance) {
                    (kept, distance) = (commands.len(), sim.distance());
                }
            }
        }
        commands.truncate(kept);
        Self { answer: Answer { commands, ..plan }, distance }
    }

    pub fn score(&self) -> usize {
        score(self.answer.commands.len(), self.distance)
    }

    /// Tells whether this answer has a strictly better [`rank`] than `other`.
    pub fn beats(&self, other: &Self) -> bool {
        let rank_of = |replay: &Self| rank(replay.answer.commands.len(), replay.distance);
        rank_of(self) < rank_of(other)
    }
}

/// Returns the puzzle's score, `commands + 100 · distance`, where `distance` is the sum of the
/// robots' final distances from their goals. Lower is better.
pub fn score(commands: usize, distance: usize) -> usize {
    commands + DISTANCE_PENALTY * distance
}

/// Returns the key by which answers are compared; lower is better. An answer that brings every
/// robot home beats any that does not, and after that the score decides.
pub fn rank(commands: usize, distance: usize) -> (bool, usize) {
    (distance > 0, score(commands, distance))
}

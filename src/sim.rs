//! The rules on bitboards: replays a plan, emits its commands and scores them.

use crate::answer::{Answer, Command};
use crate::grid::{Cell, Direction, SIDE, Walls};
use crate::problem::Problem;

/// The score for each cell between a robot's last position and its goal.
pub const DISTANCE_PENALTY: usize = 100;

/// The board during a replay.
#[derive(Clone)]
pub struct Sim<'a> {
    problem: &'a Problem,
    groups: &'a [usize],
    walls: Walls,
    positions: Vec<Cell>,
    /// One word a row.
    occupied: [u32; SIDE],
    distance: usize,
}

impl<'a> Sim<'a> {
    /// The board before the first command.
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

    pub fn positions(&self) -> &[Cell] {
        &self.positions
    }

    /// The sum of the robots' distances from their goals.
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
                let stopped = *movers & blocked;
                *movers ^= stopped;
                blocked = behind(stopped);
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

    /// Flipping both cells keeps the bitboard right in whatever order a queue moves up.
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

/// An answer as the rules play it out.
#[derive(Clone, Debug)]
pub struct Replay {
    pub answer: Answer,
    /// How far the robots end from their goals, in all.
    pub distance: usize,
}

impl Replay {
    /// Plays a plan and keeps its best beginning: only commands that move a robot, and no more
    /// than the rules allow.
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

    pub fn beats(&self, other: &Self) -> bool {
        let rank_of = |replay: &Self| rank(replay.answer.commands.len(), replay.distance);
        rank_of(self) < rank_of(other)
    }
}

pub fn score(commands: usize, distance: usize) -> usize {
    commands + DISTANCE_PENALTY * distance
}

/// Lower is better. Having every robot home counts before the score.
pub fn rank(commands: usize, distance: usize) -> (bool, usize) {
    (distance > 0, score(commands, distance))
}

//! Brings robots to given cells one after another, by individual commands.
//!
//! Unless an order is given, the most enclosed goals are filled first, so that few are fenced in by
//! robots that are already home. A robot on its way pushes others aside, or swaps places with them,
//! with the moves in `push_and_swap`. In a crowded maze those swaps would exceed the puzzle's limit
//! on commands, so a second attempt first moves all robots into a `shelter`.

use super::allowance::WorkAllowance;
use super::push_and_swap::PushAndSwap;
use super::shelter::Shelter;
use crate::answer::Command;
use crate::grid::{CELLS, Cell, Walls};
use crate::planner::model::sorting::sorted_by_key;
use crate::sim::{self, DISTANCE_PENALTY};

/// Roughly the commands that it takes to enter an empty cell.
const EMPTY_COST: usize = 1;
/// Roughly the commands that it takes to enter a cell whose robot must be pushed aside.
const PUSH_COST: usize = 3;
/// Roughly the commands that it takes to pass a robot that is home, and must be put back.
const SWAP_COST: usize = 15;
/// If a delivery takes more than this many steps for each cell of Manhattan distance, the robots
/// are in each other's way, and the shelter is tried too.
const CONGESTED: usize = 3;

/// The task of moving each robot from its cell in `starts` to its cell in `goals`, in at most
/// `most_steps` individual commands.
pub struct DeliveryTask<'a> {
    pub walls: &'a Walls,
    pub starts: &'a [Cell],
    pub goals: &'a [Cell],
    pub most_steps: usize,
    /// The order in which the robots are delivered, or `None` for the most enclosed goals first.
    pub order: Option<&'a [usize]>,
    pub allowance: &'a WorkAllowance<'a>,
}

impl DeliveryTask<'_> {
    /// Returns individual commands that bring all robots to their goals. If it finds none, it moves
    /// the robots nearer, wherever that saves more score than the commands cost.
    pub fn solve(&self) -> Vec<Command> {
        let least_steps = self.delivery(|_| {}).distance();
        let mut best = self.delivery(|delivery| delivery.deliver_all(delivery.task.goals));
        let is_congested = best.distance() > 0 || best.board.moves_made() > CONGESTED * least_steps;
        if is_congested && !self.allowance.is_over() {
            best = best.better_of(self.delivery(|delivery| delivery.deliver_by_shelter()));
        }
        if best.distance() > 0 {
            best.approach_goals();
            // A failed delivery may have pushed robots far down a corridor, so also try approaching
            // the goals from the starts.
            best = best.better_of(self.delivery(|delivery| delivery.approach_goals()));
        }
        best.board.commands().collect()
    }

    /// Starts a new attempt with all robots on their starts, does `work` on it, and returns it.
    fn delivery(&self, work: fn(&mut Delivery)) -> Delivery<'_> {
        let mut delivery = Delivery {
            task: self,
            board: PushAndSwap::new(self.walls, self.starts, self.allowance),
            is_settled: [false; CELLS],
        };
        work(&mut delivery);
        delivery
    }
}

/// One attempt at a [`DeliveryTask`]: the board as it stands, with the moves made so far.
struct Delivery<'a> {
    task: &'a DeliveryTask<'a>,
    board: PushAndSwap<'a>,
    /// For each cell, whether its robot has been delivered. Whoever displaces such a robot must put
    /// it back.
    is_settled: [bool; CELLS],
}

impl Delivery<'_> {
    /// Returns the sum of the Manhattan distances from the robots to their goals.
    fn distance(&self) -> usize {
        let goals = self.task.goals.iter().enumerate();
        goals.map(|(robot, &goal)| self.board.positions()[robot].distance(goal)).sum()
    }

    /// Returns the better of two attempts. Keeping within the limit on steps counts first, then
    /// having every robot home, and then the score.
    fn better_of(self, other: Self) -> Self {
        std::cmp::min_by_key(self, other, |delivery| {
            let steps = delivery.board.moves_made();
            (steps > delivery.task.most_steps, sim::rank(steps, delivery.distance()))
        })
    }

    /// Returns whether the time is up, or the task's limit on steps is reached.
    fn must_give_up(&self) -> bool {
        self.task.allowance.is_over() || self.board.moves_made() >= self.task.most_steps
    }

    /// Returns the robots' numbers, with the least enclosed goal first. A goal is the more enclosed
    /// the farther it lies from a junction that is no goal.
    fn nearest_to_room_first(&self, goals: &[Cell]) -> Vec<usize> {
        let mut is_goal = [false; CELLS];
        goals.iter().for_each(|goal| is_goal[goal.index()] = true);
        let room =
            Cell::all().filter(|&cell| self.board.is_junction(cell) && !is_goal[cell.index()]);
        let mut depth = [0; CELLS];
        for (rank, cell) in self.board.walls.flood(room).into_iter().enumerate() {
            depth[cell.index()] = rank;
        }
        sorted_by_key(&Vec::from_iter(0..goals.len()), |robot| depth[goals[robot].index()])
    }

    /// Delivers the robots to `goals`, in the task's order. Robots that fail are tried
    /// again, for as long as each pass delivers at least one more.
    fn deliver_all(&mut self, goals: &[Cell]) {
        let mut waiting = match self.task.order {
            Some(order) => order.to_vec(),
            None => self.nearest_to_room_first(goals).into_iter().rev().collect(),
        };
        let mut before = usize::MAX;
        while waiting.len() < before {
            before = waiting.len();
            waiting.retain(|&robot| self.deliver(robot, goals[robot]).is_none());
        }
    }

    /// Delivers the robots in three phases. They all leave the busy corridors for the shelter, each
    /// moves to a place in the shelter near its goal, and they all come out onto their goals. This
    /// avoids a robot standing in a corridor where many must swap with it.
    fn deliver_by_shelter(&mut self) {
        let DeliveryTask { walls, goals, allowance, .. } = *self.task;
        let shelter = Shelter::new(&self.board, goals);
        let mut from_goals = PushAndSwap::new(walls, goals, allowance);
        shelter.take_in(&mut self.board);
        shelter.take_in(&mut from_goals);
        self.deliver_all(from_goals.positions());
        if self.board.positions() == from_goals.positions() {
            self.board.play_backwards(&from_goals);
        }
    }

    /// Moves `robot` to `goal`, and marks that cell as settled. If that fails, it returns `None`
    /// and leaves the board as it was.
    fn deliver(&mut self, robot: usize, goal: Cell) -> Option<()> {
        if self.must_give_up() {
            return None;
        }
        let is_settled = &self.is_settled;
        let cost = |cell: Cell| match (self.board.is_empty(cell), is_settled[cell.index()]) {
            (true, _) => Some(EMPTY_COST),
            (false, false) => Some(PUSH_COST),
            (false, true) => Some(SWAP_COST),
        };
        let path =
            self.board.path(self.board.positions()[robot], &|cell| cell.distance(goal), &cost)?;
        self.board.attempt(|board| {
            let mut rest = path.as_slice();
            while let Some(settled) = rest[1..].iter().position(|cell| !is_settled[cell.index()]) {
                pass_settled(board, rest, settled + 1, is_settled)?;
                rest = &rest[settled + 1..];
            }
            Some(())
        })?;
        self.is_settled[goal.index()] = true;
        Some(())
    }

    /// Moves robots nearer to their goals over empty cells, until no such move lowers the score.
    fn approach_goals(&mut self) {
        let mut before = usize::MAX;
        while self.board.moves_made() != before {
            before = self.board.moves_made();
            for robot in 0..self.task.goals.len() {
                self.approach_goal(robot);
            }
        }
    }

    /// Moves `robot` over empty cells to the cell that lowers the score most, if there is one.
    fn approach_goal(&mut self, robot: usize) {
        let (here, goal) = (self.board.positions()[robot], self.task.goals[robot]);
        let mut distance = here.distance(goal);
        let mut best: Option<(usize, Vec<Cell>)> = None;
        while distance > 0 && !self.must_give_up() {
            let nearer = |cell: Cell| usize::from(cell.distance(goal) >= distance);
            let cost = |cell| self.board.is_empty(cell).then_some(1);
            let Some(path) = self.board.path(here, &nearer, &cost) else {
                break;
            };
            distance = path[path.len() - 1].distance(goal);
            let score = path.len() + DISTANCE_PENALTY * distance;
            if score < best.as_ref().map_or(DISTANCE_PENALTY * here.distance(goal), |best| best.0) {
                best = Some((score, path));
            }
        }
        if let Some((_, path)) = best {
            self.board.shift(&path);
        }
    }
}

/// Moves the robot on `path[0]` forward by `landing` cells along the path. The cells that it passes
/// hold robots that are already delivered, and those end where they were.
fn pass_settled(
    board: &mut PushAndSwap,
    path: &[Cell],
    landing: usize,
    is_settled: &[bool; CELLS],
) -> Option<()> {
    // Clear the landing cell by pushing its robot off the path if possible, and else along it. If
    // both fail, the exchanges below swap with that robot.
    board
        .clear(path[landing], |cell| is_settled[cell.index()] || path.contains(&cell))
        .or_else(|| board.clear(path[landing], |cell| is_settled[cell.index()] || cell == path[0]));
    let there = path[..=landing].windows(2);
    let back = path[..landing].windows(2).rev();
    for pair in there.chain(back) {
        board.exchange(pair[0], pair[1])?;
    }
    Some(())
}

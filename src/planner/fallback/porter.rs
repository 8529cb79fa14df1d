//! Carries robots to their goals one by one, by individual commands.

use super::grace::Grace;
use super::shelter::Shelter;
use super::yard::Yard;
use crate::answer::Command;
use crate::grid::{CELLS, Cell, Walls};
use crate::planner::model::sorting::sorted_by_key;
use crate::sim::{self, DISTANCE_PENALTY};

/// Roughly the commands that it takes to enter a cell, by what stands there.
const EMPTY_COST: usize = 1;
const PUSH_COST: usize = 3;
const SWAP_COST: usize = 15;
/// Steps for each cell of distance at which robots are plainly in each other's way.
const CONGESTED: usize = 3;

pub struct Job<'a> {
    pub walls: &'a Walls,
    pub starts: &'a [Cell],
    pub goals: &'a [Cell],
    pub most_steps: usize,
    pub grace: &'a Grace<'a>,
}

impl Job<'_> {
    /// The steps that bring all robots to their goals, or else as near as pays.
    pub fn carry(&self) -> Vec<Command> {
        let least_steps = self.porter(|_| {}).distance();
        let mut best = self.porter(|porter| porter.deliver_all(porter.job.goals));
        let is_congested = best.distance() > 0 || best.yard.moves_made() > CONGESTED * least_steps;
        if is_congested && !self.grace.is_over() {
            best = best.or(self.porter(|porter| porter.deliver_by_shelter()));
        }
        if best.distance() > 0 {
            best.approach_goals();
            // Pushing robots along a lane that none can leave may do more harm than good.
            best = best.or(self.porter(|porter| porter.approach_goals()));
        }
        best.yard.commands().collect()
    }

    fn porter(&self, work: fn(&mut Porter)) -> Porter<'_> {
        let mut porter = Porter {
            job: self,
            yard: Yard::new(self.walls, self.starts, self.grace),
            is_settled: [false; CELLS],
        };
        work(&mut porter);
        porter
    }
}

struct Porter<'a> {
    job: &'a Job<'a>,
    yard: Yard<'a>,
    /// Cells whose robot is home for good: whoever displaces it puts it back.
    is_settled: [bool; CELLS],
}

impl Porter<'_> {
    fn distance(&self) -> usize {
        let goals = self.job.goals.iter().enumerate();
        goals.map(|(robot, &goal)| self.yard.positions()[robot].distance(goal)).sum()
    }

    /// Whichever has done better.
    fn or(self, other: Self) -> Self {
        std::cmp::min_by_key(self, other, |porter| {
            let steps = porter.yard.moves_made();
            (steps > porter.job.most_steps, sim::rank(steps, porter.distance()))
        })
    }

    fn must_stop(&self) -> bool {
        self.job.grace.is_over() || self.yard.moves_made() >= self.job.most_steps
    }

    /// The robots in the order of how far their goals are from room to manoeuvre.
    fn nearest_to_room_first(&self, goals: &[Cell]) -> Vec<usize> {
        let mut is_goal = [false; CELLS];
        goals.iter().for_each(|goal| is_goal[goal.index()] = true);
        let room =
            Cell::all().filter(|&cell| self.yard.is_junction(cell) && !is_goal[cell.index()]);
        let mut depth = [0; CELLS];
        for (rank, cell) in self.yard.walls.flood(room).into_iter().enumerate() {
            depth[cell.index()] = rank;
        }
        sorted_by_key(&Vec::from_iter(0..goals.len()), |robot| depth[goals[robot].index()])
    }

    /// Fills the deepest goals first, so that few are fenced in by others.
    fn deliver_all(&mut self, goals: &[Cell]) {
        let mut waiting = self.nearest_to_room_first(goals);
        waiting.reverse();
        let mut before = usize::MAX;
        while waiting.len() < before {
            before = waiting.len();
            waiting.retain(|&robot| self.deliver(robot, goals[robot]).is_none());
        }
    }

    /// In a maze, each robot on a main way must be passed by many, at a great cost. So they all step
    /// aside first, are delivered to a shelter near their goals, and come out together.
    fn deliver_by_shelter(&mut self) {
        let Job { walls, goals, grace, .. } = *self.job;
        let (shelter, mut from_goals) =
            (Shelter::new(&self.yard, goals), Yard::new(walls, goals, grace));
        shelter.take_in(&mut self.yard);
        shelter.take_in(&mut from_goals);
        self.deliver_all(from_goals.positions());
        if self.yard.positions() == from_goals.positions() {
            self.yard.play_backwards(&from_goals);
        }
    }

    fn deliver(&mut self, robot: usize, goal: Cell) -> Option<()> {
        if self.must_stop() {
            return None;
        }
        let is_settled = &self.is_settled;
        let cost = |cell: Cell| match (self.yard.is_empty(cell), is_settled[cell.index()]) {
            (true, _) => Some(EMPTY_COST),
            (false, false) => Some(PUSH_COST),
            (false, true) => Some(SWAP_COST),
        };
        let path =
            self.yard.path(self.yard.positions()[robot], &|cell| cell.distance(goal), &cost)?;
        self.yard.attempt(|yard| {
            let mut rest = path.as_slice();
            while let Some(settled) = rest[1..].iter().position(|cell| !is_settled[cell.index()]) {
                pass_settled(yard, rest, settled + 1, is_settled)?;
                rest = &rest[settled + 1..];
            }
            Some(())
        })?;
        self.is_settled[goal.index()] = true;
        Some(())
    }

    /// Where a goal cannot be reached, a cell near it still lowers the score.
    fn approach_goals(&mut self) {
        let mut before = usize::MAX;
        while self.yard.moves_made() != before {
            before = self.yard.moves_made();
            for robot in 0..self.job.goals.len() {
                self.approach_goal(robot);
            }
        }
    }

    fn approach_goal(&mut self, robot: usize) {
        let (here, goal) = (self.yard.positions()[robot], self.job.goals[robot]);
        let mut distance = here.distance(goal);
        let mut best: Option<(usize, Vec<Cell>)> = None;
        while distance > 0 && !self.must_stop() {
            let nearer = |cell: Cell| usize::from(cell.distance(goal) >= distance);
            let cost = |cell| self.yard.is_empty(cell).then_some(1);
            let Some(path) = self.yard.path(here, &nearer, &cost) else {
                break;
            };
            distance = path[path.len() - 1].distance(goal);
            let score = path.len() + DISTANCE_PENALTY * distance;
            if score < best.as_ref().map_or(DISTANCE_PENALTY * here.distance(goal), |best| best.0) {
                best = Some((score, path));
            }
        }
        if let Some((_, path)) = best {
            self.yard.shift(&path);
        }
    }
}

/// Takes the robot on `path[0]` to `path[landing]`, and puts back the settled robots in between.
fn pass_settled(
    yard: &mut Yard,
    path: &[Cell],
    landing: usize,
    is_settled: &[bool; CELLS],
) -> Option<()> {
    // Push aside if possible, else ahead; failing both, the exchanges below swap with the robot.
    yard.clear(path[landing], |cell| is_settled[cell.index()] || path.contains(&cell))
        .or_else(|| yard.clear(path[landing], |cell| is_settled[cell.index()] || cell == path[0]));
    let there = path[..=landing].windows(2);
    let back = path[..landing].windows(2).rev();
    for pair in there.chain(back) {
        yard.exchange(pair[0], pair[1])?;
    }
    Some(())
}

//! The two moves of the Push and Swap method for multi-agent path finding, which `delivery` builds
//! on.
//!
//! A *push* empties a cell by shifting robots toward the nearest empty cell. A *swap* exchanges two
//! neighbouring robots: both go to a *junction*, which is a cell with three or more open sides,
//! pass each other there, and all other moves are then undone.

use super::allowance::WorkAllowance;
use crate::answer::Command;
use crate::grid::{CELLS, Cell, Walls};
use std::cmp::Reverse;
use std::collections::BinaryHeap;

/// The number of nearest junctions that a swap tries before it gives up.
const JUNCTIONS_TRIED: usize = 24;

/// One step of one robot to a neighbouring cell.
#[derive(Clone, Copy)]
struct Move {
    robot: usize,
    from: Cell,
    to: Cell,
}

/// A board on which robots move one step at a time, with a log of all moves so far.
#[derive(Clone)]
pub struct PushAndSwap<'a> {
    pub walls: &'a Walls,
    allowance: &'a WorkAllowance<'a>,
    /// The cell of each robot.
    positions: Vec<Cell>,
    /// For each cell, the number of the robot that stands on it.
    occupants: Vec<Option<usize>>,
    moves: Vec<Move>,
}

impl<'a> PushAndSwap<'a> {
    pub fn new(walls: &'a Walls, positions: &[Cell], allowance: &'a WorkAllowance) -> Self {
        let mut occupants = vec![None; CELLS];
        for (robot, cell) in positions.iter().enumerate() {
            occupants[cell.index()] = Some(robot);
        }
        Self { walls, allowance, positions: positions.to_vec(), occupants, moves: Vec::new() }
    }

    pub fn positions(&self) -> &[Cell] {
        &self.positions
    }

    pub fn is_empty(&self, cell: Cell) -> bool {
        self.occupants[cell.index()].is_none()
    }

    /// Returns whether `cell` has at least three open sides, so that two robots can pass each other
    /// there.
    pub fn is_junction(&self, cell: Cell) -> bool {
        self.walls.neighbours(cell).count() >= 3
    }

    pub fn moves_made(&self) -> usize {
        self.moves.len()
    }

    /// Returns the moves so far as individual commands.
    pub fn commands(&self) -> impl Iterator<Item = Command> {
        self.moves
            .iter()
            .map(|step| Command::Individual(step.robot, step.from.direction_to(step.to)))
    }

    /// Plays the moves of `other` in reverse on this board. The robots here must stand on the cells
    /// where those of `other` stand now.
    pub fn play_backwards(&mut self, other: &Self) {
        other.moves.iter().rev().for_each(|step| self.step(step.to, step.from));
    }

    /// Runs `action`. If it returns `None`, its moves are undone and dropped from the log.
    pub fn attempt(&mut self, action: impl FnOnce(&mut Self) -> Option<()>) -> Option<()> {
        let kept = self.moves.len();
        let outcome = action(self);
        if outcome.is_none() {
            for step in self.moves.split_off(kept).into_iter().rev() {
                self.place(step.to, step.from);
            }
        }
        outcome
    }

    /// Finds the cheapest path from `from` to any target by A*, and returns its cells with both
    /// ends. `cost` gives the cost of entering a cell, or `None` to forbid it. `distance` must be 0
    /// exactly on the targets, and must never exceed the remaining cost.
    pub fn path(
        &self,
        from: Cell,
        distance: &dyn Fn(Cell) -> usize,
        cost: &dyn Fn(Cell) -> Option<usize>,
    ) -> Option<Vec<Cell>> {
        let mut came_from = [None; CELLS];
        let mut queue = BinaryHeap::from([(Reverse(0), 0, from, from)]);
        while let Some((_, spent, cell, previous)) = queue.pop() {
            if came_from[cell.index()].is_some() {
                continue;
            }
            came_from[cell.index()] = Some(previous);
            if distance(cell) == 0 {
                let back = |&cell: &Cell| came_from[cell.index()].filter(|_| cell != from);
                let mut path: Vec<Cell> = std::iter::successors(Some(cell), back).collect();
                path.reverse();
                return Some(path);
            }
            for next in self.walls.neighbours(cell).filter(|it| came_from[it.index()].is_none()) {
                self.allowance.count_cell();
                if let Some(cost) = cost(next) {
                    queue.push((Reverse(spent + cost + distance(next)), spent + cost, next, cell));
                }
            }
        }
        None
    }

    /// Empties `cell` by shifting robots toward the nearest empty cell. The shift avoids the cells
    /// for which `is_pinned` holds. Returns `None` if that is impossible.
    pub fn clear(&mut self, cell: Cell, is_pinned: impl Fn(Cell) -> bool) -> Option<()> {
        let distance = |cell| usize::from(!self.is_empty(cell));
        let path = self.path(cell, &distance, &|cell| (!is_pinned(cell)).then_some(1))?;
        self.shift(&path);
        Some(())
    }

    /// Empties the first cell of `path` and fills its last cell, which must be empty. Each robot on
    /// the path moves up to where the next one stood.
    pub fn shift(&mut self, path: &[Cell]) {
        let mut hole = path.len() - 1;
        for place in (0..hole).rev() {
            if !self.is_empty(path[place]) {
                path[place..=hole].windows(2).for_each(|pair| self.step(pair[0], pair[1]));
                hole = place;
            }
        }
    }

    /// Exchanges the contents of two neighbouring cells, and leaves all other robots where they
    /// were. Returns `None` if two robots find no junction at which to pass.
    pub fn exchange(&mut self, one: Cell, other: Cell) -> Option<()> {
        match (self.is_empty(one), self.is_empty(other)) {
            (true, true) => {}
            (true, false) => self.step(other, one),
            (false, true) => self.step(one, other),
            (false, false) => return self.swap(one, other),
        }
        Some(())
    }

    /// Swaps the robots on two neighbouring cells, at the nearest junction where that works.
    fn swap(&mut self, one: Cell, other: Cell) -> Option<()> {
        let mut tried = Vec::new();
        while tried.len() < JUNCTIONS_TRIED && !self.allowance.is_over() {
            let distance = |cell| usize::from(!self.is_junction(cell) || tried.contains(&cell));
            let mut path = self.path(one, &distance, &|_| Some(1))?;
            tried.extend(path.last().copied());
            if path.get(1) != Some(&other) {
                path.insert(0, other);
            }
            if self.attempt(|board| board.swap_along(&path)).is_some() {
                return Some(());
            }
        }
        None
    }

    /// Swaps the robots on the first two cells of `path`. It takes them to the junction at the
    /// path's end, lets them pass each other there, and plays the way there backwards.
    fn swap_along(&mut self, path: &[Cell]) -> Option<()> {
        let before = self.moves.len();
        for cells in path.windows(3) {
            self.clear(cells[2], |cell| cells[..2].contains(&cell))?;
            self.shift(cells);
        }
        let &[entry, junction] = path.last_chunk()?;
        let mut pinned = vec![entry, junction];
        for bay in self.walls.neighbours(junction).filter(|&bay| bay != entry) {
            if pinned.len() < 4 && self.clear(bay, |cell| pinned.contains(&cell)).is_some() {
                pinned.push(bay);
            }
        }
        let &[_, _, first_bay, second_bay] = pinned.as_slice() else {
            return None;
        };
        let moves_there = self.moves[before..].to_vec();
        self.step(junction, first_bay);
        self.shift(&[entry, junction, second_bay]);
        self.shift(&[first_bay, junction, entry]);
        self.step(second_bay, junction);
        moves_there.into_iter().rev().for_each(|step| self.step(step.to, step.from));
        Some(())
    }

    /// Moves the robot on `from` to `to`, and logs the move.
    fn step(&mut self, from: Cell, to: Cell) {
        let robot = self.place(from, to);
        self.moves.push(Move { robot, from, to });
    }

    /// Puts the robot on `from` onto `to` without logging it, and returns the robot's number.
    fn place(&mut self, from: Cell, to: Cell) -> usize {
        let robot = self.occupants[from.index()].take().expect("only robots are moved");
        self.occupants[to.index()] = Some(robot);
        self.positions[robot] = to;
        robot
    }
}

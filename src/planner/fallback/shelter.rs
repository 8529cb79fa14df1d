//! Cells that few robots need to pass, such as the dead ends of a maze.

use super::push_and_swap::PushAndSwap;
use crate::grid::{CELLS, Cell};
use crate::planner::model::sorting::sorted_by_key;

/// Fewer would lie too far off, or too deep behind each other.
const CELLS_PER_ROBOT: usize = 2;

pub struct Shelter([bool; CELLS]);

impl Shelter {
    /// For the robots in the yard, on their shortest ways to these goals.
    pub fn new(board: &PushAndSwap, goals: &[Cell]) -> Self {
        let mut passers = [0_usize; CELLS];
        for (robot, &goal) in goals.iter().enumerate() {
            let path =
                board.path(board.positions()[robot], &|cell| cell.distance(goal), &|_| Some(1));
            path.into_iter().flatten().for_each(|cell| passers[cell.index()] += 1);
        }
        let most = sorted_by_key(&passers, |passers| passers)[CELLS_PER_ROBOT * goals.len()];
        Self(passers.map(|passers| passers <= most))
    }

    /// Moves every robot into it.
    pub fn take_in(&self, board: &mut PushAndSwap) {
        for cell in Cell::all().filter(|cell| !self.0[cell.index()]) {
            let distance = |cell: Cell| usize::from(!self.0[cell.index()] || !board.is_empty(cell));
            if !board.is_empty(cell)
                && let Some(path) = board.path(cell, &distance, &|_| Some(1))
            {
                board.shift(&path);
            }
        }
    }
}

//! The *shelter*: the cells that fewest robots need to pass, such as the dead ends of a maze.
//! `delivery` moves robots there to keep the corridors free.

use super::push_and_swap::PushAndSwap;
use crate::grid::{CELLS, Cell};
use crate::planner::model::sorting::sorted_by_key;

/// The size of the shelter, in cells for each robot. In a smaller one, robots would have too far to
/// go, or would stand too deep behind each other.
const CELLS_PER_ROBOT: usize = 2;

/// The set of cells in which robots are least in the way of others, with a flag for each cell of
/// the board.
pub struct Shelter([bool; CELLS]);

impl Shelter {
    /// Picks the cells that lie on the fewest of the shortest paths from the robots on `board` to
    /// their `goals`.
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

    /// Moves the robots on `board` until all of them stand in the shelter.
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

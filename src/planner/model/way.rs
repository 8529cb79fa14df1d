//! The cheapest way between cells, for one robot that takes single steps.

use crate::grid::{CELLS, Cell, Walls};
use std::cmp::Reverse;
use std::collections::BinaryHeap;

/// To a target, both ends included. `toll` prices a step from one cell to another, or forbids it;
/// `distance` is 0 on a target, and never overstates the tolls still to pay.
pub fn cheapest(
    walls: &Walls,
    from: Cell,
    distance: impl Fn(Cell) -> usize,
    toll: impl Fn(Cell, Cell) -> Option<usize>,
) -> Option<Vec<Cell>> {
    let mut came_from = [None; CELLS];
    let mut queue = BinaryHeap::from([(Reverse(0), 0, from, from)]);
    while let Some((_, cost, cell, previous)) = queue.pop() {
        if came_from[cell.index()].is_some() {
            continue;
        }
        came_from[cell.index()] = Some(previous);
        if distance(cell) == 0 {
            let back = |&cell: &Cell| came_from[cell.index()].filter(|_| cell != from);
            let mut way: Vec<Cell> = std::iter::successors(Some(cell), back).collect();
            way.reverse();
            return Some(way);
        }
        for next in walls.neighbours(cell).filter(|next| came_from[next.index()].is_none()) {
            if let Some(toll) = toll(cell, next) {
                queue.push((Reverse(cost + toll + distance(next)), cost + toll, next, cell));
            }
        }
    }
    None
}

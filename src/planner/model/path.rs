//! The cheapest path between cells, for one robot that takes single steps.

use crate::grid::{CELLS, Cell, Walls};
use std::cmp::Reverse;
use std::collections::BinaryHeap;

/// To a target, both ends included. `cost` prices a step from one cell to another, or forbids it;
/// `distance` is 0 on a target, and never overstates the costs still to pay.
pub fn cheapest(
    walls: &Walls,
    from: Cell,
    distance: impl Fn(Cell) -> usize,
    cost: impl Fn(Cell, Cell) -> Option<usize>,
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
        for next in walls.neighbours(cell).filter(|next| came_from[next.index()].is_none()) {
            if let Some(cost) = cost(cell, next) {
                queue.push((Reverse(spent + cost + distance(next)), spent + cost, next, cell));
            }
        }
    }
    None
}

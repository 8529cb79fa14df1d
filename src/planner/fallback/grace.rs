//! How long the fallback may go on.

use crate::planner::budget::Budget;
use std::cell::Cell;

/// About 30 ms of searching, and ten times what the last resort needs on an official board.
const SURE_CELLS: usize = 400_000;

/// The deadline, or a fixed amount of work if that ends later. The input may come late, or the
/// process may stall, and then a late answer beats none, or one ten times as long.
pub struct Grace<'a> {
    budget: &'a Budget<'a>,
    cells_searched: Cell<usize>,
}

impl<'a> Grace<'a> {
    pub fn new(budget: &'a Budget) -> Self {
        Self { budget, cells_searched: Cell::new(0) }
    }

    pub fn spend_on_cell(&self) {
        self.cells_searched.set(self.cells_searched.get() + 1);
    }

    pub fn is_over(&self) -> bool {
        self.cells_searched.get() > SURE_CELLS && self.budget.is_overdue()
    }
}

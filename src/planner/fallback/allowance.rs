//! How long the fallback may go on.

use crate::planner::budget::Budget;
use std::cell::Cell;

/// Looks at a cell by the searches for a path. So many take some tens of milliseconds.
pub const GUARANTEED_CELLS: usize = 400_000;

/// The deadline, or a fixed amount of work if that ends later. The input may come late, or the
/// process may stall, and then a late answer beats none, or one ten times as long.
pub struct WorkAllowance<'a> {
    budget: &'a Budget<'a>,
    cells_examined: Cell<usize>,
}

impl<'a> WorkAllowance<'a> {
    pub fn new(budget: &'a Budget) -> Self {
        Self { budget, cells_examined: Cell::new(0) }
    }

    pub fn count_cell(&self) {
        self.cells_examined.set(self.cells_examined() + 1);
    }

    pub fn cells_examined(&self) -> usize {
        self.cells_examined.get()
    }

    pub fn is_over(&self) -> bool {
        self.cells_examined() > GUARANTEED_CELLS && self.budget.is_overdue()
    }
}

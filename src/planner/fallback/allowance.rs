//! How long the fallback may work: until the deadline, or for a fixed amount of work if that ends
//! later.
//!
//! The input may arrive late, or the process may stall. A slightly late answer is then better than
//! an incomplete one, and a slightly late repair is better than the first answer, which can have
//! ten times as many commands. A retry is optional, so it ends at the deadline. `push_and_swap`
//! counts the work, and every loop of the fallback asks whether the allowance is over.

use crate::planner::budget::Budget;
use std::cell::Cell;

/// The fallback's first answer and a repair are not given up before their path searches have
/// examined this many cells in all, even if the deadline has passed. That takes some tens of
/// milliseconds.
pub const GUARANTEED_CELLS: usize = 400_000;

/// The count of the work of one fallback answer or one repair, which tells when that must give up.
pub struct WorkAllowance<'a> {
    budget: &'a Budget<'a>,
    /// The work goes on until this many cells have been examined in all, even past the deadline. It
    /// is [`GUARANTEED_CELLS`], or 0 for a retry.
    guaranteed_cells: usize,
    cells_examined: Cell<usize>,
}

impl<'a> WorkAllowance<'a> {
    pub fn new(budget: &'a Budget) -> Self {
        Self { budget, guaranteed_cells: GUARANTEED_CELLS, cells_examined: Cell::new(0) }
    }

    /// Makes an allowance that ends at the deadline, for work that the answer can do without.
    pub fn without_guarantee(budget: &'a Budget) -> Self {
        Self { guaranteed_cells: 0, ..Self::new(budget) }
    }

    /// Records that a path search has examined one more cell.
    pub fn count_cell(&self) {
        self.cells_examined.set(self.cells_examined() + 1);
    }

    pub fn cells_examined(&self) -> usize {
        self.cells_examined.get()
    }

    /// Returns whether the guaranteed work is used up, and the deadline has passed or a stop is
    /// requested.
    pub fn is_over(&self) -> bool {
        self.cells_examined() > self.guaranteed_cells && self.budget.is_overdue()
    }
}

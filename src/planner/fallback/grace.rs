//! How long the fallback may go on.

use crate::planner::budget::Budget;
use std::cell::Cell;

/// Looks at a cell by the searches for a path. So many take some tens of milliseconds.
pub const SURE_LOOKS: usize = 400_000;

/// The deadline, or a fixed amount of work if that ends later. The input may come late, or the
/// process may stall, and then a late answer beats none, or one ten times as long.
pub struct Grace<'a> {
    budget: &'a Budget<'a>,
    looks: Cell<usize>,
}

impl<'a> Grace<'a> {
    pub fn new(budget: &'a Budget) -> Self {
        Self { budget, looks: Cell::new(0) }
    }

    pub fn spend_on_look(&self) {
        self.looks.set(self.looks() + 1);
    }

    pub fn looks(&self) -> usize {
        self.looks.get()
    }

    pub fn is_over(&self) -> bool {
        self.looks() > SURE_LOOKS && self.budget.is_overdue()
    }
}

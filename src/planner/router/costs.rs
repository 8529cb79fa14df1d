//! The results of the dynamic program.

use super::timeline::Timeline;
use crate::grid::Cell;
use crate::lanes::Table;
use crate::planner::conflicts::{TransposedEdges, widen};
use crate::planner::model::run_range::RunRange;
use crate::planner::model::schedule::Layer;
use crate::planner::model::windows::Windows;

#[derive(Default)]
pub struct ForwardCosts {
    /// The tables hold junk at positions outside these.
    pub windows: Windows,
    /// The start, then one for each layer that was worked out.
    pub by_layer: Vec<LayerCosts>,
    /// For each depth of each open run.
    pub timelines: Vec<Timeline>,
    pub slides: Table,
    pub edges: [TransposedEdges; 2],
}

/// The cheapest way to each cell after a layer, along its axis.
#[derive(Default)]
pub struct LayerCosts {
    pub table: Table,
    /// The sheet before, transposed, if the layer `is_transposed` from the axis of that.
    pub transposed: Table,
    pub is_transposed: bool,
    pub layer: Layer,
    /// What has been taken off the table's costs, to keep them within a byte.
    pub offset: i32,
    /// Only a run has a course, and only an open one has timelines.
    pub range: RunRange,
    pub first_timeline: usize,
}

impl LayerCosts {
    #[inline(always)]
    pub fn cost(&self, cell: Cell) -> i32 {
        widen(self.table[cell.along(self.layer.axis)]) + self.offset
    }
}

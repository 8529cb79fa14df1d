//! The tables that the `forward` pass writes, and that the traceback reads through `predecessors`.

use super::timeline::Timeline;
use crate::grid::Cell;
use crate::lanes::Table;
use crate::planner::conflicts::{TransposedEdges, widen};
use crate::planner::model::run_range::RunRange;
use crate::planner::model::schedule::Layer;
use crate::planner::model::windows::Windows;

/// The results of the forward pass for one robot. The memory is reused for the next robot.
#[derive(Default)]
pub struct ForwardCosts {
    /// The positions that the robot can use. Outside these, all tables hold values left from
    /// earlier searches.
    pub windows: Windows,
    /// The costs at the start, and then the costs after each layer of the request.
    pub by_layer: Vec<LayerCosts>,
    /// The costs within the runs that allow hops. Each [`Timeline`] holds them for one position of
    /// one run, at all times.
    pub timelines: Vec<Timeline>,
    /// Working memory for a run without hops.
    pub slides: Table,
    /// The costs of the edges along each axis, in the layout that the forward pass needs.
    pub edges: [TransposedEdges; 2],
}

/// The least cost of being on each cell after one layer, which is a run or a straight walk.
#[derive(Default)]
pub struct LayerCosts {
    /// The costs less `offset`, indexed by position along the layer's axis and then by line.
    pub table: Table,
    /// The previous layer's table, transposed to this layer's axis. It is filled only if
    /// `is_transposed`.
    pub transposed: Table,
    /// Whether this layer's axis differs from that of the previous layer.
    pub is_transposed: bool,
    pub layer: Layer,
    /// The amount that has been taken off all costs in `table`, to keep them within a byte.
    pub offset: i32,
    /// The positions that the robot can use during the run. It has no meaning for a walk.
    pub range: RunRange,
    /// The index in [`ForwardCosts::timelines`] of this run's depth 0. It has a meaning only if the
    /// run allows hops.
    pub first_timeline: usize,
}

impl LayerCosts {
    /// Returns the least cost of being on `cell` after this layer: its byte in `table` plus
    /// [`Self::offset`].
    #[inline(always)]
    pub fn cost(&self, cell: Cell) -> i32 {
        widen(self.table[cell.along(self.layer.axis)]) + self.offset
    }
}

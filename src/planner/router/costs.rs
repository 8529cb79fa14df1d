//! The results of the dynamic program.

use super::timeline::Timeline;
use crate::grid::Cell;
use crate::lanes::{Lanes, Table, WIDTH};
use crate::planner::conflicts::{Edges, widen};
use crate::planner::model::course::Course;
use crate::planner::model::schedule::Layer;
use crate::planner::model::windows::Windows;

#[derive(Default)]
pub struct Costs {
    /// The tables hold junk at positions outside these.
    pub windows: Windows,
    /// The start, then one for each layer that was worked out.
    pub sheets: Vec<Sheet>,
    /// For each depth of each open run.
    pub timelines: Vec<Timeline>,
    pub slides: Table,
    pub edges: [EdgeCosts; 2],
}

/// The costs of one axis's edges, turned so that the lines lie in the lanes.
#[derive(Default)]
pub struct EdgeCosts {
    pub crossing: Table,
    pub stopping: Table,
    pub price: Table,
}

impl EdgeCosts {
    #[inline(always)]
    pub fn update<V: Lanes>(&mut self, edges: &Edges) {
        let Self { crossing, stopping, price } = self;
        for (from, to) in
            [(&edges.crossing, crossing), (&edges.stopping, stopping), (&edges.price, price)]
        {
            from.transpose(0..WIDTH, V::splat(0), to);
        }
    }
}

/// The cheapest way to each cell after a layer, along its axis.
pub struct Sheet {
    pub table: Table,
    /// The sheet before, transposed, if the layer `turns` from the axis of that.
    pub turned: Table,
    pub turns: bool,
    pub layer: Layer,
    /// What has been taken off the table's costs, to keep them within a byte.
    pub offset: i32,
    /// Only a run has a course, and only an open one has timelines.
    pub course: Course,
    pub first_timeline: usize,
}

impl Sheet {
    pub fn blank() -> Self {
        let (table, turned, course) = Default::default();
        let layer = Layer::FIRST;
        Self { table, turned, turns: false, layer, offset: 0, course, first_timeline: 0 }
    }

    #[inline(always)]
    pub fn cost(&self, cell: Cell) -> i32 {
        widen(self.table[cell.along(self.layer.axis)]) + self.offset
    }
}

//! Who uses each edge and cell, laid out for the router's lanes.

use crate::grid::{Axis, Cell, Edge, SIDE, Walls};
use crate::lanes::{Table, WIDTH};
use crate::planner::model::run::Run;
use crate::problem::MOST_ROBOTS;

/// The cost of a cell that cannot be reached.
pub const INFINITE: i16 = i16::MAX;
/// More robots than this add nothing to the router's cost of an edge or cell, so that it fits.
pub const MOST_PRICED: i16 = 8;
/// The price of a given wall. With `MOST_PRICED` needs on it, it costs all but `INFINITE` to cross.
pub const GIVEN_PRICE: i16 = INFINITE / MOST_PRICED;
/// The slide length that marks a parked robot: it blocks the robot behind and needs no wall.
pub const PARKED: i16 = -1;

/// The edges of one axis, by position and line.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Edges {
    /// Slides that need a wall here.
    pub needs: Table,
    /// Slides and walks that cross.
    pub crossings: Table,
    pub price: Table,
}

impl Edges {
    pub fn new(walls: &Walls, axis: Axis, price: i16) -> Self {
        let mut edges = Self {
            needs: Table::default(),
            crossings: Table::default(),
            price: Table::filled(price),
        };
        for line in 0..SIDE {
            for position in
                (0..=SIDE).filter(|&position| walls.contains(Edge { axis, position, line }))
            {
                edges.needs[(position, line)] = MOST_PRICED;
                edges.price[(position, line)] = GIVEN_PRICE;
            }
        }
        edges
    }
}

/// The cells at one boundary.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Claims {
    /// Robots that stand on the cell or walk over it, by row and column.
    pub count: Table,
    pub price: Table,
    /// The cost of one more claim, as seen along each axis.
    pub cost: [Table; 2],
}

impl Claims {
    pub fn new(price: i16) -> Self {
        Self { count: Table::default(), price: Table::filled(price), cost: Default::default() }
    }
}

/// The slides of one run, by position and line.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Slides {
    pub run: Run,
    /// The shortest slide that ends on each cell, or else the run's length. A slide needs a wall
    /// if it is shorter than this at the next cell. If not, it is full, or it is *supported*: a
    /// robot that started ahead of it stands there.
    pub shortest: Table,
    /// Slides across each edge.
    pub passes: Table,
    /// For each line, the edges just ahead of parked robots, as bits.
    pub barriers: [u32; WIDTH],
    /// Each robot's last cell and slide length, for when several end on one cell.
    pub ends: [Option<(Cell, i16)>; MOST_ROBOTS],
}

impl Slides {
    pub fn new(run: Run) -> Self {
        Self {
            run,
            shortest: Table::filled(run.length as i16),
            passes: Table::default(),
            barriers: [0; WIDTH],
            ends: [None; MOST_ROBOTS],
        }
    }
}

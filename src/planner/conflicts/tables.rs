//! Who uses each edge and cell, and what one more use costs, laid out for the router's lanes.

use crate::grid::{Axis, Cell, Edge, SIDE, Walls};
use crate::lanes::{INFINITE, Table, WIDTH};

/// The cost of one individual command. A cost is a byte, so it holds about 16 of them.
pub const STEP: u8 = 16;
/// Prices move by less than a unit of cost, so their *levels* are kept this much finer.
pub const FINENESS: u16 = 16;

#[inline(always)]
pub fn cost_of(pairs: u16, price: u8) -> u8 {
    (pairs.min(INFINITE.into()) * u16::from(price)).min(INFINITE.into()) as u8
}

/// The edges of one axis, by position and line.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Edges {
    /// `INFINITE` on the given walls, whose price is 0.
    pub given: Table,
    /// Rests and waits that need a wall here.
    pub needs: Table<u16>,
    /// For each line, the edges with needs, as bits.
    pub needed: [u32; WIDTH],
    pub crossings: Table<u16>,
    pub level: Table<u16>,
    pub price: Table,
    /// The cost of one more crossing, and the same by line and position, as hops see it.
    pub crossing: Table,
    pub hopping: Table,
    /// The cost of one more need.
    pub stopping: Table,
}

impl Edges {
    pub fn new(walls: &Walls, axis: Axis, price: u8) -> Self {
        let mut edges =
            Self { level: Table::filled(FINENESS * u16::from(price)), ..Self::default() };
        for (position, line) in (0..WIDTH * WIDTH).map(|place| (place / WIDTH, place % WIDTH)) {
            if position > SIDE || line >= SIDE || walls.contains(Edge { axis, position, line }) {
                edges.given[(position, line)] = INFINITE;
            } else {
                edges.price[(position, line)] = price;
            }
            edges.add_needs(position, line, 0);
        }
        edges
    }

    #[inline(always)]
    pub fn add_needs(&mut self, position: usize, line: usize, change: i16) {
        let at = (position, line);
        let needs = self.needs[at].wrapping_add_signed(change);
        let cost = cost_of(needs, self.price[at]) | self.given[at];
        (self.needs[at], self.crossing[at], self.hopping[(line, position)]) = (needs, cost, cost);
        let bits = &mut self.needed[line % WIDTH];
        *bits = *bits & !(1 << position) | u32::from(needs > 0) << position;
    }

    #[inline(always)]
    pub fn add_crossings(&mut self, position: usize, line: usize, change: i16) {
        let at = (position, line);
        self.crossings[at] = self.crossings[at].wrapping_add_signed(change);
        self.stopping[at] = cost_of(self.crossings[at], self.price[at]);
    }
}

/// The cells at one boundary, by row and column.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Claims {
    /// Robots that stand on the cell or walk over it.
    pub count: Table<u16>,
    pub level: Table<u16>,
    pub price: Table,
    /// The cost of one more claim, as seen along each axis.
    pub cost: [Table; 2],
}

impl Claims {
    pub fn new(price: u8) -> Self {
        let level = Table::filled(FINENESS * u16::from(price));
        Self { level, price: Table::filled(price), ..Self::default() }
    }

    #[inline(always)]
    pub fn add(&mut self, cell: Cell, change: i16) {
        let at = cell.along(Axis::Vertical);
        self.count[at] = self.count[at].wrapping_add_signed(change);
        for axis in Axis::ALL {
            self.cost[axis as usize][cell.along(axis)] = cost_of(self.count[at], self.price[at]);
        }
    }

    #[inline(always)]
    pub fn count_at(&self, cell: Cell) -> u16 {
        self.count[cell.along(Axis::Vertical)]
    }

    #[inline(always)]
    pub fn price_at(&self, cell: Cell) -> u8 {
        self.price[cell.along(Axis::Vertical)]
    }
}

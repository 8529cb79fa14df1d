//! The counts of who uses each edge and each cell, and the unit of cost.
//!
//! Beside each count stands the cost of one more use, which is the number of new conflicts times
//! the penalty. `update` and `penalties` keep those costs current, so that the router can load them
//! a row at a time.

use crate::grid::{Axis, Cell, Edge, SIDE, Walls};
use crate::lanes::{INFINITE, Row, Table, WIDTH};
use crate::planner::model::leg::Leg;

/// The units of cost in one command, and so the usual cost of an individual step. The router's
/// costs are bytes, so a higher resolution would leave them too little range.
pub const STEP: u8 = 16;
/// The number of levels in one unit of cost. Penalties are stored as levels, because a sweep's
/// decay is often less than a unit.
pub const FINENESS: u16 = 16;

/// A cost of this or more means that there is no route.
pub const UNREACHABLE: i32 = 20_000;

/// Converts a byte of cost to an `i32`. A byte that has saturated may stand for any cost, so it
/// becomes more than [`UNREACHABLE`].
#[inline(always)]
pub fn widen(cost: u8) -> i32 {
    std::hint::select_unpredictable(cost == INFINITE, 2 * UNREACHABLE, cost.into())
}

/// Returns `conflicts · penalty`, saturated to a byte.
#[inline(always)]
fn cost_of(conflicts: u16, penalty: u8) -> u8 {
    (u32::from(conflicts) * u32::from(penalty)).min(INFINITE.into()) as u8
}

/// Row `p` has all bits set in the lanes after `p`, and none in the others. So rows `from` and `to`
/// differ exactly on the edges that lie between those two positions.
static LANES_AFTER: Table<u16> = {
    let (mut rows, mut place) = ([[0; WIDTH]; WIDTH], 0);
    while place < WIDTH * WIDTH {
        rows[place / WIDTH][place % WIDTH] = u16::MAX * (place % WIDTH > place / WIDTH) as u16;
        place += 1;
    }
    Table::of(rows)
};

/// The use and the penalties of all edges along one axis. The tables are indexed by line and then
/// by position, so that a slide changes only one row.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct EdgeTables {
    /// `INFINITE` on the given walls and off the board, and 0 elsewhere.
    pub(super) given: Table,
    /// The number of legs that need a wall on the edge.
    pub(super) needs: Table<u16>,
    /// For each line, a word with a bit set for each edge whose `needs` is not 0.
    pub(super) needed: [u32; WIDTH],
    /// The number of legs that cross the edge.
    pub(super) crossings: Table<u16>,
    /// The edge's penalty before rounding, in units of cost times [`FINENESS`].
    pub(super) level: Table<u16>,
    /// The cost of one conflict on the edge. It is 0 on a given wall, which any robot may need for
    /// free.
    pub(super) penalty: Table,
    /// What one more leg would pay to cross the edge: `needs · penalty`, or `INFINITE` at a given
    /// wall.
    pub(super) crossing_cost: Table,
    /// What one more leg would pay to need a wall on the edge: `crossings · penalty`.
    pub(super) wall_cost: Table,
}

impl EdgeTables {
    pub fn new(walls: &Walls, axis: Axis, penalty: u8) -> Self {
        let mut edges =
            Self { level: Table::filled(FINENESS * u16::from(penalty)), ..Self::default() };
        for (line, position) in (0..WIDTH * WIDTH).map(|place| (place / WIDTH, place % WIDTH)) {
            if position > SIDE || line >= SIDE || walls.contains(Edge { axis, position, line }) {
                edges.given[(line, position)] = INFINITE;
            } else {
                edges.penalty[(line, position)] = penalty;
            }
            edges.add_needs(line, position, 0);
        }
        edges
    }

    /// Adds `change` to the number of legs that need a wall on one edge, and updates the cost of
    /// crossing it.
    #[inline(always)]
    pub fn add_needs(&mut self, line: usize, position: usize, change: i16) {
        let at = (line, position);
        let needs = self.needs[at].wrapping_add_signed(change);
        (self.needs[at], self.crossing_cost[at]) =
            (needs, cost_of(needs, self.penalty[at]) | self.given[at]);
        let bits = &mut self.needed[line % WIDTH];
        *bits = *bits & !(1 << position) | u32::from(needs > 0) << position;
    }

    /// Adds `change` to the crossings of each edge that `leg` crosses, and updates the cost of a
    /// wall there.
    #[inline(always)]
    pub fn add_crossings(&mut self, leg: Leg, change: i16) {
        let line = leg.line();
        let from = &LANES_AFTER[leg.from()];
        let to = &LANES_AFTER[leg.to()];
        add_where(&mut self.crossings[line], [from, to], change);
        costs_of(&self.crossings[line], &self.penalty[line], &mut self.wall_cost[line]);
    }

    /// Returns what one more leg would pay to cross the edges of `line` whose bits are set in
    /// `edges`. Unlike the table `crossing_cost`, this sum does not saturate.
    #[inline(always)]
    pub fn cost_of_crossing(&self, line: usize, edges: u32) -> i32 {
        let penalty = |at| i32::from(self.needs[at]) * i32::from(self.penalty[at]);
        ones(edges & self.needed[line % WIDTH]).map(|edge| penalty((line, edge))).sum()
    }
}

/// Adds `change` to the counts of the edges between two positions. Each position is given as its
/// row of [`LANES_AFTER`].
#[inline(always)]
fn add_where(counts: &mut [u16; WIDTH], [one, other]: [&[u16; WIDTH]; 2], change: i16) {
    for lane in 0..WIDTH {
        counts[lane] = counts[lane].wrapping_add((one[lane] ^ other[lane]) & change as u16);
    }
}

/// Sets each lane of `costs` to `conflicts · penalty`, saturated to a byte. It multiplies in 16
/// bits, so that the compiler can vectorise the loop.
#[inline(always)]
pub fn costs_of(conflicts: &[u16; WIDTH], penalties: &Row, costs: &mut Row) {
    let most = u16::from(INFINITE);
    for lane in 0..WIDTH {
        costs[lane] = (conflicts[lane].min(most) * u16::from(penalties[lane])).min(most) as u8;
    }
}

/// Returns the indices of the bits that are set, from the lowest up.
#[inline(always)]
pub fn ones(mut bits: u32) -> impl Iterator<Item = usize> {
    std::iter::from_fn(move || {
        let place = (bits != 0).then(|| bits.trailing_zeros() as usize);
        bits &= bits.wrapping_sub(1);
        place
    })
}

/// The reservation table of one boundary: how many robots use each cell at that moment, and the
/// penalty for sharing it. The tables are indexed by row and then by column.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Reservations {
    /// The number of robots that stand on the cell or walk over it.
    pub(super) count: Table<u16>,
    /// The cell's penalty before rounding, in units of cost times [`FINENESS`].
    pub(super) level: Table<u16>,
    /// The cost of one conflict on the cell.
    pub(super) penalty: Table,
    /// What one more reservation would pay: `count · penalty`. There is a copy for each axis,
    /// indexed by position along that axis and then by line.
    pub(super) cost: [Table; 2],
}

impl Reservations {
    pub fn new(penalty: u8) -> Self {
        let level = Table::filled(FINENESS * u16::from(penalty));
        Self { level, penalty: Table::filled(penalty), ..Self::default() }
    }

    #[inline(always)]
    pub fn add(&mut self, cell: Cell, change: i16) {
        let at = cell.along(Axis::Vertical);
        self.count[at] = self.count[at].wrapping_add_signed(change);
        for axis in Axis::ALL {
            self.cost[axis as usize][cell.along(axis)] = cost_of(self.count[at], self.penalty[at]);
        }
    }

    #[inline(always)]
    pub fn count_at(&self, cell: Cell) -> u16 {
        self.count[cell.along(Axis::Vertical)]
    }

    #[inline(always)]
    pub fn penalty_at(&self, cell: Cell) -> u8 {
        self.penalty[cell.along(Axis::Vertical)]
    }
}

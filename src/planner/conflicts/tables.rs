//! Who uses each edge and cell, and what one more use costs.

use crate::grid::{Axis, Cell, Edge, SIDE, Walls};
use crate::lanes::{INFINITE, Row, Table, WIDTH};
use crate::planner::model::leg::Leg;

/// The cost of one individual command. A cost is a byte, so it holds about 16 of them.
pub const STEP: u8 = 16;
/// Prices move by less than a unit of cost, so their *levels* are kept this much finer.
pub const FINENESS: u16 = 16;

/// Costs from here up mean that there is no way.
pub const UNREACHABLE: i32 = 20_000;

/// A byte that has saturated may stand for any cost, so nothing that pays it is affordable.
#[inline(always)]
pub fn widen(cost: u8) -> i32 {
    std::hint::select_unpredictable(cost == INFINITE, 2 * UNREACHABLE, cost.into())
}

#[inline(always)]
fn cost_of(conflicts: u16, penalty: u8) -> u8 {
    (u32::from(conflicts) * u32::from(penalty)).min(INFINITE.into()) as u8
}

/// For each position, all bits in the lanes beyond it.
static BEYOND: Table<u16> = {
    let (mut rows, mut place) = ([[0; WIDTH]; WIDTH], 0);
    while place < WIDTH * WIDTH {
        rows[place / WIDTH][place % WIDTH] = u16::MAX * (place % WIDTH > place / WIDTH) as u16;
        place += 1;
    }
    Table::of(rows)
};

/// The edges of one axis, by line and position, so that a slide changes one row.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct EdgeTables {
    /// `INFINITE` on the given walls, whose price is 0.
    pub(super) given: Table,
    /// Rests and waits that need a wall here.
    pub(super) needs: Table<u16>,
    /// For each line, the edges with needs, as bits.
    pub(super) needed: [u32; WIDTH],
    pub(super) crossings: Table<u16>,
    pub(super) level: Table<u16>,
    pub(super) penalty: Table,
    /// The cost of one more crossing,
    pub(super) crossing_cost: Table,
    /// and of one more need.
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

    #[inline(always)]
    pub fn add_needs(&mut self, line: usize, position: usize, change: i16) {
        let at = (line, position);
        let needs = self.needs[at].wrapping_add_signed(change);
        (self.needs[at], self.crossing_cost[at]) =
            (needs, cost_of(needs, self.penalty[at]) | self.given[at]);
        let bits = &mut self.needed[line % WIDTH];
        *bits = *bits & !(1 << position) | u32::from(needs > 0) << position;
    }

    #[inline(always)]
    pub fn add_crossings(&mut self, leg: Leg, change: i16) {
        let line = leg.line();
        let from = &BEYOND[leg.from()];
        let to = &BEYOND[leg.to()];
        add_where(&mut self.crossings[line], [from, to], change);
        costs_of(&self.crossings[line], &self.penalty[line], &mut self.wall_cost[line]);
    }

    /// What these edges of a line, as bits, cost one more crossing. Unlike a byte, this has no cap.
    #[inline(always)]
    pub fn cost_of_crossing(&self, line: usize, edges: u32) -> i32 {
        let penalty = |at| i32::from(self.needs[at]) * i32::from(self.penalty[at]);
        ones(edges & self.needed[line % WIDTH]).map(|edge| penalty((line, edge))).sum()
    }
}

/// In the lanes that just one of the masks has.
#[inline(always)]
fn add_where(counts: &mut [u16; WIDTH], [one, other]: [&[u16; WIDTH]; 2], change: i16) {
    for lane in 0..WIDTH {
        counts[lane] = counts[lane].wrapping_add((one[lane] ^ other[lane]) & change as u16);
    }
}

/// In 16 bits, which suits the lanes.
#[inline(always)]
pub fn costs_of(conflicts: &[u16; WIDTH], penalties: &Row, costs: &mut Row) {
    let most = u16::from(INFINITE);
    for lane in 0..WIDTH {
        costs[lane] = (conflicts[lane].min(most) * u16::from(penalties[lane])).min(most) as u8;
    }
}

/// The places of the bits that are set.
#[inline(always)]
pub fn ones(mut bits: u32) -> impl Iterator<Item = usize> {
    std::iter::from_fn(move || {
        let place = (bits != 0).then(|| bits.trailing_zeros() as usize);
        bits &= bits.wrapping_sub(1);
        place
    })
}

/// The cells at one boundary, by row and column.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Reservations {
    /// Robots that stand on the cell or walk over it.
    pub(super) count: Table<u16>,
    pub(super) level: Table<u16>,
    pub(super) penalty: Table,
    /// The cost of one more claim, as seen along each axis.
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

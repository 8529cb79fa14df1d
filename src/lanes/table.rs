//! A 32 × 32 table that holds a number for each cell or edge of the board, laid out so that each
//! row loads as a vector. The planner usually makes a row a position and a lane a line of the
//! board, and transposes the table when the axis of movement changes.

use super::{HalfRow, Lanes};
use std::ops::{Index, IndexMut, Range};

/// The number of lanes in a row, and of rows in a table: the board's side of 30, rounded up to fill
/// a register.
pub const WIDTH: usize = 32;
const HALF: usize = WIDTH / 2;

/// One row of a table of bytes, as a plain array.
pub type Row = [u8; WIDTH];

/// A square of numbers, indexed by `[row]` or by `[(row, lane)]`. Those indices are taken modulo
/// 32, which spares the bounds checks and makes row 31 the one before row 0.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[repr(align(64))]
pub struct Table<T = u8>([[T; WIDTH]; WIDTH]);

impl<T: Copy> Table<T> {
    pub const fn of(rows: [[T; WIDTH]; WIDTH]) -> Self {
        Self(rows)
    }

    /// Returns a table with `value` everywhere. `black_box` hides the value from the compiler,
    /// which would otherwise take seconds to unroll the filling.
    pub fn filled(value: T) -> Self {
        Self([std::hint::black_box([value; WIDTH]); WIDTH])
    }

    #[inline(always)]
    pub fn rows_mut(&mut self, rows: Range<usize>) -> &mut [[T; WIDTH]] {
        &mut self.0[rows]
    }
}

impl Table {
    /// Does the work of [`Lanes::transpose`] for every back end.
    #[inline(always)]
    pub(super) fn transpose<V: Lanes>(&self, columns: Range<usize>, added: V, target: &mut Self) {
        for first in columns.step_by(HALF) {
            let first = first.min(HALF);
            let mut block = [V::splat(0); HALF];
            for (row, lanes) in block.iter_mut().enumerate() {
                *lanes = V::join(self.half(row, first), self.half(row + HALF, first));
            }
            // Four perfect shuffles transpose the 16 × 16 square in each half.
            let block = perfect_shuffle(perfect_shuffle(perfect_shuffle(perfect_shuffle(block))));
            for (row, lanes) in target.0[first..first + HALF].iter_mut().zip(&block) {
                *row = lanes.plus(added).to_row();
            }
        }
    }

    /// Returns the 16 lanes of `row` that begin at lane `first`.
    #[inline(always)]
    fn half(&self, row: usize, first: usize) -> &HalfRow {
        self[row][first..].first_chunk().expect("a half starts at least 16 lanes from the end")
    }
}

/// Interleaves each of the first 8 rows with the row 8 further on, as in a riffle of cards.
#[inline(always)]
fn perfect_shuffle<V: Lanes>(block: [V; HALF]) -> [V; HALF] {
    let mut shuffled = block;
    for (index, pair) in shuffled.as_chunks_mut().0.iter_mut().enumerate() {
        *pair = block[index].interleave(block[index + HALF / 2]);
    }
    shuffled
}

impl<T> Index<usize> for Table<T> {
    type Output = [T; WIDTH];

    #[inline(always)]
    fn index(&self, row: usize) -> &[T; WIDTH] {
        &self.0[row % WIDTH]
    }
}

impl<T> IndexMut<usize> for Table<T> {
    #[inline(always)]
    fn index_mut(&mut self, row: usize) -> &mut [T; WIDTH] {
        &mut self.0[row % WIDTH]
    }
}

impl<T> Index<(usize, usize)> for Table<T> {
    type Output = T;

    #[inline(always)]
    fn index(&self, (row, lane): (usize, usize)) -> &T {
        &self[row][lane % WIDTH]
    }
}

impl<T> IndexMut<(usize, usize)> for Table<T> {
    #[inline(always)]
    fn index_mut(&mut self, (row, lane): (usize, usize)) -> &mut T {
        &mut self[row][lane % WIDTH]
    }
}

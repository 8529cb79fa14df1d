//! A square of costs, in rows of lanes.

use super::{Lanes, Octet, Strip};
use std::ops::{Index, IndexMut, Range};

pub const WIDTH: usize = 32;

pub type Row = [i16; WIDTH];

/// Indices wrap round, which spares the bounds checks and makes row 31 the one before row 0.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[repr(align(64))]
pub struct Table([Row; WIDTH]);

impl Table {
    pub const fn filled(value: i16) -> Self {
        Self([[value; WIDTH]; WIDTH])
    }

    /// Turns the given columns into rows of `target`, as far as they fall into the strip there.
    /// It may do so with some more.
    #[inline(always)]
    pub fn transpose<V: Lanes>(&self, columns: Range<usize>, strip: Strip<V>, target: &mut Self) {
        for first in columns.step_by(8) {
            let first = first.min(WIDTH - 8);
            let mut block = [V::splat(0); 8];
            for (row, lanes) in (strip.first_lane()..).zip(&mut block) {
                *lanes = V::from_octets(|number| self.octet(row + 8 * number, first));
            }
            // Three perfect shuffles transpose the 8 × 8 square in each octet.
            for (row, lanes) in shuffle(shuffle(shuffle(block))).into_iter().enumerate() {
                strip.store(&mut target[first + row], lanes);
            }
        }
    }

    #[inline(always)]
    fn octet(&self, row: usize, first: usize) -> &Octet {
        self[row][first..].first_chunk().expect("an octet starts at least 8 lanes from the end")
    }
}

#[inline(always)]
fn shuffle<V: Lanes>(block: [V; 8]) -> [V; 8] {
    let mut shuffled = block;
    for (index, pair) in shuffled.as_chunks_mut().0.iter_mut().enumerate() {
        *pair = block[index].interleave(block[index + 4]);
    }
    shuffled
}

impl Index<usize> for Table {
    type Output = Row;

    #[inline(always)]
    fn index(&self, row: usize) -> &Row {
        &self.0[row % WIDTH]
    }
}

impl IndexMut<usize> for Table {
    #[inline(always)]
    fn index_mut(&mut self, row: usize) -> &mut Row {
        &mut self.0[row % WIDTH]
    }
}

impl Index<(usize, usize)> for Table {
    type Output = i16;

    #[inline(always)]
    fn index(&self, (row, lane): (usize, usize)) -> &i16 {
        &self[row][lane % WIDTH]
    }
}

impl IndexMut<(usize, usize)> for Table {
    #[inline(always)]
    fn index_mut(&mut self, (row, lane): (usize, usize)) -> &mut i16 {
        &mut self[row][lane % WIDTH]
    }
}

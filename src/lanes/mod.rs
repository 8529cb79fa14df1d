//! Rows of 8-bit costs and tiles of floats, on AVX2 or plain arrays.
//!
//! Vector code is a [`Kernel`], written once over [`Lanes`]. A processor's lane types are private
//! to its module. Only its `run` names them, and [`Backend::run`] calls that only where it can run.

#![allow(unsafe_code)]

#[cfg(target_arch = "x86_64")]
mod avx2;
mod floats;
mod portable;
mod table;
#[cfg(test)]
mod tests;

pub use floats::{Floats, TILE, Tile, in_tiles};
pub use table::{Row, Table, WIDTH};

use std::ops::Range;

/// The cost of what cannot be reached. Sums saturate, so it stays that.
pub const INFINITE: u8 = u8::MAX;

pub const LANE_NUMBERS: Row = {
    let mut row = [0; WIDTH];
    let mut lane = 0;
    while lane < WIDTH {
        row[lane] = lane as u8;
        lane += 1;
    }
    row
};

/// HalfRow a row: the most that a shuffle of bytes spans.
type HalfRow = [u8; WIDTH / 2];

/// A row of costs, one to a lane.
pub trait Lanes: Copy {
    /// The floats of the same back end.
    type Tile: Tile;

    fn splat(value: u8) -> Self;
    fn load(row: &Row) -> Self;
    fn join(low: &HalfRow, high: &HalfRow) -> Self;
    fn row(self) -> Row;
    fn plus(self, other: Self) -> Self;
    /// Stops at 0, and leaves what is `INFINITE` as it is.
    fn minus(self, other: Self) -> Self;
    fn min(self, other: Self) -> Self;
    /// Zeroes all lanes but those where `left < right`. Both must be under 128.
    fn if_less(self, left: Self, right: Self) -> Self;
    /// Moves every value to the next lane, and the last to the first.
    fn rotate_up(self) -> Self;
    fn rotate_down(self) -> Self;
    /// In each half, alternates the lanes of both: their first eight, then their second.
    fn interleave(self, other: Self) -> [Self; 2];

    /// Turns the given columns, and perhaps some more, into rows of `target`, each plus `added`.
    #[inline(always)]
    fn transpose(table: &Table, columns: Range<usize>, added: Self, target: &mut Table) {
        table.transpose(columns, added, target);
    }
}

/// Code to compile once for each back end. `run`, and all that it calls with lanes, must be
/// `#[inline(always)]`: only what is inlined into a back end gets its instructions.
pub trait Kernel {
    type Output;

    fn run<V: Lanes>(self) -> Self::Output;
}

/// An instruction set that this processor is known to have.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Backend(InstructionSet);

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum InstructionSet {
    Portable,
    #[cfg(target_arch = "x86_64")]
    Avx2,
}

impl Backend {
    pub const NAMES: [&str; 2] = ["portable", "avx2"];

    /// `None` if this processor lacks it.
    pub fn named(name: &str) -> Option<Self> {
        match name {
            "portable" => Some(Self(InstructionSet::Portable)),
            #[cfg(target_arch = "x86_64")]
            "avx2" if avx2::is_present() => Some(Self(InstructionSet::Avx2)),
            _ => None,
        }
    }

    pub fn fastest() -> Self {
        Self::named("avx2").unwrap_or(Self(InstructionSet::Portable))
    }

    pub fn name(self) -> &'static str {
        Self::NAMES[self.0 as usize]
    }

    pub fn run<K: Kernel>(self, kernel: K) -> K::Output {
        match self.0 {
            InstructionSet::Portable => portable::run(kernel),
            #[cfg(target_arch = "x86_64")]
            // SAFETY: `named` builds this value only after detecting all that `run` enables.
            InstructionSet::Avx2 => unsafe { avx2::run(kernel) },
        }
    }
}

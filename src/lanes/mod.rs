//! Vector (SIMD) arithmetic for the planner, written once and compiled for AVX2 and for plain
//! arrays.
//!
//! A *lane* is one element of a vector. The planner gives each of the board's 30 lines a lane, so
//! that one operation advances all lines at once. The router adds and compares byte costs in
//! [`Lanes`], and the rating of schedules multiplies weights in [`Floats`]. Both keep their numbers
//! in a [`Table`].
//!
//! A piece of vector code is a [`Kernel`], generic over [`Lanes`], and a [`Backend`] runs it on one
//! instruction set. The back end is chosen at run time, because the judge passes no `target-cpu`
//! flag. The bytes are integers, and the floats are added in one fixed order, so all back ends give
//! the same answers.
//!
//! The `unsafe` code here is sound because a back end's vector types are private to its module.
//! Only that module's `run` names them, and [`Backend::run`] calls it only on a processor that has
//! the instructions.

#![allow(unsafe_code)]

#[cfg(target_arch = "x86_64")]
mod avx2;
mod floats;
mod portable;
mod table;
#[cfg(test)]
mod tests;

pub use floats::{Floats, TILE, Tile, whole_tiles};
pub use table::{Row, Table, WIDTH};

use std::ops::Range;

/// The cost of what cannot be reached. Sums saturate, so an infinite cost stays infinite.
pub const INFINITE: u8 = u8::MAX;

/// The row `[0, 1, ..., 31]`, in which each lane holds its own number.
pub const LANE_NUMBERS: Row = {
    let mut row = [0; WIDTH];
    let mut lane = 0;
    while lane < WIDTH {
        row[lane] = lane as u8;
        lane += 1;
    }
    row
};

/// Half a row, 16 bytes. Most byte shuffles of AVX2 work within each half of a register.
type HalfRow = [u8; WIDTH / 2];

/// A [`Row`] of 32 byte costs in a back end's vector type. Arithmetic works on each lane by itself.
pub trait Lanes: Copy {
    /// The same back end's vector of floats.
    type Tile: Tile;

    /// Returns a vector with `value` in every lane.
    fn splat(value: u8) -> Self;
    fn load(row: &Row) -> Self;
    /// Loads lanes 0 to 15 from `low`, and lanes 16 to 31 from `high`.
    fn join(low: &HalfRow, high: &HalfRow) -> Self;
    /// Returns the lanes as a plain array.
    fn to_row(self) -> Row;
    /// Adds `other`, saturating at [`INFINITE`].
    fn plus(self, other: Self) -> Self;
    /// Subtracts `other`, saturating at 0. A lane of `self` that is [`INFINITE`] stays infinite.
    fn minus(self, other: Self) -> Self;
    fn min(self, other: Self) -> Self;
    /// Keeps the lanes of `self` where `left < right`, and sets the others to 0. All lanes of
    /// `left` and `right` must be under 128, because they are compared as signed bytes.
    fn where_less(self, left: Self, right: Self) -> Self;
    /// Moves the value of each lane `i` to lane `i + 1`, and the last value to lane 0.
    fn rotate_up(self) -> Self;
    /// Moves the value of each lane `i` to lane `i - 1`, and the first value to lane 31.
    fn rotate_down(self) -> Self;
    /// Alternates the lanes of `self` and `other`, in each half of the row by itself. For halves
    /// `a` and `b`, the first result holds `a0 b0 a1 b1 ... a7 b7`, and the second
    /// `a8 b8 ... a15 b15`.
    fn interleave(self, other: Self) -> [Self; 2];

    /// Sets `target[column][row] = table[row][column] + added[row]`, saturating, for each of the
    /// `columns` and every row. The work is done 16 columns at a time, so further rows of `target`
    /// may get their transposed values too.
    #[inline(always)]
    fn transpose(table: &Table, columns: Range<usize>, added: Self, target: &mut Table) {
        table.transpose(columns, added, target);
    }
}

/// A computation that is compiled once for each back end. Its `run`, and every function that `run`
/// calls with vectors, must be `#[inline(always)]`: only code that is inlined into a back end gets
/// that back end's instructions.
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
    /// The names of all back ends, as `--simd` takes them, in the order of [`InstructionSet`].
    pub const NAMES: [&str; 2] = ["portable", "avx2"];

    /// Returns the back end with this name, or `None` if the name is unknown or this processor
    /// lacks the instructions.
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

    /// Runs the version of `kernel` that was compiled for this back end.
    pub fn run<K: Kernel>(self, kernel: K) -> K::Output {
        match self.0 {
            InstructionSet::Portable => portable::run(kernel),
            #[cfg(target_arch = "x86_64")]
            // SAFETY: `named` builds this value only after detecting all that `run` enables.
            InstructionSet::Avx2 => unsafe { avx2::run(kernel) },
        }
    }
}

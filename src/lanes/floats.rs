//! Vectors of floats, for the rating of schedules. Each back end supplies a [`Tile`], and
//! [`Floats`] builds the arithmetic on top of it.
//!
//! Floats from different lanes are combined only in a fixed order. So all back ends round alike,
//! and give a schedule the same rating.

use super::{Table, WIDTH};
use std::ops::{Add, Div, Mul, Range, Sub};

/// The number of floats in a [`Tile`], which is what one AVX2 register holds.
pub const TILE: usize = 8;

/// An operation that a [`Tile`] applies to each pair of lanes.
#[derive(Clone, Copy, Debug)]
pub enum Operation {
    Add,
    Sub,
    Mul,
    Div,
    Min,
    Max,
}

/// Eight floats in a back end's vector type.
pub trait Tile: Copy {
    fn load(floats: &[f32; TILE]) -> Self;
    /// Returns the lanes as a plain array.
    fn floats(self) -> [f32; TILE];
    /// Returns `self[i] operation other[i]` in each lane `i`.
    fn apply(self, operation: Operation, other: Self) -> Self;
    /// Transposes an 8 × 8 square whose rows are tiles.
    fn transposed(square: [Self; TILE]) -> [Self; TILE];
}

/// A vector of `8 · N` floats in `N` tiles of type `T`, with `N` at most 4. With several tiles, the
/// processor can work on one while the result for another is under way. The arithmetic operators
/// work on each lane by itself.
#[derive(Clone, Copy)]
pub struct Floats<T, const N: usize>([T; N]);

/// Runs `$body` for each `$tile` in `0..N`, written out without a loop. The compiler unrolls loops
/// before it inlines the vector instructions, so a real loop would stay a loop, and pass its tiles
/// through memory.
macro_rules! for_each_tile {
    ($tile:ident => $body:expr) => {
        for_each_tile!($tile => $body, 0 1 2 3)
    };
    ($tile:ident => $body:expr, $($number:literal)*) => {$(
        if let Some($tile) = (0..N).nth($number) {
            $body;
        }
    )*};
}

impl<T: Tile, const N: usize> Floats<T, N> {
    /// Returns a vector with `value` in every lane.
    #[inline(always)]
    pub fn splat(value: f32) -> Self {
        Self([T::load(&[value; TILE]); N])
    }

    /// Loads `row[first..first + 8 · N]`. That range must lie within the row.
    #[inline(always)]
    pub fn load(row: &[f32; WIDTH], first: usize) -> Self {
        let tiles = row[first.min(WIDTH - N * TILE)..].as_chunks().0;
        let mut loaded = Self::splat(0.0);
        for_each_tile!(tile => loaded.0[tile] = T::load(&tiles[tile]));
        loaded
    }

    /// Stores the lanes in `row[first..first + 8 · N]`. That range must lie within the row.
    #[inline(always)]
    pub fn store(self, row: &mut [f32; WIDTH], first: usize) {
        let tiles = row[first.min(WIDTH - N * TILE)..].as_chunks_mut().0;
        for_each_tile!(tile => tiles[tile] = self.0[tile].floats());
    }

    #[inline(always)]
    pub fn at_least(self, least: f32) -> Self {
        self.apply(Operation::Max, Self::splat(least))
    }

    #[inline(always)]
    pub fn at_most(self, most: f32) -> Self {
        self.apply(Operation::Min, Self::splat(most))
    }

    #[inline(always)]
    pub fn abs(self) -> Self {
        self.apply(Operation::Max, Self::splat(0.0) - self)
    }

    /// Adds up all lanes, in the same order on every back end.
    #[inline(always)]
    pub fn sum(self) -> f32 {
        let mut total = self.0[0];
        for tile in 1..N {
            total = total.apply(Operation::Add, self.0[tile]);
        }
        let [a, b, c, d, e, f, g, h] = total.floats();
        ((a + e) + (c + g)) + ((b + f) + (d + h))
    }

    /// Multiplies all lanes in double precision. The result is at least `f64::MIN_POSITIVE`, so
    /// that it has a logarithm.
    #[inline(always)]
    pub fn product(self) -> f64 {
        let mut product = 1.0;
        for tile in self.0 {
            product *= tile.floats().into_iter().map(f64::from).product::<f64>();
        }
        product.max(f64::MIN_POSITIVE)
    }

    #[inline(always)]
    fn apply(mut self, operation: Operation, other: Self) -> Self {
        for_each_tile!(tile => self.0[tile] = self.0[tile].apply(operation, other.0[tile]));
        self
    }
}

/// Implements arithmetic operators for [`Floats`], with a vector or a single `f32` on the right.
macro_rules! lane_by_lane {
    ($($operator:ident $method:ident),*) => {$(
        impl<T: Tile, const N: usize> $operator for Floats<T, N> {
            type Output = Self;

            #[inline(always)]
            fn $method(self, other: Self) -> Self {
                self.apply(Operation::$operator, other)
            }
        }

        impl<T: Tile, const N: usize> $operator<f32> for Floats<T, N> {
            type Output = Self;

            #[inline(always)]
            fn $method(self, other: f32) -> Self {
                self.apply(Operation::$operator, Self::splat(other))
            }
        }
    )*};
}

lane_by_lane!(Add add, Sub sub, Mul mul, Div div);

impl Table<f32> {
    /// Sets `target[lane][row] = self[row][lane]` for the given `rows` and `lanes`. Both ranges are
    /// widened by [`whole_tiles`], so further entries of `target` may get their transposed values
    /// too.
    #[inline(always)]
    pub fn transpose_floats<T: Tile>(
        &self,
        rows: &Range<usize>,
        lanes: &Range<usize>,
        target: &mut Self,
    ) {
        for top in whole_tiles(rows).step_by(TILE) {
            for left in whole_tiles(lanes).step_by(TILE) {
                let (top, left) = (top.min(WIDTH - TILE), left.min(WIDTH - TILE));
                let mut square = [T::load(&[0.0; TILE]); TILE];
                for (row, tile) in square.iter_mut().enumerate() {
                    [*tile] = Floats::load(&self[top + row], left).0;
                }
                for (row, &tile) in T::transposed(square).iter().enumerate() {
                    Floats([tile]).store(&mut target[left + row], top);
                }
            }
        }
    }
}

/// Widens a range of lanes to the next multiple of 8 lanes. The range grows at its end. If it would
/// then leave the row, it is moved back to fit.
#[inline(always)]
pub fn whole_tiles(lanes: &Range<usize>) -> Range<usize> {
    let width = lanes.len().next_multiple_of(TILE);
    let first = lanes.start.min(WIDTH - width);
    first..first + width
}

//! The back end for any processor. Rows and tiles are plain arrays, in loops that the compiler can
//! vectorise with whatever instructions it may assume. Every result equals that of the AVX2 back
//! end, bit for bit.

use super::floats::{Operation, TILE, Tile};
use super::{HalfRow, INFINITE, Kernel, Lanes, Row, Table, WIDTH};
use std::ops::{Add, Div, Mul, Range, Sub};

/// Runs `kernel` on plain arrays. This function is never inlined, because its large stack frame
/// would then burden the caller even when another back end runs.
#[inline(never)]
pub fn run<K: Kernel>(kernel: K) -> K::Output {
    kernel.run::<Portable>()
}

#[derive(Clone, Copy)]
struct Portable(Row);

impl Portable {
    /// Combines each lane of `self` with the same lane of `other`.
    #[inline(always)]
    fn zip(mut self, other: Self, combine: impl Fn(u8, u8) -> u8) -> Self {
        for lane in 0..WIDTH {
            self.0[lane] = combine(self.0[lane], other.0[lane]);
        }
        self
    }
}

/// Returns `0xFF` for true and 0 for false, as a vector comparison does.
#[inline(always)]
fn mask(is_set: bool) -> u8 {
    u8::from(is_set).wrapping_neg()
}

impl Lanes for Portable {
    type Tile = [f32; TILE];

    #[inline(always)]
    fn splat(value: u8) -> Self {
        Self([value; WIDTH])
    }

    #[inline(always)]
    fn load(row: &Row) -> Self {
        Self(*row)
    }

    #[inline(always)]
    fn join(low: &HalfRow, high: &HalfRow) -> Self {
        let mut row = [0; WIDTH];
        row[..WIDTH / 2].copy_from_slice(low);
        row[WIDTH / 2..].copy_from_slice(high);
        Self(row)
    }

    #[inline(always)]
    fn to_row(self) -> Row {
        self.0
    }

    #[inline(always)]
    fn plus(self, other: Self) -> Self {
        self.zip(other, u8::saturating_add)
    }

    #[inline(always)]
    fn minus(self, other: Self) -> Self {
        self.zip(other, |cost, amount| cost.saturating_sub(amount) | mask(cost == INFINITE))
    }

    #[inline(always)]
    fn min(self, other: Self) -> Self {
        self.zip(other, u8::min)
    }

    #[inline(always)]
    fn where_less(self, left: Self, right: Self) -> Self {
        let is_less = left.zip(right, |left, right| mask((left as i8) < right as i8));
        self.zip(is_less, |value, mask| value & mask)
    }

    #[inline(always)]
    fn rotate_up(self) -> Self {
        let mut rotated = self;
        for lane in 0..WIDTH {
            rotated.0[(lane + 1) % WIDTH] = self.0[lane];
        }
        rotated
    }

    #[inline(always)]
    fn rotate_down(self) -> Self {
        let mut rotated = self;
        for lane in 0..WIDTH {
            rotated.0[lane] = self.0[(lane + 1) % WIDTH];
        }
        rotated
    }

    #[inline(always)]
    fn interleave(self, other: Self) -> [Self; 2] {
        let mut results = [self; 2];
        for (number, result) in results.iter_mut().enumerate() {
            for pair in 0..WIDTH / 2 {
                let source = pair / 8 * 16 + number * 8 + pair % 8;
                result.0[2 * pair] = self.0[source];
                result.0[2 * pair + 1] = other.0[source];
            }
        }
        results
    }

    /// Does the same as the default of [`Lanes::transpose`]. It is never inlined, as each copy would
    /// take long to compile.
    #[inline(never)]
    fn transpose(table: &Table, columns: Range<usize>, added: Self, target: &mut Table) {
        table.transpose(columns, added, target);
    }
}

impl Tile for [f32; TILE] {
    #[inline(always)]
    fn load(floats: &Self) -> Self {
        *floats
    }

    #[inline(always)]
    fn floats(self) -> Self {
        self
    }

    /// Applies `operation` to each pair of lanes. The eight lanes are written out by a macro, since
    /// the compiler takes seconds to unroll thousands of small loops.
    #[inline(always)]
    fn apply(self, operation: Operation, other: Self) -> Self {
        macro_rules! each {
            ($combine:expr) => { each!($combine, 0 1 2 3 4 5 6 7) };
            ($combine:expr, $($lane:literal)*) => { [$($combine(self[$lane], other[$lane])),*] };
        }
        // These treat NaN and signed zeros as the vector instructions do, unlike `f32::min`.
        let min = |left: f32, right| if left < right { left } else { right };
        let max = |left: f32, right| if left > right { left } else { right };
        match operation {
            Operation::Add => each!(f32::add),
            Operation::Sub => each!(f32::sub),
            Operation::Mul => each!(f32::mul),
            Operation::Div => each!(f32::div),
            Operation::Min => each!(min),
            Operation::Max => each!(max),
        }
    }

    #[inline(never)]
    fn transposed(square: [Self; TILE]) -> [Self; TILE] {
        std::array::from_fn(|row| square.map(|tile| tile[row]))
    }
}

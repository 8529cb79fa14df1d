//! The AVX2 back end, in which a row of 32 bytes or a tile of 8 floats is one register. The parent
//! module's `Backend` calls [`run`] only after [`is_present`] has returned true, and every `unsafe`
//! block here relies on that.

use super::floats::{Operation, TILE, Tile};
use super::{HalfRow, INFINITE, Kernel, Lanes, Row};
use std::arch::x86_64::*;

/// Tells whether this processor has AVX2, and also the bit instructions of the same generation,
/// which speed up the scalar code in a kernel.
pub fn is_present() -> bool {
    is_x86_feature_detected!("avx2")
        && is_x86_feature_detected!("bmi1")
        && is_x86_feature_detected!("bmi2")
        && is_x86_feature_detected!("popcnt")
}

/// Runs `kernel`, compiled with all the instructions that [`is_present`] checks for.
#[target_feature(enable = "avx2,bmi1,bmi2,popcnt")]
pub fn run<K: Kernel>(kernel: K) -> K::Output {
    kernel.run::<Avx2>()
}

/// A row of 32 bytes in a register. Only [`run`] hands this type to a kernel, so wherever its
/// methods execute, AVX2 is present.
#[derive(Clone, Copy)]
struct Avx2(__m256i);

impl Lanes for Avx2 {
    type Tile = Avx2Tile;

    #[inline(always)]
    fn splat(value: u8) -> Self {
        // SAFETY: AVX2 is present.
        Self(unsafe { _mm256_set1_epi8(value as i8) })
    }

    #[inline(always)]
    fn load(row: &Row) -> Self {
        // The intrinsic for a load checks its pointer in a build with debug assertions, which makes
        // the tests twice as slow. In a release build this is the same instruction.
        // SAFETY: both types are 32 bytes, and any bytes make a register.
        Self(unsafe { std::mem::transmute::<Row, __m256i>(*row) })
    }

    #[inline(always)]
    fn join(low: &HalfRow, high: &HalfRow) -> Self {
        // SAFETY: AVX2 is present, and a half is 16 bytes.
        Self(unsafe { _mm256_loadu2_m128i(high.as_ptr().cast(), low.as_ptr().cast()) })
    }

    #[inline(always)]
    fn to_row(self) -> Row {
        // SAFETY: both types are 32 bytes, and any bytes make a row.
        unsafe { std::mem::transmute(self.0) }
    }

    #[inline(always)]
    fn plus(self, other: Self) -> Self {
        // SAFETY: AVX2 is present.
        Self(unsafe { _mm256_adds_epu8(self.0, other.0) })
    }

    #[inline(always)]
    fn minus(self, other: Self) -> Self {
        // SAFETY: AVX2 is present.
        unsafe {
            let is_infinite = _mm256_cmpeq_epi8(self.0, Self::splat(INFINITE).0);
            Self(_mm256_or_si256(_mm256_subs_epu8(self.0, other.0), is_infinite))
        }
    }

    #[inline(always)]
    fn min(self, other: Self) -> Self {
        // SAFETY: AVX2 is present.
        Self(unsafe { _mm256_min_epu8(self.0, other.0) })
    }

    #[inline(always)]
    fn where_less(self, left: Self, right: Self) -> Self {
        // SAFETY: AVX2 is present.
        Self(unsafe { _mm256_and_si256(self.0, _mm256_cmpgt_epi8(right.0, left.0)) })
    }

    #[inline(always)]
    fn rotate_up(self) -> Self {
        // SAFETY: AVX2 is present.
        Self(unsafe {
            _mm256_alignr_epi8::<15>(self.0, _mm256_permute2x128_si256::<1>(self.0, self.0))
        })
    }

    #[inline(always)]
    fn rotate_down(self) -> Self {
        // SAFETY: AVX2 is present.
        Self(unsafe {
            _mm256_alignr_epi8::<1>(_mm256_permute2x128_si256::<1>(self.0, self.0), self.0)
        })
    }

    #[inline(always)]
    fn interleave(self, other: Self) -> [Self; 2] {
        // SAFETY: AVX2 is present.
        unsafe {
            [
                Self(_mm256_unpacklo_epi8(self.0, other.0)),
                Self(_mm256_unpackhi_epi8(self.0, other.0)),
            ]
        }
    }
}

/// A tile of 8 floats in a register. A kernel can reach this type only through [`Avx2`], so
/// wherever its methods execute, AVX2 is present.
#[derive(Clone, Copy)]
struct Avx2Tile(__m256);

impl Tile for Avx2Tile {
    #[inline(always)]
    fn load(floats: &[f32; TILE]) -> Self {
        // SAFETY: both types are 8 floats.
        Self(unsafe { std::mem::transmute::<[f32; TILE], __m256>(*floats) })
    }

    #[inline(always)]
    fn floats(self) -> [f32; TILE] {
        // SAFETY: both types are 8 floats.
        unsafe { std::mem::transmute(self.0) }
    }

    #[inline(always)]
    fn apply(self, operation: Operation, other: Self) -> Self {
        // SAFETY: AVX2 is present.
        Self(unsafe {
            match operation {
                Operation::Add => _mm256_add_ps(self.0, other.0),
                Operation::Sub => _mm256_sub_ps(self.0, other.0),
                Operation::Mul => _mm256_mul_ps(self.0, other.0),
                Operation::Div => _mm256_div_ps(self.0, other.0),
                Operation::Min => _mm256_min_ps(self.0, other.0),
                Operation::Max => _mm256_max_ps(self.0, other.0),
            }
        })
    }

    #[inline(always)]
    fn transposed(rows: [Self; TILE]) -> [Self; TILE] {
        let mut square = rows;
        // SAFETY: AVX2 is present.
        unsafe {
            for row in 0..TILE / 2 {
                let (upper, lower) = (rows[row].0, rows[row + TILE / 2].0);
                square[row].0 = _mm256_permute2f128_ps::<0x20>(upper, lower);
                square[row + TILE / 2].0 = _mm256_permute2f128_ps::<0x31>(upper, lower);
            }
            // Two perfect shuffles then transpose each quarter.
            for _ in 0..2 {
                let old = square;
                for (from, to) in [(0, 0), (1, 2), (4, 4), (5, 6)] {
                    square[to].0 = _mm256_unpacklo_ps(old[from].0, old[from + 2].0);
                    square[to + 1].0 = _mm256_unpackhi_ps(old[from].0, old[from + 2].0);
                }
            }
        }
        square
    }
}

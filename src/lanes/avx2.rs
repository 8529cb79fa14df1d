//! The lanes in two AVX2 registers.

use super::{Kernel, Lanes, Quarter, Row};
use std::arch::x86_64::*;

#[target_feature(enable = "avx2")]
pub fn run(kernel: impl Kernel) {
    kernel.run::<Avx2>();
}

/// Only `run` names this type, so wherever its methods execute, AVX2 is present.
#[derive(Clone, Copy)]
struct Avx2(__m256i, __m256i);

/// Applies a two-operand instruction to both registers.
macro_rules! both {
    ($instruction:ident, $left:expr, $right:expr) => {{
        let (left, right): (Avx2, Avx2) = ($left, $right);
        // SAFETY: AVX2 is present.
        unsafe { Avx2($instruction(left.0, right.0), $instruction(left.1, right.1)) }
    }};
}

impl Lanes for Avx2 {
    #[inline(always)]
    fn splat(value: i16) -> Self {
        // SAFETY: AVX2 is present.
        unsafe { Self(_mm256_set1_epi16(value), _mm256_set1_epi16(value)) }
    }

    #[inline(always)]
    fn load(row: &Row) -> Self {
        let halves = row.as_ptr().cast::<__m256i>();
        // SAFETY: AVX2 is present, and a row is twice 32 bytes.
        unsafe { Self(_mm256_loadu_si256(halves), _mm256_loadu_si256(halves.add(1))) }
    }

    #[inline(always)]
    fn from_quarters(quarters: [&Quarter; 4]) -> Self {
        // SAFETY: AVX2 is present, and a quarter is 16 bytes.
        unsafe {
            Self(
                _mm256_loadu2_m128i(quarters[1].as_ptr().cast(), quarters[0].as_ptr().cast()),
                _mm256_loadu2_m128i(quarters[3].as_ptr().cast(), quarters[2].as_ptr().cast()),
            )
        }
    }

    #[inline(always)]
    fn store(self, row: &mut Row) {
        let halves = row.as_mut_ptr().cast::<__m256i>();
        // SAFETY: AVX2 is present, and a row is twice 32 bytes.
        unsafe {
            _mm256_storeu_si256(halves, self.0);
            _mm256_storeu_si256(halves.add(1), self.1);
        }
    }

    #[inline(always)]
    fn plus(self, other: Self) -> Self {
        both!(_mm256_adds_epi16, self, other)
    }

    #[inline(always)]
    fn minus(self, other: Self) -> Self {
        both!(_mm256_subs_epi16, self, other)
    }

    #[inline(always)]
    fn times(self, other: Self) -> Self {
        both!(_mm256_mullo_epi16, self, other)
    }

    #[inline(always)]
    fn min(self, other: Self) -> Self {
        both!(_mm256_min_epi16, self, other)
    }

    #[inline(always)]
    fn plus_if_less(self, amount: Self, left: Self, right: Self) -> Self {
        self.plus(amount.if_less(left, right))
    }

    #[inline(always)]
    fn if_less(self, left: Self, right: Self) -> Self {
        let is_less = both!(_mm256_cmpgt_epi16, right, left);
        both!(_mm256_and_si256, self, is_less)
    }

    #[inline(always)]
    fn interleave(self, other: Self) -> [Self; 2] {
        [both!(_mm256_unpacklo_epi16, self, other), both!(_mm256_unpackhi_epi16, self, other)]
    }
}

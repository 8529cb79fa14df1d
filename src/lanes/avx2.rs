//! 16 lanes in one AVX2 register.

use super::{Kernel, Lanes, Octet};
use std::arch::x86_64::*;

#[target_feature(enable = "avx2")]
pub fn run(kernel: impl Kernel) {
    kernel.run::<Avx2>();
}

/// Only `run` names this type, so wherever its methods execute, AVX2 is present.
#[derive(Clone, Copy)]
struct Avx2(__m256i);

impl Lanes for Avx2 {
    const COUNT: usize = 16;

    #[inline(always)]
    fn splat(value: i16) -> Self {
        // SAFETY: AVX2 is present.
        Self(unsafe { _mm256_set1_epi16(value) })
    }

    #[inline(always)]
    fn load(values: &[i16]) -> Self {
        // SAFETY: AVX2 is present, and the slice is 32 bytes.
        Self(unsafe { _mm256_loadu_si256(values[..Self::COUNT].as_ptr().cast()) })
    }

    #[inline(always)]
    fn from_octets<'a>(octet: impl Fn(usize) -> &'a Octet) -> Self {
        // SAFETY: AVX2 is present, and an octet is 16 bytes.
        Self(unsafe { _mm256_loadu2_m128i(octet(1).as_ptr().cast(), octet(0).as_ptr().cast()) })
    }

    #[inline(always)]
    fn store(self, values: &mut [i16]) {
        // SAFETY: AVX2 is present, and the slice is 32 bytes.
        unsafe { _mm256_storeu_si256(values[..Self::COUNT].as_mut_ptr().cast(), self.0) }
    }

    #[inline(always)]
    fn plus(self, other: Self) -> Self {
        // SAFETY: AVX2 is present.
        Self(unsafe { _mm256_adds_epi16(self.0, other.0) })
    }

    #[inline(always)]
    fn minus(self, other: Self) -> Self {
        // SAFETY: AVX2 is present.
        Self(unsafe { _mm256_subs_epi16(self.0, other.0) })
    }

    #[inline(always)]
    fn times(self, other: Self) -> Self {
        // SAFETY: AVX2 is present.
        Self(unsafe { _mm256_mullo_epi16(self.0, other.0) })
    }

    #[inline(always)]
    fn min(self, other: Self) -> Self {
        // SAFETY: AVX2 is present.
        Self(unsafe { _mm256_min_epi16(self.0, other.0) })
    }

    #[inline(always)]
    fn plus_if_less(self, amount: Self, left: Self, right: Self) -> Self {
        self.plus(amount.if_less(left, right))
    }

    #[inline(always)]
    fn if_less(self, left: Self, right: Self) -> Self {
        // SAFETY: AVX2 is present.
        Self(unsafe { _mm256_and_si256(self.0, _mm256_cmpgt_epi16(right.0, left.0)) })
    }

    #[inline(always)]
    fn interleave(self, other: Self) -> [Self; 2] {
        // SAFETY: AVX2 is present.
        unsafe {
            [
                Self(_mm256_unpacklo_epi16(self.0, other.0)),
                Self(_mm256_unpackhi_epi16(self.0, other.0)),
            ]
        }
    }
}

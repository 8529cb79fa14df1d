//! 32 lanes in one AVX-512 register.

use super::{Kernel, Lanes, Octet};
use std::arch::x86_64::*;

#[target_feature(enable = "avx512bw")]
pub fn run(kernel: impl Kernel) {
    kernel.run::<Avx512>();
}

/// Only `run` names this type, so wherever its methods execute, AVX-512BW is present.
#[derive(Clone, Copy)]
struct Avx512(__m512i);

impl Lanes for Avx512 {
    const COUNT: usize = 32;

    #[inline(always)]
    fn splat(value: i16) -> Self {
        // SAFETY: AVX-512BW is present.
        Self(unsafe { _mm512_set1_epi16(value) })
    }

    #[inline(always)]
    fn load(values: &[i16]) -> Self {
        // SAFETY: AVX-512BW is present, and the slice is 64 bytes.
        Self(unsafe { _mm512_loadu_si512(values[..Self::COUNT].as_ptr().cast()) })
    }

    #[inline(always)]
    fn from_octets<'a>(octet: impl Fn(usize) -> &'a Octet) -> Self {
        // SAFETY: AVX-512BW is present, and an octet is 16 bytes.
        unsafe {
            let all = _mm512_castsi128_si512(_mm_loadu_si128(octet(0).as_ptr().cast()));
            let all = _mm512_inserti32x4::<1>(all, _mm_loadu_si128(octet(1).as_ptr().cast()));
            let all = _mm512_inserti32x4::<2>(all, _mm_loadu_si128(octet(2).as_ptr().cast()));
            Self(_mm512_inserti32x4::<3>(all, _mm_loadu_si128(octet(3).as_ptr().cast())))
        }
    }

    #[inline(always)]
    fn store(self, values: &mut [i16]) {
        // SAFETY: AVX-512BW is present, and the slice is 64 bytes.
        unsafe { _mm512_storeu_si512(values[..Self::COUNT].as_mut_ptr().cast(), self.0) }
    }

    #[inline(always)]
    fn plus(self, other: Self) -> Self {
        // SAFETY: AVX-512BW is present.
        Self(unsafe { _mm512_adds_epi16(self.0, other.0) })
    }

    #[inline(always)]
    fn minus(self, other: Self) -> Self {
        // SAFETY: AVX-512BW is present.
        Self(unsafe { _mm512_subs_epi16(self.0, other.0) })
    }

    #[inline(always)]
    fn times(self, other: Self) -> Self {
        // SAFETY: AVX-512BW is present.
        Self(unsafe { _mm512_mullo_epi16(self.0, other.0) })
    }

    #[inline(always)]
    fn min(self, other: Self) -> Self {
        // SAFETY: AVX-512BW is present.
        Self(unsafe { _mm512_min_epi16(self.0, other.0) })
    }

    #[inline(always)]
    fn plus_if_less(self, amount: Self, left: Self, right: Self) -> Self {
        // SAFETY: AVX-512BW is present.
        unsafe {
            let is_less = _mm512_cmplt_epi16_mask(left.0, right.0);
            Self(_mm512_mask_adds_epi16(self.0, is_less, self.0, amount.0))
        }
    }

    #[inline(always)]
    fn interleave(self, other: Self) -> [Self; 2] {
        // SAFETY: AVX-512BW is present.
        unsafe {
            [
                Self(_mm512_unpacklo_epi16(self.0, other.0)),
                Self(_mm512_unpackhi_epi16(self.0, other.0)),
            ]
        }
    }
}

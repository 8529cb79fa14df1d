//! A row in a 256-bit register, with the masks and the 32 registers of AVX-512.

#[cfg(test)]
use super::emulated::*;
use super::{Half, INFINITE, Kernel, Lanes, Row};
#[cfg(not(test))]
use std::arch::x86_64::*;

/// # Safety
/// The processor must have AVX-512BW and VL.
#[cfg_attr(not(test), target_feature(enable = "avx512bw,avx512vl"))]
pub unsafe fn run(kernel: impl Kernel) {
    kernel.run::<Avx512>();
}

/// Only `run` names this type, so wherever its methods execute, AVX-512 is present.
#[derive(Clone, Copy)]
struct Avx512(__m256i);

impl Lanes for Avx512 {
    #[cfg(not(test))]
    type Tile = super::avx2::Avx2Tile;
    #[cfg(test)]
    type Tile = [f32; super::TILE];

    #[inline(always)]
    fn splat(value: u8) -> Self {
        // SAFETY: AVX-512 is present.
        Self(unsafe { _mm256_set1_epi8(value as i8) })
    }

    #[inline(always)]
    fn load(row: &Row) -> Self {
        // SAFETY: AVX-512 is present, and a row is 32 bytes.
        Self(unsafe { _mm256_loadu_si256(row.as_ptr().cast()) })
    }

    #[inline(always)]
    fn join(low: &Half, high: &Half) -> Self {
        // SAFETY: AVX-512 is present, and a half is 16 bytes.
        Self(unsafe { _mm256_loadu2_m128i(high.as_ptr().cast(), low.as_ptr().cast()) })
    }

    #[inline(always)]
    fn row(self) -> Row {
        // SAFETY: both types are 32 bytes, and any bytes make a row.
        unsafe { std::mem::transmute(self.0) }
    }

    #[inline(always)]
    fn plus(self, other: Self) -> Self {
        // SAFETY: AVX-512 is present.
        Self(unsafe { _mm256_adds_epu8(self.0, other.0) })
    }

    #[inline(always)]
    fn minus(self, other: Self) -> Self {
        // SAFETY: AVX-512 is present.
        unsafe {
            let is_finite = _mm256_cmplt_epu8_mask(self.0, Self::splat(INFINITE).0);
            Self(_mm256_mask_subs_epu8(self.0, is_finite, self.0, other.0))
        }
    }

    #[inline(always)]
    fn min(self, other: Self) -> Self {
        // SAFETY: AVX-512 is present.
        Self(unsafe { _mm256_min_epu8(self.0, other.0) })
    }

    #[inline(always)]
    fn if_less(self, left: Self, right: Self) -> Self {
        // SAFETY: AVX-512 is present.
        Self(unsafe { _mm256_maskz_mov_epi8(_mm256_cmplt_epu8_mask(left.0, right.0), self.0) })
    }

    #[inline(always)]
    fn rotate_up(self) -> Self {
        // SAFETY: AVX-512 is present.
        Self(unsafe {
            _mm256_alignr_epi8::<15>(self.0, _mm256_permute2x128_si256::<1>(self.0, self.0))
        })
    }

    #[inline(always)]
    fn rotate_down(self) -> Self {
        // SAFETY: AVX-512 is present.
        Self(unsafe {
            _mm256_alignr_epi8::<1>(_mm256_permute2x128_si256::<1>(self.0, self.0), self.0)
        })
    }

    #[inline(always)]
    fn interleave(self, other: Self) -> [Self; 2] {
        // SAFETY: AVX-512 is present.
        unsafe {
            [
                Self(_mm256_unpacklo_epi8(self.0, other.0)),
                Self(_mm256_unpackhi_epi8(self.0, other.0)),
            ]
        }
    }
}

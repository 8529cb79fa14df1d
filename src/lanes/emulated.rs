//! The intrinsics of `avx512.rs` on plain bytes, so that unit tests run its logic on any processor.

#![allow(non_camel_case_types)]

use std::array::from_fn;

#[derive(Clone, Copy)]
pub struct __m256i([u8; 32]);

fn zip(a: __m256i, b: __m256i, combine: impl Fn(u8, u8) -> u8) -> __m256i {
    __m256i(from_fn(|lane| combine(a.0[lane], b.0[lane])))
}

fn blend(mask: u32, clear: __m256i, set: __m256i) -> __m256i {
    __m256i(from_fn(|lane| if mask >> lane & 1 == 1 { set.0[lane] } else { clear.0[lane] }))
}

fn unpack(a: __m256i, b: __m256i, first: usize) -> __m256i {
    __m256i(from_fn(|lane| [a, b][lane % 2].0[lane / 16 * 16 + first + lane % 16 / 2]))
}

pub unsafe fn _mm256_set1_epi8(value: i8) -> __m256i {
    __m256i([value as u8; 32])
}

pub unsafe fn _mm256_loadu_si256(bytes: *const [u8; 32]) -> __m256i {
    // SAFETY: the caller vouches for the pointer, as it must for the real instruction.
    __m256i(unsafe { *bytes })
}

pub unsafe fn _mm256_loadu2_m128i(high: *const [u8; 16], low: *const [u8; 16]) -> __m256i {
    // SAFETY: the caller vouches for both pointers.
    let halves = unsafe { [*low, *high] };
    __m256i(from_fn(|lane| halves[lane / 16][lane % 16]))
}

pub unsafe fn _mm256_adds_epu8(a: __m256i, b: __m256i) -> __m256i {
    zip(a, b, u8::saturating_add)
}

pub unsafe fn _mm256_min_epu8(a: __m256i, b: __m256i) -> __m256i {
    zip(a, b, u8::min)
}

pub unsafe fn _mm256_cmplt_epu8_mask(a: __m256i, b: __m256i) -> u32 {
    (0..32).map(|lane| u32::from(a.0[lane] < b.0[lane]) << lane).sum()
}

pub unsafe fn _mm256_mask_subs_epu8(source: __m256i, mask: u32, a: __m256i, b: __m256i) -> __m256i {
    blend(mask, source, zip(a, b, u8::saturating_sub))
}

pub unsafe fn _mm256_maskz_mov_epi8(mask: u32, a: __m256i) -> __m256i {
    blend(mask, __m256i([0; 32]), a)
}

pub unsafe fn _mm256_alignr_epi8<const SHIFT: usize>(a: __m256i, b: __m256i) -> __m256i {
    let source = |lane: usize| lane % 16 + SHIFT;
    __m256i(from_fn(|lane| [b, a][source(lane) / 16].0[lane / 16 * 16 + source(lane) % 16]))
}

pub unsafe fn _mm256_permute2x128_si256<const PICKS: usize>(a: __m256i, b: __m256i) -> __m256i {
    let pick = |lane: usize| PICKS >> (lane / 16 * 4) & 0xF;
    __m256i(from_fn(|lane| [a, b][pick(lane) / 2].0[pick(lane) % 2 * 16 + lane % 16]))
}

pub unsafe fn _mm256_unpacklo_epi8(a: __m256i, b: __m256i) -> __m256i {
    unpack(a, b, 0)
}

pub unsafe fn _mm256_unpackhi_epi8(a: __m256i, b: __m256i) -> __m256i {
    unpack(a, b, 8)
}

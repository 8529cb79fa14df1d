//! Vectors of 16-bit costs, on AVX-512, AVX2 or plain arrays.
//!
//! Vector code is a [`Kernel`], written once over [`Lanes`]. The processor-specific lane types
//! are private, and only [`Backend::run`] names them, so none runs on a processor that lacks it.

#![allow(unsafe_code)]

#[cfg(target_arch = "x86_64")]
mod avx2;
#[cfg(target_arch = "x86_64")]
mod avx512;
mod portable;
mod strip;
mod table;

pub use strip::Strip;
pub use table::{Row, Table, WIDTH};

/// Eight lanes: what fits in the smallest vector register.
type Octet = [i16; 8];

/// Sums saturate, so a cost that has become infinite stays huge.
pub trait Lanes: Copy {
    /// Whole octets, and no more than a row.
    const COUNT: usize;

    fn splat(value: i16) -> Self;
    fn load(values: &[i16]) -> Self;
    fn from_octets<'a>(octet: impl Fn(usize) -> &'a Octet) -> Self;
    fn store(self, values: &mut [i16]);
    fn plus(self, other: Self) -> Self;
    fn minus(self, other: Self) -> Self;
    /// The low 16 bits of the product.
    fn times(self, other: Self) -> Self;
    fn min(self, other: Self) -> Self;
    /// Adds `amount` in the lanes where `left < right`.
    fn plus_if_less(self, amount: Self, left: Self, right: Self) -> Self;
    /// In each octet, alternates the lanes of both: their first halves, then their second.
    fn interleave(self, other: Self) -> [Self; 2];

    /// Zeroes all lanes but those where `left < right`.
    #[inline(always)]
    fn if_less(self, left: Self, right: Self) -> Self {
        Self::splat(0).plus_if_less(self, left, right)
    }
}

/// Code to compile once for each back end. `run`, and all that it calls with lanes, must be
/// `#[inline(always)]`: only what is inlined into a back end gets its instructions.
pub trait Kernel {
    fn run<V: Lanes>(self);
}

/// An instruction set that this processor is known to have.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Backend(InstructionSet);

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum InstructionSet {
    Portable,
    #[cfg(target_arch = "x86_64")]
    Avx2,
    #[cfg(target_arch = "x86_64")]
    Avx512,
}

impl Backend {
    pub const NAMES: [&str; 3] = ["portable", "avx2", "avx512"];

    /// `None` if this processor lacks it.
    pub fn named(name: &str) -> Option<Self> {
        match name {
            "portable" => Some(Self(InstructionSet::Portable)),
            #[cfg(target_arch = "x86_64")]
            "avx2" if is_x86_feature_detected!("avx2") => Some(Self(InstructionSet::Avx2)),
            #[cfg(target_arch = "x86_64")]
            "avx512" if is_x86_feature_detected!("avx512bw") => Some(Self(InstructionSet::Avx512)),
            _ => None,
        }
    }

    pub fn fastest() -> Self {
        Self::NAMES
            .into_iter()
            .rev()
            .find_map(Self::named)
            .unwrap_or(Self(InstructionSet::Portable))
    }

    pub fn name(self) -> &'static str {
        Self::NAMES[self.0 as usize]
    }

    pub fn run(self, kernel: impl Kernel) {
        match self.0 {
            InstructionSet::Portable => kernel.run::<portable::Portable>(),
            #[cfg(target_arch = "x86_64")]
            // SAFETY: `named` builds this value only after detecting AVX2.
            InstructionSet::Avx2 => unsafe { avx2::run(kernel) },
            #[cfg(target_arch = "x86_64")]
            // SAFETY: `named` builds this value only after detecting AVX-512BW.
            InstructionSet::Avx512 => unsafe { avx512::run(kernel) },
        }
    }
}

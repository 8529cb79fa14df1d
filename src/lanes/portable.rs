//! 16 lanes as a plain array, in loops that the compiler can vectorise for any processor.

use super::{Lanes, Octet};

#[derive(Clone, Copy)]
pub struct Portable([i16; Self::COUNT]);

impl Portable {
    #[inline(always)]
    fn zip(mut self, other: Self, combine: impl Fn(i16, i16) -> i16) -> Self {
        for lane in 0..Self::COUNT {
            self.0[lane] = combine(self.0[lane], other.0[lane]);
        }
        self
    }
}

impl Lanes for Portable {
    const COUNT: usize = 16;

    #[inline(always)]
    fn splat(value: i16) -> Self {
        Self([value; Self::COUNT])
    }

    #[inline(always)]
    fn load(values: &[i16]) -> Self {
        Self(*values.first_chunk().expect("a strip lies within its row"))
    }

    #[inline(always)]
    fn from_octets<'a>(octet: impl Fn(usize) -> &'a Octet) -> Self {
        let mut lanes = [0; Self::COUNT];
        for (number, part) in lanes.as_chunks_mut().0.iter_mut().enumerate() {
            *part = *octet(number);
        }
        Self(lanes)
    }

    #[inline(always)]
    fn store(self, values: &mut [i16]) {
        values[..Self::COUNT].copy_from_slice(&self.0);
    }

    #[inline(always)]
    fn plus(self, other: Self) -> Self {
        self.zip(other, i16::saturating_add)
    }

    #[inline(always)]
    fn minus(self, other: Self) -> Self {
        self.zip(other, i16::saturating_sub)
    }

    #[inline(always)]
    fn times(self, other: Self) -> Self {
        self.zip(other, i16::wrapping_mul)
    }

    #[inline(always)]
    fn min(self, other: Self) -> Self {
        self.zip(other, i16::min)
    }

    #[inline(always)]
    fn plus_if_less(self, amount: Self, left: Self, right: Self) -> Self {
        self.plus(amount.if_less(left, right))
    }

    #[inline(always)]
    fn if_less(self, left: Self, right: Self) -> Self {
        let is_less = left.zip(right, |left, right| -i16::from(left < right));
        self.zip(is_less, |value, mask| value & mask)
    }

    #[inline(always)]
    fn interleave(self, other: Self) -> [Self; 2] {
        let mut halves = [self; 2];
        for (half, target) in halves.iter_mut().enumerate() {
            for pair in 0..Self::COUNT / 2 {
                let source = pair / 4 * 8 + half * 4 + pair % 4;
                target.0[2 * pair] = self.0[source];
                target.0[2 * pair + 1] = other.0[source];
            }
        }
        halves
    }
}

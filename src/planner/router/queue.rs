//! The trace's queue. It is written at every place and read only after a surprise, so it is one
//! key for each tail, and a search for the least.

use std::ops::Range;

const NUMBER_BITS: u32 = 17;
const NUMBER_MASK: u32 = (1 << NUMBER_BITS) - 1;
const MOST_EXCESS: i32 = i32::MAX >> NUMBER_BITS;
/// The queue gives up here, which leaves the numbers ample room for one more way back.
const MOST_SUFFIXES: usize = 1 << (NUMBER_BITS - 1);
const ABSENT: u32 = u32::MAX;

#[derive(Default)]
pub struct Queue {
    /// They sort by the cost of the route, and then the latest tail first.
    keys: Vec<u32>,
    /// From the least cost that a route can have, to the first that is not wanted.
    totals: Range<i32>,
}

impl Queue {
    #[inline(always)]
    pub fn clear(&mut self, totals: Range<i32>) {
        self.keys.clear();
        self.totals = totals;
    }

    /// Makes room for the next tail.
    #[inline(always)]
    pub fn add(&mut self) {
        self.keys.push(ABSENT);
    }

    #[inline(always)]
    pub fn set(&mut self, number: usize, total: i32) {
        let excess = (total - self.totals.start).clamp(0, MOST_EXCESS) as u32;
        let key = (excess << NUMBER_BITS) | (!(number as u32) & NUMBER_MASK);
        self.keys[number] = if total < self.totals.end { key } else { ABSENT };
    }

    #[inline(always)]
    pub fn dismiss_all(&mut self) {
        self.keys.fill(ABSENT);
    }

    #[inline(always)]
    pub fn take_cheapest(&mut self) -> Option<usize> {
        let key = self.keys.iter().copied().fold(ABSENT, u32::min);
        if key == ABSENT || self.keys.len() >= MOST_SUFFIXES {
            return None;
        }
        let number = (!key & NUMBER_MASK) as usize;
        self.keys[number] = ABSENT;
        Some(number)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_cheapest_comes_first_then_the_latest_and_none_from_the_ceiling_up() {
        let mut queue = Queue::default();
        queue.clear(-5..9001);
        for (number, total) in [500, 127, -5, 9000, 500, 9001].into_iter().enumerate() {
            queue.add();
            queue.set(number, total);
        }
        assert_eq!(Vec::from_iter(std::iter::from_fn(|| queue.take_cheapest())), [2, 1, 4, 0, 3]);
    }
}

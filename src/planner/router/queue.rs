//! The priority queue of the `traceback`'s A* search.
//!
//! The traceback writes to the queue at every node, but reads it only after it meets a conflict
//! that the forward pass has overlooked, which is rare. So the queue is no heap. It is a plain list
//! with one key for each route suffix, and a read scans the list for the least key.

use std::ops::Range;

/// The number of low bits in a key that hold the number of the suffix.
const NUMBER_BITS: u32 = 17;
const NUMBER_MASK: u32 = (1 << NUMBER_BITS) - 1;
/// A key stores a route's cost as its *excess* over the least cost that any route can have. This is
/// the largest excess that fits into a key, and a larger one is stored as this.
const MOST_EXCESS: i32 = i32::MAX >> NUMBER_BITS;
/// The search fails if it has made this many suffixes when it reads the queue. That is half of what
/// a key can number, because more suffixes are added between two reads, with no check.
const MOST_SUFFIXES: usize = 1 << (NUMBER_BITS - 1);
/// The key of a suffix that is not waiting in the queue.
const ABSENT: u32 = u32::MAX;

/// The route suffixes that the traceback may return to, each with the least cost of a whole route
/// that ends with it.
#[derive(Default)]
pub struct Queue {
    /// One key for each suffix. Keys sort by cost, and among equal costs the newest suffix comes
    /// first.
    keys: Vec<u32>,
    /// The costs that are of interest: from the least that a route can have, up to the ceiling.
    totals: Range<i32>,
}

impl Queue {
    /// Empties the queue, for a search in which only costs within `totals` are wanted.
    #[inline(always)]
    pub fn clear(&mut self, totals: Range<i32>) {
        self.keys.clear();
        self.totals = totals;
    }

    /// Makes room for the next suffix, which does not yet wait in the queue.
    #[inline(always)]
    pub fn add(&mut self) {
        self.keys.push(ABSENT);
    }

    /// Lets the suffix `number` wait with the cost `total`, or takes it out if that cost reaches
    /// the ceiling.
    #[inline(always)]
    pub fn set(&mut self, number: usize, total: i32) {
        let excess = (total - self.totals.start).clamp(0, MOST_EXCESS) as u32;
        let key = (excess << NUMBER_BITS) | (!(number as u32) & NUMBER_MASK);
        self.keys[number] = if total < self.totals.end { key } else { ABSENT };
    }

    /// Takes all suffixes out of the queue, but keeps their numbers in use.
    #[inline(always)]
    pub fn dismiss_all(&mut self) {
        self.keys.fill(ABSENT);
    }

    /// Takes out the waiting suffix with the least cost, and returns its number. Returns `None` if
    /// none is waiting, or if the search has grown too large.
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

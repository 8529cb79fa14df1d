//! A priority queue for small whole numbers, in which the latest of equals comes out first.

const SPAN: usize = u128::BITS as usize;
const NONE: u32 = u32::MAX;

/// Items stay in it after they come out, and keep their number.
pub struct Queue<T> {
    entries: Vec<Entry<T>>,
    /// One bucket for each priority from `lowest` up. The last takes all that are higher, too.
    latest: [u32; SPAN],
    /// The buckets that hold items, as bits.
    occupied: u128,
    lowest: i32,
}

struct Entry<T> {
    item: T,
    priority: i32,
    /// The number of the item that came into its bucket before it.
    earlier: u32,
}

impl<T> Default for Queue<T> {
    fn default() -> Self {
        Self { entries: Vec::new(), latest: [NONE; SPAN], occupied: 0, lowest: 0 }
    }
}

impl<T> Queue<T> {
    pub fn clear(&mut self, lowest: i32) {
        self.entries.clear();
        self.drop_waiting(lowest);
    }

    /// From now on, a priority under `lowest` counts as that.
    pub fn drop_waiting(&mut self, lowest: i32) {
        (self.latest, self.occupied, self.lowest) = ([NONE; SPAN], 0, lowest);
    }

    #[inline(always)]
    pub fn push(&mut self, priority: i32, item: T) {
        let earlier = self.file(self.entries.len() as u32, priority);
        self.entries.push(Entry { item, priority, earlier });
    }

    /// The number of an item with the lowest priority.
    #[inline(always)]
    pub fn pop(&mut self) -> Option<u32> {
        if self.occupied == 1 << (SPAN - 1) {
            self.spread_last_bucket();
        }
        let latest = self.latest.get_mut(self.occupied.trailing_zeros() as usize)?;
        let number = *latest;
        *latest = self.entries[number as usize].earlier;
        self.occupied &= self.occupied - u128::from(*latest == NONE);
        Some(number)
    }

    #[inline(always)]
    pub fn get(&self, number: u32) -> &T {
        &self.entries[number as usize].item
    }

    /// Makes an item the latest of its bucket, and returns the one that was.
    #[inline(always)]
    fn file(&mut self, number: u32, priority: i32) -> u32 {
        let bucket = (priority - self.lowest).clamp(0, SPAN as i32 - 1) as usize;
        self.occupied |= 1 << bucket;
        std::mem::replace(&mut self.latest[bucket], number)
    }

    #[cold]
    fn spread_last_bucket(&mut self) {
        let (mut waiting, mut number, mut lowest) = (Vec::new(), self.latest[SPAN - 1], i32::MAX);
        while let Some(entry) = self.entries.get(number as usize) {
            waiting.push((number, entry.priority));
            (number, lowest) = (entry.earlier, lowest.min(entry.priority));
        }
        self.drop_waiting(lowest);
        for (number, priority) in waiting.into_iter().rev() {
            self.entries[number as usize].earlier = self.file(number, priority);
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn priorities_far_apart_come_out_in_order() {
        let mut queue = Queue::default();
        for priority in [500, 127, 3, 9000, 500, 200] {
            queue.push(priority, ());
        }
        assert_eq!(Vec::from_iter(std::iter::from_fn(|| queue.pop())), [2, 1, 5, 4, 0, 3]);
    }
}

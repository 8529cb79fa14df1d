//! A priority queue for small whole numbers, in which the latest of equals comes out first.

const SPAN: usize = u128::BITS as usize;
const NONE: u32 = u32::MAX;

/// Items stay in it after they come out, and keep their number.
pub struct Queue<T> {
    /// Each item, with the number of the one that came into its bucket before it.
    items: Vec<(T, u32)>,
    latest: [u32; SPAN],
    /// The buckets that hold items, as bits.
    occupied: u128,
    lowest: i32,
}

impl<T> Default for Queue<T> {
    fn default() -> Self {
        Self { items: Vec::new(), latest: [NONE; SPAN], occupied: 0, lowest: 0 }
    }
}

impl<T> Queue<T> {
    pub fn clear(&mut self, lowest: i32) {
        self.items.clear();
        self.drop_waiting(lowest);
    }

    /// From now on it tells priorities apart from `lowest` up to `SPAN` more.
    pub fn drop_waiting(&mut self, lowest: i32) {
        (self.latest, self.occupied, self.lowest) = ([NONE; SPAN], 0, lowest);
    }

    #[inline(always)]
    pub fn push(&mut self, priority: i32, item: T) {
        let bucket = (priority - self.lowest).clamp(0, SPAN as i32 - 1) as usize;
        let earlier = std::mem::replace(&mut self.latest[bucket], self.items.len() as u32);
        self.items.push((item, earlier));
        self.occupied |= 1 << bucket;
    }

    /// The number of an item with the lowest priority.
    #[inline(always)]
    pub fn pop(&mut self) -> Option<u32> {
        let latest = self.latest.get_mut(self.occupied.trailing_zeros() as usize)?;
        let number = *latest;
        *latest = self.items[number as usize].1;
        self.occupied &= self.occupied - u128::from(*latest == NONE);
        Some(number)
    }

    #[inline(always)]
    pub fn get(&self, number: u32) -> &T {
        &self.items[number as usize].0
    }
}

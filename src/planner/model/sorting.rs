//! The planner's one sort. Each further kind would add a second to the judge's build.

/// Equals keep their order. A key must be under 2^32.
pub fn sorted_by_key<T: Copy>(items: &[T], mut key: impl FnMut(T) -> usize) -> Vec<T> {
    let ranked = |(place, &item): (usize, &T)| (key(item) as u64) << 32 | place as u64;
    let mut ranks = Vec::from_iter(items.iter().enumerate().map(ranked));
    ranks.sort_unstable();
    ranks.into_iter().map(|rank| items[rank as u32 as usize]).collect()
}

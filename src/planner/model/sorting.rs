//! The one sort that the whole planner uses. The standard library's sorts are compiled anew for
//! each type and key, and each copy would add about a second to the build on the judge.

/// Returns a copy of `items` in ascending order of `key`, which must be less than 2^32. Items with
/// equal keys keep their order.
pub fn sorted_by_key<T: Copy>(items: &[T], mut key: impl FnMut(T) -> usize) -> Vec<T> {
    let ranked = |(place, &item): (usize, &T)| (key(item) as u64) << 32 | place as u64;
    let mut ranks = Vec::from_iter(items.iter().enumerate().map(ranked));
    ranks.sort_unstable();
    ranks.into_iter().map(|rank| items[rank as u32 as usize]).collect()
}

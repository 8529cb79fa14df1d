//! How a schedule is chosen: the scout climbs from patterns, by variations, on a rating.

mod patterns;
pub mod rating;
mod scout;
#[cfg(test)]
mod tests;
mod variation;

pub use scout::Scout;

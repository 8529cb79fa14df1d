//! How a schedule is chosen: the scout climbs from patterns, by variations, on a rating.

mod doors;
mod patterns;
pub mod rating;
mod scout;
mod variation;

pub use scout::Scout;

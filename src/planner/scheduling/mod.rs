//! How a schedule is chosen: the scout climbs from patterns, by variations, on a rating.

mod climber;
mod patterns;
pub mod rating;
#[cfg(test)]
mod tests;
mod variation;

pub use climber::HillClimber;

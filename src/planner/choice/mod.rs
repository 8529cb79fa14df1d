//! How a schedule is chosen: the scout proposes some, and a race picks one.

mod patterns;
pub mod race;
pub mod rating;
mod scout;
mod variation;

pub use scout::Scout;

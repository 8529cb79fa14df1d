//! How a schedule is chosen: the scout proposes some, and a race picks one.

mod draft;
mod patterns;
pub mod race;
mod scout;

pub use scout::Scout;

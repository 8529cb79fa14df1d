//! The search for a schedule, which is the list of group commands that `anneal` then routes the
//! robots through.
//!
//! An anneal takes far too long to try many schedules, so this search uses a surrogate objective:
//! the [`rating`] predicts a schedule's score in about a millisecond. The [`climber`] starts from
//! the best-rated of some built-in [`patterns`], and takes each random [`variation`] that is rated
//! no worse.

mod climber;
mod patterns;
pub mod rating;
#[cfg(test)]
mod tests;
mod variation;

pub use climber::HillClimber;

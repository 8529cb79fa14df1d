//! The command line.

mod answer_file;
pub mod clock;
pub mod flags;
pub mod input;
mod journal;
pub mod output;
mod progress;
pub mod report;
mod signals;
mod stats;
mod terminal;

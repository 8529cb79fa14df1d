//! The command line.

pub mod answer_file;
pub mod flags;
pub mod input;
pub mod journal;
pub mod output;
pub mod progress;
pub mod signals;
pub mod stats;
mod terminal;

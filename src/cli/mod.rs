//! The command line: everything between the process and the planner, which itself touches no file,
//! stream or clock, except in the tuning build.
//!
//! Before the search, [`flags`] parses the arguments, [`input`] reads the problem, and [`clock`]
//! starts the clock, which also passes on the requests to stop that [`signals`] catches.
//!
//! [`report`] owns all that is written during and after the search: the [`answer_file`] of
//! `--output`, the [`journal`], the [`progress`] line on the [`terminal`], and the [`stats`].
//! They print through [`output`], and write files by the rule in [`crate::writing`].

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

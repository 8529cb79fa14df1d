//! The solver as its users meet it: the real binary, judged by a naive scorer.

mod binary;
mod flags;
mod inputs;
mod journal;
#[cfg(target_os = "linux")]
mod long_runs;
mod naive;
#[cfg(target_os = "linux")]
mod output;
#[cfg(target_os = "linux")]
mod running;
mod samples;
#[cfg(target_os = "linux")]
mod terminal;
#[cfg(feature = "tuning")]
mod tuning;

//! Tests the solver as its users meet it: they run the real binary, and a naive scorer judges its
//! answers. `binary`, `running` and `naive` are their tools. The scores of the samples are tested
//! in `tests/score/`.
//!
//! A few slow tests have a quick form by default, and their full form if `FULL_TESTS` is set.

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

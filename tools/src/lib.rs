//! What the four binaries share. It is their private library, not an interface for others.

#![doc(hidden)]

// The formats and rules are the solver's own files: it is a binary, with no library to link.
#[path = "../../src/answer.rs"]
pub mod answer;
#[path = "../../src/bound.rs"]
pub mod bound;
#[path = "../../src/grid.rs"]
pub mod grid;
#[path = "../../src/problem.rs"]
pub mod problem;
#[path = "../../src/sim.rs"]
pub mod sim;
#[path = "../../src/text.rs"]
pub mod text;
#[path = "../../src/writing.rs"]
pub mod writing;

pub mod checkout;
pub mod files;
pub mod generate;
pub mod git;
pub mod judge;
pub mod output;
pub mod overwrites;
pub mod seeds;

//! Scores the solver on every input in `tests/samples/`, and prints the scores as a table:
//!
//! ```sh
//! cargo test --release --test score
//! ```
//!
//! `samples` finds the inputs and their ceilings, `scoring` solves and judges one input, and
//! `table` puts the results together. `checks` tests all three on folders of its own.

mod checks;
#[path = "../solver/naive.rs"]
mod naive;
mod samples;
mod scoring;
mod table;
#[allow(dead_code, reason = "only the solver's decoding is used here")]
#[path = "../../src/text.rs"]
mod text;

use std::io::{self, Write};
use std::path::Path;
use table::Table;

/// The work that each input gets, under half of a default run's. The ceilings are set for this
/// count. They leave room for luck, since any change to the search draws other random numbers. The
/// ceilings of the crowded samples are out of reach without hops.
const ITERATIONS: u64 = 100_000;

#[test]
fn every_sample_is_solved_within_its_ceiling() {
    let table = Table::of(Path::new("tests/samples"), ITERATIONS);
    // The test harness hides what `print!` writes, but not what goes to stdout directly.
    io::stdout().write_all(format!("\n\n{table}\n").as_bytes()).unwrap();
    assert!(table.faults().is_empty(), "\n{}", table.faults().join("\n"));
}

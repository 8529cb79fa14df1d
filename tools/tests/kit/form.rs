//! The slowest tests have two forms: a quick one by default, and a full one when the environment
//! variable `FULL_TESTS` is set. Both forms make the same assertions.

use std::process::Command;

/// Returns the value for the form of the tests that is running.
pub fn quick_or_full<T>(quick: T, full: T) -> T {
    if is_full() { full } else { quick }
}

/// In the quick form, makes `wallplan` in a bench's arguments stand for the solver that
/// `cargo test` has built already. In the full form, bench makes its own release build.
pub fn reuse_solver_build(command: &mut Command) {
    if cfg!(unix) && !is_full() {
        let stand_in = concat!(env!("CARGO_MANIFEST_DIR"), "/tests/kit/cargo-stand-in.sh");
        command.env("CARGO", stand_in).env("REAL_CARGO", env!("CARGO"));
    }
}

fn is_full() -> bool {
    std::env::var_os("FULL_TESTS").is_some()
}

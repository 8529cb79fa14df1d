//! The slowest tests have two forms: a quick one by default, and a full one when the environment
//! variable `FULL_TESTS` is set. Both forms make the same assertions.

use std::process::Command;
use std::sync::LazyLock;

/// The line of JSON in which cargo names the solver that it has built with the tests' profile.
/// After `cargo test --workspace` that build is up to date, so nothing is compiled here.
static SOLVER_MESSAGE: LazyLock<String> = LazyLock::new(|| {
    let build = Command::new(env!("CARGO"))
        .args(["build", "--profile=test", "--workspace", "--bin=wallplan"])
        // There are no examples, but this makes cargo pick the same features as for tests.
        .args(["--examples", "--message-format=json-render-diagnostics"])
        .current_dir(tools::checkout::built_from())
        .output()
        .unwrap();
    assert!(build.status.success(), "{}", String::from_utf8_lossy(&build.stderr));
    let messages = String::from_utf8(build.stdout).unwrap();
    messages.lines().find(|line| line.contains(r#""executable":""#)).unwrap().into()
});

/// Returns the path of the solver that `cargo test` has built.
#[cfg(unix)]
pub fn solver() -> String {
    let message: serde_json::Value = serde_json::from_str(&SOLVER_MESSAGE).unwrap();
    message["executable"].as_str().unwrap().into()
}

/// Returns the value for the form of the tests that is running.
pub fn quick_or_full<T>(quick: T, full: T) -> T {
    if is_full() { full } else { quick }
}

/// In the quick form, makes `wallplan` in a bench's arguments stand for the solver that
/// `cargo test` has built already. In the full form, bench makes its own release build.
pub fn reuse_solver_build(command: &mut Command) {
    if cfg!(unix) && !is_full() {
        let stand_in = concat!(env!("CARGO_MANIFEST_DIR"), "/tests/kit/cargo-stand-in.sh");
        command.env("CARGO", stand_in).env("SOLVER_MESSAGE", &*SOLVER_MESSAGE);
    }
}

fn is_full() -> bool {
    std::env::var_os("FULL_TESTS").is_some()
}

//! Runs the real binary to its end, and makes inputs and scratch paths for it.

use std::io::Write;
use std::path::{Path, PathBuf};
use std::process::{Child, Command, Stdio};

pub const STATEMENT_INPUT: &str = include_str!("../samples/statement.txt");

/// Picks a slow test's full form if the variable `FULL_TESTS` is set, and else its quick form.
pub fn quick_or_full<T>(quick: T, full: T) -> T {
    if std::env::var_os("FULL_TESTS").is_some() { full } else { quick }
}

/// What a finished solver has left: its exit code, unless a signal killed it, and what it printed.
#[derive(Debug, PartialEq, Eq)]
pub struct Run {
    pub code: Option<i32>,
    pub stdout: String,
    pub stderr: String,
}

pub fn command(flags: &str) -> Command {
    wrapped("", flags)
}

/// Returns the command `wrapper wallplan flags`, with all three streams piped. The wrapper is a
/// command that starts another, such as `env`, or is empty.
pub fn wrapped(wrapper: &str, flags: &str) -> Command {
    let mut words = wrapper.split_whitespace().chain([env!("CARGO_BIN_EXE_wallplan")]);
    let mut command = Command::new(words.next().unwrap());
    command.args(words).args(flags.split_whitespace());
    command.stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::piped());
    command
}

pub fn spawn(flags: &str) -> Child {
    command(flags).spawn().unwrap()
}

/// Sends `input` to the solver, and waits for the solver to end.
pub fn finish(mut child: Child, input: &[u8]) -> Run {
    // The solver may refuse its flags or its input before it has read all.
    let _ = child.stdin.take().unwrap().write_all(input);
    let output = child.wait_with_output().unwrap();
    let text = |bytes| String::from_utf8(bytes).unwrap();
    Run { code: output.status.code(), stdout: text(output.stdout), stderr: text(output.stderr) }
}

pub fn run(flags: &str, input: impl AsRef<[u8]>) -> Run {
    finish(spawn(flags), input.as_ref())
}

/// Returns the value of the line `name: value` in `text`.
pub fn stat(text: &str, name: &str) -> String {
    text.lines().find_map(|line| line.strip_prefix(name)?.strip_prefix(": ")).unwrap().into()
}

pub fn sample(name: &str) -> String {
    let path = format!("{}/tests/samples/{name}.txt", env!("CARGO_MANIFEST_DIR"));
    std::fs::read_to_string(path).unwrap()
}

pub fn scratch(name: &str) -> PathBuf {
    Path::new(env!("CARGO_TARGET_TMPDIR")).join(name)
}

/// Returns an input with no walls. Each of `robots` is the line with a start and a goal.
pub fn open_board(robots: &[&str]) -> String {
    let rows = |bits, count| format!("{}\n", "0".repeat(bits)).repeat(count);
    format!("30 {}\n{}\n{}{}", robots.len(), robots.join("\n"), rows(29, 30), rows(30, 29))
}

/// Returns an input in which two robots swap cells. No answer meets the lower bound, so the search
/// goes on to its limit, and a sweep is so short that the journal grows by megabytes a second.
pub fn swapping_pair() -> String {
    open_board(&["0 0 0 1", "0 1 0 0"])
}

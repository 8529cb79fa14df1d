//! Runs the real binary.

use std::io::Write;
use std::path::{Path, PathBuf};
use std::process::{Child, Command, Stdio};

pub const STATEMENT_INPUT: &str = include_str!("../samples/statement.txt");

/// Picks a slow test's full form if the variable `FULL_TESTS` is set, and else its quick form.
pub fn quick_or_full<T>(quick: T, full: T) -> T {
    if std::env::var_os("FULL_TESTS").is_some() { full } else { quick }
}

#[derive(Debug, PartialEq, Eq)]
pub struct Run {
    pub code: Option<i32>,
    pub stdout: String,
    pub stderr: String,
}

pub fn command(flags: &str) -> Command {
    wrapped("", flags)
}

/// Started by another command, such as `env`.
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

/// The value in the line `name: value`.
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

/// With no walls. Each robot is a line of the input.
pub fn open_board(robots: &[&str]) -> String {
    let rows = |bits, count| format!("{}\n", "0".repeat(bits)).repeat(count);
    format!("30 {}\n{}\n{}{}", robots.len(), robots.join("\n"), rows(29, 30), rows(30, 29))
}

/// Two robots that swap cells. They never meet the lower bound, so the search goes on to its limit,
/// and a sweep is so short that the journal grows by megabytes a second.
pub fn swapping_pair() -> String {
    open_board(&["0 0 0 1", "0 1 0 0"])
}

//! Runs the real binary.

use std::io::Write;
use std::process::{Child, Command, Stdio};

pub const STATEMENT_INPUT: &str = include_str!("../samples/statement.txt");

#[derive(Debug, PartialEq, Eq)]
pub struct Run {
    pub code: Option<i32>,
    pub stdout: String,
    pub stderr: String,
}

pub fn command(flags: &str) -> Command {
    let mut command = Command::new(env!("CARGO_BIN_EXE_wallplan"));
    command.args(flags.split_whitespace());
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

//! Files and standard streams, with errors that name the file at fault.

use crate::text::TextError;
use anyhow::{Context, Result};
use std::fs::{self, File};
use std::io::{self, Write};
use std::path::Path;
use std::process::ExitCode;

/// The most that a tool reads of an answer, a list of seeds or a saved run.
pub const MOST_MEBIBYTES: usize = 64;

/// The workspace that these tools were built from.
pub fn workspace() -> &'static Path {
    Path::new(env!("CARGO_MANIFEST_DIR")).parent().expect("the tools lie inside the workspace")
}

pub fn parse<T>(path: &Path, parser: impl FnOnce(File) -> Result<T, TextError>) -> Result<T> {
    let file = File::open(path).with_context(|| format!("cannot open {}", path.display()))?;
    parser(file).with_context(|| path.display().to_string())
}

pub fn read_text(path: &Path) -> Result<String> {
    parse(path, |file| crate::text::read(file, MOST_MEBIBYTES))
}

pub fn write(path: &Path, text: &str) -> Result<()> {
    fs::write(path, text).with_context(|| format!("cannot write {}", path.display()))
}

/// Prints to stdout. A reader that has gone away, as `head` does, is no error.
pub fn print(text: &str) -> Result<()> {
    match io::stdout().write_all(text.as_bytes()) {
        Err(error) if error.kind() == io::ErrorKind::BrokenPipe => Ok(()),
        result => result.context("cannot write to stdout"),
    }
}

/// Ends a tool, with its error on one line.
pub fn exit(result: Result<()>) -> ExitCode {
    let Err(error) = result else {
        return ExitCode::SUCCESS;
    };
    let _ = writeln!(io::stderr(), "error: {error:#}");
    ExitCode::FAILURE
}

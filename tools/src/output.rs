//! Writes the tools' files by the rule in [`crate::writing`], with errors that name the file.

use crate::{files, writing};
use anyhow::{Context, Result};
use clap::builder::{PathBufValueParser, TypedValueParser};
use std::io::{self, Write};
use std::path::{Path, PathBuf};

/// The name that stands for stdout, as it does in the solver's flags.
const DASH: &str = "-";

/// Returns the path that an output of this name is written to.
pub fn path_of(name: &Path) -> &Path {
    if name.as_os_str() == DASH { Path::new(writing::STDOUT) } else { name }
}

/// Prints a tool's report on stdout. If one of the tool's `outputs` is `-`, the report goes to
/// stderr, so that it does not mix with that output.
pub fn print_report(report: &str, outputs: &[impl AsRef<Path>]) -> Result<()> {
    match outputs.iter().any(|name| name.as_ref().as_os_str() == DASH) {
        true => io::stderr().write_all(report.as_bytes()).context("cannot write to stderr"),
        false => files::print(report),
    }
}

/// Parses a flag that names a folder to write into.
pub fn folder_parser() -> impl TypedValueParser<Value = PathBuf> {
    PathBufValueParser::new().try_map(|path| match path.as_os_str() == DASH {
        true => {
            Err("`-` stands for stdout, which is no folder: for a folder of that name, write ./-")
        }
        false => Ok(path),
    })
}

/// Writes an output that the user has named.
pub fn write(name: &Path, contents: impl AsRef<[u8]>) -> Result<()> {
    let path = path_of(name);
    // A new file has nothing to lose, so it is spared the slow flush to the disk.
    writing::write(path, contents.as_ref(), path.exists()).with_context(|| cannot_write(path))
}

/// Writes a file that other processes and users share. Unlike [`write()`], this never writes in
/// place, and needs no permission to write to the old file.
pub fn write_atomically(path: &Path, bytes: &[u8]) -> Result<()> {
    writing::replace(path, bytes, true).with_context(|| cannot_write(path))
}

/// Fails if [`write()`] is sure to fail.
pub fn check_writable(name: &Path) -> Result<()> {
    writing::check(path_of(name)).with_context(|| cannot_write(name))
}

fn cannot_write(path: &Path) -> String {
    format!("cannot write {}", path.display())
}

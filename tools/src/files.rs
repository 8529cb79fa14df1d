//! Reading files and printing messages, with errors that name the file at fault. The rules for
//! writing a file are in [`crate::output`].

use crate::text::{self, MEBIBYTE, TextError};
use crate::writing;
use anyhow::{Context, Result};
use std::fs::{self, File};
use std::io::{self, Read, Write};
use std::path::{Path, PathBuf};
use std::process::ExitCode;

/// The size limit, in MiB, for a text that a tool reads, such as a list of seeds, a saved run or an
/// answer. `vis` has a lower limit.
pub const MOST_MEBIBYTES: usize = 64;

pub fn parse<T>(path: &Path, parser: impl FnOnce(File) -> Result<T, TextError>) -> Result<T> {
    let file = File::open(path).with_context(|| format!("cannot open {}", path.display()))?;
    parser(file).with_context(|| path.display().to_string())
}

pub fn read_text(path: &Path) -> Result<String> {
    parse(path, |file| text::decode(&read_all(file, MOST_MEBIBYTES)?))
}

/// Reads all of `source`. It fails as soon as it has read more than `most_mebibytes`.
pub fn read_all(source: impl Read, most_mebibytes: usize) -> Result<Vec<u8>, TextError> {
    let (most_bytes, mut bytes) = (most_mebibytes * MEBIBYTE, Vec::new());
    let cause = match source.take(most_bytes as u64 + 1).read_to_end(&mut bytes) {
        Ok(size) if size <= most_bytes => return Ok(bytes),
        Ok(_) => format!("the text is longer than {most_mebibytes} MiB"),
        Err(error) => format!("cannot read: {error}"),
    };
    Err(TextError::after(&String::from_utf8_lossy(&bytes), cause))
}

pub fn create_folder(path: &Path) -> Result<()> {
    fs::create_dir_all(path).with_context(|| format!("cannot create {}", path.display()))
}

/// Renames a file to the first free name that has `mark` and a number before the extension, and
/// returns the new name.
pub fn set_aside(path: &Path, mark: &str) -> Result<PathBuf> {
    let mut names = (1_u64..).map(|number| marked(path, &format!("{mark}{number}")));
    let aside = names.find(|name| name.symlink_metadata().is_err()).context("no name is free")?;
    fs::rename(path, &aside).with_context(|| format!("cannot rename {}", path.display()))?;
    Ok(aside)
}

/// Puts `mark` before the extension: `a.txt` with the mark `old1` becomes `a.old1.txt`.
pub fn marked(path: &Path, mark: &str) -> PathBuf {
    match path.extension() {
        Some(extension) => path.with_extension(format!("{mark}.{}", extension.display())),
        None => path.with_extension(mark),
    }
}

/// Tells the user something on stderr that is neither a result nor a fault.
pub fn note(message: impl std::fmt::Display) {
    let _ = writeln!(io::stderr(), "note: {message}");
}

pub fn warn(warning: impl std::fmt::Display) {
    let _ = writeln!(io::stderr(), "warning: {warning}");
}

/// Prints to stdout. A reader that has gone away, as `head` does, is no error.
pub fn print(text: &str) -> Result<()> {
    match io::stdout().write_all(text.as_bytes()) {
        Err(error) if error.kind() == io::ErrorKind::BrokenPipe => Ok(()),
        result => result.context("cannot write to stdout"),
    }
}

/// Runs the whole `work` of a tool, prints any error on stderr, and returns the tool's exit code.
pub fn run_tool(work: impl FnOnce() -> Result<()>) -> ExitCode {
    writing::survive_size_limit();
    let Err(error) = work() else {
        return ExitCode::SUCCESS;
    };
    let _ = writeln!(io::stderr(), "error: {error:#}");
    ExitCode::FAILURE
}

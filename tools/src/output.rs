//! Writes the tools' files by the rule in [`crate::writing`], with errors that name the file.

use crate::writing;
use anyhow::{Context, Result};
use std::path::Path;

/// Writes an output that the user has named.
pub fn write(path: &Path, contents: impl AsRef<[u8]>) -> Result<()> {
    // A new file has nothing to lose, so it is spared the slow flush to the disk.
    writing::write(path, contents.as_ref(), path.exists()).with_context(|| cannot_write(path))
}

/// Writes a file that other processes and users share. Unlike [`write()`], this never writes in
/// place, and needs no permission to write to the old file.
pub fn write_atomically(path: &Path, bytes: &[u8]) -> Result<()> {
    writing::replace(path, bytes, true).with_context(|| cannot_write(path))
}

/// Fails if [`write()`] is sure to fail.
pub fn check_writable(path: &Path) -> Result<()> {
    writing::check(path).with_context(|| cannot_write(path))
}

fn cannot_write(path: &Path) -> String {
    format!("cannot write {}", path.display())
}

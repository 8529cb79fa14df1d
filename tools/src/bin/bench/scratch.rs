//! The temporary files that hold a solver's stdin, stdout and stderr.

use anyhow::{Context, Result};
use std::fs::File;
use std::io::{Seek, Write};
use tools::text::MEBIBYTE;

/// Returns a nameless file in the system's temporary folder, from which `contents` can be read.
pub fn file(contents: &[u8]) -> Result<File> {
    let fill =
        |mut file: File| file.write_all(contents).and_then(|()| file.rewind()).map(|()| file);
    tempfile::tempfile().and_then(fill).with_context(|| {
        format!("cannot write to the temporary folder {}", std::env::temp_dir().display())
    })
}

/// Fails unless the temporary folder has room for the longest legal answer. Without that room, a
/// failed case may be no fault of the solver, because its output may have been cut off.
pub fn check_room() -> Result<()> {
    file(&vec![b' '; MEBIBYTE]).map(drop)
}

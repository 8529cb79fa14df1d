//! Where the solver writes: stderr, and files that must not take the place of another.

use std::fmt::Display;
use std::fs::{self, File};
use std::io::{self, Write};
use std::path::{Path, PathBuf};

pub const STDOUT: &str = "/dev/stdout";

/// Unlike `eprintln!`, this does not panic on a closed stderr.
pub fn say(message: impl Display) {
    let _ = writeln!(io::stderr(), "{message}");
}

/// Opens a path, with its links followed, unless it is one of the `others`. Each has its role.
pub fn open<T>(
    path: &Path,
    others: &[(&Path, &str)],
    open: impl FnOnce(PathBuf) -> io::Result<T>,
) -> Result<T, String> {
    let unwritable = |error| format!("cannot write {path:?}: {error}");
    let real = resolve(path).map_err(unwritable)?;
    for &(other, role) in others {
        let is_same = match real.exists() {
            true => path == other && other == Path::new(STDOUT) || are_one_file(&real, other),
            false => !other.exists() && resolve(other).is_ok_and(|other| other == real),
        };
        if is_same {
            return Err(format!("{path:?} would overwrite the {role}, {other:?}"));
        }
    }
    open(real).map_err(unwritable)
}

/// Only a file that exists tells where its name leads, so a new one is made for a moment.
fn resolve(path: &Path) -> io::Result<PathBuf> {
    if path.exists() {
        return if path.is_file() { path.canonicalize() } else { Ok(path.into()) };
    }
    let real = File::create(path).and_then(|_| path.canonicalize())?;
    fs::remove_file(&real).map(|()| real)
}

/// Under any spelling or link. A terminal or `/dev/null` loses nothing by being shared.
#[cfg(unix)]
fn are_one_file(one: &Path, other: &Path) -> bool {
    use std::os::unix::fs::{FileTypeExt, MetadataExt};
    let (Ok(one), Ok(other)) = (one.metadata(), other.metadata()) else { return false };
    (one.dev(), one.ino()) == (other.dev(), other.ino()) && !one.file_type().is_char_device()
}

#[cfg(not(unix))]
fn are_one_file(one: &Path, other: &Path) -> bool {
    other.canonicalize().is_ok_and(|other| other == one)
}

//! The rules for writing that `report`, `answer_file` and the other modules share. This file prints
//! messages and the answer. It also makes sure that no write destroys a file by surprise: an output
//! may not be the input or another output, and a [stream](is_stream) is only ever added to.

use std::fmt::Display;
use std::fs::{self, File};
use std::io::{self, Write};
use std::path::{Path, PathBuf};

pub const STDOUT: &str = "/dev/stdout";
const STDERR: &str = "/dev/stderr";

/// A file or a stream that is open for writing.
pub type Sink = Box<dyn Write>;

/// Writes one line on stderr, after the program's name. A closed stderr causes no panic.
pub fn say(message: impl Display) {
    let _ = writeln!(io::stderr(), "wallplan: {message}");
}

/// Writes `text` to stdout. A reader that has gone away, as `head` does, is no error.
pub fn print(text: &str) -> Result<(), String> {
    match io::stdout().write_all(text.as_bytes()) {
        Err(error) if error.kind() == io::ErrorKind::BrokenPipe => Ok(()),
        result => result.map_err(|error| format!("cannot write to stdout: {error}")),
    }
}

/// Follows the links in `path` and calls `open` on the result, unless that is one of the `taken`
/// files. Each of those comes with its role, such as "input", for the error message.
pub fn open_unless_taken<T>(
    path: &Path,
    taken: &[(&Path, &str)],
    open: impl FnOnce(&Path) -> io::Result<T>,
) -> Result<T, String> {
    let unwritable = |error| format!("cannot write {path:?}: {error}");
    let real = follow_links(path).map_err(unwritable)?;
    for &(other, role) in taken {
        let is_same = match real.exists() {
            true => path == other && other == Path::new(STDOUT) || are_one_file(&real, other),
            false => !other.exists() && follow_links(other).is_ok_and(|other| other == real),
        };
        if is_same {
            return Err(format!("{path:?} would overwrite the {role}, {other:?}"));
        }
    }
    open(&real).map_err(unwritable)
}

/// Opens `path` for writing. A stream keeps what it holds; any other file is emptied or created.
pub fn create(path: &Path) -> io::Result<Sink> {
    // Opened anew, a standard stream would get a second position, and overwrite its own text.
    Ok(match is_stream(path) {
        true if are_one_file(path, Path::new(STDOUT)) => Box::new(io::stdout()),
        true if are_one_file(path, Path::new(STDERR)) => Box::new(io::stderr()),
        true => Box::new(File::options().append(true).open(path)?),
        false => Box::new(File::create(path)?),
    })
}

/// Tells whether `path` is a *stream*, which must never be emptied or replaced: a device, a pipe,
/// or a file that the shell has opened for this process, as with `>> log` or `/dev/fd/3`.
pub fn is_stream(path: &Path) -> bool {
    let is_standard = [STDOUT, STDERR].iter().any(|it| are_one_file(path, Path::new(it)));
    path.exists() && !path.is_dir() && (!path.is_file() || is_standard || is_descriptor(path))
}

/// Tells whether `path` names an open file descriptor, directly or through symbolic links. The path
/// must exist, which rules out a cycle of links.
fn is_descriptor(path: &Path) -> bool {
    let is_listed = ["/dev/fd", "/proc"].iter().any(|folder| path.starts_with(folder));
    path.read_link().is_ok_and(|target| is_listed || is_descriptor(&path.with_file_name(target)))
}

/// Returns the path that `path` leads to, with no links in it; a stream keeps its name. The system
/// resolves only the names of files that exist, so a missing file is created for a moment.
fn follow_links(path: &Path) -> io::Result<PathBuf> {
    if path.exists() {
        return if is_stream(path) { Ok(path.into()) } else { path.canonicalize() };
    }
    let real = File::create(path).and_then(|_| path.canonicalize())?;
    fs::remove_file(&real).map(|()| real)
}

/// Tells whether two paths lead to the same file, under any spelling or link. Character devices
/// never count, since a terminal or `/dev/null` loses nothing by being shared.
#[cfg(unix)]
fn are_one_file(one: &Path, other: &Path) -> bool {
    use std::os::unix::fs::{FileTypeExt, MetadataExt};
    let (Ok(one), Ok(other)) = (one.metadata(), other.metadata()) else { return false };
    (one.dev(), one.ino()) == (other.dev(), other.ino()) && !one.file_type().is_char_device()
}

/// Tells whether `other` leads to `one`, which must have no links in it. Hard links go unnoticed.
#[cfg(not(unix))]
fn are_one_file(one: &Path, other: &Path) -> bool {
    other.canonicalize().is_ok_and(|other| other == one)
}

//! Writing a file so that no failure loses what it held.
//!
//! A file is replaced by way of a *draft*: a new file beside it, which is written in full, flushed
//! to the disk and then renamed over it. The draft is created exclusively under a random name, so
//! two processes never share one. [`crate::overwrites`] checks that an output is not an input.

use anyhow::{Context, Result};
use std::fs::{self, File, Permissions};
use std::io::{self, ErrorKind, Write};
use std::path::{Path, PathBuf};

/// The most symbolic links that one path may lead through. Linux follows as many.
pub(crate) const MOST_LINKS: usize = 40;

/// Writes an output that the user has named. It follows links, and respects a file's protection.
///
/// - A stream that the shell has opened, such as `/dev/stdout`, keeps what it holds already.
/// - A plain file is replaced by a draft, so a write that fails leaves the old file whole.
/// - A device, a pipe, or a writable file that cannot be replaced is written in place.
pub fn write(path: &Path, contents: impl AsRef<[u8]>) -> Result<()> {
    let bytes = contents.as_ref();
    let written = match open_stream(path) {
        Some(Ok(mut stream)) => stream.write_all(bytes).and_then(|()| stream.flush()),
        Some(Err(error)) => Err(error),
        None => write_file(&link_target(path), bytes),
    };
    written.with_context(|| cannot_write(path))
}

/// Writes a file that other processes and users share. Unlike [`write()`], this never writes in
/// place, so a reader finds the old file or the whole new one. It needs permission to write to the
/// folder, and none to write to the old file, which may belong to another user.
pub fn write_atomically(path: &Path, bytes: &[u8]) -> Result<()> {
    rename_draft_over(path, bytes, None).with_context(|| cannot_write(path))
}

/// Fails if [`write()`] is sure to fail, so that a mistake shows before a long run. It changes
/// no file.
pub fn check_writable(path: &Path) -> Result<()> {
    let check = || {
        let target = link_target(path);
        match path.metadata() {
            _ if open_stream(path).is_some() => Ok(()),
            Ok(found) if found.is_file() || found.is_dir() => check_protection(&target),
            // To open a pipe would end its reader's input.
            Ok(_) => Ok(()),
            Err(error) if error.kind() == ErrorKind::NotFound => check_folder(folder_of(&target)),
            Err(error) => Err(error),
        }
    };
    check().with_context(|| cannot_write(path))
}

/// Fails unless this user may create files in `folder`.
#[cfg(unix)]
pub fn check_folder(folder: &Path) -> io::Result<()> {
    use nix::unistd::{AccessFlags, access};
    Ok(access(folder, AccessFlags::W_OK | AccessFlags::X_OK)?)
}

/// Fails unless this user may create files in `folder`.
#[cfg(not(unix))]
pub fn check_folder(folder: &Path) -> io::Result<()> {
    tempfile::tempfile_in(folder).map(drop)
}

fn cannot_write(path: &Path) -> String {
    format!("cannot write {}", path.display())
}

/// Returns a writer that adds to the stream which `path` names, or `None` if it names no stream.
/// A stream is stdout or stderr under any name, or another open descriptor such as `/dev/fd/3`.
fn open_stream(path: &Path) -> Option<io::Result<Box<dyn Write>>> {
    let id = file_id::get_file_id(path).ok()?;
    let is = |stream| cfg!(unix) && file_id::get_file_id(stream).is_ok_and(|other| other == id);
    if is("/dev/stdout") {
        Some(Ok(Box::new(io::stdout())))
    } else if is("/dev/stderr") {
        Some(Ok(Box::new(io::stderr())))
    } else if link_chain(path).any(|name| names_descriptor(&name)) {
        Some(File::options().append(true).open(path).map(|file| Box::new(file) as _))
    } else {
        None
    }
}

/// Whether `path` lies in a folder in which the system lists a process's open descriptors.
fn names_descriptor(path: &Path) -> bool {
    folder_of(path).canonicalize().is_ok_and(|folder| {
        folder == Path::new("/dev/fd") || folder.starts_with("/proc") && folder.ends_with("fd")
    })
}

/// Yields `path`, and then each path that the one before it is a symbolic link to.
fn link_chain(path: &Path) -> impl Iterator<Item = PathBuf> {
    let follow = |link: &PathBuf| Some(folder_of(link).join(link.read_link().ok()?));
    std::iter::successors(Some(path.into()), follow).take(MOST_LINKS + 1)
}

/// Returns the path at the end of the links from `path`. No file need be there yet.
fn link_target(path: &Path) -> PathBuf {
    link_chain(path).last().expect("the chain starts with the path itself")
}

fn folder_of(path: &Path) -> &Path {
    path.parent().filter(|folder| *folder != Path::new("")).unwrap_or(Path::new("."))
}

/// Creates or replaces the file at `path`, which must not be a link.
fn write_file(path: &Path, bytes: &[u8]) -> io::Result<()> {
    if !path.exists() {
        // A new file has nothing to lose, so it is spared the draft's slow flush.
        match File::create_new(path).map(|mut file| file.write_all(bytes)) {
            Ok(written) => return written.inspect_err(|_| _ = fs::remove_file(path)),
            // Another process has created it just now.
            Err(error) if error.kind() == ErrorKind::AlreadyExists => {}
            Err(error) => return Err(error),
        }
    }
    let write_in_place = || File::options().write(true).truncate(true).open(path)?.write_all(bytes);
    let old = path.metadata()?;
    if !old.is_file() {
        return write_in_place();
    }
    check_protection(path)?;
    use ErrorKind::{CrossesDevices, PermissionDenied, ReadOnlyFilesystem, ResourceBusy};
    rename_draft_over(path, bytes, Some(old.permissions())).or_else(|error| match error.kind() {
        // The folder is read-only, or the file is a mount point.
        PermissionDenied | ReadOnlyFilesystem | ResourceBusy | CrossesDevices => write_in_place(),
        _ => Err(error),
    })
}

/// Fails unless this user may write to the existing file at `path`. A rename would not check that.
fn check_protection(path: &Path) -> io::Result<()> {
    File::options().append(true).open(path).map(drop)
}

fn rename_draft_over(
    path: &Path,
    bytes: &[u8],
    permissions: Option<Permissions>,
) -> io::Result<()> {
    let mut draft =
        tempfile::Builder::new().make_in(folder_of(path), |name| File::create_new(name))?;
    permissions.map_or(Ok(()), |permissions| draft.as_file().set_permissions(permissions))?;
    draft.as_file_mut().write_all(bytes)?;
    draft.as_file().sync_all()?;
    Ok(draft.persist(path).map(drop)?)
}

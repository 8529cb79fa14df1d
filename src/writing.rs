//! The one rule by which the solver and the tools write a file that the user has named. It never
//! erases a log, and wherever possible a failed write leaves the old file whole.
//!
//! 1. **A stream is only ever added to.** A *stream* is a device, a pipe, or a file that the shell
//!    has opened for the process: stdout or stderr under any name, or a descriptor such as
//!    `/dev/fd/5` through any links. It is written through the open descriptor, so that whatever
//!    the shell writes there next comes after our text.
//! 2. **Any other file is replaced in one step.** The text goes to a *draft*, which is a new hidden
//!    file in the same folder, and the draft is renamed over the file. So a reader, a full disk or
//!    SIGKILL finds the old text or all of the new. The draft gets the old file's permissions, if
//!    the file system allows that. A symbolic link is followed and stays a link, and a file that
//!    the user may not write to is refused.
//! 3. **A writable file that cannot be replaced is written in place**, because its folder is
//!    read-only or it is a mount point, as in a container. A failure can then cut it short.
//!
//! [`write()`] applies the whole rule, and [`check`] tells beforehand whether that is sure to fail.
//! Two kinds of file take only a part of it. The journal grows during a run, so it is [`open`]ed
//! and written in place. The store of best answers always uses [`replace`], because its old files
//! may belong to another user, and another process may be reading them. Before any work, callers
//! refuse an output that [is the same file](are_same) as an input or another output.

use std::fs::{self, File};
use std::hash::{BuildHasher, RandomState};
use std::io::{self, ErrorKind, Write};
use std::path::{Component, Path, PathBuf};

/// The path that stands for this process's stdout, even on a system that has no such file.
pub const STDOUT: &str = "/dev/stdout";
/// The most symbolic links that one path may lead through. Linux follows as many.
const MOST_LINKS: usize = 40;

/// Makes a write that exceeds `ulimit -f` fail as on a full disk. By default the system would kill
/// the process, with its draft left behind and its result lost. Every program calls this first.
#[allow(unsafe_code)]
pub fn survive_size_limit() {
    const SIGXFSZ: i32 = 25;
    const SIG_IGN: usize = 1;
    unsafe extern "C" {
        fn signal(number: i32, action: usize) -> usize;
    }
    if cfg!(unix) {
        // SAFETY: to ignore a signal runs none of our code.
        unsafe { signal(SIGXFSZ, SIG_IGN) };
    }
}

/// Writes `bytes` to `path` by the whole rule. `flushes` is as for [`replace`].
pub fn write(path: &Path, bytes: &[u8], flushes: bool) -> io::Result<()> {
    if !is_stream(path) {
        check_protection(path)?;
        match replace(&link_target(path), bytes, flushes) {
            Err(error) if !path.exists() => return Err(error),
            Err(error) if forbids_replacing(&error) => {}
            Err(error) => {
                let fate = "cannot replace the file, which stays as it was";
                return Err(io::Error::other(format!("{fate}: {error}")));
            }
            Ok(()) => return Ok(()),
        }
    }
    open(path)?.write_all(bytes)
}

/// Fails if [`write()`] is sure to fail, so that a mistake shows before a long run. It leaves the
/// file as it is.
pub fn check(path: &Path) -> io::Result<()> {
    if is_stream(path) {
        // An empty write fails on a descriptor that is open only for reading. Other streams are
        // not tried, because to open and close a pipe would end its reader's input.
        return descriptor(path).map_or(Ok(()), |mut file| file.write(&[]).map(drop));
    }
    check_protection(path)?;
    let target = link_target(path);
    // A path such as `results/` can only name a folder.
    let name = target.file_name().unwrap_or_default().as_encoded_bytes();
    let names_file = !name.is_empty() && target.as_os_str().as_encoded_bytes().ends_with(name);
    match write_draft(&target, &[], false).and_then(fs::remove_file) {
        _ if !names_file => Err(ErrorKind::IsADirectory.into()),
        Err(error) if path.exists() && forbids_replacing(&error) => Ok(()),
        result => result,
    }
}

/// Opens `path` for writing in place. A stream keeps what it holds, and any other file is emptied
/// or created.
pub fn open(path: &Path) -> io::Result<File> {
    if path == Path::new(STDOUT) {
        #[cfg(unix)]
        return std::os::fd::AsFd::as_fd(&io::stdout()).try_clone_to_owned().map(File::from);
        #[cfg(windows)]
        return std::os::windows::io::AsHandle::as_handle(&io::stdout())
            .try_clone_to_owned()
            .map(File::from);
    }
    let is_stream = is_stream(path);
    let mut options = File::options();
    options.write(true).create(!path.exists()).append(is_stream).truncate(!is_stream);
    descriptor(path).map_or_else(|| options.open(path), Ok)
}

/// Renames a draft with `bytes` over `path`, even if that is a link or another user's file. If
/// `flushes`, it first waits until the draft is on the disk. That is slow, but without it a power
/// cut could lose both the old text and the new.
pub fn replace(path: &Path, bytes: &[u8], flushes: bool) -> io::Result<()> {
    let draft = write_draft(path, bytes, flushes)?;
    fs::rename(&draft, path).inspect_err(|_| _ = fs::remove_file(&draft))
}

/// Writes `bytes` to a new hidden file beside `path`, and returns its path. The draft is closed by
/// then, because the shared folders of some virtual machines cannot rename or remove an open file.
fn write_draft(path: &Path, bytes: &[u8], flushes: bool) -> io::Result<PathBuf> {
    // A process id would not do as the name, since two containers can share an id and a folder.
    let draft = folder_of(path).join(format!(".wallplan-{:x}", RandomState::new().hash_one(())));
    let mut file = File::create_new(&draft)?;
    // There may be no old file, and some network mounts refuse to set permissions.
    let _ = path.metadata().and_then(|old| file.set_permissions(old.permissions()));
    let written = file.write_all(bytes).and_then(|()| if flushes { flush(&file) } else { Ok(()) });
    drop(file);
    written.inspect_err(|_| _ = fs::remove_file(&draft)).and(Ok(draft))
}

/// Waits until `file` is on the disk, unless its file system has no way to do that.
#[allow(unsafe_code)]
fn flush(file: &File) -> io::Result<()> {
    let flushed = file.sync_all();
    // On macOS that is `F_FULLFSYNC`, which exFAT, WebDAV and ZFS refuse. So plain `fsync` decides.
    #[cfg(target_os = "macos")]
    let flushed = flushed.or_else(|_| {
        unsafe extern "C" {
            safe fn fsync(descriptor: std::os::fd::BorrowedFd) -> i32;
        }
        let code = fsync(std::os::fd::AsFd::as_fd(file));
        if code == 0 { Ok(()) } else { Err(io::Error::last_os_error()) }
    });
    match flushed.as_ref().map_err(io::Error::kind) {
        Err(ErrorKind::Unsupported | ErrorKind::InvalidInput) => Ok(()),
        _ => flushed,
    }
}

/// Tells whether `error` means that the folder is read-only, or that the file is a mount point.
fn forbids_replacing(error: &io::Error) -> bool {
    use ErrorKind::{CrossesDevices, PermissionDenied, ReadOnlyFilesystem, ResourceBusy};
    matches!(error.kind(), PermissionDenied | ReadOnlyFilesystem | ResourceBusy | CrossesDevices)
}

/// Fails if something is at `path` that this user may not write to. A rename would not check that.
fn check_protection(path: &Path) -> io::Result<()> {
    match File::options().append(true).open(path) {
        Err(error) if error.kind() != ErrorKind::NotFound => Err(error),
        _ => Ok(()),
    }
}

/// Tells whether `path` is a stream, which must never be emptied or replaced.
pub fn is_stream(path: &Path) -> bool {
    let is_opened = || listed_descriptor(path).is_some() || descriptor(path).is_some();
    path == Path::new(STDOUT)
        || path.metadata().is_ok_and(|found| !found.is_dir() && (!found.is_file() || is_opened()))
}

/// Returns a copy of this process's open descriptor that `path` stands for, if there is one.
#[cfg(unix)]
#[allow(unsafe_code)]
fn descriptor(path: &Path) -> Option<File> {
    let mut numbers = listed_descriptor(path).into_iter().chain([1, 2]);
    let is_open_as = |number: &i32| are_same(path, Path::new(&format!("/dev/fd/{number}")));
    let number = numbers.find(is_open_as).filter(|_| path.exists())?;
    // SAFETY: `/dev/fd` has just listed this descriptor as open, and it is borrowed only to copy
    // it.
    let borrowed = unsafe { std::os::fd::BorrowedFd::borrow_raw(number) };
    borrowed.try_clone_to_owned().ok().map(File::from)
}

#[cfg(not(unix))]
fn descriptor(_: &Path) -> Option<File> {
    None
}

/// Returns `N` if `path`, or a symbolic link that it leads through, is the entry `N` of a folder in
/// which the system lists descriptors, such as `/dev/fd`. The folder may be named in any way.
fn listed_descriptor(path: &Path) -> Option<i32> {
    link_chain(path).find_map(|link| {
        let folder = folder_of(&link).canonicalize().ok()?;
        let is_list = folder.starts_with("/proc") && folder.ends_with("fd");
        let number = link.file_name()?.to_str()?.parse().ok();
        number.filter(|_| is_list || folder == Path::new("/dev/fd"))
    })
}

/// Tells whether two paths lead to the same file, under any spelling or link. The file need not
/// exist yet. Only on Unix are hard links noticed.
pub fn are_same(one: &Path, other: &Path) -> bool {
    #[cfg(unix)]
    if let (Ok(one), Ok(other)) = (one.metadata(), other.metadata()) {
        use std::os::unix::fs::MetadataExt;
        return (one.dev(), one.ino()) == (other.dev(), other.ino());
    }
    resolve(one) == resolve(other)
}

/// Returns the absolute path, free of links, to which `path` will lead once its missing folders are
/// made.
pub fn resolve(path: &Path) -> PathBuf {
    let target = link_target(path);
    let is_missing = target.try_exists().is_ok_and(|exists| !exists);
    match target.components().next_back() {
        Some(Component::Normal(name)) if is_missing => resolve(folder_of(&target)).join(name),
        Some(Component::ParentDir) if is_missing => folder_of(&resolve(folder_of(&target))).into(),
        _ => target.canonicalize().unwrap_or(target),
    }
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

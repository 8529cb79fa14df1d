//! The file of `--output`, which is kept up to date with the best answer during the search.
//!
//! Each answer is written to a hidden *draft* beside the file, and the draft is then renamed over
//! the file. So not even SIGKILL leaves half an answer. A stream, or a file that cannot be
//! replaced, is written in place. `report` lets an [`AnswerFile`] watch the search, and gives it
//! the last answer.

use super::output;
use crate::planner::{Best, Entry, Watcher};
use std::fs::{self, File};
use std::hash::{BuildHasher, RandomState};
use std::io::{self, Write};
use std::path::{Path, PathBuf};
use std::time::Duration;

/// The least time between two writes during the search.
const WRITE_INTERVAL: Duration = Duration::from_millis(250);

/// A watcher that writes the search's best answer to a file whenever that answer has improved.
#[derive(Default)]
pub struct AnswerFile {
    path: PathBuf,
    /// The score of the answer in the file, or `None` before the first write.
    saved_score: Option<usize>,
    /// The time on the search's clock before which nothing more is written.
    next_write: Duration,
    /// Whether a write has failed during the search. Only the first failure gets a warning.
    has_warned: bool,
}

impl AnswerFile {
    /// Checks that `path` can be written, without changing any file. The path must come from
    /// [`output::open_unless_taken`], which has followed its links, and has checked that the file
    /// can be created if it is missing.
    pub fn new(path: &Path) -> io::Result<Self> {
        let is_stream = output::is_stream(path);
        if !is_stream && path.exists() {
            File::options().append(true).open(path)?;
            let trial = create_draft(path).and_then(|(draft, _)| fs::remove_file(draft));
            trial.or_else(|error| if forbids_replacing(&error) { Ok(()) } else { Err(error) })?;
        }
        // A stream cannot take an answer back, so it gets only the last one.
        let next_write = if is_stream { Duration::MAX } else { Duration::ZERO };
        Ok(Self { path: path.into(), next_write, ..Self::default() })
    }

    /// Writes `answer`, by a draft where that is possible. The draft is flushed to the disk only if
    /// `is_last`, since the search would have to wait for the disk. The error is a message for the
    /// user.
    pub fn save(&self, answer: &str, is_last: bool) -> Result<(), String> {
        let path = &self.path;
        let write_in_place = || output::create(path)?.write_all(answer.as_bytes());
        match (!output::is_stream(path)).then(|| self.replace(answer, is_last)) {
            Some(Ok(())) => Ok(()),
            Some(Err(error)) if !forbids_replacing(&error) => {
                Err(format!("cannot write {path:?}, which stays as it was: {error}"))
            }
            _ => write_in_place().map_err(|error| format!("cannot write {path:?}: {error}")),
        }
    }

    /// Writes a draft beside the file, and renames the draft over the file.
    fn replace(&self, answer: &str, is_last: bool) -> io::Result<()> {
        let (draft, mut file) = create_draft(&self.path)?;
        let permissions = self.path.metadata().map(|old| old.permissions());
        permissions
            .map_or(Ok(()), |permissions| file.set_permissions(permissions))
            .and_then(|()| file.write_all(answer.as_bytes()))
            .and_then(|()| if is_last { file.sync_all() } else { Ok(()) })
            .and_then(|()| fs::rename(&draft, &self.path))
            .inspect_err(|_| _ = fs::remove_file(&draft))
    }
}

/// Tells whether `error` means that the folder is read-only, or that the file is mounted by itself.
/// The file must then be written in place. Other errors, such as a full disk, must leave the file
/// whole.
fn forbids_replacing(error: &io::Error) -> bool {
    use io::ErrorKind::{CrossesDevices, PermissionDenied, ReadOnlyFilesystem, ResourceBusy};
    matches!(error.kind(), PermissionDenied | ReadOnlyFilesystem | ResourceBusy | CrossesDevices)
}

/// Makes a hidden file beside `path`, under a random name. A process id would not do
/// as the name, since solvers in two containers can share both their id and a folder.
fn create_draft(path: &Path) -> io::Result<(PathBuf, File)> {
    let draft = path.with_file_name(format!(".wallplan-{:x}", RandomState::new().hash_one(())));
    File::create_new(&draft).map(|file| (draft, file))
}

impl Watcher for AnswerFile {
    fn note(&mut self, entry: &Entry, best: &Best) {
        let score = Some(best.replay.score());
        if score != self.saved_score && entry.time >= self.next_write {
            self.next_write = entry.time + WRITE_INTERVAL;
            match self.save(&best.replay.answer.to_string(), false) {
                Ok(()) => self.saved_score = score,
                Err(_) if std::mem::replace(&mut self.has_warned, true) => {}
                Err(error) => output::say(format!("warning: {error}")),
            }
        }
    }
}

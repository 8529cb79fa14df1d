//! The lock that lets one thread of one bench at a time replace an answer in the store.

use crate::signals;
use anyhow::{Context, Result, ensure};
use std::fs::{File, TryLockError};
use std::io::ErrorKind;
use std::path::{Path, PathBuf};
use std::sync::{Mutex, Once};
use std::time::{Duration, Instant};
use tools::files;

/// A bench holds the lock for only a few milliseconds. So a wait of up to this length is not
/// announced, and Ctrl-C does not end it. That lets the answer of an interrupted solver still be
/// stored.
const BRIEF_WAIT: Duration = Duration::from_secs(1);
const RETRY_GAP: Duration = Duration::from_millis(10);

/// The system's advisory lock on the file `.lock` in the store.
pub struct Lock {
    path: PathBuf,
    /// This bench's threads take turns here first, so the file is only ever held by other processes.
    own_threads: Mutex<()>,
    announcement: Once,
}

impl Lock {
    pub fn in_folder(folder: &Path) -> Self {
        Self { path: folder.join(".lock"), own_threads: Mutex::new(()), announcement: Once::new() }
    }

    pub fn path(&self) -> &Path {
        &self.path
    }

    /// Opens the lock's file without locking it, and creates it if it is missing.
    pub fn open(&self) -> Result<File> {
        // A network file system locks only a file that is open for writing. Elsewhere reading is
        // enough, which is all that one user may be allowed to do with another user's file.
        let file = match File::options().write(true).create(true).truncate(false).open(&self.path) {
            Err(error) if error.kind() == ErrorKind::PermissionDenied && self.path.exists() => {
                File::open(&self.path)
            }
            opened => opened,
        };
        file.with_context(|| format!("cannot open {}", self.path.display()))
    }

    /// Waits for the lock, and holds it while `action` runs. An interrupt ends a long wait.
    pub fn hold<T>(&self, action: impl FnOnce() -> Result<T>) -> Result<T> {
        let started = Instant::now();
        let _turn = self.own_threads.lock();
        let file = self.open()?;
        let path = self.path.display();
        loop {
            match file.try_lock() {
                Ok(()) => return action(),
                Err(TryLockError::Error(error)) => {
                    return Err(error).with_context(|| format!("cannot lock {path}"));
                }
                Err(TryLockError::WouldBlock) if started.elapsed() < BRIEF_WAIT => {}
                Err(TryLockError::WouldBlock) => {
                    ensure!(!signals::is_interrupted(), "interrupted while waiting for {path}");
                    self.announcement.call_once(|| {
                        files::note(format!(
                            "waiting for another process to unlock {path}; Ctrl-C ends the wait"
                        ));
                    });
                }
            }
            std::thread::sleep(RETRY_GAP);
        }
    }
}

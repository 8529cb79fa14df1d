//! The file of `--output`, which is kept up to date with the best answer during the search.
//!
//! Each answer replaces the last by the rule in [`writing`], so not even SIGKILL leaves half an
//! answer. `report` lets an [`AnswerFile`] watch the search, and gives it the last answer.

use super::output;
use crate::planner::{Best, Entry, Watcher};
use crate::writing;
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
    pub fn new(path: &Path) -> Self {
        // A stream cannot take an answer back, so it gets only the last one.
        let next_write = if writing::is_stream(path) { Duration::MAX } else { Duration::ZERO };
        Self { path: path.into(), next_write, ..Self::default() }
    }

    /// Writes `answer`. It is flushed to the disk only if `is_last`, since the search would have to
    /// wait for the disk. The error is a message for the user.
    pub fn save(&self, answer: &str, is_last: bool) -> Result<(), String> {
        let written = writing::write(&self.path, answer.as_bytes(), is_last);
        written.map_err(|error| format!("cannot write {:?}: {error}", self.path))
    }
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

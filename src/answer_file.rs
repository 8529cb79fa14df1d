//! `--output`: a file that holds a whole answer at every moment, and soon the best.

use crate::output;
use crate::planner::{Best, Entry, Watcher};
use std::fs::{self, File};
use std::io;
use std::path::{Path, PathBuf};
use std::time::Duration;

const WRITE_GAP: Duration = Duration::from_millis(250);

pub struct AnswerFile {
    path: PathBuf,
    /// `None` for a stream, which cannot be replaced, and gets only the last answer.
    draft: Option<PathBuf>,
    saved_score: Option<usize>,
    next_write: Duration,
    has_warned: bool,
}

impl AnswerFile {
    /// The path must have no links. Fails if a write would, but changes no file.
    pub fn new(path: &Path) -> io::Result<Self> {
        let is_replaced = !output::is_stream(path);
        let draft =
            is_replaced.then(|| path.with_file_name(format!(".wallplan-{}", std::process::id())));
        if let Some(draft) = &draft {
            if path.exists() {
                File::options().append(true).open(path)?;
            }
            File::create(draft).and_then(|_| fs::remove_file(draft))?;
        }
        Ok(Self {
            path: path.into(),
            draft,
            saved_score: None,
            next_write: Duration::ZERO,
            has_warned: false,
        })
    }

    pub fn save(&self, answer: &str) -> Result<(), String> {
        let replace = |draft: &PathBuf| {
            fs::write(draft, answer)?;
            if let Ok(old) = self.path.metadata() {
                fs::set_permissions(draft, old.permissions())?;
            }
            fs::rename(draft, &self.path)
        };
        let result = match &self.draft {
            Some(draft) => replace(draft).inspect_err(|_| _ = fs::remove_file(draft)),
            None => output::create(&self.path).and_then(|mut it| it.write_all(answer.as_bytes())),
        };
        result.map_err(|error| {
            format!("cannot write {:?}, which stays as it was: {error}", self.path)
        })
    }
}

impl Watcher for AnswerFile {
    fn note(&mut self, entry: &Entry, best: &Best) {
        let score = Some(best.replay.score());
        if self.draft.is_some() && score != self.saved_score && entry.time >= self.next_write {
            self.next_write = entry.time + WRITE_GAP;
            match self.save(&best.replay.answer.to_string()) {
                Ok(()) => self.saved_score = score,
                Err(_) if std::mem::replace(&mut self.has_warned, true) => {}
                Err(error) => output::say(format!("wallplan: warning: {error}")),
            }
        }
    }
}

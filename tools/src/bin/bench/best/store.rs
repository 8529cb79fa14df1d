//! The files of the store: reading and scoring them, and replacing an answer with a better one.

use super::lock::Lock;
use crate::execution::{beginning, read_strictly};
use crate::inputs::digest;
use anyhow::{Context, Result, bail, ensure};
#[cfg(unix)]
use nix::unistd::{AccessFlags, access};
use std::collections::{BTreeSet, HashMap};
use std::fs::File;
use std::io::{self, ErrorKind};
use std::path::{Path, PathBuf};
use std::sync::Mutex;
use tools::generate::input_text;
use tools::problem::Problem;
use tools::{files, judge, output};

/// The folder of best answers. Several threads, benches and users may use it at once.
pub struct Store {
    folder: PathBuf,
    lock: Lock,
    news: Mutex<News>,
}

/// The records that this run has stored, and the problems that it has had with the store.
#[derive(Default)]
struct News {
    /// The records that this run has set, by the digest of the input.
    records: HashMap<String, NewRecord>,
    warnings: BTreeSet<String>,
    failed_writes: usize,
}

/// An answer that this run has stored.
#[derive(Clone)]
pub struct NewRecord {
    /// The seed or the file that the input came from, as the report names it.
    pub input_name: String,
    pub score: usize,
    /// The score that stood before this run. `None` if the store had no sound answer.
    pub earlier_score: Option<usize>,
}

/// The result of reading one file of the store.
pub enum Stored<T> {
    Sound(T),
    Missing,
    /// The file was read, and does not hold what its name says. A new record may take its name.
    Damaged,
    /// The file could not be read. It may well be sound, so nothing may take its place.
    Unreadable,
}

impl<T> Stored<T> {
    pub fn sound(self) -> Option<T> {
        if let Self::Sound(contents) = self { Some(contents) } else { None }
    }
}

impl Store {
    /// Creates the folder if it is missing. If `takes_records`, it also checks that records can be
    /// stored there, so that a mistake shows before a long run.
    pub fn open(folder: &Path, takes_records: bool) -> Result<Self> {
        files::create_folder(folder)?;
        let lock = Lock::in_folder(folder);
        if takes_records {
            let refusal = || format!("cannot store records in {}", folder.display());
            // Unlike a trial file, this leaves the folder's time of change as it is.
            #[cfg(unix)]
            access(folder, AccessFlags::W_OK | AccessFlags::X_OK).with_context(refusal)?;
            lock.open().with_context(refusal)?;
        }
        Ok(Self { folder: folder.into(), lock, news: Mutex::default() })
    }

    pub fn folder(&self) -> &Path {
        &self.folder
    }

    pub fn lock_file(&self) -> &Path {
        self.lock.path()
    }

    /// Returns the paths of the input with this digest, and of its answer.
    pub fn files(&self, digest: &str) -> [PathBuf; 2] {
        ["in", "out"].map(|role| self.folder.join(format!("{digest}.{role}.txt")))
    }

    /// Stores what a solver has printed, if that is a record, and puts back a missing input file.
    /// A failure gets a warning, and does not stop the run.
    pub fn offer(&self, input_name: &str, problem: &Problem, answer: &[u8]) {
        if let Ok(score) = score_of(problem, answer)
            && let Err(error) = self.store_if_record(input_name, problem, answer, score)
        {
            self.fail(format!("the score {score} on {input_name} is not stored: {error:#}"));
        }
        if let Err(error) = self.restore_missing_input(problem) {
            self.fail(format!("the input of {input_name} is not stored: {error:#}"));
        }
    }

    fn store_if_record(
        &self,
        input_name: &str,
        problem: &Problem,
        answer: &[u8],
        score: usize,
    ) -> Result<()> {
        let is_record = |stored: &Stored<usize>| match *stored {
            Stored::Sound(best) => Ok(score < best),
            Stored::Missing | Stored::Damaged => Ok(true),
            Stored::Unreadable => bail!("the stored answer cannot be read, and may be better"),
        };
        if !is_record(&self.score(problem))? {
            return Ok(());
        }
        self.lock.hold(|| {
            // Another bench may have set a record since the first look.
            let stored = self.score(problem);
            if is_record(&stored)? {
                self.write_pair(problem, answer, &stored)?;
                let records = &mut self.news.lock().unwrap().records;
                let digest = digest(problem);
                let earlier_score =
                    records.get(&digest).map_or(stored.sound(), |it| it.earlier_score);
                let record = NewRecord { input_name: input_name.into(), score, earlier_score };
                records.insert(digest, record);
            }
            Ok(())
        })
    }

    /// Writes an answer to the store, and its input too if that is missing or damaged. A damaged
    /// file is renamed, never overwritten. `old` is the state of the stored answer.
    fn write_pair(&self, problem: &Problem, answer: &[u8], old: &Stored<usize>) -> Result<()> {
        let digest = digest(problem);
        let [input_file, answer_file] = self.files(&digest);
        let old_input = self.input(&digest);
        if matches!(old_input, Stored::Damaged) {
            self.set_aside(&input_file)?;
        }
        if matches!(old_input, Stored::Damaged | Stored::Missing) {
            output::write_atomically(&input_file, input_text(problem).as_bytes())?;
        }
        if matches!(old, Stored::Damaged) {
            self.set_aside(&answer_file)?;
        }
        output::write_atomically(&answer_file, answer)
    }

    /// Writes the input's file again if only its answer is in the store. This needs no lock,
    /// because every bench would write the same bytes.
    fn restore_missing_input(&self, problem: &Problem) -> Result<()> {
        let digest = digest(problem);
        let [input_file, answer_file] = self.files(&digest);
        if answer_file.exists() && matches!(self.input(&digest), Stored::Missing) {
            output::write_atomically(&input_file, input_text(problem).as_bytes())?;
        }
        Ok(())
    }

    fn set_aside(&self, damaged: &Path) -> Result<()> {
        let aside = files::set_aside(damaged, "damaged")?;
        self.warn(format!("{} is now {}", damaged.display(), aside.display()));
        Ok(())
    }

    /// Reads the stored input that has the digest `wanted`.
    pub fn input(&self, wanted: &str) -> Stored<Problem> {
        let [path, _] = self.files(wanted);
        self.load(&path, |bytes| {
            let problem = Problem::read(bytes)?;
            ensure!(digest(&problem) == wanted, "it holds another input");
            Ok(problem)
        })
    }

    /// Reads the stored answer to `problem`, and works out its score afresh.
    pub fn score(&self, problem: &Problem) -> Stored<usize> {
        let [_, path] = self.files(&digest(problem));
        self.load(&path, |bytes| score_of(problem, bytes))
    }

    /// Reads and parses one file, with a warning if it is damaged or cannot be read.
    fn load<T>(&self, path: &Path, parse: impl FnOnce(&[u8]) -> Result<T>) -> Stored<T> {
        match read_plain_file(path).map(|bytes| parse(&bytes)) {
            Ok(Ok(contents)) => Stored::Sound(contents),
            Ok(Err(damage)) => {
                self.warn(format!("damaged in the store: {}: {damage:#}", path.display()));
                Stored::Damaged
            }
            // A link may lead to a disk that is only absent for now.
            Err(error) if error.kind() == ErrorKind::NotFound && !path.is_symlink() => {
                Stored::Missing
            }
            Err(error) => {
                self.warn(format!("cannot read {}, which stays as it is: {error}", path.display()));
                Stored::Unreadable
            }
        }
    }

    /// Prints a warning unless it has been printed before. Every repeat of a case finds the same
    /// fault.
    pub fn warn(&self, warning: String) {
        if self.news.lock().unwrap().warnings.insert(warning.clone()) {
            files::warn(warning);
        }
    }

    fn fail(&self, warning: String) {
        self.warn(warning);
        self.news.lock().unwrap().failed_writes += 1;
    }

    /// Returns the records that this run has set, by the digest of the input.
    pub fn new_records(&self) -> HashMap<String, NewRecord> {
        self.news.lock().unwrap().records.clone()
    }

    /// Fails if anything that this run should have stored is not stored.
    pub fn finish(&self) -> Result<()> {
        let lost = self.news.lock().unwrap().failed_writes;
        ensure!(lost == 0, "records that could not be stored: {lost}");
        Ok(())
    }
}

/// Reads the file at `path`. A folder or a pipe is an error, because opening a pipe would wait for
/// a writer.
fn read_plain_file(path: &Path) -> io::Result<Vec<u8>> {
    if !path.metadata()?.is_file() {
        return Err(io::Error::other("it is not a plain file"));
    }
    beginning(&mut File::open(path)?)
}

/// Returns the score of an answer. Fails unless the answer is legal and complete.
fn score_of(problem: &Problem, bytes: &[u8]) -> Result<usize> {
    let answer = read_strictly(problem, bytes).map_err(anyhow::Error::msg)?;
    let distance = judge::final_distance(problem, &answer);
    ensure!(distance == 0, "robots end {distance} cells from their goals");
    Ok(answer.commands.len())
}

//! `--keep`: the folder that keeps each case's input, and the answer and stderr of its last run.

use crate::execution::{Execution, beginning};
use crate::inputs::{Input, Source};
use anyhow::{Context, Result};
use std::collections::BTreeSet;
use std::fs;
use std::path::{Path, PathBuf};
use std::sync::Mutex;
use tools::generate::Board;
use tools::{files, output, writing};

/// Lets one thread at a time write a kept input, because all solvers keep their inputs in one
/// folder.
static INPUTS_IN_USE: Mutex<()> = Mutex::new(());

/// One solver's part of the `--keep` folder.
pub struct Shelf {
    inputs: PathBuf,
    answers: PathBuf,
    errors: PathBuf,
    unwritten: Mutex<BTreeSet<PathBuf>>,
}

impl Shelf {
    /// Chooses the subfolders of `folder` for the solver with this `number`, counted from 1. The
    /// first solver gets `out` and `err`, the second `out-2` and `err-2`, and all share `in`.
    pub fn new(folder: &Path, number: usize) -> Self {
        let suffix = if number == 1 { String::new() } else { format!("-{number}") };
        let [inputs, answers, errors] =
            ["in".into(), format!("out{suffix}"), format!("err{suffix}")]
                .map(|name| folder.join(name));
        Self { inputs, answers, errors, unwritten: Mutex::default() }
    }

    pub fn create(&self) -> Result<()> {
        [&self.inputs, &self.answers, &self.errors]
            .into_iter()
            .try_for_each(|path| files::create_folder(path))
    }

    /// Returns the path at which an input is kept, or `None` if the input was read from that very
    /// file.
    pub fn copy_of(&self, input: &Input) -> Option<PathBuf> {
        let copy = self.inputs.join(input.source().file_name());
        (!input.path().is_some_and(|path| writing::are_same(path, &copy))).then_some(copy)
    }

    /// Returns the paths at which a case's answer and its stderr are kept.
    pub fn streams_of(&self, source: &Source, solver_seed: Option<u32>) -> [PathBuf; 2] {
        [&self.answers, &self.errors].map(|folder| match solver_seed {
            None | Some(0) => folder.join(source.file_name()),
            Some(seed) => files::marked(&folder.join(source.file_name()), &format!("seed{seed}")),
        })
    }

    /// Writes a case's input, answer and stderr. A file that cannot be written gets a warning, and
    /// costs neither the other files nor the run.
    pub fn keep(
        &self,
        input: &Input,
        board: &Board,
        solver_seed: Option<u32>,
        execution: &mut Execution,
    ) -> Result<()> {
        if let Some(copy) = self.copy_of(input) {
            self.note_failure(&copy, keep_input(&copy, &board.to_string()));
        }
        let [answer, errors] = self.streams_of(&input.source(), solver_seed);
        let printed = beginning(&mut execution.stdout)?;
        if printed.trim_ascii().is_empty() && answer.metadata().is_ok_and(|old| old.len() > 0) {
            let answer = answer.display();
            files::warn(format!("{answer} is left from an earlier run: this one printed nothing"));
        } else {
            self.note_failure(&answer, output::write(&answer, &printed));
        }
        self.note_failure(&errors, output::write(&errors, beginning(&mut execution.stderr)?));
        Ok(())
    }

    /// If the file at `path` could not be `written`, remembers that and warns of it. Each file gets
    /// one warning, although every repeat of a case writes the same input.
    fn note_failure(&self, path: &Path, written: Result<()>) {
        if let Err(error) = written
            && self.unwritten.lock().unwrap().insert(path.into())
        {
            files::warn(format!("{error:#}"));
        }
    }

    /// Returns the paths of the files that could not be written.
    pub fn unwritten(&self) -> BTreeSet<PathBuf> {
        self.unwritten.lock().unwrap().clone()
    }

    /// Returns the kept input and answer of a case, unless one of them could not be written.
    pub fn pair(&self, source: &Source, solver_seed: Option<u32>) -> Option<[PathBuf; 2]> {
        let [answer, _] = self.streams_of(source, solver_seed);
        let pair = [self.inputs.join(source.file_name()), answer];
        let unwritten = self.unwritten.lock().unwrap();
        pair.iter().all(|path| !unwritten.contains(path)).then_some(pair)
    }
}

/// Writes an input to `path`. A different input that is there already is renamed first.
fn keep_input(path: &Path, text: &str) -> Result<()> {
    let _turn = INPUTS_IN_USE.lock();
    if path.is_file() {
        let old = fs::read(path).with_context(|| format!("cannot read {}", path.display()))?;
        if old == text.as_bytes() {
            return Ok(());
        }
        let aside = files::set_aside(path, "old")?;
        let (path, aside) = (path.display(), aside.display());
        files::warn(format!("{path} held another input, which is now {aside}"));
    }
    output::write(path, text)
}

//! The folder that keeps each case's input, and the answer and stderr of its last run.

use crate::inputs::{Input, Source};
use crate::solver::{Run, beginning};
use anyhow::Result;
use std::fs;
use std::path::{Path, PathBuf};
use std::sync::Mutex;
use tools::generate::Case;
use tools::{files, output, overwrites};

/// All solvers keep their inputs in one folder.
static INPUTS_IN_USE: Mutex<()> = Mutex::new(());

/// One solver's part of it.
pub struct Shelf {
    inputs: PathBuf,
    answers: PathBuf,
    errors: PathBuf,
}

impl Shelf {
    /// `in`, `out` and `err` for the first solver that runs; `out-2` and `err-2` for the next.
    pub fn new(folder: &Path, number: usize) -> Self {
        let suffix = if number == 1 { String::new() } else { format!("-{number}") };
        let [inputs, answers, errors] =
            ["in".into(), format!("out{suffix}"), format!("err{suffix}")]
                .map(|name| folder.join(name));
        Self { inputs, answers, errors }
    }

    pub fn create(&self) -> Result<()> {
        [&self.inputs, &self.answers, &self.errors]
            .into_iter()
            .try_for_each(|path| files::create_folder(path))
    }

    /// Where an input's copy goes. `None` if the input is that file itself.
    pub fn copy_of(&self, input: &Input) -> Option<PathBuf> {
        let copy = self.inputs.join(input.source().file_name());
        (!input.path().is_some_and(|path| overwrites::are_same(path, &copy))).then_some(copy)
    }

    /// Where the answer and the stderr go.
    pub fn streams_of(&self, source: &Source, solver_seed: Option<u32>) -> [PathBuf; 2] {
        [&self.answers, &self.errors].map(|folder| match solver_seed {
            None | Some(0) => folder.join(source.file_name()),
            Some(seed) => files::marked(&folder.join(source.file_name()), &format!("seed{seed}")),
        })
    }

    pub fn keep(
        &self,
        input: &Input,
        case: &Case,
        solver_seed: Option<u32>,
        run: &mut Run,
    ) -> Result<()> {
        if let Some(copy) = self.copy_of(input) {
            keep_input(&copy, &case.to_string())?;
        }
        let [answer, errors] = self.streams_of(&input.source(), solver_seed);
        let printed = beginning(&mut run.stdout)?;
        if printed.trim_ascii().is_empty() && answer.metadata().is_ok_and(|old| old.len() > 0) {
            let answer = answer.display();
            files::warn(format!("{answer} is left from an earlier run: this one printed nothing"));
        } else {
            output::write(&answer, &printed)?;
        }
        output::write(&errors, beginning(&mut run.stderr)?)
    }

    /// The arguments with which `vis` opens a case.
    pub fn pair(&self, source: &Source, solver_seed: Option<u32>) -> String {
        let [answer, _] = self.streams_of(source, solver_seed);
        let paths = [self.inputs.join(source.file_name()), answer];
        shell_words::join(paths.iter().map(|path| path.to_string_lossy()))
    }
}

/// Another input that has this name already gets a new one.
fn keep_input(path: &Path, text: &str) -> Result<()> {
    let _turn = INPUTS_IN_USE.lock();
    if path.is_file() {
        if fs::read(path).is_ok_and(|old| old == text.as_bytes()) {
            return Ok(());
        }
        let aside = files::set_aside(path, "old")?;
        files::warn(format!(
            "{} held another input, which is now {}",
            path.display(),
            aside.display()
        ));
    }
    output::write(path, text)
}

//! The folder that keeps each case's input, answer and stderr.

use crate::inputs::Input;
use crate::solver::Run;
use anyhow::Result;

use std::path::{Path, PathBuf};
use tools::files;
use tools::generate::Case;

/// One solver's part of it.
pub struct Shelf {
    inputs: PathBuf,
    answers: PathBuf,
    errors: PathBuf,
}

impl Shelf {
    /// `in`, `out` and `err` for the first solver that runs; `out-2` and `err-2` for the next.
    pub fn create(folder: &Path, number: usize) -> Result<Self> {
        let suffix = if number == 1 { String::new() } else { format!("-{number}") };
        let [inputs, answers, errors] =
            ["in".into(), format!("out{suffix}"), format!("err{suffix}")]
                .map(|name| folder.join(name));
        [&inputs, &answers, &errors].into_iter().try_for_each(|path| files::create_folder(path))?;
        Ok(Self { inputs, answers, errors })
    }

    pub fn keep(&self, input: &Input, case: &Case, run: &mut Run) -> Result<()> {
        let name = input.source().file_name();
        let kept = self.inputs.join(&name);
        let is_original = |path: &Path| path.canonicalize().ok() == kept.canonicalize().ok();
        if !matches!(input, Input::File(path, _) if is_original(path)) {
            files::write(&kept, &case.to_string())?;
        }
        for (folder, stream) in [(&self.answers, &mut run.stdout), (&self.errors, &mut run.stderr)]
        {
            files::write_bytes(&folder.join(&name), &crate::solver::beginning(stream)?)?;
        }
        Ok(())
    }

    /// The arguments with which `vis` opens a case.
    pub fn pair(&self, file_name: &str) -> String {
        let paths = [&self.inputs, &self.answers].map(|folder| folder.join(file_name));
        shell_words::join(paths.iter().map(|path| path.to_string_lossy()))
    }
}

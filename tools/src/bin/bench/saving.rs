//! `--save`: which run goes to which file, and what becomes of a file that is already there.

use crate::saved_run::SavedRun;
use anyhow::{Result, bail, ensure};
use std::path::{Path, PathBuf};
use tempfile::NamedTempFile;
use tools::{files, output, writing};

/// Returns the file of each argument, if it has one. `saved` holds each argument's saved run, or
/// `None` for a command. If the files are too few for all arguments, the commands get them.
pub fn assign<'a>(
    paths: &'a [PathBuf],
    saved: &[Option<SavedRun>],
) -> Result<Vec<Option<&'a Path>>> {
    let only_commands = paths.len() < saved.len() && saved.iter().any(Option::is_none);
    let mut paths = paths.iter().map(PathBuf::as_path);
    let next_path = |run: &Option<SavedRun>| match only_commands && run.is_some() {
        true => None,
        false => paths.next(),
    };
    let assigned = saved.iter().map(next_path).collect();
    ensure!(paths.next().is_none(), "more --save files than solvers");
    Ok(assigned)
}

/// Writes a run. If it has ended early or has no valid case, a file that is there already is renamed
/// first, because that may be a baseline that took long to measure.
pub fn save(run: &SavedRun, name: &Path) -> Result<()> {
    let path = output::path_of(name);
    let text = serde_json::to_string_pretty(run)? + "\n";
    let is_poor = run.planned_cases.is_some() || run.failures() == run.cases.len();
    if is_poor && path.is_file() && !writing::is_stream(path) {
        let aside = files::set_aside(path, "old").or_else(|error| {
            let (_, spare) = NamedTempFile::with_suffix(".json")?.keep()?;
            output::write(&spare, &text)?;
            bail!("{error:#}, so it stays as it was, and this run is saved as {}", spare.display())
        })?;
        files::warn(format!(
            "this run has ended early or has no valid case, so the earlier {} is kept as {}",
            path.display(),
            aside.display()
        ));
    }
    output::write(path, text)
}

//! `--save`: which run goes to which file, and what becomes of a file that is already there.

use crate::side::Side;
use anyhow::{Context, Result, bail};
use std::path::PathBuf;
use tempfile::NamedTempFile;
use tools::{files, output, writing};

/// Hands the `--save` files out to the `sides`, in order. If the files are too few for all sides,
/// only the commands get them.
pub fn assign(paths: &[PathBuf], sides: &mut [Side]) -> Result<()> {
    let only_commands = paths.len() < sides.len() && sides.iter().any(|side| side.is_command);
    let mut takers = sides.iter_mut().filter(|side| side.is_command || !only_commands);
    for path in paths {
        takers.next().context("more --save files than solvers")?.save_to = Some(path.clone());
    }
    Ok(())
}

/// Refuses a `--save` file that cannot be written, and names each command that has no such file
/// while another side has one. A mistake should show now, and not after a long run.
pub fn check(sides: &[Side]) -> Result<()> {
    sides.iter().flat_map(|side| &side.save_to).try_for_each(|it| output::check_writable(it))?;
    let saves_any = sides.iter().any(|side| side.save_to.is_some());
    for side in sides.iter().filter(|it| saves_any && it.is_command && it.save_to.is_none()) {
        let label = &side.run.label;
        files::note(format!("`{label}` will not be saved: give --save once for each solver"));
    }
    Ok(())
}

/// Writes a side's results to its `--save` file, if it has both. If the run has ended early or has a
/// failed case, a file that is there already is renamed first, because that may be a baseline that
/// took long to measure.
pub fn save(Side { run, save_to, .. }: &Side) -> Result<()> {
    let Some(name) = save_to.as_ref().filter(|_| !run.cases.is_empty()) else { return Ok(()) };
    let path = output::path_of(name);
    let text = serde_json::to_string_pretty(run)? + "\n";
    let is_poor = run.planned_cases.is_some() || run.failures() > 0;
    if is_poor && path.is_file() && !writing::is_stream(path) {
        let aside = files::set_aside(path, "old").or_else(|error| {
            let (_, spare) = NamedTempFile::with_suffix(".json")?.keep()?;
            output::write(&spare, &text)?;
            bail!("{error:#}, so it stays as it was, and this run is saved as {}", spare.display())
        })?;
        files::warn(format!(
            "this run has ended early or has a failed case, so the earlier {} is kept as {}",
            path.display(),
            aside.display()
        ));
    }
    output::write(path, text)
}

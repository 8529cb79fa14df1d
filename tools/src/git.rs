//! Which commit a file comes from.

use std::path::Path;
use std::process::Command;

/// Returns the current commit of the git repository that tracks `file`, or `None` if none does. The
/// suffix `-dirty` means that some tracked file of that repository has uncommitted changes.
pub fn commit_of(file: &Path) -> Option<String> {
    let file = std::path::absolute(file).ok()?;
    let git = |args: &[&str]| {
        let git = Command::new("git").args(args).current_dir(file.parent()?).output().ok()?;
        git.status.success().then(|| String::from_utf8_lossy(&git.stdout).trim().into())
    };
    git(&["ls-files", "--error-unmatch", "--", file.file_name()?.to_str()?])?;
    git(&["describe", "--always", "--dirty", "--abbrev=12", "--exclude=*"])
}

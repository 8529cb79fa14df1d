//! Builds a checkout's solver. In a command, the checkout's folder or the word `wallplan` stands for it.

use crate::signals;
use anyhow::{Context, Result, ensure};
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};
use tempfile::TempDir;
use tools::checkout::SOLVER_NAME;
use tools::git;

/// A private copy of the solver's binary, so that the user may edit and build during a run. The copy
/// is removed when this is dropped.
pub struct Build {
    pub program: PathBuf,
    /// The checkout's commit at the time of the build.
    pub commit: Option<String>,
    _folder: TempDir,
}

impl Build {
    /// Builds the solver from the present code of the checkout at `root`.
    pub fn new(root: &Path, is_tuning: bool) -> Result<Self> {
        let built = compile(root, is_tuning)?;
        let commit = git::commit_of(&root.join("src/main.rs"));
        // The temporary folder outlasts `cargo clean`, but some systems run no program from there.
        let (folder, program) = copy_under(&std::env::temp_dir(), &built)
            .or_else(|_| copy_under(&root.join("target"), &built))
            .with_context(|| format!("cannot make a copy of {}", built.display()))?;
        Ok(Self { program, commit, _folder: folder })
    }
}

/// Runs cargo in the checkout at `root`, and returns the path of the binary.
///
/// The whole build stays in the checkout, whatever cargo is set to. In a folder that two checkouts
/// share, cargo would take the solver of one for that of the other. The tuning build has a folder of
/// its own, so that it never replaces the normal build. `knobs.py` uses the same folder.
fn compile(root: &Path, is_tuning: bool) -> Result<PathBuf> {
    let target = if is_tuning { "target/tuning" } else { "target" };
    let build = Command::new(std::env::var_os("CARGO").unwrap_or("cargo".into()))
        .args(["build", "--release", "--quiet", "--message-format=json-render-diagnostics"])
        .args(["-p", SOLVER_NAME, "--target-dir", target])
        .args(is_tuning.then_some("--features=tuning"))
        .env("CARGO_BUILD_BUILD_DIR", target)
        .current_dir(root)
        .stderr(Stdio::inherit())
        .output()
        .with_context(|| format!("cannot run cargo in {} to build the solver", root.display()))?;
    ensure!(!signals::is_interrupted(), "interrupted before any case was done");
    ensure!(build.status.success(), "the solver in {} does not build", root.display());
    let executable = |line: &str| {
        let message: serde_json::Value = serde_json::from_str(line).ok()?;
        message["executable"].as_str().map(PathBuf::from)
    };
    let messages = String::from_utf8_lossy(&build.stdout);
    messages.lines().find_map(executable).context("cargo built no solver")
}

/// Copies `program` into a new folder under `parent`. Fails unless the copy may be run.
fn copy_under(parent: &Path, program: &Path) -> Result<(TempDir, PathBuf)> {
    let folder = TempDir::with_prefix_in("bench-", parent)?;
    let copy = folder.path().join(program.file_name().unwrap_or_default());
    std::fs::copy(program, &copy)?;
    Ok((folder, which::which(copy)?))
}

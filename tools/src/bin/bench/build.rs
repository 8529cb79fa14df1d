//! Builds the checkout's solver, which the word `wallplan` stands for in a command.

use crate::signals;
use anyhow::{Context, Result, ensure};
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};
use tempfile::TempDir;
use tools::checkout::{self, SOLVER_NAME};
use tools::git;

/// The build stays in the checkout, whatever cargo is set to. In a folder that two checkouts share,
/// cargo would take the solver of one for that of the other.
const NORMAL_FLAGS: &[&str] = &["--target-dir=target"];
/// The tuning build has a folder of its own, so that it never replaces the normal build in
/// `target/release`. The scripts use the same folder.
const TUNING_FLAGS: &[&str] = &["--features=tuning", "--target-dir=target/tuning"];

/// A private copy of the solver's binary, so that the user may edit and build during a run. The copy
/// is removed when this is dropped.
pub struct Build {
    pub program: PathBuf,
    /// The checkout's commit at the time of the build.
    pub commit: Option<String>,
    _folder: TempDir,
}

impl Build {
    /// Builds the solver from the checkout's present code.
    pub fn new(is_tuning: bool) -> Result<Self> {
        let root = checkout::find()?;
        let built = compile(&root, if is_tuning { TUNING_FLAGS } else { NORMAL_FLAGS })?;
        let commit = git::commit_of(&root.join("src/main.rs"));
        // The temporary folder outlasts `cargo clean`, but some systems run no program from there.
        let (folder, program) = copy_under(&std::env::temp_dir(), &built)
            .or_else(|_| copy_under(&root.join("target"), &built))
            .with_context(|| format!("cannot make a copy of {}", built.display()))?;
        Ok(Self { program, commit, _folder: folder })
    }
}

/// Runs cargo in the checkout at `root`, and returns the path of the binary.
fn compile(root: &Path, flags: &[&str]) -> Result<PathBuf> {
    let build = Command::new(std::env::var_os("CARGO").unwrap_or("cargo".into()))
        .args(["build", "--release", "--quiet", "--message-format=json-render-diagnostics"])
        .args(["-p", SOLVER_NAME])
        .args(flags)
        .current_dir(root)
        .stderr(Stdio::inherit())
        .output()
        .with_context(|| format!("cannot run cargo in {} to build the solver", root.display()))?;
    ensure!(!signals::is_interrupted(), "interrupted before any case was done");
    ensure!(build.status.success(), "the solver does not build");
    let executable = |line: &str| {
        let message: serde_json::Value = serde_json::from_str(line).ok()?;
        message["executable"].as_str().map(PathBuf::from)
    };
    String::from_utf8_lossy(&build.stdout)
        .lines()
        .find_map(executable)
        .context("cargo built no solver")
}

/// Copies `program` into a new folder under `parent`. Fails unless the copy may be run.
fn copy_under(parent: &Path, program: &Path) -> Result<(TempDir, PathBuf)> {
    let folder = TempDir::with_prefix_in("bench-", parent)?;
    let copy = folder.path().join(program.file_name().unwrap_or_default());
    std::fs::copy(program, &copy)?;
    Ok((folder, which::which(copy)?))
}

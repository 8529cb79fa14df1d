//! Builds this workspace's solver, which the word `wallplan` stands for in a command.

use crate::process;
use crate::shell::Invocation;
use anyhow::{Context, Result, ensure};
use std::process::{Command, Stdio};
use tools::checkout;

pub const OWN_NAME: &str = "wallplan";
/// The beginning of the name of each variable that sets a knob in the tuning build.
const KNOB_PREFIX: &str = "WALLPLAN_";
/// The tuning build has a folder of its own, so that it never replaces the normal build in
/// `target/release`. The scripts use the same folder.
const TUNING_FLAGS: [&str; 2] = ["--features=tuning", "--target-dir=target/tuning"];

/// Tells whether a knob's variable reaches the command: by an assignment before it, by a wrapper
/// such as `env`, or from the bench's own environment.
pub fn sets_a_knob(Invocation { variables, words }: &Invocation) -> bool {
    let inherited = std::env::vars_os().map(|(name, _)| name.to_string_lossy().into_owned());
    let assigned = variables.iter().map(|(name, _)| name).chain(words).cloned();
    assigned.chain(inherited).any(|name| name.starts_with(KNOB_PREFIX))
}

/// Builds the solver from the present code, and returns the path of the binary, wherever cargo is
/// set to put it.
pub fn own_solver(is_tuning: bool) -> Result<String> {
    let build = Command::new(std::env::var_os("CARGO").unwrap_or("cargo".into()))
        .args(["build", "--release", "--quiet", "--message-format=json-render-diagnostics"])
        .args(["-p", OWN_NAME])
        .args(if is_tuning { &TUNING_FLAGS[..] } else { &[] })
        .current_dir(checkout::find()?)
        .stderr(Stdio::inherit())
        .output()
        .context("cannot run cargo to build the solver")?;
    ensure!(!process::is_interrupted(), "interrupted before any case was done");
    ensure!(build.status.success(), "the solver does not build");
    let executable = |line: &str| {
        let message: serde_json::Value = serde_json::from_str(line).ok()?;
        message["executable"].as_str().map(String::from)
    };
    String::from_utf8_lossy(&build.stdout)
        .lines()
        .find_map(executable)
        .context("cargo built no solver")
}

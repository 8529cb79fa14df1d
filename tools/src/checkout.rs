//! Finds the *checkout*: the copy of this project whose solver a tool works on. `checkout.py` has the
//! same rule for the scripts.

use crate::files;
use anyhow::{Context, Result};
use cargo_toml::Manifest;
use std::path::{Path, PathBuf};

/// The name of the solver's package, and of its binary.
pub const SOLVER_NAME: &str = "wallplan";

/// Returns the checkout that holds the current folder, at any depth. Outside any, it returns the
/// one that this tool was built from, and names that on stderr.
pub fn find() -> Result<PathBuf> {
    let current = std::env::current_dir().context("cannot tell the current folder")?;
    for folder in current.ancestors() {
        if is_checkout(folder)? {
            return Ok(folder.into());
        }
    }
    let root = built_from();
    files::note(format!("the current folder is in no checkout, so {} is used", root.display()));
    Ok(root.into())
}

/// The checkout that these tools were built from. A copy of a checkout may still hold the tools
/// that were built from the original.
pub fn built_from() -> &'static Path {
    Path::new(env!("CARGO_MANIFEST_DIR")).parent().expect("the tools lie inside the workspace")
}

/// Tells whether `folder` is the root of a checkout. A manifest that cannot be read is an error,
/// because it may be that of the checkout that the user means.
pub fn is_checkout(folder: &Path) -> Result<bool> {
    let path = folder.join("Cargo.toml");
    if !path.is_file() {
        return Ok(false);
    }
    let manifest = Manifest::from_str(&files::read_text(&path)?);
    let package = manifest.with_context(|| path.display().to_string())?.package;
    Ok(package.is_some_and(|package| package.name() == SOLVER_NAME))
}

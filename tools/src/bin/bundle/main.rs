//! Folds the solver's modules into the one file that AtCoder takes, which is called the *bundle*.
//! It refuses a bundle in which the compiler finds a fault. If no check can be made, it prints the
//! bundle with a warning.

mod check;
mod conditions;
mod doc_comments;
mod edits;
mod judge;
mod modules;
mod package;
mod tokens;

use anyhow::{Context, Result, anyhow, ensure};
use clap::Parser;
use edits::Edits;
use modules::{Folders, Module};
use package::Package;
use std::path::{Path, PathBuf};
use std::process::ExitCode;
use tools::{checkout, files, git};

/// The name of the solver's constant that a contestant edits to get another time limit.
const TIME_LIMIT: &str = "DEFAULT_MILLISECONDS";
/// The size of the longest submission that the judge takes.
const MOST_KIBIBYTES: usize = 512;

/// Prints the solver as one file, to paste into AtCoder's submission box, if that file compiles
#[derive(Parser)]
#[command(name = "bundle", version)]
struct Args {
    /// The crate's root file [default: src/main.rs of the checkout that holds the current folder]
    main: Option<PathBuf>,
}

fn main() -> ExitCode {
    let own_main = || checkout::find().map(|root| root.join("src/main.rs"));
    files::run_tool(|| run(&Args::parse().main.map_or_else(own_main, Ok)?))
}

/// Bundles the crate whose root file is `main`, checks the bundle and prints it.
fn run(main: &Path) -> Result<()> {
    let package = Package::around(main)?;
    let commit = git::commit_of(main);
    let source = expand(&package, main, Folders::beside(main), &[])?;
    let source = doc_comments::drop_if_long(heading(commit.as_deref(), &source) + &source)?;
    let warn = |error: &anyhow::Error| files::warn(format!("the bundle is unchecked: {error:#}"));
    let mut findings = check::check(&source, main, &package).inspect_err(warn).unwrap_or_default();
    let size = source.len().div_ceil(1024);
    if size > MOST_KIBIBYTES {
        findings.faults.push(format!("it is longer than the judge's {MOST_KIBIBYTES} KiB"));
    }
    judge::doubts(&package, &findings.unused_crates).into_iter().for_each(files::warn);
    files::note(format!(
        "the bundle of {} (commit {}) has {size} KiB, and was checked by {}",
        package.folder.display(),
        commit.as_deref().unwrap_or("unknown"),
        findings.compiler.as_deref().unwrap_or("no compiler")
    ));
    ensure!(findings.faults.is_empty(), "the bundle is refused:\n{}", findings.faults.join("\n"));
    files::print(&source)
}

/// Returns the comments that open the bundle. They name the `commit`, if that is known, and the
/// constant that sets the time limit, if `source` has it.
fn heading(commit: Option<&str>, source: &str) -> String {
    let commit = commit.map(|commit| format!("// Bundled from commit {commit}.\n"));
    let limit = format!("// The constant {TIME_LIMIT} sets the time limit.\n");
    let has_limit = source.contains(&format!("const {TIME_LIMIT}:"));
    commit.into_iter().chain(has_limit.then_some(limit)).collect()
}

/// Returns the text of the file at `path`, with its modules inlined, and with the `cfg` conditions,
/// name and version of its `package` filled in. `outer` holds the files of the enclosing modules,
/// so that a cycle can be refused.
fn expand(package: &Package, path: &Path, folders: Folders, outer: &[PathBuf]) -> Result<String> {
    let place = |span: proc_macro2::Span| format!("{}: line {}", path.display(), span.start().line);
    let refuse = |error: syn::Error| anyhow!("{}: {error}", place(error.span()));
    let mut source = files::read_text(path)?;
    let identity = path.canonicalize().unwrap_or(path.into());
    ensure!(!outer.contains(&identity), "{} is a module of itself", path.display());
    let outer = [outer, &[identity]].concat();
    // Only a file's first line may be a shebang.
    if let Some(shebang) = syn::parse_file(&source).ok().and_then(|file| file.shebang) {
        source.replace_range(..shebang.len(), "");
    }
    let file = syn::parse_file(&source).map_err(refuse)?;
    if conditions::leave_out(&file.attrs, package) {
        return Ok("#![cfg(false)]\n".into());
    }

    let mut edits = Edits::default();
    let modules = modules::find(&file, folders, package, &mut edits).map_err(refuse)?;
    for name in tokens::write_in_settings(syn::parse_str(&source)?, path, package, &mut edits) {
        files::warn(format!(
            "{}: flags or a profile decide cfg({name}), and the judge has neither of yours",
            place(name.span())
        ));
    }
    for Module { name, semicolon, path, folders } in modules {
        let body = expand(package, &path, folders, &outer)
            .with_context(|| format!("{}: mod {name}", place(name.span())))?;
        // Indented, the modules would take a fifth of the size that the judge allows.
        edits.replace(semicolon.byte_range(), format!(" {{\n{}\n}}\n", body.trim_end()));
    }
    Ok(edits.apply(source))
}

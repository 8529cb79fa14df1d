//! Folds the solver's modules into the one file that AtCoder takes.

mod conditions;
mod edits;
mod modules;
mod package;
mod tokens;

use anyhow::{Context, Result, anyhow, ensure};
use clap::Parser;
use edits::{Edits, Refusal};
use modules::{Folders, Module};
use package::Package;
use std::path::{Path, PathBuf};
use std::process::ExitCode;
use tools::files;

const JUDGES_KIBIBYTES: usize = 512;

/// Prints the solver as one file, to paste into AtCoder's submission box
#[derive(Parser)]
#[command(name = "bundle", version)]
struct Args {
    /// The crate's root file [default: the solver's src/main.rs]
    main: Option<PathBuf>,
}

fn main() -> ExitCode {
    let main = Args::parse().main.unwrap_or_else(|| files::workspace().join("src/main.rs"));
    files::exit(run(&main))
}

fn run(main: &Path) -> Result<()> {
    let source = expand(main, Folders::beside(main), &Package::around(main)?, &[])?;
    ensure!(
        source.len() <= JUDGES_KIBIBYTES * 1024,
        "{}: the bundle is longer than the judge's {JUDGES_KIBIBYTES} KiB",
        main.display()
    );
    files::print(&source)
}

/// The text of a file, with its modules inlined. `outer` holds the files that lead to it.
fn expand(path: &Path, folders: Folders, package: &Package, outer: &[PathBuf]) -> Result<String> {
    let place = |span: proc_macro2::Span| format!("{}: line {}", path.display(), span.start().line);
    let refuse = |Refusal(span, cause)| anyhow!("{}: {cause}", place(span));
    let mut source = files::read_text(path)?;
    let identity = path.canonicalize().unwrap_or(path.into());
    ensure!(!outer.contains(&identity), "{} is a module of itself", path.display());
    let outer = [outer, &[identity]].concat();
    // Only a file's first line may be a shebang.
    if let Some(shebang) = syn::parse_file(&source).ok().and_then(|file| file.shebang) {
        source.replace_range(..shebang.len(), "");
    }
    let file = syn::parse_file(&source).map_err(|error| refuse(error.into()))?;
    if conditions::leave_out(&file.attrs, package) {
        return Ok("#![cfg(any())]\n".into());
    }

    let mut edits = Edits::default();
    let modules = modules::find(&file, folders, package, &mut edits).map_err(refuse)?;
    for Module { name, semicolon, path, folders } in modules {
        let body = expand(&path, folders, package, &outer)
            .with_context(|| format!("{}: mod {name}", place(name.span())))?;
        edits.replace(semicolon.byte_range(), format!(" {{\n{}}}\n", edits::indent(&body)?));
    }
    tokens::settle(syn::parse_str(&source)?, package, &mut edits).map_err(refuse)?;
    Ok(edits.apply(source))
}

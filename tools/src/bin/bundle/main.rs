//! Folds the solver's modules into the one file that AtCoder takes.

mod conditions;
mod crates;
mod doc_comments;
mod edits;
mod judge;
mod liveness;
mod modules;
mod package;
mod spelling;
mod switches;
mod tokens;

use anyhow::{Context, Result, anyhow, ensure};
use clap::Parser;
use edits::{Edits, Refusal};
use modules::{Folders, Module};
use package::Package;
use std::path::{Path, PathBuf};
use std::process::ExitCode;
use tokens::{Mentions, Settler};
use tools::{checkout, files, git};

const TIME_LIMIT: &str = "DEFAULT_MILLISECONDS";

/// Prints the solver as one file, to paste into AtCoder's submission box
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

fn run(main: &Path) -> Result<()> {
    let mut bundler = Bundler { package: Package::around(main)?, ..Bundler::default() };
    let source = bundler.expand(main, Folders::beside(main), &[])?;
    let Bundler { package, mentions, pending, warnings } = bundler;
    let source = heading(main, &source) + &switches::tidy(source, &package)?;
    let source = doc_comments::drop_if_long(source)?;
    if let Some((_, error)) =
        pending.into_iter().find(|(name, _)| mentions.macros_run.contains(name))
    {
        return Err(error);
    }
    ensure!(
        source.len() <= judge::MOST_KIBIBYTES * 1024,
        "{}: the bundle is longer than the judge's {} KiB",
        main.display(),
        judge::MOST_KIBIBYTES
    );
    warnings.into_iter().chain(judge::doubts(&package, &mentions.names)).for_each(files::warn);
    files::print(&source)
}

/// Each line only where it is true.
fn heading(main: &Path, source: &str) -> String {
    let commit = git::commit_of(main).map(|commit| format!("// Bundled from commit {commit}.\n"));
    let limit = format!("// The constant {TIME_LIMIT} sets the time limit.\n");
    let has_limit = source.contains(&format!("const {TIME_LIMIT}:"));
    commit.into_iter().chain(has_limit.then_some(limit)).collect()
}

#[derive(Default)]
struct Bundler {
    package: Package,
    mentions: Mentions,
    /// Errors that hold only if the macro of that name is run.
    pending: Vec<(String, anyhow::Error)>,
    warnings: Vec<String>,
}

impl Bundler {
    /// The text of a file, with its modules inlined. `outer` holds the files that lead to it.
    fn expand(&mut self, path: &Path, folders: Folders, outer: &[PathBuf]) -> Result<String> {
        let place =
            |span: proc_macro2::Span| format!("{}: line {}", path.display(), span.start().line);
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
        if conditions::leave_out(&file.attrs, &self.package) {
            return Ok("#![cfg(any())]\n".into());
        }

        let mut edits = Edits::default();
        let modules = modules::find(&file, folders, &self.package, &mut edits).map_err(refuse)?;
        for (name, span) in switches::decided_locally(syn::parse_str(&source)?, &edits) {
            self.warnings.push(format!(
                "{}: flags or a profile decide cfg({name}), and the judge has neither of yours",
                place(span)
            ));
        }
        for Module { name, semicolon, path, folders } in modules {
            let body = self
                .expand(&path, folders, &outer)
                .with_context(|| format!("{}: mod {name}", place(name.span())))?;
            // Indented, the modules would take a fifth of the size that the judge allows.
            edits.replace(semicolon.byte_range(), format!(" {{\n{}\n}}\n", body.trim_end()));
        }
        let Self { package, mentions, pending, .. } = self;
        let mut settler = Settler { package, edits: &mut edits, mentions, pending: Vec::new() };
        settler.settle(syn::parse_str(&source)?).map_err(refuse)?;
        pending.extend(settler.pending.into_iter().map(|(name, refusal)| (name, refuse(refusal))));
        Ok(edits.apply(source))
    }
}

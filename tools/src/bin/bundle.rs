//! Folds the solver's modules into the one file that AtCoder takes.
//!
//! The source is spliced as text, so its comments and layout survive.

use anyhow::{Context, Result};
use clap::Parser;
use proc_macro2::{TokenStream, TokenTree};
use std::ops::Range;
use std::path::{Path, PathBuf};
use std::process::ExitCode;
use syn::spanned::Spanned;
use syn::visit::{self, Visit};
use syn::{Attribute, ImplItem, Item, ItemMod, Meta, Stmt};
use tools::files;

/// Prints the solver as one file, to paste into AtCoder's submission box
#[derive(Parser)]
#[command(name = "bundle", version)]
struct Args {
    /// The crate's root file [default: the solver's src/main.rs]
    main: Option<PathBuf>,
}

fn main() -> ExitCode {
    let main = Args::parse().main.unwrap_or_else(|| files::workspace().join("src/main.rs"));
    let folder = main.parent().unwrap_or(Path::new(""));
    files::exit(expand(&main, folder).and_then(|source| files::print(&source)))
}

/// The text of a file, with the modules that it declares in `folder` inlined.
fn expand(path: &Path, folder: &Path) -> Result<String> {
    let mut source = files::read_text(path)?;
    let file = syn::parse_file(&source).map_err(|error| {
        anyhow::anyhow!("{}: line {}: {error}", path.display(), error.span().start().line)
    })?;
    let mut edits = Edits::default();
    edits.visit_file(&file);
    for (range, edit) in edits.0.into_iter().rev() {
        match edit {
            Edit::Remove => source.replace_range(whole_lines(&source, range), ""),
            Edit::Inline(name) => {
                let body = expand_module(folder, &name)
                    .with_context(|| format!("{}: mod {name}", path.display()))?;
                source.replace_range(range, &format!(" {{\n{}}}\n", indent(&body)?));
            }
        }
    }
    Ok(source)
}

fn expand_module(folder: &Path, name: &str) -> Result<String> {
    let own_folder = folder.join(name);
    let nested = own_folder.join("mod.rs");
    let path = if nested.exists() { nested } else { own_folder.with_extension("rs") };
    expand(&path, &own_folder)
}

enum Edit {
    Remove,
    /// Replaces the semicolon of `mod name;`.
    Inline(String),
}

/// Byte ranges to change, in order.
#[derive(Default)]
struct Edits(Vec<(Range<usize>, Edit)>);

impl Edits {
    /// Notes the removal of code that the judge never compiles, and tells whether it did.
    fn removes(&mut self, node: &impl quote::ToTokens) -> bool {
        let attributes = |input: syn::parse::ParseStream| {
            let attributes = input.call(Attribute::parse_outer)?;
            input.parse::<TokenStream>().map(|_| attributes)
        };
        let attributes = syn::parse::Parser::parse2(attributes, node.to_token_stream());
        let is_left_out = attributes.unwrap_or_default().iter().any(is_test_or_feature);
        if is_left_out {
            self.0.push((node.span().byte_range(), Edit::Remove));
        }
        is_left_out
    }
}

impl Visit<'_> for Edits {
    fn visit_item(&mut self, item: &Item) {
        match item {
            _ if self.removes(item) => {}
            Item::Mod(ItemMod { semi: Some(semicolon), ident, .. }) => {
                self.0.push((semicolon.span.byte_range(), Edit::Inline(ident.to_string())));
            }
            _ => visit::visit_item(self, item),
        }
    }

    fn visit_impl_item(&mut self, item: &ImplItem) {
        if !self.removes(item) {
            visit::visit_impl_item(self, item);
        }
    }

    fn visit_stmt(&mut self, statement: &Stmt) {
        if !self.removes(statement) {
            visit::visit_stmt(self, statement);
        }
    }
}

fn is_test_or_feature(attribute: &Attribute) -> bool {
    let is_left_out =
        |condition: Meta| condition.path().is_ident("test") || condition.path().is_ident("feature");
    attribute.path().is_ident("cfg") && attribute.parse_args().is_ok_and(is_left_out)
}

/// Widens a range over the blanks before it and the line break after it.
fn whole_lines(source: &str, range: Range<usize>) -> Range<usize> {
    let start = source[..range.start].trim_end_matches(' ').len();
    start..range.end + usize::from(source[range.end..].starts_with('\n'))
}

/// Indents all lines but those inside a string, whose value that would change.
fn indent(source: &str) -> Result<String> {
    let mut string_lines = Vec::new();
    let mut pending: Vec<TokenTree> = syn::parse_str::<TokenStream>(source)?.into_iter().collect();
    while let Some(token) = pending.pop() {
        match token {
            TokenTree::Group(group) => pending.extend(group.stream()),
            token => string_lines.extend(token.span().start().line + 1..=token.span().end().line),
        }
    }
    let indented = source.trim_end().lines().zip(1..).map(|(line, number)| {
        let margin = if line.is_empty() || string_lines.contains(&number) { "" } else { "    " };
        format!("{margin}{line}\n")
    });
    Ok(indented.collect())
}

//! Finds each module's file as rustc does, and drops the code that the judge never compiles.

use crate::conditions;
use crate::edits::Edits;
use crate::package::Package;
use proc_macro2::{Ident, Span, TokenStream, TokenTree};
use std::path::{Path, PathBuf};
use syn::ext::IdentExt;
use syn::spanned::Spanned;
use syn::visit::{self, Visit};
use syn::{Attribute, Error, Expr, ExprLit, ImplItem, Item, ItemMod, Lit, Stmt, TraitItem};

/// The folders in which rustc looks for the files of one module's submodules.
pub struct Folders {
    /// The folder that a `#[path]` attribute is relative to.
    by_path: PathBuf,
    /// The folder that holds `name.rs` or `name/mod.rs` for a plain `mod name;`.
    by_name: PathBuf,
}

impl Folders {
    /// Returns where to look for the submodules of a crate's root, of a `mod.rs`, or of a file that
    /// a `#[path]` names. For all those, rustc looks in the folder that holds `file`.
    pub fn beside(file: &Path) -> Self {
        Self::both(file.parent().unwrap_or(Path::new("")).into())
    }

    fn both(folder: PathBuf) -> Self {
        Self { by_path: folder.clone(), by_name: folder }
    }
}

/// A declaration `mod name;`, with the path of the module's file.
pub struct Module {
    pub name: Ident,
    pub semicolon: Span,
    pub path: PathBuf,
    pub folders: Folders,
}

/// Returns the modules that `file` declares, and notes in `edits` the removal of each item and
/// statement that the judge's build leaves out.
pub fn find(
    file: &syn::File,
    folders: Folders,
    package: &Package,
    edits: &mut Edits,
) -> syn::Result<Vec<Module>> {
    let mut finder = Finder { package, edits, folders, found: Vec::new() };
    finder.visit_file(file);
    finder.found.into_iter().collect()
}

struct Finder<'a> {
    package: &'a Package,
    edits: &'a mut Edits,
    folders: Folders,
    found: Vec<syn::Result<Module>>,
}

impl Finder<'_> {
    /// Removes `node` if the judge's build leaves it out, and tells whether it did.
    fn removes(&mut self, node: &impl quote::ToTokens) -> bool {
        let attributes = |input: syn::parse::ParseStream| {
            let attributes = input.call(Attribute::parse_outer)?;
            input.parse::<TokenStream>().map(|_| attributes)
        };
        let attributes = syn::parse::Parser::parse2(attributes, node.to_token_stream());
        let is_left_out = conditions::leave_out(&attributes.unwrap_or_default(), self.package);
        if is_left_out {
            self.edits.remove(node.span());
        }
        is_left_out
    }

    fn enter(&mut self, module: &ItemMod) -> syn::Result<()> {
        let given = self.take_path(module)?.map(|path| self.folders.by_path.join(path));
        let own_folder = self.folders.by_name.join(module.ident.unraw().to_string());
        let Some(semicolon) = module.semi else {
            let inner = Folders::both(given.unwrap_or(own_folder));
            let outer = std::mem::replace(&mut self.folders, inner);
            visit::visit_item_mod(self, module);
            self.folders = outer;
            return Ok(());
        };
        let (flat, nested) = (own_folder.with_extension("rs"), own_folder.join("mod.rs"));
        let (folders, path) = match given {
            Some(path) => (Folders::beside(&path), path),
            None if flat.exists() && nested.exists() => {
                let cause = format!("both {} and {} exist", flat.display(), nested.display());
                return Err(Error::new(module.ident.span(), cause));
            }
            None if nested.exists() => (Folders::beside(&nested), nested),
            None => (Folders { by_name: own_folder, ..Folders::beside(&flat) }, flat),
        };
        let name = module.ident.clone();
        self.found.push(Ok(Module { name, semicolon: semicolon.span, path, folders }));
        Ok(())
    }

    /// Returns the path in the module's `#[path]` attribute, if it has one, and removes that attribute.
    fn take_path(&mut self, module: &ItemMod) -> syn::Result<Option<String>> {
        for attribute in &module.attrs {
            if attribute.path().is_ident("cfg_attr")
                && names_path(attribute.parse_args()?)
                && !conditions::is_false(attribute.parse_args()?, self.package)
            {
                let cause = "a path under cfg_attr is not followed: use one mod for each cfg";
                return Err(Error::new(attribute.span(), cause));
            }
        }
        let Some(attribute) = module.attrs.iter().find(|it| it.path().is_ident("path")) else {
            return Ok(None);
        };
        self.edits.remove(attribute.span());
        match &attribute.meta.require_name_value()?.value {
            Expr::Lit(ExprLit { lit: Lit::Str(path), .. }) => Ok(Some(path.value())),
            value => Err(Error::new(value.span(), "a path must be a plain string")),
        }
    }
}

fn names_path(tokens: TokenStream) -> bool {
    tokens.into_iter().any(|token| match token {
        TokenTree::Group(group) => names_path(group.stream()),
        token => token.to_string() == "path",
    })
}

impl Visit<'_> for Finder<'_> {
    fn visit_item(&mut self, item: &Item) {
        if !self.removes(item) {
            visit::visit_item(self, item);
        }
    }

    fn visit_item_mod(&mut self, module: &ItemMod) {
        if let Err(refusal) = self.enter(module) {
            self.found.push(Err(refusal));
        }
    }

    fn visit_impl_item(&mut self, item: &ImplItem) {
        if !self.removes(item) {
            visit::visit_impl_item(self, item);
        }
    }

    fn visit_trait_item(&mut self, item: &TraitItem) {
        if !self.removes(item) {
            visit::visit_trait_item(self, item);
        }
    }

    fn visit_stmt(&mut self, statement: &Stmt) {
        if !self.removes(statement) {
            visit::visit_stmt(self, statement);
        }
    }
}

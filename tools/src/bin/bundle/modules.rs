//! Finds each module's file as rustc does, and drops the code that the judge never compiles.

use crate::conditions;
use crate::edits::{Edits, Refusal};
use crate::package::Package;
use proc_macro2::{Ident, Span, TokenStream, TokenTree};
use std::path::{Path, PathBuf};
use syn::ext::IdentExt;
use syn::spanned::Spanned;
use syn::visit::{self, Visit};
use syn::{Attribute, Block, Expr, ExprLit, ImplItem, Item, ItemMod, Lit, Stmt, TraitItem};

/// Where the modules that are declared at some place lie.
#[derive(Clone)]
pub struct Folders {
    by_path: PathBuf,
    by_name: PathBuf,
}

impl Folders {
    /// For a crate's root, a `mod.rs`, or a file that a `#[path]` names.
    pub fn beside(file: &Path) -> Self {
        Self::both(file.parent().unwrap_or(Path::new("")).into())
    }

    fn both(folder: PathBuf) -> Self {
        Self { by_path: folder.clone(), by_name: folder }
    }
}

/// A `mod name;`.
pub struct Module {
    pub name: Ident,
    pub semicolon: Span,
    pub path: PathBuf,
    pub folders: Folders,
}

pub fn find(
    file: &syn::File,
    folders: Folders,
    package: &Package,
    edits: &mut Edits,
) -> Result<Vec<Module>, Refusal> {
    let mut finder = Finder { package, edits, folders, is_in_block: false, found: Vec::new() };
    finder.visit_file(file);
    finder.found.into_iter().collect()
}

struct Finder<'a> {
    package: &'a Package,
    edits: &'a mut Edits,
    folders: Folders,
    is_in_block: bool,
    found: Vec<Result<Module, Refusal>>,
}

impl Finder<'_> {
    /// Notes the removal of code that is left out, and tells whether it did.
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

    fn enter(&mut self, module: &ItemMod) -> Result<(), Refusal> {
        let refuse = |cause: String| Err(Refusal(module.ident.span(), cause));
        let given = self.take_path(module)?.map(|path| self.folders.by_path.join(path));
        let own_folder = self.folders.by_name.join(module.ident.unraw().to_string());
        let Some(semicolon) = module.semi else {
            let inner = Folders::both(given.unwrap_or(own_folder));
            let outer = std::mem::replace(&mut self.folders, inner);
            visit::visit_item_mod(self, module);
            self.folders = outer;
            return Ok(());
        };
        if self.is_in_block {
            return refuse("a module's file must be declared outside any function or block".into());
        }
        let (flat, nested) = (own_folder.with_extension("rs"), own_folder.join("mod.rs"));
        let (folders, path) = match given {
            Some(path) => (Folders::beside(&path), path),
            None if flat.exists() && nested.exists() => {
                return refuse(format!("both {} and {} exist", flat.display(), nested.display()));
            }
            None if nested.exists() => (Folders::beside(&nested), nested),
            None => (Folders { by_name: own_folder, ..Folders::beside(&flat) }, flat),
        };
        let name = module.ident.clone();
        self.found.push(Ok(Module { name, semicolon: semicolon.span, path, folders }));
        Ok(())
    }

    fn take_path(&mut self, module: &ItemMod) -> Result<Option<String>, Refusal> {
        for attribute in &module.attrs {
            let refuse = |cause: &str| Err(Refusal(attribute.span(), cause.into()));
            if attribute.path().is_ident("cfg_attr")
                && names_path(attribute.parse_args()?)
                && !conditions::is_false(attribute.parse_args()?, self.package)
            {
                return refuse("a path under cfg_attr is not followed: use one mod for each cfg");
            }
        }
        let Some(attribute) = module.attrs.iter().find(|it| it.path().is_ident("path")) else {
            return Ok(None);
        };
        self.edits.remove(attribute.span());
        match &attribute.meta.require_name_value()?.value {
            Expr::Lit(ExprLit { lit: Lit::Str(path), .. }) => Ok(Some(path.value())),
            value => Err(Refusal(value.span(), "a path must be a plain string".into())),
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

    fn visit_block(&mut self, block: &Block) {
        let was_in_block = std::mem::replace(&mut self.is_in_block, true);
        visit::visit_block(self, block);
        self.is_in_block = was_in_block;
    }
}

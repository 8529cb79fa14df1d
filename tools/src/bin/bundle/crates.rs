//! Which crates the source names.

use crate::spelling::is;
use proc_macro2::{Spacing, TokenTree};
use std::collections::BTreeSet;

/// What may begin a path on any Rust, besides types, which begin with a capital.
const BUILT_IN: &str = "std core alloc crate self super clippy rustfmt rustdoc diagnostic \
    bool char str f32 f64 i8 i16 i32 i64 i128 isize u8 u16 u32 u64 u128 usize";
/// The keywords that can be a segment of a path.
const PATH_KEYWORDS: [&str; 4] = ["crate", "self", "Self", "super"];

/// Where the paths in a group of tokens begin.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Setting {
    Code,
    /// As in `use {a, b}`.
    Imports,
    /// As in `use a::{b, c}`: before the group.
    Branches,
}

#[derive(Default)]
pub struct Names {
    /// The first segments of paths,
    roots: BTreeSet<String>,
    /// and the words that stand anywhere else, such as where they are declared or imported.
    others: BTreeSet<String>,
}

impl Names {
    pub fn add(&mut self, name: String, is_root: bool) {
        if is_root { &mut self.roots } else { &mut self.others }.insert(name);
    }

    /// The roots that are known as crates, or that nothing else explains.
    pub fn crates(&self, is_crate: impl Fn(&str) -> bool) -> impl Iterator<Item = &String> {
        self.roots.iter().filter(move |name| {
            let is_explained = self.others.contains(*name)
                || !name.starts_with(char::is_lowercase)
                || BUILT_IN.split(' ').any(|known| known == *name);
            is_crate(name) || !is_explained
        })
    }
}

impl Setting {
    /// That of a block of braces after these tokens.
    pub fn of_block(self, before: &[TokenTree]) -> Self {
        if self.continues_path(before) {
            Self::Branches
        } else if self.imports(before) {
            Self::Imports
        } else {
            Self::Code
        }
    }

    /// Whether the word between these tokens is the first segment of a path or of an import.
    pub fn is_root(self, before: &[TokenTree], after: &[TokenTree]) -> bool {
        let goes_on =
            matches!(after, [one, two, next, ..] if is_separator(one, two) && !is(next, "<"));
        let is_argument = before.last().is_some_and(|last| is(last, "$"));
        (goes_on || self.imports(before)) && !is_argument && !self.continues_path(before)
    }

    fn continues_path(self, before: &[TokenTree]) -> bool {
        let is_segment = |token: &TokenTree| {
            let word = token.to_string();
            PATH_KEYWORDS.contains(&&*word)
                || (word != "dyn" && syn::parse_str::<syn::Ident>(&word).is_ok())
        };
        self == Self::Branches
            || matches!(before, [.., last, one, two] if is_separator(one, two) && is_segment(last))
    }

    fn imports(self, mut before: &[TokenTree]) -> bool {
        if let [rest @ .., one, two] = before
            && is_separator(one, two)
        {
            before = rest;
        }
        match before.last() {
            Some(last) if is(last, "use") || is(last, "crate") => true,
            last => self == Self::Imports && last.is_none_or(|last| is(last, ",")),
        }
    }
}

/// `::`, and not the colon of a type.
fn is_separator(one: &TokenTree, two: &TokenTree) -> bool {
    matches!(one, TokenTree::Punct(colon) if colon.spacing() == Spacing::Joint)
        && is(one, ":")
        && is(two, ":")
}

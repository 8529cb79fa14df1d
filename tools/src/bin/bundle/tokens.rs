//! Writes into the code what the manifest and the judge decide: `cfg` conditions, and the package's
//! name and version. It works on tokens, so it also reaches the code inside macros. It also
//! turns each call that includes a file into an error.

use crate::conditions;
use crate::edits::Edits;
use crate::package::Package;
use proc_macro2::{Delimiter, Group, TokenStream, TokenTree};
use std::ops::Range;
use std::path::Path;

/// The `cfg` names whose value depends on compiler flags or on a cargo profile. The user's flags
/// and profile do not travel to the judge.
const LOCAL: [&str; 3] = ["target_feature", "panic", "debug_assertions"];
/// The most tokens that are looked at before a bracket. `::core::cfg!` has this many.
const LONGEST_PREFIX: usize = 7;

/// Adds to `edits` the changes that fill in the `cfg` conditions and `env!` calls of the `file` at
/// `path`. Returns each name in a `cfg` that the user's own flags or profile decide, so that the
/// caller can warn of it.
pub fn write_in_settings(
    file: TokenStream,
    path: &Path,
    package: &Package,
    edits: &mut Edits,
) -> Vec<TokenTree> {
    let mut writer = Writer { path, package, edits, local_names: Vec::new() };
    writer.visit(file);
    writer.local_names
}

struct Writer<'a> {
    path: &'a Path,
    package: &'a Package,
    edits: &'a mut Edits,
    local_names: Vec<TokenTree>,
}

impl Writer<'_> {
    /// Finds each attribute, `cfg!`, `env!` and `include!` in `stream`, except in blocks that are
    /// being removed.
    fn visit(&mut self, stream: TokenStream) {
        let tokens = Vec::from_iter(stream);
        for (place, token) in tokens.iter().enumerate() {
            let TokenTree::Group(group) = token else { continue };
            let range_of_last = |count: usize| range_of(&tokens[place + 1 - count..=place]);
            let before = &tokens[place.saturating_sub(LONGEST_PREFIX)..place];
            let words = Vec::from_iter(before.iter().map(spelling));
            match &Vec::from_iter(words.iter().map(String::as_str))[..] {
                [path @ .., "cfg", "!"] => {
                    self.cfg_macro(group, range_of_last(3 + path_length(path)))
                }
                [path @ .., "env", "!"] => {
                    self.env_macro(group, range_of_last(3 + path_length(path)))
                }
                [path @ .., "include" | "include_str" | "include_bytes", "!"] => {
                    self.include_macro(group, range_of_last(3 + path_length(path)))
                }
                [.., "#", "!"] => self.attribute(group, range_of_last(3)),
                [.., "#"] => self.attribute(group, range_of_last(2)),
                _ => {}
            }
            if group.delimiter() != Delimiter::Brace || !self.edits.covers(&range_of_last(1)) {
                self.visit(group.stream());
            }
        }
    }

    /// Replaces a `call` that includes a file by an error that names the call's place. The compiler
    /// then reports it only if the judge would compile the call.
    fn include_macro(&mut self, arguments: &Group, call: Range<usize>) {
        let place = format!("{}:{}", self.path.display(), arguments.span().start().line);
        let error = format!("{place}: this includes a file, which the judge will not have");
        self.edits.replace(call, format!("compile_error!({error:?})"));
    }

    /// Replaces a `call` of `env!` by its value, if it asks for the package's name or version.
    fn env_macro(&mut self, arguments: &Group, call: Range<usize>) {
        if let Ok(name) = syn::parse2::<syn::LitStr>(arguments.stream())
            && let Some(value) = self.package.variables.get(name.value().as_str())
        {
            self.edits.replace(call, format!("{value:?}"));
        }
    }

    /// Replaces a `call` of `cfg!` by its value if that is decided, and otherwise simplifies it.
    fn cfg_macro(&mut self, arguments: &Group, call: Range<usize>) {
        if let Some((condition, text)) = self.condition(arguments) {
            let is_decided = text == "true" || text == "false";
            self.edits.replace(if is_decided { call } else { condition }, text);
        }
    }

    /// Removes or shortens a `cfg` or `cfg_attr` attribute, as far as its condition is decided.
    /// `whole` is the attribute's range of bytes in the file, from its `#` on.
    fn attribute(&mut self, brackets: &Group, whole: Range<usize>) {
        let content = Vec::from_iter(brackets.stream());
        if let [TokenTree::Ident(name), TokenTree::Group(arguments)] = &content[..]
            && (name == "cfg" || name == "cfg_attr")
            && let Some((condition, text)) = self.condition(arguments)
        {
            let attributes = &conditions::split(arguments.stream())[1..];
            match (name.to_string().as_str(), text.as_str(), attributes) {
                ("cfg", "true", _) | ("cfg_attr", "false", _) => self.edits.replace(whole, ""),
                ("cfg_attr", "true", [only]) => {
                    self.edits.replace(range_of(&content).start..range_of(only).start, "");
                    self.edits.replace(range_of(only).end..range_of(&content).end, "");
                }
                _ => self.edits.replace(condition, text),
            }
        }
    }

    /// Finds the condition among the `arguments` of a `cfg`, `cfg!` or `cfg_attr`. Returns its
    /// range of bytes in the file, and its text with the default features and the judge's settings
    /// filled in.
    fn condition(&mut self, arguments: &Group) -> Option<(Range<usize>, String)> {
        let condition = conditions::split(arguments.stream()).into_iter().next()?;
        let mut pending = condition.clone();
        while let Some(token) = pending.pop() {
            match token {
                TokenTree::Group(group) => pending.extend(group.stream()),
                name if LOCAL.contains(&spelling(&name).as_str()) => self.local_names.push(name),
                _ => {}
            }
        }
        Some((range_of(&condition), conditions::simplify(&condition, self.package)?))
    }
}

/// Returns the text of an identifier, a punctuation mark or a literal. A group in brackets gives an
/// empty text, because it can hold a whole module, which would be slow to print.
fn spelling(token: &TokenTree) -> String {
    if let TokenTree::Group(_) = token { String::new() } else { token.to_string() }
}

/// Counts the tokens of a path such as `std::` or `::core::` at the end of `words`.
fn path_length(words: &[&str]) -> usize {
    match words {
        [.., ":", ":", "std" | "core", ":", ":"] => 5,
        [.., "std" | "core", ":", ":"] => 3,
        _ => 0,
    }
}

/// Returns the range of bytes from the first of `tokens` to the last. Panics if there are none.
fn range_of(tokens: &[TokenTree]) -> Range<usize> {
    tokens[0].span().byte_range().start..tokens[tokens.len() - 1].span().byte_range().end
}

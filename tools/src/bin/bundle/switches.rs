//! The `cfg`s in a text: those that deserve a warning, and those that are decided and can go.

use crate::conditions;
use crate::edits::Edits;
use crate::package::Package;
use crate::spelling::{is, is_block};
use proc_macro2::{Group, Span, TokenStream, TokenTree};
use std::ops::Range;

/// Compiler flags or a profile decide these, and neither travels to the judge.
const LOCAL: [&str; 3] = ["target_feature", "panic", "debug_assertions"];

/// A `#[cfg(..)]`, a `#[cfg_attr(..)]` or a `cfg!(..)`.
struct Switch {
    form: Form,
    arguments: Group,
    whole: Range<usize>,
    /// What stands in an attribute's square brackets.
    content: Range<usize>,
}

enum Form {
    Cfg,
    CfgAttr,
    Macro,
}

/// Each such name with its place, but for those in the blocks that are `removed`.
pub fn decided_locally(file: TokenStream, removed: &Edits) -> Vec<(String, Span)> {
    let mut found = Vec::new();
    for switch in switches(file, removed) {
        let mut pending = Vec::from_iter(switch.condition());
        while let Some(token) = pending.pop() {
            match token {
                TokenTree::Group(group) => pending.extend(group.stream()),
                word if LOCAL.iter().any(|name| is(&word, name)) => {
                    found.push((word.to_string(), word.span()))
                }
                _ => {}
            }
        }
    }
    found
}

/// Drops the conditions that are decided, and the decided parts of the others.
pub fn tidy(source: String, package: &Package) -> syn::Result<String> {
    let mut edits = Edits::default();
    for switch in switches(syn::parse_str(&source)?, &Edits::default()) {
        let Some(simple) = conditions::simplified(switch.arguments.stream(), package) else {
            continue;
        };
        let tokens = Vec::from_iter(switch.arguments.stream());
        let (condition, rest) = tokens.split_at(switch.condition().count());
        let is_single = rest.iter().filter(|token| is(token, ",")).count() == 1 && rest.len() > 1;
        match (switch.form, simple.as_str()) {
            (Form::Macro, "true" | "false") => edits.replace(switch.whole, simple),
            (Form::Cfg, "true") | (Form::CfgAttr, "false") => edits.replace(switch.whole, ""),
            (Form::CfgAttr, "true") if is_single => {
                edits.replace(switch.content, &source[range_of(&rest[1..])])
            }
            _ => edits.replace(range_of(condition), simple),
        }
    }
    Ok(edits.apply(source))
}

fn switches(stream: TokenStream, removed: &Edits) -> Vec<Switch> {
    let (tokens, mut found) = (Vec::from_iter(stream), Vec::new());
    for (place, token) in tokens.iter().enumerate() {
        let TokenTree::Group(group) = token else { continue };
        if let Some(switch) = Switch::ending_in(&tokens[..=place], group) {
            found.push(switch);
        } else if !(is_block(token) && removed.covers(token.span())) {
            found.extend(switches(group.stream(), removed));
        }
    }
    found
}

impl Switch {
    /// `group` is the last of the tokens.
    fn ending_in(tokens: &[TokenTree], group: &Group) -> Option<Self> {
        let whole = |length: usize| range_of(&tokens[tokens.len() - length..]);
        let whole = match tokens {
            [.., name, bang, _] if is(name, "cfg") && is(bang, "!") => {
                let (whole, arguments) =
                    (whole(3 + path_before(&tokens[..tokens.len() - 3])), group.clone());
                return Some(Self { form: Form::Macro, arguments, content: whole.clone(), whole });
            }
            [.., hash, bang, _] if is(hash, "#") && is(bang, "!") => whole(3),
            [.., hash, _] if is(hash, "#") => whole(2),
            _ => return None,
        };
        let content = Vec::from_iter(group.stream());
        let (form, arguments) = match &content[..] {
            [name, TokenTree::Group(list)] if is(name, "cfg") => (Form::Cfg, list.clone()),
            [name, TokenTree::Group(list)] if is(name, "cfg_attr") => (Form::CfgAttr, list.clone()),
            _ => return None,
        };
        Some(Self { form, arguments, whole, content: range_of(&content) })
    }

    fn condition(&self) -> impl Iterator<Item = TokenTree> + use<> {
        self.arguments.stream().into_iter().take_while(|token| !is(token, ","))
    }
}

/// The tokens of a `std::` or a `::core::` at the end of these.
fn path_before(tokens: &[TokenTree]) -> usize {
    let words = Vec::from_iter(tokens.iter().rev().take(5).map(TokenTree::to_string));
    match &Vec::from_iter(words.iter().map(String::as_str))[..] {
        [":", ":", "std" | "core", ":", ":"] => 5,
        [":", ":", "std" | "core", ..] => 3,
        _ => 0,
    }
}

/// There must be some.
fn range_of(tokens: &[TokenTree]) -> Range<usize> {
    tokens[0].span().byte_range().start..tokens[tokens.len() - 1].span().byte_range().end
}

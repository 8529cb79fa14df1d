//! The rest that depends on where a crate is built. It is found by token, so also inside macros.

use crate::conditions;
use crate::edits::{Edits, Refusal};
use crate::package::Package;
use proc_macro2::{Group, Ident, TokenStream, TokenTree};
use syn::LitStr;
use syn::ext::IdentExt;

const READ_A_FILE: [&str; 3] = ["include", "include_str", "include_bytes"];
const TELL_A_PLACE: [&str; 4] = ["file", "line", "column", "module_path"];
const READ_A_VARIABLE: [&str; 2] = ["env", "option_env"];

/// Writes in what the manifest decides, and refuses what would differ on the judge.
pub fn settle(stream: TokenStream, package: &Package, edits: &mut Edits) -> Result<(), Refusal> {
    let tokens: Vec<TokenTree> = stream.into_iter().collect();
    for (place, token) in tokens.iter().enumerate() {
        match token {
            _ if edits.covers(token.span()) => {}
            TokenTree::Group(group) => settle(group.stream(), package, edits)?,
            TokenTree::Ident(word) => {
                settle_word(&tokens[..place], word, &tokens[place + 1..], package, edits)?
            }
            _ => {}
        }
    }
    Ok(())
}

fn settle_word(
    before: &[TokenTree],
    word: &Ident,
    after: &[TokenTree],
    package: &Package,
    edits: &mut Edits,
) -> Result<(), Refusal> {
    let name = word.unraw().to_string();
    let refuse = |cause: String| Err(Refusal(word.span(), cause));
    let starts_a_path = !before.last().is_some_and(|last| is(last, ":"))
        && matches!(after, [one, two, ..] if is(one, ":") && is(two, ":"));
    let is_imported = before.last().is_some_and(|last| is(last, "use") || is(last, "crate"));
    match after {
        [bang, TokenTree::Group(arguments), ..] if is(bang, "!") => {
            settle_macro(before, word, arguments, package, edits)
        }
        [TokenTree::Group(list), ..]
            if before.is_empty() && (name == "cfg" || name == "cfg_attr") =>
        {
            let condition = list.stream().into_iter().take_while(|token| !is(token, ","));
            settle_condition(condition.collect(), package, edits)
        }
        [next, ..] if is(next, "as") && READ_A_FILE[1..].contains(&name.as_str()) => {
            refuse(format!("{name}! reads a file that the judge will not have"))
        }
        _ if name == "mod" && is_unfollowed_module(after, edits) => {
            refuse("a module's file cannot be declared inside a macro".into())
        }
        _ if package.private_crates.contains(&name) && (starts_a_path || is_imported) => {
            refuse(format!("the judge will not have the crate {name}"))
        }
        _ => Ok(()),
    }
}

fn is_unfollowed_module(after: &[TokenTree], edits: &Edits) -> bool {
    let end = after.iter().find(|token| is(token, ";") || matches!(token, TokenTree::Group(_)));
    end.is_some_and(|end| is(end, ";") && !edits.covers(end.span()))
}

fn settle_macro(
    before: &[TokenTree],
    word: &Ident,
    arguments: &Group,
    package: &Package,
    edits: &mut Edits,
) -> Result<(), Refusal> {
    let name = word.unraw().to_string();
    let refuse = |cause: &str| Err(Refusal(word.span(), format!("{name}! {cause}")));
    if READ_A_FILE.contains(&name.as_str()) {
        refuse("reads a file that the judge will not have")
    } else if TELL_A_PLACE.contains(&name.as_str()) && arguments.stream().is_empty() {
        refuse("would have another value in the bundle")
    } else if READ_A_VARIABLE.contains(&name.as_str()) {
        let variable = syn::parse2::<LitStr>(arguments.stream()).map(|text| text.value());
        let is_plain = name == "env" && !before.last().is_some_and(|last| is(last, ":"));
        match package.variables.get(variable.unwrap_or_default().as_str()).filter(|_| is_plain) {
            Some(value) => {
                let call = word.span().byte_range().start..arguments.span().byte_range().end;
                edits.replace(call, format!("{value:?}"));
                Ok(())
            }
            None => refuse("reads a variable that the judge sets otherwise, or not at all"),
        }
    } else if name == "cfg" {
        settle_condition(arguments.stream(), package, edits)
    } else {
        Ok(())
    }
}

/// Replaces each feature with `all()`, which is true, or `any()`, which is false.
fn settle_condition(
    stream: TokenStream,
    package: &Package,
    edits: &mut Edits,
) -> Result<(), Refusal> {
    let mut tokens = stream.into_iter();
    while let Some(token) = tokens.next() {
        match token {
            TokenTree::Group(group) => settle_condition(group.stream(), package, edits)?,
            TokenTree::Ident(word) if word == "feature" => {
                let feature = tokens.nth(1).map(TokenStream::from).unwrap_or_default();
                let feature: LitStr = syn::parse2(feature)
                    .map_err(|_| Refusal(word.span(), "a feature must be a plain string".into()))?;
                let value =
                    if package.features.contains(&feature.value()) { "all()" } else { "any()" };
                edits.replace(
                    word.span().byte_range().start..feature.span().byte_range().end,
                    value,
                );
            }
            TokenTree::Ident(word) if !conditions::is_known(&word.to_string()) => {
                let cause = format!("cannot tell whether cfg({word}) holds on the judge");
                return Err(Refusal(word.span(), cause));
            }
            _ => {}
        }
    }
    Ok(())
}

fn is(token: &TokenTree, text: &str) -> bool {
    !matches!(token, TokenTree::Group(_)) && token.to_string() == text
}

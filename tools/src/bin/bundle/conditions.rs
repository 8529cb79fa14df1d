//! Works out `cfg` conditions, as far as the package's default features and the judge decide them.

use crate::package::Package;
use proc_macro2::{TokenStream, TokenTree};
use syn::Attribute;

/// The `cfg` names that are false in the judge's build, as in any plain `cargo build --release`.
const NEVER: [&str; 9] = [
    "test",
    "doc",
    "doctest",
    "docsrs",
    "miri",
    "clippy",
    "rustfmt",
    "rust_analyzer",
    "debug_assertions",
];

/// Tells whether the judge's build leaves out the code that has these `attributes`.
pub fn leave_out(attributes: &[Attribute], package: &Package) -> bool {
    attributes.iter().any(|attribute| {
        attribute.path().is_ident("test")
            || (attribute.path().is_ident("cfg")
                && attribute.parse_args().is_ok_and(|arguments| is_false(arguments, package)))
    })
}

/// Tells whether the condition among the `arguments` of a `cfg` or `cfg_attr` is false on the judge.
pub fn is_false(arguments: TokenStream, package: &Package) -> bool {
    split(arguments).first().and_then(|it| simplify(it, package)).is_some_and(|it| it == "false")
}

/// Splits a list of `arguments` at its commas. No part is empty.
pub fn split(arguments: TokenStream) -> Vec<Vec<TokenTree>> {
    let tokens = Vec::from_iter(arguments);
    let parts = tokens.split(|it| matches!(it, TokenTree::Punct(mark) if mark.as_char() == ','));
    parts.filter(|part| !part.is_empty()).map(Vec::from).collect()
}

/// Returns `condition` as `true`, as `false`, or as the part of it that is left to the compiler.
/// Returns `None` if the tokens are no plain condition, such as one with a macro's parameter.
pub fn simplify(condition: &[TokenTree], package: &Package) -> Option<String> {
    match condition {
        [TokenTree::Ident(name)] if name == "atcoder" => Some("true".into()),
        [TokenTree::Ident(name)] if NEVER.iter().any(|it| name == it) => Some("false".into()),
        [TokenTree::Ident(name)] => Some(name.to_string()),
        [TokenTree::Ident(name), _, TokenTree::Literal(value)] if name == "feature" => {
            let feature: syn::LitStr = syn::parse_str(&value.to_string()).ok()?;
            Some(package.features.contains(&feature.value()).to_string())
        }
        [TokenTree::Ident(name), _, TokenTree::Literal(value)] => Some(format!("{name} = {value}")),
        [TokenTree::Ident(name), TokenTree::Group(list)] => {
            let parts = split(list.stream()).into_iter().map(|part| simplify(&part, package));
            Some(join(&name.to_string(), parts.collect::<Option<_>>()?))
        }
        _ => None,
    }
}

/// Combines simplified conditions by the operator `name`, which is `all`, `any` or `not`, and
/// simplifies the result.
fn join(name: &str, mut parts: Vec<String>) -> String {
    let [idle, deciding] = if name == "all" { ["true", "false"] } else { ["false", "true"] };
    let is_decided = parts.iter().any(|part| part == deciding);
    parts.retain(|part| part != idle);
    match (name, parts.as_slice()) {
        ("not", _) if is_decided || parts.is_empty() => (!is_decided).to_string(),
        _ if is_decided => deciding.into(),
        (_, []) => idle.into(),
        ("all" | "any", [only]) => only.clone(),
        _ => format!("{name}({})", parts.join(", ")),
    }
}

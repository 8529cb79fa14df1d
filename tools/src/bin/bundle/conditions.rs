//! Which code the judge's build leaves out.

use crate::package::Package;
use proc_macro2::TokenStream;
use syn::punctuated::Punctuated;
use syn::{Attribute, Expr, ExprLit, Lit, Meta, Token};

/// Conditions that are false in any plain build.
const NEVER: [&str; 8] =
    ["test", "doc", "doctest", "docsrs", "miri", "clippy", "rustfmt", "rust_analyzer"];
/// Those that the judge's compiler decides, as ours does. So do all that start with `target_`.
const BUILT_IN: [&str; 8] = ["all", "any", "not", "true", "false", "unix", "windows", "panic"];

/// The value of a condition that the judge's command line decides.
pub fn set_by_judge(name: &str) -> Option<bool> {
    match name {
        "atcoder" => Some(true),
        "debug_assertions" => Some(false),
        _ => None,
    }
}

/// Any other name is set by a build script or a compiler flag.
pub fn is_known(name: &str) -> bool {
    NEVER.contains(&name) || BUILT_IN.contains(&name) || name.starts_with("target_")
}

pub fn leave_out(attributes: &[Attribute], package: &Package) -> bool {
    attributes.iter().any(|attribute| {
        attribute.path().is_ident("test")
            || (attribute.path().is_ident("cfg")
                && attribute.parse_args().is_ok_and(|arguments| is_false(arguments, package)))
    })
}

/// Takes what stands in the brackets of `cfg`, `cfg!` or `cfg_attr`.
pub fn is_false(arguments: TokenStream, package: &Package) -> bool {
    let condition = arguments.into_iter().take_while(|token| token.to_string() != ",");
    syn::parse2(condition.collect())
        .is_ok_and(|condition| holds(&condition, package) == Some(false))
}

/// `None` if that is for the compiler to say.
fn holds(condition: &Meta, package: &Package) -> Option<bool> {
    let name = condition.path().get_ident()?.to_string();
    match condition {
        Meta::Path(_) => NEVER.contains(&name.as_str()).then_some(false).or(set_by_judge(&name)),
        Meta::NameValue(pair) => match &pair.value {
            Expr::Lit(ExprLit { lit: Lit::Str(feature), .. }) if name == "feature" => {
                Some(package.features.contains(&feature.value()))
            }
            _ => None,
        },
        Meta::List(list) => {
            let parts =
                list.parse_args_with(Punctuated::<Meta, Token![,]>::parse_terminated).ok()?;
            let parts: Vec<_> = parts.iter().map(|part| holds(part, package)).collect();
            let decided_by = |value: bool| match parts.contains(&Some(value)) {
                true => Some(value),
                false => (!parts.contains(&None)).then_some(!value),
            };
            match name.as_str() {
                "all" => decided_by(false),
                "any" => decided_by(true),
                "not" => decided_by(true).map(|value| !value),
                _ => None,
            }
        }
    }
}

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
    simplified(arguments, package).is_some_and(|condition| condition == "false")
}

/// The condition in such brackets as `true`, `false`, or what is left for the compiler to say.
pub fn simplified(arguments: TokenStream, package: &Package) -> Option<String> {
    let condition = arguments.into_iter().take_while(|token| token.to_string() != ",");
    simplify(&syn::parse2(condition.collect()).ok()?, package)
}

fn simplify(condition: &Meta, package: &Package) -> Option<String> {
    let name = condition.path().get_ident()?.to_string();
    match condition {
        Meta::Path(_) => {
            let value = NEVER.contains(&name.as_str()).then_some(false).or(set_by_judge(&name));
            Some(value.map_or(name, |value| value.to_string()))
        }
        Meta::NameValue(pair) => match &pair.value {
            Expr::Lit(ExprLit { lit: Lit::Str(value), .. }) => Some(match name.as_str() {
                "feature" => package.features.contains(&value.value()).to_string(),
                _ => format!("{name} = {}", value.token()),
            }),
            _ => None,
        },
        Meta::List(list) => {
            let parts =
                list.parse_args_with(Punctuated::<Meta, Token![,]>::parse_terminated).ok()?;
            let parts = parts.iter().map(|part| simplify(part, package));
            Some(join(&name, parts.collect::<Option<_>>()?))
        }
    }
}

/// `all`, `any` or `not` of some conditions.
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

//! Which code `cargo build --release` leaves out.

use crate::package::Package;
use syn::punctuated::Punctuated;
use syn::{Attribute, Expr, ExprLit, Lit, Meta, Token};

/// Conditions that are false in such a build.
const NEVER: [&str; 5] = ["test", "doc", "doctest", "miri", "clippy"];
/// Those that the judge's compiler decides, as ours does. So do all that start with `target_`.
const BUILT_IN: [&str; 9] =
    ["all", "any", "not", "true", "false", "unix", "windows", "debug_assertions", "panic"];

/// Any other name is set by a build script or a compiler flag.
pub fn is_known(name: &str) -> bool {
    NEVER.contains(&name) || BUILT_IN.contains(&name) || name.starts_with("target_")
}

pub fn leave_out(attributes: &[Attribute], package: &Package) -> bool {
    attributes.iter().any(|attribute| {
        let is_false = |condition| holds(&condition, package) == Some(false);
        attribute.path().is_ident("test")
            || (attribute.path().is_ident("cfg") && attribute.parse_args().is_ok_and(is_false))
    })
}

/// `None` if that is for the compiler to say.
fn holds(condition: &Meta, package: &Package) -> Option<bool> {
    let name = condition.path().get_ident()?.to_string();
    match condition {
        Meta::Path(_) => NEVER.contains(&name.as_str()).then_some(false),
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

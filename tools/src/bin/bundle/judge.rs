//! What the judge is known to have, and where a package needs something else.

use crate::crates::Names;
use crate::package::Package;
use cargo_toml::{Dependency, Edition};
use semver::Version;

pub const MOST_KIBIBYTES: usize = 512;
const EDITION: Edition = Edition::E2024;
const COMPILER: Version = Version::new(1, 89, 0);
/// Each with its version, and the features that it has by default.
static CRATES: [(&str, Version, &[&str]); 2] = [
    (
        "rand",
        Version::new(0, 9, 2),
        &["default", "alloc", "std", "std_rng", "os_rng", "small_rng", "thread_rng"],
    ),
    ("rand_pcg", Version::new(0, 9, 0), &["default"]),
];

/// Why the bundle may not build there, or not behave as the package does.
pub fn doubts(package: &Package, names: &Names) -> Vec<String> {
    let mut doubts = Vec::new();
    if let Some(edition) = package.edition.filter(|&edition| edition != EDITION) {
        doubts.push(format!("the package has edition {edition}, and the judge {EDITION}"));
    }
    if let Some(compiler) =
        package.least_compiler.as_ref().filter(|least| !least.matches(&COMPILER))
    {
        doubts.push(format!(
            "the package's rust-version is {compiler}, and the judge has {COMPILER}"
        ));
    }
    for name in names.crates(|name| package.dependencies.contains_key(name)) {
        doubts.extend(doubt_about(name, package.dependencies.get(name)));
    }
    doubts
}

fn doubt_about(name: &str, dependency: Option<&Dependency>) -> Option<String> {
    let Some((_, version, features)) = CRATES.iter().find(|(known, ..)| *known == name) else {
        return Some(format!("the judge is not known to have the crate {name}"));
    };
    let wanted = dependency?.try_req().ok()?;
    if !wanted.matches(version) {
        return Some(format!("the package needs {name} {wanted}, and the judge has {version}"));
    }
    let unknown =
        dependency?.req_features().iter().filter(|feature| !features.contains(&feature.as_str()));
    let unknown = Vec::from_iter(unknown.cloned()).join(", ");
    (!unknown.is_empty()).then(|| format!("the judge's {name} is not known to have: {unknown}"))
}

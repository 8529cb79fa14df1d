//! Reads the judge's Rust version, edition and crates from `tools/judge`, and compares the package
//! that is being bundled with them.

use crate::package::Package;
use anyhow::Result;
use cargo_toml::{Dependency, Manifest, Product};
use semver::Version;
use std::path::Path;

/// The flags that the judge gives to the compiler.
pub const RUSTFLAGS: &str = include_str!("../../../judge/rustflags");

fn manifest() -> Manifest {
    Manifest::from_str(include_str!("../../../judge/manifest.toml")).expect("it is a manifest")
}

/// Returns the judge's version of Rust, such as `1.89`.
pub fn rust_version() -> String {
    manifest().package().rust_version().expect("the judge's manifest names it").into()
}

/// Returns the judge's manifest, with the `package`'s other crates from crates.io added to it.
/// The file `main` is the root of its crate.
pub fn manifest_for(package: &Package, main: &Path) -> Result<String> {
    let mut manifest = manifest();
    let path = Some(std::path::absolute(main)?.display().to_string());
    manifest.bin.push(Product { name: Some("main".into()), path, ..Product::default() });
    for (name, dependency) in package.dependencies.iter().filter(|(_, it)| is_public(it)) {
        let added = manifest.dependencies.entry(name.clone()).or_insert(dependency.clone());
        added.detail_mut().optional = false;
    }
    Ok(toml::to_string(&manifest)?)
}

/// Tells whether a dependency comes from crates.io under its own name, as all the judge's do.
fn is_public(dependency: &Dependency) -> bool {
    dependency.is_crates_io() && dependency.package().is_none()
}

/// Returns a warning for each setting of `package` that the judge may not meet. Dependencies
/// that are listed in `unused_crates` are not compared, since the bundle does not need them.
pub fn doubts(package: &Package, unused_crates: &[String]) -> Vec<String> {
    let judge = manifest();
    let rust = format!("{}.0", rust_version());
    let mut doubts = Vec::new();
    let edition = judge.package().edition();
    if let Some(own) = package.edition.filter(|&own| own != edition) {
        doubts.push(format!("the package has edition {own}, and the judge {edition}"));
    }
    if let Some(own) = package.compilers.as_ref().filter(|own| !own.matches(&exact(&rust))) {
        doubts.push(format!("the package's rust-version is {own}, and the judge has {rust}"));
    }
    for (name, own) in &package.dependencies {
        if !unused_crates.contains(&name.replace('-', "_")) {
            doubts.extend(doubt_about(name, own, judge.dependencies.get(name)));
        }
    }
    doubts
}

/// Returns a warning if the package's `own` crate of this name may not be the one that the judge has.
fn doubt_about(name: &str, own: &Dependency, judges: Option<&Dependency>) -> Option<String> {
    let Some(judges) = judges else {
        return is_public(own).then(|| format!("the judge is not known to have the crate {name}"));
    };
    let Some(wanted) = own.try_req().ok().filter(|_| is_public(own)) else {
        return Some(format!("the judge takes {name} from crates.io, and the package does not"));
    };
    let version = exact(&judges.req().to_string());
    if !wanted.matches(&version) {
        return Some(format!("the package needs {name} {wanted}, and the judge has {version}"));
    }
    let unknown = own.req_features().iter().filter(|it| !judges.req_features().contains(it));
    let unknown = Vec::from_iter(unknown.cloned()).join(", ");
    (!unknown.is_empty()).then(|| format!("the judge's {name} is not known to have: {unknown}"))
}

/// Parses a version of the judge's, such as `1.89.0` or `=0.9.2`.
fn exact(version: &str) -> Version {
    version.trim_start_matches('=').parse().expect("the judge's versions are exact")
}

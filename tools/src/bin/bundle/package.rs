//! What the crate's manifest decides. It does not travel to the judge.

use anyhow::{Context, Result};
use cargo_toml::{Dependency, Edition, Manifest};
use semver::VersionReq;
use std::collections::{BTreeMap, BTreeSet};
use std::path::Path;

#[derive(Default)]
pub struct Package {
    /// Those that a plain `cargo build` turns on.
    pub features: BTreeSet<String>,
    /// The variables for `env!` whose values are known.
    pub variables: BTreeMap<&'static str, String>,
    /// The crates that the judge cannot have under that name, such as the package's own library.
    pub private_crates: BTreeSet<String>,
    /// By the names that the source uses.
    pub dependencies: BTreeMap<String, Dependency>,
    pub edition: Option<Edition>,
    pub least_compiler: Option<VersionReq>,
}

impl Package {
    /// That of the nearest manifest, if there is one.
    pub fn around(main: &Path) -> Result<Self> {
        let main = std::path::absolute(main)?;
        let mut manifests = main.ancestors().skip(1).map(|folder| folder.join("Cargo.toml"));
        let Some(path) = manifests.find(|path| path.is_file()) else {
            return Ok(Self::default());
        };
        let manifest = Manifest::from_path(&path).with_context(|| path.display().to_string())?;
        let mut package = Self { features: default_features(&manifest), ..Self::default() };
        if let Some(own) = &manifest.package {
            package.variables.insert("CARGO_PKG_NAME", own.name().into());
            package.variables.insert("CARGO_PKG_VERSION", own.version().to_string());
            package.edition = Some(own.edition());
            package.least_compiler = own.rust_version().and_then(|least| least.parse().ok());
        }
        let for_targets = manifest.target.values().flat_map(|target| &target.dependencies);
        for (name, dependency) in manifest.dependencies.iter().chain(for_targets) {
            package.dependencies.insert(name.replace('-', "_"), dependency.clone());
        }
        let private = package.dependencies.iter().filter(|(_, it)| is_private(it));
        let library = manifest.lib.iter().filter_map(|library| library.name.as_ref());
        let names = private.map(|(name, _)| name).chain(library);
        package.private_crates = names.map(|name| name.replace('-', "_")).collect();
        Ok(package)
    }
}

fn is_private(dependency: &Dependency) -> bool {
    !dependency.is_crates_io() || dependency.package().is_some()
}

fn default_features(manifest: &Manifest) -> BTreeSet<String> {
    let mut features = BTreeSet::new();
    let mut pending =
        Vec::from_iter(manifest.features.contains_key("default").then_some("default"));
    while let Some(feature) = pending.pop() {
        if features.insert(feature.to_owned()) {
            // "name/part" also turns on the optional dependency `name`, which is a feature.
            let implied = manifest.features.get(feature).into_iter().flatten();
            pending.extend(implied.filter_map(|entry| entry.split('/').next()));
        }
    }
    features
}

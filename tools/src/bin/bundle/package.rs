//! Reads what the crate's `Cargo.toml` decides. That file does not travel to the judge.

use anyhow::{Context, Result};
use cargo_toml::{DepsSet, Edition, Manifest};
use semver::VersionReq;
use std::collections::{BTreeMap, BTreeSet};
use std::path::{Path, PathBuf};

/// The settings of the package that is being bundled.
#[derive(Default)]
pub struct Package {
    /// The folder of the manifest, or that of the crate's root file if there is no manifest.
    pub folder: PathBuf,
    /// The features that a plain `cargo build` turns on.
    pub features: BTreeSet<String>,
    /// The values that `env!` gives for the package's name and version, by the variable's name.
    pub variables: BTreeMap<&'static str, String>,
    /// The crates that a plain `cargo build` may use.
    pub dependencies: DepsSet,
    pub edition: Option<Edition>,
    /// The versions of Rust that the package's `rust-version` allows.
    pub compilers: Option<VersionReq>,
}

impl Package {
    /// Reads the nearest manifest above the file `main`. Without one, there are no settings.
    pub fn around(main: &Path) -> Result<Self> {
        let main = std::path::absolute(main)?;
        let Some(folder) = main.ancestors().find(|it| it.join("Cargo.toml").is_file()) else {
            return Ok(Self { folder: main.parent().unwrap_or(&main).into(), ..Self::default() });
        };
        let path = folder.join("Cargo.toml");
        let manifest = Manifest::from_path(&path).with_context(|| path.display().to_string())?;
        let features = default_features(&manifest);
        let for_targets = manifest.target.into_values().flat_map(|target| target.dependencies);
        let mut dependencies = DepsSet::from_iter(for_targets.chain(manifest.dependencies));
        dependencies.retain(|name, it| {
            !it.optional() || features.contains(name) || features.contains(&format!("dep:{name}"))
        });
        let mut package = Self { folder: folder.into(), features, dependencies, ..Self::default() };
        if let Some(own) = &manifest.package {
            package.variables.insert("CARGO_PKG_NAME", own.name().into());
            package.variables.insert("CARGO_PKG_VERSION", own.version().to_string());
            package.edition = Some(own.edition());
            package.compilers = own.rust_version().and_then(|least| least.parse().ok());
        }
        Ok(package)
    }
}

/// Returns the feature `default`, if there is one, and all that it turns on.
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

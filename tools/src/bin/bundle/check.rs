//! Has the compiler check a bundle, in a package like the judge's under `target/bundle`.
//!
//! The check is a real build, because `cargo check` misses some errors, such as a failed `const`
//! assertion in a generic function. If the compiler is newer than the judge's, clippy then looks for
//! items of the standard library that the judge does not have yet.

use crate::judge;
use crate::package::Package;
use anyhow::{Context, Result, ensure};
use serde_json::Value;
use std::fs::{self, File};
use std::path::Path;
use std::process::Command;
use tools::{files, output};

/// The lint for a `cfg` that only a build script or a compiler flag could set.
const UNKNOWN_CFG: &str = "unexpected_cfgs";
/// The lint for a dependency that the code never names.
const UNUSED_CRATE: &str = "unused_crate_dependencies";
/// The lint for an item of the standard library that is newer than the package's `rust-version`.
const TOO_NEW: &str = "clippy::incompatible_msrv";
/// The file in which the compiler lists each file and each variable that it has read.
const DEPENDENCY_FILE: &str = "main.d";

/// What the compiler has found out about a bundle.
#[derive(Default)]
pub struct Findings {
    /// The compiler's name and version. It is `None` for a bundle that could not be checked.
    pub compiler: Option<String>,
    /// The reasons to refuse the bundle.
    pub faults: Vec<String>,
    /// The dependencies that the bundle does not use, spelled as in Rust code.
    pub unused_crates: Vec<String>,
}

/// Compiles the bundle `source`. An error means that no check could be made, and not that the bundle
/// is at fault.
pub fn check(source: &str, package: &Package) -> Result<Findings> {
    let folder = package.folder.join("target").join("bundle");
    let _lock = write_package(&folder, source, package)?;
    let rustc = rustups_compiler().or(std::env::var("RUSTC").ok()).unwrap_or("rustc".into());
    let mut compiler = stdout_of(Command::new(&rustc).arg("--version").current_dir(&folder))?;
    let cargo = Cargo { folder: &folder, rustc: &rustc };
    let lints = ["--force-warn", UNKNOWN_CFG, "--force-warn", UNUSED_CRATE];
    let messages = cargo.messages("rustc", &lints)?;
    let mut faults = cargo.render(&messages, is_error);
    for text in cargo.render(&messages, |it| is_lint(it, UNKNOWN_CFG)) {
        faults.push(format!("it has a cfg that only a build script or a flag could set:\n{text}"));
    }
    if faults.is_empty() {
        faults = outside_reads(&files::read_text(&folder.join(DEPENDENCY_FILE))?);
    }
    if faults.is_empty() && !compiler.contains(&format!(" {}.", judge::rust_version())) {
        match cargo.messages("clippy", &["--cap-lints=allow", "--force-warn", TOO_NEW]) {
            Ok(messages) => {
                faults = cargo.render(&messages, |it| is_lint(it, TOO_NEW));
                compiler += " and clippy";
            }
            Err(error) => files::warn(format!(
                "the bundle is unchecked for library items that are too new: {error:#}"
            )),
        }
    }
    let unused = messages.iter().filter(|message| is_lint(message, UNUSED_CRATE));
    let unused = unused.filter_map(|it| Some(it["message"].as_str()?.split('`').nth(1)?.into()));
    Ok(Findings { compiler: Some(compiler), faults, unused_crates: unused.collect() })
}

/// Writes the judge's package into `folder`, with the bundle `source` as its code. Returns a lock
/// that keeps any other `bundle` out of the folder.
fn write_package(folder: &Path, source: &str, package: &Package) -> Result<File> {
    files::create_folder(&folder.join("src"))?;
    let lock = File::create(folder.join(".lock")).and_then(|file| file.lock().map(|()| file));
    let lock = lock.with_context(|| format!("cannot lock {}", folder.display()))?;
    output::write(&folder.join("src/main.rs"), source)?;
    output::write(&folder.join("Cargo.toml"), judge::manifest_for(package)?)?;
    output::write(&folder.join("clippy.toml"), "# This hides the checkout's own settings.\n")?;
    // The package's lock file names versions that are at hand without a network.
    let mut locks = package.folder.ancestors().map(|folder| folder.join("Cargo.lock"));
    let versions = locks.find_map(|path| fs::read(path).ok());
    versions.map_or(Ok(()), |versions| output::write(&folder.join("Cargo.lock"), versions))?;
    Ok(lock)
}

/// Returns the path of the judge's version of rustc, if rustup has that version installed.
fn rustups_compiler() -> Option<String> {
    let list = stdout_of(Command::new("rustup").args(["toolchain", "list"])).ok()?;
    let toolchain = list.split_whitespace().find(|it| it.starts_with(&judge::rust_version()))?;
    stdout_of(Command::new("rustup").args(["which", "--toolchain", toolchain, "rustc"])).ok()
}

/// Runs a command that must succeed, and returns what it has printed.
fn stdout_of(command: &mut Command) -> Result<String> {
    let failure = format!("cannot run {}", command.get_program().display());
    let output = command.output().ok().filter(|it| it.status.success()).context(failure)?;
    Ok(String::from_utf8_lossy(&output.stdout).trim().into())
}

/// Runs cargo on the package in `folder`, with the compiler `rustc`.
struct Cargo<'a> {
    folder: &'a Path,
    rustc: &'a str,
}

impl Cargo<'_> {
    /// Runs a `subcommand` of cargo with these compiler `flags`, and returns the compiler's messages
    /// on the bundle. It fails if cargo has failed for any reason but an error in the bundle.
    fn messages(&self, subcommand: &str, flags: &[&str]) -> Result<Vec<Value>> {
        let output = Command::new(std::env::var_os("CARGO").unwrap_or("cargo".into()))
            .args([subcommand, "--quiet", "--profile=unoptimised", "--message-format=json", "--"])
            // Cargo then misses its own dependency file, so it never reuses an earlier result.
            .arg(format!("--emit=dep-info={DEPENDENCY_FILE}"))
            .args(flags)
            .current_dir(self.folder)
            .env("RUSTC", self.rustc)
            .env("RUSTFLAGS", judge::RUSTFLAGS.trim())
            .env_remove("CARGO_ENCODED_RUSTFLAGS")
            .output()
            .context("cannot run cargo")?;
        let lines = serde_json::Deserializer::from_slice(&output.stdout).into_iter::<Value>();
        let on_bundle = lines.map_while(Result::ok).filter(|it| it["target"]["name"] == "main");
        let messages = Vec::from_iter(on_bundle.map(|mut line| line["message"].take()));
        ensure!(
            output.status.success() || subcommand == "rustc" && messages.iter().any(is_error),
            "cargo {subcommand} has failed:\n{}",
            String::from_utf8_lossy(&output.stderr).trim()
        );
        Ok(messages)
    }

    /// Returns the text of each `wanted` message, with the whole path of the checked file. The
    /// compiler calls that file `src/main.rs`, which would pass for the user's own.
    fn render(&self, messages: &[Value], wanted: impl Fn(&Value) -> bool) -> Vec<String> {
        let place = format!("--> {}", self.folder.join("src").display());
        let texts = messages.iter().filter(|it| wanted(it)).flat_map(|it| it["rendered"].as_str());
        texts.map(|text| text.trim_end().replace("--> src", &place)).collect()
    }
}

fn is_error(message: &Value) -> bool {
    message["level"] == "error"
}

fn is_lint(message: &Value, name: &str) -> bool {
    message["code"]["code"] == name
}

/// Returns a fault for each variable, and each file besides the bundle, that the compiler has read.
/// `listing` is its dependency file, with the lines `# env-dep:NAME=VALUE` and `PATH:` for those.
fn outside_reads(listing: &str) -> Vec<String> {
    let fault = |line: &str| match line.strip_prefix("# env-dep:") {
        Some(setting) => {
            let name = setting.split('=').next()?;
            Some(format!("it reads the variable {name}, which the judge may not have or set alike"))
        }
        None => {
            let path =
                line.strip_suffix(':').filter(|it| Path::new(it) != Path::new("src/main.rs"))?;
            Some(format!("it includes the file {path}, which the judge will not have"))
        }
    };
    listing.lines().filter_map(fault).collect()
}

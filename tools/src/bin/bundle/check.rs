//! Has the compiler check a bundle, in a package like the judge's under `target/bundle`.
//!
//! The check is a real build, because `cargo check` misses some errors, such as a failed `const`
//! assertion in a generic function. If the compiler is newer than the judge's, clippy then looks for
//! items of the standard library that the judge does not have yet.
//!
//! A line number in the bundle does not tell the user which file to mend. So if the compiler objects
//! to the bundle, the crate's own files are compiled too, in a package under `target/bundle/own`.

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
/// The lint for `#![feature(...)]`.
const UNSTABLE: &str = "unstable_features";
/// The lint for a dependency that the code never names.
const UNUSED_CRATE: &str = "unused_crate_dependencies";
/// The lint for an item of the standard library that is newer than the package's `rust-version`.
const TOO_NEW: &str = "clippy::incompatible_msrv";
/// This flag declares the `cfg` names that are gone from a bundle, but not from the crate's own files.
const DECIDED_CFGS: &str = "--check-cfg=cfg(feature, rust_analyzer, values(any()))";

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

/// Compiles the bundle `source`, which was made from the crate whose root file is `main`. An error
/// means that no check could be made, and not that the bundle is at fault.
pub fn check(source: &str, main: &Path, package: &Package) -> Result<Findings> {
    let folder = package.folder.join("target").join("bundle");
    files::create_folder(&folder.join("src"))?;
    // The lock keeps any other `bundle` out of the folder.
    let lock = File::create(folder.join(".lock")).and_then(|file| file.lock().map(|()| file));
    let _lock = lock.with_context(|| format!("cannot lock {}", folder.display()))?;
    output::write(&folder.join("src/main.rs"), source)?;
    let mut findings = compile(&folder, &folder.join("src/main.rs"), package, &[])?;
    if findings.faults.is_empty() {
        findings.faults = outside_reads(&files::read_text(&folder.join("rustc.d"))?);
    } else {
        let features = package.features.iter().map(|name| format!("--cfg=feature={name:?}"));
        let features = Vec::from_iter(features);
        let flags = Vec::from_iter(features.iter().map(String::as_str).chain([DECIDED_CFGS]));
        let own = compile(&folder.join("own"), main, package, &flags).unwrap_or_default().faults;
        findings.faults = if own.is_empty() { findings.faults } else { own };
    }
    Ok(findings)
}

/// Compiles the crate whose root file is `main`, with these extra compiler `flags`. It does so in a
/// package like the judge's, which it writes into `folder`.
fn compile(folder: &Path, main: &Path, package: &Package, flags: &[&str]) -> Result<Findings> {
    write_package(folder, main, package)?;
    let rustc = rustups_compiler().or(std::env::var("RUSTC").ok()).unwrap_or("rustc".into());
    let mut compiler = stdout_of(Command::new(&rustc).arg("--version").current_dir(folder))?;
    let cargo =
        |subcommand, own: &[&str]| run_cargo(folder, &rustc, subcommand, &[own, flags].concat());
    let lints = [UNKNOWN_CFG, UNSTABLE, UNUSED_CRATE].map(|lint| ["--force-warn", lint]);
    let messages = cargo("rustc", &lints.concat())?;
    let mut faults = Vec::from_iter(messages.iter().filter_map(|it| fault(it, folder)));
    if faults.is_empty() && !compiler.contains(&format!(" {}.", judge::rust_version())) {
        match cargo("clippy", &["--cap-lints=allow", "--force-warn", TOO_NEW]) {
            Ok(messages) => {
                faults.extend(messages.iter().filter_map(|it| fault(it, folder)));
                compiler += " and clippy";
            }
            Err(error) => files::warn(format!(
                "the bundle is unchecked for library items that are too new: {error:#}"
            )),
        }
    }
    let unused = messages.iter().filter(|message| message["code"]["code"] == UNUSED_CRATE);
    let unused = unused.filter_map(|it| Some(it["message"].as_str()?.split('`').nth(1)?.into()));
    Ok(Findings { compiler: Some(compiler), faults, unused_crates: unused.collect() })
}

/// Writes the judge's package into `folder`, with the file `main` as the root of its crate.
fn write_package(folder: &Path, main: &Path, package: &Package) -> Result<()> {
    files::create_folder(folder)?;
    output::write(&folder.join("Cargo.toml"), judge::manifest_for(package, main)?)?;
    output::write(&folder.join("clippy.toml"), "# This hides the checkout's own settings.\n")?;
    // The package's lock file names versions that are at hand without a network.
    let mut locks = package.folder.ancestors().map(|folder| folder.join("Cargo.lock"));
    let versions = locks.find_map(|path| fs::read(path).ok());
    versions.map_or(Ok(()), |versions| output::write(&folder.join("Cargo.lock"), versions))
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

/// Runs a `subcommand` of cargo on the package in `folder`, with the compiler `rustc` and its `flags`,
/// and returns the compiler's messages on the crate. It fails if cargo has failed for any reason but
/// an error in the crate. The compiler lists each file and variable that it reads in `SUBCOMMAND.d`.
fn run_cargo(folder: &Path, rustc: &str, subcommand: &str, flags: &[&str]) -> Result<Vec<Value>> {
    let output = Command::new(std::env::var_os("CARGO").unwrap_or("cargo".into()))
        .args([subcommand, "--quiet", "--profile=unoptimised", "--message-format=json", "--"])
        // Cargo then misses its own dependency file, so it never reuses an earlier result.
        .arg(format!("--emit=dep-info={subcommand}.d"))
        .args(flags)
        .current_dir(folder)
        .envs([("CARGO_TARGET_DIR", "target"), ("CARGO_BUILD_BUILD_DIR", "target")])
        .env("RUSTC", rustc)
        .env("RUSTFLAGS", judge::RUSTFLAGS.trim())
        .env_remove("CARGO_ENCODED_RUSTFLAGS")
        .output()
        .context("cannot run cargo")?;
    let lines = serde_json::Deserializer::from_slice(&output.stdout).into_iter::<Value>();
    let on_crate = lines.map_while(Result::ok).filter(|it| it["target"]["name"] == "main");
    let messages = Vec::from_iter(on_crate.map(|mut line| line["message"].take()));
    ensure!(
        output.status.success() || subcommand == "rustc" && messages.iter().any(is_error),
        "cargo {subcommand} has failed:\n{}",
        String::from_utf8_lossy(&output.stderr).trim()
    );
    Ok(messages)
}

/// Returns the text to show, if the compiler's `message` on the package in `folder` is a reason to
/// refuse the bundle.
fn fault(message: &Value, folder: &Path) -> Option<String> {
    // The compiler calls the bundle `src/main.rs`, which would pass for the user's own file.
    let place = format!("--> {}", folder.join("src").display());
    let text = message["rendered"].as_str()?.trim_end().replace("--> src", &place);
    let reason = match message["code"]["code"].as_str() {
        Some(UNKNOWN_CFG) => "it has an unknown cfg; for local code, write #[cfg(not(atcoder))]",
        Some(UNSTABLE) => "it turns on an unstable feature, and the judge has stable Rust",
        lint => return (is_error(message) || lint == Some(TOO_NEW)).then_some(text),
    };
    // The compiler's advice is on how to silence the lint, which does not help.
    Some(format!("{reason}:\n{}", text.split(" = help: ").next()?.trim_end()))
}

fn is_error(message: &Value) -> bool {
    message["level"] == "error"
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

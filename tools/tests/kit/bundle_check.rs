//! `bundle` prints only what compiles as on the judge. These tests run the real compiler.

use crate::bundle::{BUNDLE, WITH_FEATURES, warnings};
use crate::folder::Folder;
use std::process::Command;

const MAIN: &str = "src/main.rs";
/// `array_windows` came with Rust 1.94.
const TOO_NEW: &str = "fn pairs(all: &[u8]) -> usize { all.array_windows::<2>().count() }";

/// Returns a package with these lines under `[dependencies]`, and `code` on its second line.
fn package(dependencies: &str, code: &str) -> Folder {
    let folder = Folder::new();
    folder.write("Cargo.toml", format!("{WITH_FEATURES}[dependencies]\n{dependencies}"));
    folder.write(MAIN, format!("fn main() {{}}\n{code}\n"));
    folder
}

/// Returns the stderr of a `bundle` that must refuse the package, and print nothing on stdout.
fn refusal(bundle: &mut Command) -> String {
    let output = bundle.output().unwrap();
    assert_eq!((output.status.code(), output.stdout.len()), (Some(1), 0), "{output:?}");
    String::from_utf8(output.stderr).unwrap().replace('\\', "/")
}

/// Returns the stderr of a `bundle` that must print the package's code as it is.
fn acceptance(folder: &Folder, bundle: &mut Command) -> String {
    let output = bundle.output().unwrap();
    assert!(output.status.success() && output.stdout == folder.read(MAIN).as_bytes(), "{output:?}");
    String::from_utf8(output.stderr).unwrap()
}

#[test]
fn what_the_judge_cannot_build_is_refused_with_its_line() {
    let crates = "mylib = { path = 'mylib' }\nrenamed = { package = 'fastrand', version = '2' }";
    for (code, cause) in [
        ("fn wrong() -> u8 { \"x\" }", "mismatched types"),
        (TOO_NEW, "array_windows"),
        (&format!("#[allow(clippy::all)] {TOO_NEW}"), "array_windows"),
        // `cargo check` lets this one pass.
        (
            "fn f<const N: u8>() { const { assert!(N > 0) } } #[used] static F: fn() = f::<0>;",
            "N > 0",
        ),
        ("#[cfg(debug_assertions)] fn f() {} fn g() { f() }", "cannot find function `f`"),
        ("macro_rules! m { ($c:meta) => { #[cfg($c)] use lost::a; } } m!(atcoder);", "`lost`"),
        ("macro_rules! m { ($n:ident) => { mod $n; } } m!(lost);", "file not found for module"),
        ("#[allow(unexpected_cfgs)] fn f() { cfg!(local); }", "an unknown cfg"),
        ("use some_name::f;", "`some_name`"),
        ("fn f(_: mylib::T) {}", "`mylib`"),
        ("use renamed::u8;", "`renamed`"),
    ] {
        let folder = package(crates, code);
        folder.write("src/lib.rs", "pub fn f() {}");
        folder.write("clippy.toml", "msrv = '1.99'");
        let message = refusal(&mut folder.command(BUNDLE, &[MAIN]));
        assert!(message.contains(cause), "{message}");
        assert!(message.contains("/src/main.rs:2:") && !message.contains("/target/"), "{message}");
        let checked = folder.read("target/bundle/src/main.rs");
        assert!(code.ends_with(checked.lines().nth(1).unwrap().trim()), "{checked}");
    }
}

#[test]
fn a_refusal_points_into_the_users_own_module_and_blames_nothing_else() {
    let sound = r#"#[cfg(feature = "wide")] const NAME: &str = env!("CARGO_PKG_NAME");
        #[cfg(any(feature = "slow", rust_analyzer, not(atcoder)))] use lost::a;
        const ALSO: &str = NAME;
        #[path = "my part/mod.rs"] mod part;"#;
    let folder = package("", sound);
    folder.write("src/my part/table.txt", "");
    for (code, cause) in [
        ("fn wrong() -> u8 { \"x\" }", "mismatched types"),
        (TOO_NEW, "array_windows"),
        (
            "const T: &str = include_str!(\"table.txt\");",
            "includes a file, which the judge will not",
        ),
        ("#[cfg(local)] fn f() {}", "write #[cfg(not(atcoder))]"),
    ] {
        folder.write("src/my part/mod.rs", format!("\n\n{code}"));
        let message = refusal(&mut folder.command(BUNDLE, &[MAIN]));
        assert!(message.contains(cause) && message.contains("src/my part/mod.rs:3"), "{message}");
        for wrong in
            ["lost", "`NAME`", "rust_analyzer", "No such file", "check-cfg", "CARGO_PKG_NAME"]
        {
            assert!(!message.contains(wrong), "{message}");
        }
    }
}

#[test]
fn a_fault_that_only_the_bundle_has_is_still_refused() {
    let in_macro =
        "macro_rules! m { ($f:tt) => { cfg!(feature = $f) } } const B: bool = m!(\"fast\");";
    for (code, cause) in [
        (in_macro, "/target/bundle/src/main.rs:2:"),
        ("macro_rules! m { ($n:ident) => { mod $n; } } m!(a);", "file not found for module"),
    ] {
        let folder = package("", code);
        folder.write("src/a.rs", "");
        let message = refusal(&mut folder.command(BUNDLE, &[MAIN]));
        assert!(message.contains(cause), "{message}");
    }
}

#[test]
fn an_unstable_feature_is_refused_even_if_the_compiler_allows_it() {
    let folder = package("", "");
    folder.write(MAIN, "#![allow(unstable_features)]\n#![feature(portable_simd)]\nfn main() {}");
    let message = refusal(folder.command(BUNDLE, &[MAIN]).env("RUSTC_BOOTSTRAP", "1"));
    assert!(message.contains("has stable Rust") && message.contains("main.rs:2:"), "{message}");
}

#[test]
fn the_check_builds_under_target_bundle_and_leaves_a_bundle_that_runs() {
    let folder = package("", "");
    folder.write("target/bundle/target/not-shared", "");
    // This compiles, and is refused. Only the bundle knows the package's own name.
    folder.write(MAIN, "fn main() { print!(\"{} {}\", env!(\"CARGO_PKG_NAME\"), cfg!(local)) }");
    let elsewhere =
        ["CARGO_TARGET_DIR", "CARGO_BUILD_BUILD_DIR"].map(|it| (it, folder.path("else")));
    assert!(refusal(folder.command(BUNDLE, &[MAIN]).envs(elsewhere)).contains("unknown cfg"));
    assert!(!folder.path("else").exists());
    let run = "run --offline --profile unoptimised --manifest-path target/bundle/Cargo.toml";
    assert_eq!(folder.succeeds(env!("CARGO"), &Vec::from_iter(run.split(' '))), "some-name false");
}

#[test]
fn a_local_build_knows_the_cfg_that_the_judge_sets() {
    let folder = Folder::new();
    let manifest = include_str!("../../../Cargo.toml").lines();
    let manifest =
        manifest.filter(|line| !line.starts_with("rand") && !line.starts_with("members"));
    folder.write("Cargo.toml", Vec::from_iter(manifest).join("\n"));
    folder.write(MAIN, "fn main() { #[cfg(not(atcoder))] eprintln!() }");
    let stderr = folder.warnings(env!("CARGO"), &["check", "--offline", "--target-dir", "target"]);
    assert!(stderr.contains("Checking wallplan") && !stderr.contains("atcoder"), "{stderr}");
}

#[test]
fn each_file_and_variable_that_the_compiler_reads_is_refused() {
    let folder = package("", "");
    let code = format!(
        "use std::{{env as variable, include_bytes as bytes}};
        fn main() {{ _ = (bytes!({:?}), variable!(\"CARGO_PKG_NAME\"), env!(\"PATH\"), option_env!(\"UNSET\")) }}",
        folder.path("in.txt")
    );
    folder.write(MAIN, code);
    let message = refusal(&mut folder.command(BUNDLE, &[MAIN]));
    for read in ["/in.txt, which", "variable CARGO_PKG_NAME,", "variable PATH,", "variable UNSET,"]
    {
        assert!(message.contains(read), "{message}");
    }
}

#[test]
fn a_bundle_of_over_512_kib_is_refused() {
    let folder = package("", &"// Long.\n".repeat(60_000));
    let message = refusal(&mut folder.command(BUNDLE, &[MAIN]));
    assert!(message.contains("has 528 KiB") && message.contains("longer than the judge's 512 KiB"));
}

#[test]
fn warnings_and_the_users_own_settings_refuse_nothing() {
    let code =
        "#[deny(clippy::all)] fn unused() -> (f64, u32, &'static str) { (3.14, line!(), file!()) }
        macro_rules! m { ($c:meta) => { #[cfg($c)] use lost::a; } } m!(debug_assertions);";
    let folder = package("", code);
    folder.write(".cargo/config.toml", "profile.dev.debug-assertions = true");
    let mut bundle = folder.command(BUNDLE, &[MAIN]);
    bundle.env("RUSTFLAGS", "-Dwarnings").env("CARGO_ENCODED_RUSTFLAGS", "-Dwarnings");
    let stderr = acceptance(&folder, &mut bundle);
    let line = " (commit unknown) has 1 KiB, and was checked by rustc 1.";
    assert!(stderr.contains(line) && stderr.lines().count() == 1, "{stderr}");
}

#[test]
fn what_the_judge_may_lack_gets_a_warning_by_name() {
    let folder = package("", "use rand::Rng; fn f() { fastrand::u8(..); }");
    let unknown = "warning: the judge is not known to have the crate fastrand\n";
    for (package, rand, warning) in [
        ("edition = '2024'", "'0.9'", ""),
        (
            "edition = '2024'\nrust-version = '1.85'",
            "{ version = '0.9', default-features = false }",
            "",
        ),
        ("edition = '2021'", "'0.9'", "the package has edition 2021, and the judge 2024"),
        (
            "edition = '2024'\nrust-version = '1.90'",
            "'0.9'",
            "rust-version is ^1.90, and the judge has 1.89.0",
        ),
        ("edition = '2024'", "'0.8.5'", "the package needs rand ^0.8.5, and the judge has 0.9.2"),
        ("edition = '2024'", "{ path = 'rand' }", "the judge takes rand from crates.io"),
        (
            "edition = '2024'",
            "{ version = '0.9', features = ['std', 'serde'] }",
            "rand is not known to have: serde",
        ),
    ] {
        let manifest = format!(
            "[package]\nname = 'a'\n{package}\n[features]\ndefault = ['dep:fastrand']
            [dependencies]\nrand = {rand}\nfastrand = {{ version = '2', optional = true }}
            shell-words = '1'\nturned-off = {{ version = '1', optional = true }}"
        );
        folder.write("Cargo.toml", manifest);
        let warnings = warnings(&folder, MAIN);
        assert!(warnings.contains(unknown) && warnings.contains(warning), "{warnings}");
        assert_eq!(warnings.lines().count(), 1 + usize::from(!warning.is_empty()), "{warnings}");
    }
}

#[test]
fn a_bundle_that_cannot_be_checked_is_printed_with_the_reason() {
    for (dependency, variable, value, reason) in [
        ("", "CARGO", "no-such-cargo", "cannot run cargo"),
        ("never-fetched = '1'", "CARGO_NET_OFFLINE", "true", "`never-fetched`"),
    ] {
        let folder = package(dependency, "fn wrong() -> u8 { \"x\" }");
        let stderr = acceptance(&folder, folder.command(BUNDLE, &[MAIN]).env(variable, value));
        assert!(stderr.starts_with("warning: the bundle is unchecked: "), "{stderr}");
        assert!(stderr.contains(reason) && stderr.ends_with("by no compiler\n"), "{stderr}");
    }
}

/// Returns the command for a `bundle` on whose `PATH` the stand-in `scripts` come first.
#[cfg(unix)]
fn with_stand_ins(folder: &Folder, scripts: &[(&str, &str)]) -> Command {
    for (name, script) in scripts {
        folder.write_program(&format!("bin/{name}"), &format!("#!/bin/sh\n{script}"));
    }
    let path = format!("{}:{}", folder.path("bin").display(), std::env::var("PATH").unwrap());
    let mut bundle = folder.command(BUNDLE, &[MAIN]);
    bundle.env("PATH", path);
    bundle
}

#[test]
#[cfg(unix)]
fn the_judges_compiler_is_taken_from_rustup_and_needs_no_clippy() {
    let folder = package("", "");
    let rustup = r#"case $* in
        "toolchain list") printf 'stable-host (default)\n1.89.0-host\n';;
        "which --toolchain 1.89.0-host rustc") echo "${0%/*}/old-rustc";;
        esac"#;
    let rustc = r#"[ "$1" = --version ] && exec echo rustc 1.89.0
        echo "$*" >> "$0.log"; exec rustc "$@""#;
    let mut bundle = with_stand_ins(&folder, &[("rustup", rustup), ("old-rustc", rustc)]);
    assert!(acceptance(&folder, &mut bundle).ends_with("was checked by rustc 1.89.0\n"));
    assert!(folder.read("bin/old-rustc.log").contains("src/main.rs"));
}

#[test]
#[cfg(unix)]
fn a_newer_compiler_without_clippy_says_what_is_unchecked() {
    let folder = package("", "");
    let cargo = format!("[ $1 = clippy ] && exit 1; exec '{}' \"$@\"", env!("CARGO"));
    let rustc = r#"[ "$1" = --version ] && exec echo rustc 1.99.0; exec rustc "$@""#;
    let scripts = [("rustup", "false"), ("no-clippy", &cargo), ("new-rustc", rustc)];
    let mut bundle = with_stand_ins(&folder, &scripts);
    let stderr = acceptance(&folder, bundle.env("CARGO", "no-clippy").env("RUSTC", "new-rustc"));
    assert!(stderr.starts_with("warning: the bundle is unchecked for library items"), "{stderr}");
    assert!(stderr.ends_with("was checked by rustc 1.99.0\n"), "{stderr}");
}

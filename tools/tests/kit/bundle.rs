//! How `bundle` folds a crate into one file. The tests of its check are in `bundle_check`.

use crate::bench::bench;
use crate::folder::Folder;
use crate::form::quick_or_full;
use std::path::Path;
use tools::checkout::built_from;

pub const BUNDLE: &str = env!("CARGO_BIN_EXE_bundle");

/// The tests' checks share this folder for cargo's builds, so that `rand` is compiled only once.
pub const SHARED_BUILDS: &str = concat!(env!("CARGO_TARGET_TMPDIR"), "/judge");

const JUDGES_MANIFEST: &str = include_str!("../../judge/manifest.toml");
const JUDGES_FLAGS: &str = include_str!("../../judge/rustflags");

/// Returns `stderr` without the line that every run of `bundle` prints.
fn without_bundles_note(stderr: &str) -> String {
    stderr.split_inclusive('\n').filter(|line| !line.starts_with("note: the bundle of ")).collect()
}

/// Returns the warnings of a `bundle` that must succeed on the root file `main`.
pub fn warnings(folder: &Folder, main: &str) -> String {
    without_bundles_note(&folder.warnings(BUNDLE, &[main]))
}

/// The judge's optimised build takes most of this test's time, so the quick form builds the same
/// package unoptimised, and compares the answers after fewer iterations.
#[test]
fn the_submission_builds_as_on_the_judge_and_gives_the_crates_answer() {
    let folder = Folder::new();
    let bundled = folder.run(BUNDLE, &[]);
    // The folder is in no checkout, so `bundle` takes the one that it was built from.
    let root = built_from().display();
    let note = format!("note: the current folder is in no checkout, so {root} is used\n");
    let warnings = without_bundles_note(&String::from_utf8_lossy(&bundled.stderr));
    assert_eq!((bundled.status.success(), warnings), (true, note));
    let submission = String::from_utf8(bundled.stdout).unwrap();
    // Well inside the 512 KiB that the judge is thought to take.
    assert!(submission.len() < 320 * 1024);
    assert!(!submission.contains("cfg(test)") && !submission.contains("cfg(feature"));
    for leftover in ["any()", "all())", "cfg(true)", "cfg(false)"] {
        assert!(!submission.contains(leftover), "{leftover}");
    }
    let limit = "// The constant DEFAULT_MILLISECONDS sets the time limit.";
    assert!(submission.lines().take(2).any(|line| line == limit));
    folder.write("src/main.rs", submission);
    // Under a name of its own, the binary is safe from the other tests' builds.
    let binary = "[[bin]]\nname = 'submitted'\npath = 'src/main.rs'";
    folder.write("Cargo.toml", format!("{JUDGES_MANIFEST}{binary}"));
    let flags = ["--iterations", quick_or_full("500", "20000"), "--seed", "3"];
    let own_solver = format!("wallplan {}", flags.join(" "));
    bench(&folder, &[&own_solver, "--inputs", "in.txt", "--keep", "own"]);

    let profile = quick_or_full("unoptimised", "release");
    let build = ["build", "--profile", profile, "-q", "--offline", "--target-dir", SHARED_BUILDS];
    let mut build = folder.command(env!("CARGO"), &build);
    let build = build.env("RUSTFLAGS", JUDGES_FLAGS.trim()).output().unwrap();
    assert_eq!((build.status.success(), &*String::from_utf8_lossy(&build.stderr)), (true, ""));
    let submitted = Path::new(SHARED_BUILDS).join(profile).join("submitted");
    assert_eq!(folder.succeeds(submitted, &flags), folder.read("own/out/in.txt"));
}

#[test]
fn modules_are_inlined_with_their_comments_and_strings_intact() {
    let folder = Folder::new();
    folder.write("main.rs", "mod outer;\n/// Gone.\n#[cfg(test)]\nmod tests;\nfn main() {}\n");
    folder.write("outer/mod.rs", "// Kept: é.\npub mod inner;\n");
    folder.write("outer/inner.rs", "const TEXT: &str = \"one\ntwo\";\n");
    let expected = "mod outer {\n// Kept: é.\npub mod inner {\nconst TEXT: &str = \"one\ntwo\";\n}\n}\n\nfn main() {}\n";
    assert_eq!(folder.succeeds(BUNDLE, &["main.rs"]), expected);
}

#[test]
fn only_a_bundle_of_over_400_kib_loses_its_doc_comments() {
    let folder = Folder::new();
    let code = "const TEXT: &str = \"\n/// Text.\n\";\n// Plain.\n\
        macro_rules! m { (#[$doc:meta]) => {} }\nm! {\n/// Needed.\n}\n";
    for (padding, loses_docs) in [(399, false), (400, true)] {
        let docs = format!("/// {}\n", "é".repeat(padding * 512));
        let source = format!("//! Header.\n{code}{docs}#[inline]\nfn main() {{}}\n");
        folder.write("main.rs", &source);
        let bare = format!("{code}#[inline]\nfn main() {{}}\n");
        assert!(folder.succeeds(BUNDLE, &["main.rs"]) == if loses_docs { bare } else { source });
    }
}

#[test]
fn errors_name_the_file() {
    let folder = Folder::new();
    folder.write("main.rs", "mod lost;");
    assert!(folder.fails(BUNDLE, &["main.rs"]).contains("cannot open lost.rs"));
    folder.write("lost.rs", "\nfn 1() {}");
    assert!(folder.fails(BUNDLE, &["main.rs"]).contains("lost.rs: line 2"));
}

pub const WITH_FEATURES: &str = r#"
[package]
name = "some-name"
version = "1.2.3"
edition = "2024"

[features]
default = ["fast"]
fast = ["wide"]
wide = []
slow = []

[workspace]
"#;

/// Bundles the crate in the folder, and checks that both print `expected`.
fn both_print(folder: &Folder, expected: &str) {
    folder.write("Cargo.toml", WITH_FEATURES);
    let run = ["run", "--quiet", "--offline", "--target-dir", "target"];
    assert_eq!(folder.succeeds(env!("CARGO"), &run), expected);
    let judge = Folder::new();
    judge.write("main.rs", folder.succeeds(BUNDLE, &["src/main.rs"]));
    judge.succeeds("rustc", &["--edition=2024", "main.rs"]);
    assert_eq!(judge.succeeds(judge.path("main"), &[]), expected);
}

#[test]
fn files_are_found_as_rustc_finds_them() {
    let folder = Folder::new();
    let main = r#"
        #[path = "other/new.rs"] mod n;
        mod inline { pub mod inner; #[path = "p.rs"] pub mod named; }
        #[path = "moved"] mod away { pub mod inner; }
        mod r#type;
        fn main() {
            print!("{:?}", [n::sub::V, inline::inner::V, inline::named::V, away::inner::V, r#type::a::V, r#type::b::V, r#type::c::d::V]);
        }"#;
    folder.write("src/main.rs", main);
    folder.write("src/n.rs", "pub mod sub { pub const V: u8 = 99; }");
    folder.write("src/other/new.rs", "#!/bin/sh\npub mod sub;");
    folder.write(
        "src/type.rs",
        "pub mod a; #[path = \"b.rs\"] pub mod b; pub mod c { #[path = \"x.rs\"] pub mod d; }",
    );
    let leaves =
        ["other/sub", "inline/inner", "inline/p", "moved/inner", "type/a", "b", "type/c/x"];
    for (value, leaf) in leaves.iter().enumerate() {
        folder.write(&format!("src/{leaf}.rs"), format!("pub const V: u8 = {value}; // End."));
    }
    both_print(&folder, "[0, 1, 2, 3, 4, 5, 6]");
}

#[test]
fn features_and_the_packages_name_are_written_in() {
    let folder = Folder::new();
    let main = r#"
        #[cfg(feature = "wide")] const A: u8 = 1;
        #[cfg(not(feature = "wide"))] const A: u8 = 99;
        #[cfg(any(test, all(unix, feature = "slow")))] mod lost;
        mod only_in_tests;
        #[cfg_attr(feature = "fast", derive(Debug))]
        struct S { #[cfg(feature = "fast")] b: bool }
        fn main() {
            let s = S { #[cfg(all(feature = "fast", not(test)))] b: cfg!(feature = "fast") };
            print!("{A} {s:?} {} {}", cfg!(feature = "slow"), concat!(env!("CARGO_PKG_NAME"), std::env!("CARGO_PKG_VERSION")));
        }"#;
    folder.write("src/main.rs", main);
    folder.write("src/only_in_tests.rs", "#![cfg(test)]\nconst T: &str = include_str!(\"x\");");
    both_print(&folder, "1 S { b: true } false some-name1.2.3");
}

#[test]
fn a_module_whose_file_is_in_doubt_is_refused_with_its_line() {
    let folder = Folder::new();
    folder.write("src/main.rs", "mod a;");
    for file in ["a/twice.rs", "a/twice/mod.rs"] {
        folder.write(&format!("src/{file}"), "");
    }
    for (code, cause) in [
        ("#[cfg_attr(unix, path = \"u.rs\")] mod m;", "a path under cfg_attr"),
        ("mod twice;", "both src/a/twice.rs and"),
        ("#[path = \"a.rs\"] mod again;", "mod again: src/a.rs is a module of itself"),
    ] {
        folder.write("src/a.rs", format!("\n{code}"));
        let message = folder.fails(BUNDLE, &["src/main.rs"]).replace('\\', "/");
        assert!(message.contains(&format!("src/a.rs: line 2: {cause}")), "{message}");
    }
}

#[test]
fn local_code_is_bundled_and_behaves_as_on_the_judge() {
    let folder = Folder::new();
    let main = r#"
        // A comment may hold REPLACEMENT.
        #[cfg(not(atcoder))] mod only_at_home;
        #[cfg(not(atcoder))] const PLACE: &str = include_str!("home.txt");
        #[cfg(atcoder)] const PLACE: &str = "judge";
        macro_rules! trace { () => { #[cfg(feature = "slow")] eprintln!("{}", line!()); } }
        macro_rules! unused { () => { line!() } }
        #[cfg_attr(rustfmt, rustfmt_skip)]
        #[cfg_attr(docsrs, doc = include_str!("lost.md"))]
        fn main() {
            trace!();
            #[cfg(debug_assertions)] unused!();
            if cfg!(feature = "slow") { eprintln!("{}", line!()) }
            match 0 { #[cfg(feature = "slow")] 0 => some_name::f(), _ => {} }
            print!("{PLACE} {}", cfg!(atcoder));
        }"#;
    folder.write("Cargo.toml", WITH_FEATURES);
    folder.write("src/lib.rs", "");
    folder.write("src/main.rs", main.replace("REPLACEMENT", "\u{fffd}"));
    folder.write("bundle.rs", folder.succeeds(BUNDLE, &["src/main.rs"]));
    folder.succeeds("rustc", &["--edition=2024", "--cfg", "atcoder", "bundle.rs"]);
    assert_eq!(folder.succeeds(folder.path("bundle"), &[]), "judge true");
}

#[test]
fn a_condition_that_flags_or_a_profile_decide_gets_a_warning_with_its_line() {
    let folder = Folder::new();
    folder.write("main.rs", "mod a; fn main() {}");
    for (code, name) in [
        ("#[cfg(target_feature = \"avx2\")] fn f() {}", "target_feature"),
        ("const B: bool = cfg!(all(unix, not(target_feature = \"fma\")));", "target_feature"),
        ("#![cfg_attr(panic = \"abort\", no_std)]", "panic"),
        ("macro_rules! m { () => { #[cfg(panic = \"unwind\")] {} } }", "panic"),
        ("#[cfg(debug_assertions)] fn f() { cfg!(panic = \"abort\"); }", "debug_assertions"),
    ] {
        folder.write("a.rs", format!("\n{code}\n#[cfg(target_arch = \"x86_64\")] fn g() {{}}"));
        let warnings = warnings(&folder, "main.rs");
        let expected = format!("warning: a.rs: line 2: flags or a profile decide cfg({name})");
        assert!(warnings.starts_with(&expected) && warnings.lines().count() == 1, "{warnings}");
    }
}

#[test]
fn decided_conditions_leave_nothing_behind_and_the_commit_comes_first() {
    let folder = Folder::new();
    let main = r#"#[cfg(not(feature = "slow"))]
#[cfg_attr(feature = "slow", inline)]
#[cfg_attr(not(test), derive(Debug))]
struct S;
#[cfg(all(not(test), any(unix, feature = "slow"), target_os = "linux"))]
const B: [bool; 2] = [std::cfg!(feature = "slow"), cfg!(atcoder)];
fn main() {}
"#;
    folder.write("main.rs", main);
    let expected = "#[derive(Debug)]\nstruct S;\n#[cfg(all(unix, target_os = \"linux\"))]\n\
        const B: [bool; 2] = [false, true];\nfn main() {}\n";
    let head = folder.commit("in.txt");
    assert_eq!(folder.succeeds(BUNDLE, &["main.rs"]), expected, "{head} does not hold the file");
    let heading = format!("// Bundled from commit {}.\n", folder.commit("main.rs"));
    assert_eq!(folder.succeeds(BUNDLE, &["main.rs"]), heading + expected);
    folder.write("in.txt", "changed");
    assert!(folder.succeeds(BUNDLE, &["main.rs"]).contains("-dirty.\n"));
}

use crate::bench::bench;
use crate::folder::Folder;
use crate::form::quick_or_full;
use std::path::Path;
use tools::checkout::built_from;

pub const BUNDLE: &str = env!("CARGO_BIN_EXE_bundle");

const JUDGES_MANIFEST: &str = include_str!("judge.toml");

/// The judge's optimised build takes most of this test's time, so the quick form builds the same
/// package unoptimised, and compares the answers after fewer iterations.
#[test]
fn the_submission_builds_as_on_the_judge_and_gives_the_crates_answer() {
    let folder = Folder::new();
    let bundled = folder.command(BUNDLE, &[]).current_dir(built_from()).output().unwrap();
    assert_eq!((bundled.status.success(), &*String::from_utf8_lossy(&bundled.stderr)), (true, ""));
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
    folder.write("Cargo.toml", JUDGES_MANIFEST);
    // Our lock file names versions that are at hand offline.
    folder.write("Cargo.lock", std::fs::read(built_from().join("Cargo.lock")).unwrap());
    let flags = ["--iterations", quick_or_full("500", "20000"), "--seed", "3"];
    let own_solver = format!("wallplan {}", flags.join(" "));
    bench(&folder, &[&own_solver, "--inputs", "in.txt", "--keep", "own"]);

    let target = Path::new(env!("CARGO_TARGET_TMPDIR")).join("judge");
    let profile = quick_or_full("--profile=dev", "--release");
    let build =
        ["build", profile, "--quiet", "--offline", "--target-dir", target.to_str().unwrap()];
    let mut build = folder.command(env!("CARGO"), &build);
    build.env("CARGO_PROFILE_DEV_DEBUG", "false").env("CARGO_INCREMENTAL", "0");
    let build = build.output().unwrap();
    assert_eq!((build.status.success(), &*String::from_utf8_lossy(&build.stderr)), (true, ""));
    let submitted = target.join(quick_or_full("debug/main", "release/main"));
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
    let code = "const TEXT: &str = \"\n/// Text.\n\";\n// Plain.\nm! {\n/// Needed.\n}\n";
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

const WITH_FEATURES: &str = r#"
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
            print!("{A} {s:?} {} {}", cfg!(feature = "slow"), concat!(env!("CARGO_PKG_NAME"), env!("CARGO_PKG_VERSION")));
        }"#;
    folder.write("src/main.rs", main);
    folder.write("src/only_in_tests.rs", "#![cfg(test)]\nconst T: &str = include_str!(\"x\");");
    both_print(&folder, "1 S { b: true } false some-name1.2.3");
}

#[test]
fn what_would_differ_on_the_judge_is_refused_with_its_line() {
    let folder = Folder::new();
    folder.write("Cargo.toml", WITH_FEATURES);
    folder.write("src/main.rs", "mod a;");
    for file in ["lib.rs", "a/twice.rs", "a/twice/mod.rs"] {
        folder.write(&format!("src/{file}"), "");
    }
    for (code, cause) in [
        ("const T: &str = include_str!(\"t\");", "include_str! reads a file"),
        ("fn f() { dbg!(std::include_bytes!(\"t\")); }", "include_bytes! reads a file"),
        ("include!(\"t.rs\");", "include! reads a file"),
        ("use std::include_str as text;", "include_str! reads a file"),
        ("const T: &str = env!(\"HOME\");", "env! reads a variable"),
        ("const T: u32 = line!();", "line! would have another value"),
        ("#[cfg(local)] fn f() {}", "cannot tell whether cfg(local)"),
        ("#[cfg_attr(unix, path = \"u.rs\")] mod m;", "a path under cfg_attr"),
        ("macro_rules! m { ($n:ident) => { mod $n; } }", "a module's file cannot be declared"),
        ("fn f() { mod m; }", "a module's file must be declared outside"),
        ("mod twice;", "both src/a/twice.rs and"),
        ("#[path = \"a.rs\"] mod again;", "mod again: src/a.rs is a module of itself"),
        ("macro_rules! m { () => { line!() } } const L: u32 = m!();", "line! would have another"),
        ("macro_rules! m { () => { #[cfg(test)] {} line!() } } m!();", "line! would have another"),
        ("use some_name::f;", "the judge will not have the crate some_name"),
    ] {
        folder.write("src/a.rs", format!("\n{code}"));
        let message = folder.fails(BUNDLE, &["src/main.rs"]).replace('\\', "/");
        assert!(message.contains(&format!("src/a.rs: line 2: {cause}")), "{message}");
    }
    folder.write("src/a.rs", "// Long.\n".repeat(60_000));
    assert!(folder.fails(BUNDLE, &["src/main.rs"]).contains("longer than the judge's 512 KiB"));
}

#[test]
fn a_private_crate_is_refused_wherever_its_path_stands() {
    let folder = Folder::new();
    folder.write(
        "Cargo.toml",
        format!("{WITH_FEATURES}[dependencies]\nmylib = {{ path = \"mylib\" }}"),
    );
    for code in [
        "fn f(_: mylib::T) {}",
        "fn f(_:mylib::T) {}",
        "fn f(_: ::mylib::T) {}",
        "fn f() -> ::mylib::T {}",
        "fn f<T: mylib::T>(_: &dyn ::std::any::Any) {}",
        "fn f(_: &dyn ::mylib::T) {}",
        "impl ::mylib::T for S {}",
        "const S: S = S { a: mylib::A };",
        "#[derive(mylib::D)] struct S;",
        "use ::mylib as other;",
        "use {std::io, {mylib as other}};",
        "extern crate mylib;",
    ] {
        folder.write("src/main.rs", code);
        assert!(
            folder.fails(BUNDLE, &["src/main.rs"]).contains("will not have the crate mylib"),
            "{code}"
        );
    }
    folder.write(
        "src/main.rs",
        "mod a {} use a::{mylib::T, b}; fn f(mylib: a::mylib::T) { g(mylib) }",
    );
    assert_eq!(folder.warnings(BUNDLE, &["src/main.rs"]), "");
}

#[test]
fn what_the_judge_may_lack_gets_a_warning_by_name() {
    let folder = Folder::new();
    folder.write(
        "src/main.rs",
        "use rand::Rng; use std::io; fn main() { fastrand::u8(..); io::stdin(); }",
    );
    let unknown = "warning: the judge is not known to have the crate fastrand\n";
    assert_eq!(folder.warnings(BUNDLE, &["src/main.rs"]), unknown);
    for (package, rand, warning) in [
        ("edition = '2024'", "'0.9'", ""),
        ("edition = '2021'", "'0.9'", "the package has edition 2021, and the judge 2024"),
        (
            "edition = '2024'\nrust-version = '1.90'",
            "'0.9'",
            "rust-version is ^1.90, and the judge has 1.89.0",
        ),
        ("edition = '2024'", "'0.8.5'", "the package needs rand ^0.8.5, and the judge has 0.9.2"),
        (
            "edition = '2024'",
            "{ version = '0.9', features = ['std', 'serde'] }",
            "rand is not known to have: serde",
        ),
    ] {
        let dependencies = format!("[dependencies]\nrand = {rand}\nfastrand = '2'\nunused = '1'");
        folder.write("Cargo.toml", format!("[package]\nname = 'a'\n{package}\n{dependencies}"));
        let warnings = folder.warnings(BUNDLE, &["src/main.rs"]);
        assert!(warnings.contains(unknown) && warnings.contains(warning), "{warnings}");
        assert_eq!(warnings.lines().count(), 1 + usize::from(!warning.is_empty()), "{warnings}");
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
    folder.write("main.rs", "mod a;");
    for (code, name) in [
        ("#[cfg(target_feature = \"avx2\")] fn f() {}", "target_feature"),
        ("const B: bool = cfg!(all(unix, not(target_feature = \"fma\")));", "target_feature"),
        ("#![cfg_attr(panic = \"abort\", no_std)]", "panic"),
        ("macro_rules! m { () => { #[cfg(panic = \"unwind\")] {} } }", "panic"),
        ("#[cfg(debug_assertions)] fn f() { cfg!(panic = \"abort\"); }", "debug_assertions"),
    ] {
        folder.write("a.rs", format!("\n{code}\n#[cfg(target_arch = \"x86_64\")] fn g() {{}}"));
        let warnings = folder.warnings(BUNDLE, &["main.rs"]);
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
"#;
    folder.write("main.rs", main);
    let expected = "#[derive(Debug)]\nstruct S;\n#[cfg(all(unix, target_os = \"linux\"))]\n\
        const B: [bool; 2] = [false, true];\n";
    let head = folder.commit("in.txt");
    assert_eq!(folder.succeeds(BUNDLE, &["main.rs"]), expected, "{head} does not hold the file");
    let heading = format!("// Bundled from commit {}.\n", folder.commit("main.rs"));
    assert_eq!(folder.succeeds(BUNDLE, &["main.rs"]), heading + expected);
    folder.write("in.txt", "changed");
    assert!(folder.succeeds(BUNDLE, &["main.rs"]).contains("-dirty.\n"));
}

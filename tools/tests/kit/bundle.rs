use crate::folder::Folder;
use std::path::Path;
use tools::files::workspace;

const BUNDLE: &str = env!("CARGO_BIN_EXE_bundle");

const JUDGES_MANIFEST: &str = r#"
[package]
name = "main"
version = "0.0.0"
edition = "2024"

[dependencies]
rand = "=0.9.2"
rand_pcg = "=0.9.0"

[profile.release]
lto = true
"#;

#[test]
fn the_submission_builds_as_on_the_judge_and_gives_the_crates_answer() {
    let folder = Folder::new();
    let submission = folder.succeeds(BUNDLE, &[]);
    assert!(submission.len() < 200 * 1024);
    assert!(!submission.contains("cfg(test)") && !submission.contains("cfg(feature"));
    folder.write("src/main.rs", submission);
    folder.write("Cargo.toml", JUDGES_MANIFEST);
    // Our lock file names versions that are at hand offline.
    folder.write("Cargo.lock", std::fs::read(workspace().join("Cargo.lock")).unwrap());
    let manifest = workspace().join("Cargo.toml");
    let flags = ["--iterations", "20000", "--seed", "3"];
    let run_crate =
        ["run", "--release", "--quiet", "--manifest-path", manifest.to_str().unwrap(), "--"];
    let own_answer = folder.succeeds(env!("CARGO"), &[&run_crate[..], &flags].concat());

    let target = Path::new(env!("CARGO_TARGET_TMPDIR")).join("judge");
    let build = folder.run(
        env!("CARGO"),
        &["build", "--release", "--quiet", "--offline", "--target-dir", target.to_str().unwrap()],
    );
    assert_eq!((build.status.success(), &*String::from_utf8_lossy(&build.stderr)), (true, ""));
    assert_eq!(folder.succeeds(target.join("release/main"), &flags), own_answer);
}

#[test]
fn modules_are_inlined_with_their_comments_and_strings_intact() {
    let folder = Folder::new();
    folder.write("main.rs", "mod outer;\n/// Gone.\n#[cfg(test)]\nmod tests;\nfn main() {}\n");
    folder.write("outer/mod.rs", "// Kept: é.\npub mod inner;\n");
    folder.write("outer/inner.rs", "const TEXT: &str = \"one\ntwo\";\n");
    let expected = "mod outer {\n    // Kept: é.\n    pub mod inner {\n        const TEXT: &str = \"one\ntwo\";\n    }\n}\n\nfn main() {}\n";
    assert_eq!(folder.succeeds(BUNDLE, &["main.rs"]), expected);
}

#[test]
fn errors_name_the_file() {
    let folder = Folder::new();
    folder.write("main.rs", "mod lost;");
    assert!(folder.fails(BUNDLE, &["main.rs"]).contains("cannot open lost.rs"));
    folder.write("lost.rs", "\nfn 1() {}");
    assert!(folder.fails(BUNDLE, &["main.rs"]).contains("lost.rs: line 2"));
}

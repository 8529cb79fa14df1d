//! The tools work on the checkout that holds the current folder. These tests build small checkouts
//! with the real cargo.

use crate::bench::{BENCH, QUICK};
use crate::best::{answer_with, tiny_case};
use crate::bundle::BUNDLE;
use crate::folder::Folder;
use std::process::Output;
use tools::checkout::built_from;

const MANIFEST: &str = "[package]\nname = 'wallplan'\nedition = '2024'\n[workspace]\n";

/// Makes the folder `name` a checkout whose solver prints an answer of so many `commands`.
fn write_checkout(folder: &Folder, name: &str, commands: usize) {
    folder.write(&format!("{name}/Cargo.toml"), MANIFEST);
    let source = format!("fn main() {{ print!({:?}) }} // {name}\n", answer_with(commands));
    folder.write(&format!("{name}/src/main.rs"), source);
}

/// Runs a tool in the subfolder `place`, with a folder for cargo's builds that all checkouts share.
fn run_in(folder: &Folder, place: &str, tool: &str, args: &[&str]) -> Output {
    let mut command = folder.command(tool, args);
    command.current_dir(folder.path(place)).env("CARGO", env!("CARGO"));
    if tool == BENCH {
        command.env("CARGO_TARGET_DIR", folder.path("all-builds"));
        command.env("CARGO_BUILD_BUILD_DIR", folder.path("all-builds"));
    }
    command.output().unwrap()
}

/// Runs `solver` under the bench in the subfolder `place`, and returns the saved run.
fn bench_in(folder: &Folder, place: &str, solver: &str) -> serde_json::Value {
    let [cases, saved] = ["cases", "a.json"].map(|name| folder.path(name).display().to_string());
    let args = [solver, "--inputs", &cases, "--save", &saved, "--deadline", "600000"];
    let output = run_in(folder, place, BENCH, &args);
    assert!(output.status.success(), "{output:?}");
    assert!(!String::from_utf8(output.stderr).unwrap().contains("checkout"));
    serde_json::from_str(&folder.read("a.json")).unwrap()
}

#[test]
fn each_tool_takes_the_checkout_that_holds_the_current_folder() {
    let folder = tiny_case();
    write_checkout(&folder, "a", 3);
    write_checkout(&folder, "b", 5);
    folder.write("b/other/Cargo.toml", MANIFEST.replace("wallplan", "other"));
    let commit = folder.commit("b/src/main.rs");
    for (place, name, score) in [("a", "a", 3), ("b/src", "b", 5), ("b/other", "b", 5)] {
        let bundle = run_in(&folder, place, BUNDLE, &[]);
        assert!(bundle.stdout.ends_with(format!("// {name}\n").as_bytes()), "{bundle:?}");
        let root = folder.path(name).canonicalize().unwrap();
        let named = if name == "b" { &commit } else { "unknown" };
        let note = format!("note: the bundle of {} (commit {named}) has 2 KiB, ", root.display());
        assert!(bundle.stderr.starts_with(note.as_bytes()), "{bundle:?}");
        let run = bench_in(&folder, place, "wallplan");
        assert_eq!(run["cases"][0]["score"], score);
        assert_eq!(run["commit"].as_str(), (name == "b").then_some(&*commit));
    }
}

#[test]
fn outside_any_checkout_bench_names_the_one_that_it_was_built_from() {
    let folder = Folder::new();
    folder.write("Cargo.toml", MANIFEST.replace("wallplan", "other"));
    let root = built_from().display();
    let note = format!("note: the current folder is in no checkout, so {root} is used\n");
    let bench = folder.run(BENCH, &[QUICK, QUICK, "--seeds=0"]);
    assert_eq!(String::from_utf8(bench.stderr).unwrap(), note);
}

#[test]
fn a_broken_manifest_is_not_passed_over_for_another_checkout() {
    let folder = Folder::new();
    folder.write("Cargo.toml", &MANIFEST[..20]);
    for tool in [BUNDLE, BENCH] {
        let message = folder.fails(tool, &[]);
        assert!(message.starts_with("error: ") && message.contains("Cargo.toml: "), "{message}");
    }
}

#[test]
fn after_cargo_the_word_wallplan_is_the_packages_name() {
    let folder = tiny_case();
    write_checkout(&folder, "a", 3);
    for command in ["cargo run -qr -p wallplan", "env cargo run -qr --bin wallplan"] {
        assert_eq!(bench_in(&folder, "a", command)["cases"][0]["score"], 3);
    }
}

#[test]
fn a_checkouts_folder_stands_for_its_solver() {
    let folder = tiny_case();
    let mut commits = Vec::new();
    for (name, commands) in [("a", 3), ("my b", 5)] {
        write_checkout(&folder, name, commands);
        // The solver tells its path and its arguments.
        let main = format!("{name}/src/main.rs");
        let telling = "{ eprintln!(\"{:?}\", Vec::from_iter(std::env::args()));";
        folder.write(&main, folder.read(&main).replacen('{', telling, 1));
        commits.push(folder.commit_in(name, "src/main.rs"));
    }
    let options = "--inputs=../cases --repeats=2 --keep=../k --deadline=600000 \
        --save=../1.json --save=../2.json --save=../3.json";
    let mut args = vec!["../my b", "wallplan", "X=1 '../my b/' --flag"];
    args.extend(options.split(' '));
    let output = run_in(&folder, "a", BENCH, &args);
    assert!(output.status.success() && output.stderr.is_empty(), "{output:?}");
    for (file, score, commit) in [("1.json", 5, 1), ("2.json", 3, 0), ("3.json", 5, 1)] {
        let run: serde_json::Value = serde_json::from_str(&folder.read(file)).unwrap();
        assert_eq!(run["cases"][1]["score"], score, "{file}");
        assert_eq!(run["commit"], commits[commit], "{file}");
    }
    let told = folder.read("k/err-3/a.seed1.txt");
    assert!(told.ends_with("\"--flag\", \"--seed=1\"]\n") && !told.contains("my b"), "{told}");
}

#[test]
fn speed_compares_two_checkouts() {
    let folder = tiny_case();
    for (name, commands) in [("a", 3), ("b", 5)] {
        write_checkout(&folder, name, commands);
        let main = format!("{name}/src/main.rs");
        let stats = r#"{ eprintln!("iterations: 1\nreroutes per second: 1");"#;
        folder.write(&main, folder.read(&main).replacen('{', stats, 1));
    }
    let output = run_in(&folder, "a", BENCH, &["--speed", "--boards=1", "../b", "wallplan"]);
    assert!(output.stdout.ends_with(b"The answers differ on 3 of 3 inputs.\n"), "{output:?}");
}

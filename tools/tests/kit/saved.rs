//! Saved runs: those that earlier releases wrote, what gave a run, and repeats.

use crate::bench::{BENCH, QUICK, bench, totals};
use crate::folder::Folder;
use serde_json::{Value, json};

/// Each is named after the commit whose bench wrote it.
const RELEASED: [&str; 3] = [
    include_str!("written-by-9d13bae.json"),
    include_str!("written-by-3014118.json"),
    include_str!("written-by-5b4da70.json"),
];

fn saved(folder: &Folder, name: &str) -> Value {
    serde_json::from_str(&folder.read(name)).unwrap()
}

#[test]
fn what_earlier_releases_wrote_opens_whole() {
    for (version, text) in (1..).zip(RELEASED) {
        let folder = Folder::new();
        folder.write("old.json", text);
        let report = folder.succeeds(BENCH, &["old.json", "--cases", "--save", "again.json"]);
        let (mut old, again) = (saved(&folder, "old.json"), saved(&folder, "again.json"));
        assert_eq!(old["format_version"], version);
        old["format_version"] = json!(3);
        old.as_object().unwrap().iter().for_each(|(key, value)| assert_eq!(&again[key], value));
        assert!(totals(&report)[0].starts_with("all 3 "), "{report}");
        for case in old["cases"].as_array().unwrap() {
            assert!(
                report.contains(&format!("bound {}, score {}", case["lower_bound"], case["score"]))
            );
        }
    }
}

#[test]
fn a_comparison_shows_where_the_origins_differ() {
    let folder = Folder::new();
    bench(&folder, &[QUICK, "--seeds", "0", "-j1", "--save", "a.json"]);
    let mut run = saved(&folder, "a.json");
    assert_eq!(run["jobs"], 1);
    let same = bench(&folder, &["a.json", "a.json"]);
    assert!(
        ["commit", "processor", "jobs"].iter().all(|fact| !same.contains(&format!("  {fact}: ")))
    );
    let processor = run["processor"].as_str().unwrap().to_owned();
    (run["processor"], run["jobs"]) = (json!("abacus"), json!(7));
    folder.write("b.json", run.to_string());
    let expected = format!("\n  processor: abacus against {processor}\n  jobs: 7 against 1\n");
    assert!(bench(&folder, &["a.json", "b.json"]).contains(&expected));
}

#[test]
#[cfg(unix)]
fn only_a_run_of_the_own_solver_names_a_commit() {
    let folder = Folder::new();
    folder.commit("in.txt");
    folder.fails(BENCH, &["true", "--seeds", "0", "--save", "a.json"]);
    assert_eq!(saved(&folder, "a.json")["commit"], Value::Null);
    bench(&folder, &[QUICK, "--seeds", "0", "--save", "a.json"]);
    let commit = saved(&folder, "a.json")["commit"].clone();
    let workspace = tools::checkout::built_from().to_str().unwrap();
    let is_tracked = ["-C", workspace, "ls-files", "--error-unmatch", "src/main.rs"];
    if folder.run("git", &is_tracked).status.success() {
        let head = folder.succeeds("git", &["-C", workspace, "rev-parse", "HEAD"]);
        assert!(commit.as_str().unwrap().starts_with(&head[..12]), "{commit}");
    } else {
        assert_eq!(commit, Value::Null, "sources that git does not track have no commit");
    }
}

#[test]
#[cfg(unix)]
fn a_commit_is_that_of_a_tracked_file_and_tells_of_changes() {
    let folder = Folder::new();
    let commit_of = |name| tools::git::commit_of(&folder.path(name));
    let commit = folder.commit("in.txt");
    assert_eq!([commit_of("in.txt"), commit_of("out.txt")], [Some(commit.clone()), None]);
    folder.write("in.txt", "changed");
    assert_eq!(commit_of("in.txt"), Some(format!("{commit}-dirty")));
}

#[test]
fn repeats_differ_in_their_seed_and_compare_as_one_case() {
    let folder = Folder::new();
    let options =
        ["--seeds", "0-1", "--repeats", "3", "--save", "a.json", "--keep", "k", "--cases"];
    let report = bench(&folder, &[&["wallplan --iterations 3000", QUICK], &options[..]].concat());
    assert!(report.contains("seed 1, solver seed 2: "), "{report}");
    let rows = totals(&report);
    assert!(rows[0].starts_with("all 6 ") && rows[2].starts_with("all 2 0 2 "), "{report}");
    assert_ne!(folder.read("k/out/0000.txt"), folder.read("k/out/0000.seed1.txt"));
    assert_eq!(saved(&folder, "a.json")["format_version"], 3);
    assert_eq!(totals(&bench(&folder, &["a.json"]))[0], rows[0]);
}

#[test]
fn a_solver_runs_on_the_inputs_and_repeats_of_the_saved_run_unless_flags_choose() {
    let folder = Folder::new();
    bench(&folder, &[QUICK, "--seeds=1000-1002", "-K56-100", "--repeats=2", "--save=a.json"]);
    let cases = |name| {
        let facts =
            |case: &Value| ["seed", "solver_seed", "robots", "score"].map(|it| case[it].clone());
        Vec::from_iter(saved(&folder, name)["cases"].as_array().unwrap().iter().map(facts))
    };
    bench(&folder, &["a.json", QUICK, "--save=b.json"]);
    assert_eq!(cases("b.json"), cases("a.json"));
    bench(&folder, &[QUICK, "a.json", "--repeats=1", "--save=b.json"]);
    assert_eq!(cases("b.json"), Vec::from_iter(cases("a.json").into_iter().step_by(2)));
    bench(&folder, &["a.json", QUICK, "--seeds=1001", "-K56-100", "--save=b.json"]);
    assert_eq!(cases("b.json").len(), 1);
}

#[test]
fn the_means_of_repeats_explain_their_ratio() {
    let folder = Folder::new();
    for (name, scores) in [("a.json", [98, 98]), ("b.json", [98, 99])] {
        let case = |solver_seed: usize| {
            json!({
                "seed": 1, "solver_seed": solver_seed, "robots": 39, "walls": 0, "lower_bound": 97,
                "score": scores[solver_seed], "seconds": 1.0, "failure": null
            })
        };
        let cases = [case(0), case(1)];
        let run = json!({"format_version": 3, "solver": "a", "deadline_ms": 2000, "cases": cases});
        folder.write(name, run.to_string());
    }
    let report = folder.succeeds(BENCH, &["a.json", "b.json"]);
    assert!(report.contains("seed 1: 98.5 against 98 (+0.5%)"), "{report}");
}

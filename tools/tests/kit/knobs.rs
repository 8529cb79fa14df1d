//! Trying a knob with `bench`, and the warnings of solvers.

use crate::bench::BENCH;
use crate::best::{answer_with, tiny_case};
use crate::folder::Folder;

/// Stands in for cargo, and adds the kind of each build to the file `builds`. Its solver prints
/// `normal.txt`, or `tuning.txt` if it is the tuning build, which refuses `WALLPLAN_TYPO`.
const CARGO: &str = r#"#!/bin/sh
case $* in *--features=tuning*) build=tuning;; *) build=normal;; esac
echo $build >> "${0%/*}/builds"
echo "{\"executable\": \"${0%/*}/$build\"}""#;
const TUNING_BUILD: &str = r#"#!/bin/sh
if [ "$WALLPLAN_TYPO" ]; then echo 'WALLPLAN_TYPO names no knob' >&2; exit 2; fi
printf 'iterations: 1\nreroutes per second: 1\n' >&2
cat tuning.txt"#;

/// A folder in which the normal build scores 3, and the tuning build 5.
fn folder_with_builds() -> Folder {
    let folder = tiny_case();
    folder.write_program("cargo", CARGO);
    folder.write_program("normal", "#!/bin/sh\ntouch ran; cat normal.txt");
    folder.write_program("tuning", TUNING_BUILD);
    folder.write("normal.txt", answer_with(3));
    folder.write("tuning.txt", answer_with(5));
    folder
}

/// Runs the bench with the variable `exported` set to 1. Returns its exit code and all it prints.
fn run(folder: &Folder, exported: &str, args: &[&str]) -> (Option<i32>, String) {
    folder.write("builds", "");
    let mut bench = folder.command(BENCH, args);
    let output = bench.env("CARGO", folder.path("cargo")).env(exported, "1").output().unwrap();
    (output.status.code(), String::from_utf8([output.stdout, output.stderr].concat()).unwrap())
}

#[test]
fn a_misspelt_knob_is_refused_at_once() {
    let folder = folder_with_builds();
    let args = ["./normal", "WALLPLAN_TYPO=1 wallplan", "--inputs=cases"];
    let (code, message) = run(&folder, "OTHER", &args);
    assert!(code == Some(1) && message.contains("WALLPLAN_TYPO names no knob"), "{message}");
    assert!(!folder.path("ran").exists());
}

#[test]
fn a_run_has_one_build_which_is_the_tuning_build_if_any_side_sets_a_knob() {
    let folder = folder_with_builds();
    for (exported, rival, build, score) in [
        ("OTHER", "wallplan", "normal\n", 3),
        ("OTHER", "X=1 wallplan", "normal\n", 3),
        ("OTHER", "WALLPLAN_TAIL=0 wallplan", "tuning\n", 5),
        ("OTHER", "env WALLPLAN_TAIL=0 wallplan", "tuning\n", 5),
        ("OTHER", "WALLPLAN_TAIL=0 ./tuning", "tuning\n", 5),
        ("WALLPLAN_TAIL", "wallplan", "tuning\n", 5),
    ] {
        let (_, report) = run(&folder, exported, &["wallplan", rival, "--inputs=cases"]);
        assert_eq!(report.matches(&format!("bound 1, score {score}\n")).count(), 2, "{report}");
        assert_eq!(folder.read("builds"), build, "{rival}");
    }
    for solvers in [&["WALLPLAN_TAIL=0 wallplan"][..], &["wallplan", "WALLPLAN_TAIL=0 wallplan"]] {
        let (code, report) = run(&folder, "OTHER", &[&["--speed", "--boards=1"], solvers].concat());
        assert_eq!((code, &*folder.read("builds")), (Some(0), "tuning\n"), "{report}");
    }
}

#[test]
fn an_exported_knob_shows_in_the_label_and_in_the_saved_run() {
    let folder = folder_with_builds();
    let solvers = ["wallplan", "WALLPLAN_TAIL=0 wallplan"];
    let labels = "`WALLPLAN_TAIL=0 wallplan` LINK `WALLPLAN_TAIL=1 wallplan`";
    for (options, link) in [
        (["--inputs=cases", "--save=a.json"], "against"),
        (["--speed", "--boards=1"], "over that of"),
    ] {
        let (_, report) = run(&folder, "WALLPLAN_TAIL", &[solvers, options].concat());
        assert!(report.contains(&labels.replace("LINK", link)), "{report}");
    }
    assert!(folder.read("a.json").contains(r#""solver": "WALLPLAN_TAIL=1 wallplan""#));
}

#[test]
#[ignore = "makes the tuning build, which takes a minute"]
fn a_knob_takes_effect_in_the_real_tuning_build() {
    let folder = tiny_case();
    let answer = |knob: &str| {
        let solver = format!("{knob} wallplan --iterations 8000");
        let args = [&solver, "--seeds=1", "-K80", "--keep=k", "--deadline=600000"];
        let output = folder.command(BENCH, &args).env("CARGO", env!("CARGO")).output().unwrap();
        let stderr = String::from_utf8(output.stderr).unwrap();
        if output.status.success() { Ok(folder.read("k/out/0001.txt")) } else { Err(stderr) }
    };
    let [normal, default, changed] =
        ["", "WALLPLAN_RECALL_SHARE=0.6", "WALLPLAN_RECALL_SHARE=0"].map(|it| answer(it).unwrap());
    assert!(normal == default && default != changed);
    let message = answer("WALLPLAN_PATIENSE=0").unwrap_err();
    assert!(message.contains("WALLPLAN_PATIENSE names no knob"), "{message}");
}

#[test]
fn each_warning_of_a_solver_is_shown_once_and_at_most_five() {
    let folder = tiny_case();
    folder.write("out.txt", answer_with(1));
    folder.write("warn.sh", "echo chatter >&2; seq -f 'warning: %g' $1 >&2; cat out.txt");
    let args = ["sh warn.sh 2 # {solver-seed}", "sh warn.sh 9 # {solver-seed}"];
    let shown =
        folder.warnings(BENCH, &[&args[..], &["--inputs=cases", "--repeats=3", "-j1"]].concat());
    let says = |side: usize, number| format!("warning: `{}` says: warning: {number}", args[side]);
    let mut expected = vec![says(0, 1), says(0, 2)];
    expected.extend((1..=5).map(|number| says(1, number)));
    expected.push(format!("warning: `{}` has more warnings, which --keep keeps", args[1]));
    assert_eq!(Vec::from_iter(shown.lines()), expected);
}

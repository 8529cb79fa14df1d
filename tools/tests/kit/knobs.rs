//! Trying a knob with `bench`, and the warnings of solvers.

use crate::bench::{BENCH, bench};
use crate::best::{answer_with, tiny_case};
use crate::form::quick_or_full;

/// Stands in for cargo. Its solver prints `normal.txt`, or `tuning.txt` if it is the tuning build,
/// and that build refuses the variable `WALLPLAN_TYPO`.
const CARGO: &str = r#"#!/bin/sh
case $* in *--features=tuning*) build=tuning;; *) build=normal;; esac
echo "{\"executable\": \"./$build\"}""#;
const TUNING_BUILD: &str = r#"#!/bin/sh
if [ "$WALLPLAN_TYPO" ]; then echo 'WALLPLAN_TYPO names no knob' >&2; exit 2; fi
cat tuning.txt"#;

#[test]
fn a_variable_selects_the_tuning_build_and_a_misspelt_one_is_refused_at_once() {
    let folder = tiny_case();
    let normal_build = "#!/bin/sh\ntouch ran; cat normal.txt";
    for (name, script) in [("cargo", CARGO), ("normal", normal_build), ("tuning", TUNING_BUILD)] {
        folder.write("script", script);
        folder.succeeds("install", &["script", name]);
    }
    folder.write("normal.txt", answer_with(3));
    folder.write("tuning.txt", answer_with(5));
    let run = |inherited: &str, solvers: &[&str]| {
        let mut bench = folder.command(BENCH, &[solvers, &["--inputs", "cases"]].concat());
        let output = bench.env("CARGO", folder.path("cargo")).env(inherited, "1").output().unwrap();
        (output.status.code(), String::from_utf8([output.stdout, output.stderr].concat()).unwrap())
    };
    let (code, message) = run("OTHER", &["wallplan", "WALLPLAN_TYPO=1 wallplan"]);
    assert!(code == Some(1) && message.contains("WALLPLAN_TYPO names no knob"), "{message}");
    assert!(!folder.path("ran").exists());
    for (inherited, solver, score) in [
        ("OTHER", "wallplan", 3),
        ("OTHER", "X=1 wallplan", 3),
        ("OTHER", "WALLPLAN_TAIL=0 wallplan", 5),
        ("OTHER", "env WALLPLAN_TAIL=0 wallplan", 5),
        ("WALLPLAN_TAIL", "wallplan", 5),
    ] {
        let (_, report) = run(inherited, &[solver]);
        assert!(report.contains(&format!("bound 1, score {score}\n")), "{solver}: {report}");
    }
}

#[test]
fn a_knob_takes_effect_in_the_real_tuning_build() {
    // That build takes too long for the quick form.
    if quick_or_full(true, false) {
        return;
    }
    let folder = tiny_case();
    let solvers = ["", "WALLPLAN_RECALL_SHARE=0.6", "WALLPLAN_RECALL_SHARE=0"]
        .map(|knob| format!("{knob} wallplan --iterations 8000"));
    let options = ["--seeds", "1", "-K", "80", "--keep", "k"];
    bench(&folder, &[&solvers.each_ref().map(String::as_str)[..], &options].concat());
    let [normal, default, changed] =
        ["out", "out-2", "out-3"].map(|answers| folder.read(&format!("k/{answers}/0001.txt")));
    assert!(normal == default && default != changed);
    let message = folder.fails(BENCH, &["WALLPLAN_PATIENSE=0 wallplan"]);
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

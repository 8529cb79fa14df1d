use crate::folder::{Folder, utf16};

const BENCH: &str = env!("CARGO_BIN_EXE_bench");
const SAVED: &str = include_str!("saved-v1.json");

/// The rows of the report that start with "all", with single spaces.
fn totals(report: &str) -> Vec<String> {
    let rows = report.lines().map(|line| line.split_whitespace().collect::<Vec<_>>().join(" "));
    rows.filter(|row| row.starts_with("all ")).collect()
}

#[test]
fn a_run_is_saved_and_opens_again() {
    let folder = Folder::new();
    let solvers = ["wallplan --iterations 0", "wallplan --iterations 10000"];
    let options = [
        "--seeds",
        "5-8",
        "-K",
        "20",
        "--deadline",
        "600000",
        "--save",
        "a.json",
        "--save",
        "b.json",
    ];
    let report = folder.succeeds(BENCH, &[&solvers[..], &options].concat());
    let comparison = &totals(&report)[2];
    assert!(comparison.starts_with("all 4 4 0 +0.") && comparison.ends_with(" better"), "{report}");
    assert_eq!(folder.succeeds(BENCH, &["a.json", "b.json"]), report);
}

#[test]
fn format_version_1_gives_the_right_figures() {
    let folder = Folder::new();
    folder.write("a.json", utf16(SAVED));
    folder.write("b.json", SAVED.replace("180", "90").replace("136", "102"));
    // The gains are 0.5, 0 and 0.25, and Student's t for two degrees of freedom is 4.303.
    let expected = [
        "all 3 0.7500 1 0 1.750 s",
        "all 3 1.0000 3 0 1.750 s",
        "all 3 2 0 +0.2500 -0.3710 to +0.8710 within noise",
    ];
    assert_eq!(totals(&folder.succeeds(BENCH, &["a.json", "b.json"])), expected);
}

#[test]
#[cfg(unix)]
fn every_kind_of_failure_is_named_and_fails_the_run() {
    let folder = Folder::new();
    for (solver, deadline, failure) in [
        ("cat out.txt", "600000", "robots end 1090 cells from their goals"),
        ("echo 01", "600000", "illegal answer: line 1"),
        ("sh -c 'echo broken >&2; exit 3'", "600000", "exit status: 3: broken"),
        ("sleep 600", "10", "killed after"),
    ] {
        let report = folder.fails(BENCH, &[solver, "--seeds", "0", "--deadline", deadline]);
        assert!(report.contains(&format!("FAILED: {failure}")), "{report}");
        assert!(totals(&report)[0].starts_with("all 1 0.0000 0 1 "));
    }
}

#[test]
fn errors_name_what_is_at_fault() {
    let folder = Folder::new();
    folder.write("new.json", SAVED.replace("\"format_version\": 1", "\"format_version\": 99"));
    folder.write("cut.json", &SAVED[..100]);
    for (args, cause) in [
        (&["new.json"][..], "new.json: format version 99 is unknown"),
        (&["cut.json"], "cut.json: not a saved run"),
        (&["lost.json"], "cannot open lost.json"),
        (&["./no-such-solver"], "cannot run ./no-such-solver"),
        (&["--save", "no/folder.json"], "cannot write no/folder.json"),
        (&["--seeds", "9-3"], "the first seed is after the last"),
    ] {
        let message = folder.fails(BENCH, args);
        assert!(message.contains(cause), "{message}");
    }
}

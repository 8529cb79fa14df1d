use crate::folder::{ANSWER, Folder, INPUT, utf16};

pub const BENCH: &str = env!("CARGO_BIN_EXE_bench");
pub const SAVED: &str = include_str!("saved-v1.json");

/// The rows of the report that start with "all", with single spaces.
pub fn totals(report: &str) -> Vec<String> {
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
    let reopened = folder.succeeds(BENCH, &["a.json", "b.json"]);
    let apart = "; not side by side in this run, so the machine's speed is part of any difference";
    assert_eq!(
        reopened
            .replace(" (saved in a.json)", "")
            .replace(" (saved in b.json)", "")
            .replace(apart, ""),
        report
    );
    assert!(folder.read("a.json").contains("\"format_version\": 3,"));
}

#[test]
fn format_version_1_gives_the_right_figures() {
    let folder = Folder::new();
    folder.write("a.json", utf16(SAVED));
    folder.write("b.json", SAVED.replace("180", "90").replace("136", "102"));
    // The gains are 0.5, 0 and 0.25, and Student's t for two degrees of freedom is 4.303.
    let expected = [
        "all 3 0.7500 1 0 1.750 s 137.7",
        "all 3 1.0000 3 0 1.750 s 96.3",
        "all 3 2 0 +0.2500 -0.3710 to +0.8710 within noise",
        // The ratios are 0.5, 1 and 0.75.
        "all 0.7211 0.3036 to 1.7128 0.7500 1.0000",
    ];
    let report = folder.succeeds(BENCH, &["a.json", "b.json"]);
    assert_eq!(totals(&report), expected);
    let worst =
        "Lowest quality:\n    seed 0: 59 robots, 2 walls, bound 90, score 180\n    seed 2: ";
    assert!(report.contains(worst), "{report}");
}

#[test]
#[cfg(unix)]
fn every_kind_of_failure_is_named_and_fails_the_run() {
    let folder = Folder::new();
    folder.write("marked.txt", format!("\u{feff}{ANSWER}"));
    folder.write("wide.txt", utf16(ANSWER));
    for (solver, deadline, failure) in [
        ("cat out.txt", "600000", "robots end 1090 cells from their goals"),
        ("echo 01", "600000", "illegal answer: line 1"),
        ("sh -c 'echo broken >&2; exit 3'", "600000", "exit status: 3: broken"),
        ("sh -c 'seq 99 >&2; exit 1'", "600000", "exit status: 1: 1 | 2 | ... | 97 | 98 | 99"),
        ("cat marked.txt", "600000", "illegal answer: it has a byte-order mark"),
        ("cat wide.txt", "600000", "illegal answer: it is UTF-16"),
        ("sleep 600", "10", "killed after"),
    ] {
        let report = folder.fails(BENCH, &[solver, "--seeds", "0", "--deadline", deadline]);
        assert!(report.contains(&format!("FAILED: {failure}")), "{report}");
        assert_eq!(report.contains("at twice the --deadline"), failure == "killed after");
        assert!(totals(&report)[0].starts_with("all 1 0.0000 0 1 "));
    }
}

#[test]
fn errors_name_what_is_at_fault() {
    let folder = Folder::new();
    folder.write("new.json", SAVED.replace("\"format_version\": 1", "\"format_version\": 99"));
    folder.write("cut.json", &SAVED[..100]);
    folder.write("answers/0000.txt", ANSWER);
    for (args, cause) in [
        (&["new.json"][..], "new.json: format version 99 is unknown"),
        (&["cut.json"], "cut.json: not a saved run"),
        (&["lost.json"], "cannot open lost.json"),
        (&["./no-such-solver"], "cannot run ./no-such-solver"),
        (&["./answers"], "cannot run ./answers: it is a folder"),
        (&["answers"], "cannot run answers: it is a folder"),
        (&["--best", "in.txt"], "cannot create in.txt"),
        (&["--save", "no/folder.json"], "cannot write no/folder.json"),
        (&["--seeds", "1,,2"], "\"\" is no seed or range"),
        (&["--seeds", "lost.txt"], "cannot open lost.txt"),
        (&["--inputs", "lost"], "cannot open lost"),
        (&["--inputs", "."], "cut.json: line 1: the board size N"),
        (&["--inputs", ".", "-K", "5"], "cannot be used with"),
        (
            &["a", "b", "--save", "x.json", "--save", "x.json"],
            "x.json, which this command also writes",
        ),
        (&["--seeds", "9-3"], "the first seed is after the last"),
    ] {
        let message = folder.fails(BENCH, args);
        assert!(message.contains(cause), "{message}");
    }
}

pub const QUICK: &str = "wallplan --iterations 0 --stats";

pub fn bench(folder: &Folder, args: &[&str]) -> String {
    folder.succeeds(BENCH, &[args, &["--deadline", "600000"]].concat())
}

#[test]
fn a_lone_save_goes_to_the_solver_that_runs() {
    let folder = Folder::new();
    bench(&folder, &[QUICK, "--seeds", "1", "--save", "before.json"]);
    let report = bench(&folder, &["before.json", QUICK, "--seeds", "1-2", "--save", "after.json"]);
    assert!(folder.read("after.json").contains("\"seed\": 2"));
    assert!(report.contains(&format!("`{QUICK}` less that of `{QUICK} (saved in before.json)`")));
    assert!(
        bench(&folder, &[QUICK, QUICK, "--seeds", "1"]).contains(&format!("`{QUICK} #2` less"))
    );
}

#[test]
fn a_higher_bound_and_another_deadline_are_allowed_for() {
    let folder = Folder::new();
    folder.write("old.json", SAVED);
    folder.write("new.json", SAVED.replace("102", "110").replace("2000", "5000"));
    let output = folder.run(BENCH, &["old.json", "new.json"]);
    assert!(totals(&String::from_utf8(output.stdout).unwrap())[2].starts_with("all 3 0 0 +0.0000"));
    let warning = String::from_utf8(output.stderr).unwrap();
    assert!(warning.starts_with("warning: the deadlines differ: 2000 ms for `old"), "{warning}");
}

#[test]
fn seeds_come_from_a_list_or_a_file() {
    let folder = Folder::new();
    folder.write("seeds.txt", utf16("34\n11\n90\n91\n"));
    for seeds in ["34,11,90-91,11", "seeds.txt"] {
        let report = bench(&folder, &[QUICK, "--cases", "--seeds", seeds]);
        let listed =
            report.lines().filter_map(|line| line.strip_prefix("  seed ")?.split(':').next());
        assert_eq!(listed.collect::<Vec<_>>(), ["11", "34", "90", "91"]);
    }
}

#[test]
fn a_folder_of_inputs_is_named_by_file_and_compares_with_seeds() {
    let folder = Folder::new();
    folder.write("cases/my case.txt", utf16(INPUT));
    folder.write("cases/.DS_Store", "junk");
    let report = bench(&folder, &[QUICK, "--inputs", "cases", "--save", "files.json"]);
    assert!(report.contains("my case.txt: 59 robots, 1 walls, bound 90, score"), "{report}");
    assert!(folder.read("files.json").contains("\"format_version\": 3,"));
    folder.write("old.json", SAVED.replace("\"walls\": 2", "\"walls\": 1"));
    assert!(totals(&bench(&folder, &["old.json", "files.json"]))[2].starts_with("all 1 0 1 "));
}

#[test]
fn vis_opens_a_kept_case() {
    let folder = Folder::new();
    let report =
        bench(&folder, &[QUICK, "wallplan --iterations 1", "--seeds", "0", "--keep", "kept"]);
    assert_eq!(folder.read("kept/in/0000.txt"), INPUT);
    let pair = report.lines().find_map(|line| line.split_once("--bin vis -- ")).unwrap().1;
    let score = folder.succeeds(
        crate::vis::VIS,
        &shell_words::split(pair).unwrap().iter().map(String::as_str).collect::<Vec<_>>(),
    );
    assert!(folder.read("kept/err/0000.txt").starts_with(&score.replace("Score =", "score:")));
    assert!(folder.path("kept/out-2/0000.txt").exists());
}

#[test]
#[cfg(unix)]
fn what_systems_leave_in_a_folder_is_passed_over_but_no_broken_input() {
    let folder = Folder::new();
    folder.write("cases/a.txt", INPUT);
    for litter in
        ["Thumbs.db", "Desktop.ini", "._a.txt", "Icon\r", "a.txt:Zone.Identifier", "__MACOSX/a.txt"]
    {
        folder.write(&format!("cases/{litter}"), b"\xd0\xcf");
    }
    assert!(totals(&bench(&folder, &[QUICK, "--inputs", "cases"]))[0].starts_with("all 1 "));
    folder.write("cases/b", "30 2");
    assert!(folder.fails(BENCH, &[QUICK, "--inputs", "cases"]).contains("cases/b: line 1"));
}

#[test]
#[cfg(unix)]
fn a_script_that_cannot_run_is_refused_with_the_real_cause() {
    use std::os::unix::fs::PermissionsExt;
    let folder = Folder::new();
    for (script, cause) in [
        (b"echo 1\n".to_vec(), "it is a text with no #! line"),
        (b"#!/bin/sh\r\necho 1\r\n".to_vec(), "its #! line ends in CRLF"),
        (b"#!/usr/bin/env sh\r\n".to_vec(), "its #! line ends in CRLF"),
        (b"#!/no/such/shell -e\n".to_vec(), "its #! line names \"/no/such/shell\""),
        ("\u{feff}#!/bin/sh\n".into(), "it starts with a byte-order mark"),
        (utf16("#!/bin/sh\n"), "it starts with a byte-order mark"),
    ] {
        folder.write("solve", script);
        std::fs::set_permissions(folder.path("solve"), PermissionsExt::from_mode(0o755)).unwrap();
        let message = folder.fails(BENCH, &["./solve", "--seeds", "0"]);
        assert!(message.contains(&format!("cannot run ./solve: {cause}")), "{message}");
    }
}

#[test]
fn a_comparison_names_the_input_that_lost_though_the_mean_has_won() {
    let folder = Folder::new();
    folder.write("a.json", SAVED);
    let compared = |score: &str| {
        folder.write("b.json", SAVED.replace("180", "90").replace("136", score));
        let report = folder.succeeds(BENCH, &["a.json", "b.json"]);
        assert!(
            report.contains(&format!("b.json)` lost most on:\n    seed 2: {score} against 136"))
        );
        assert!(report.contains("a.json)` lost most on:\n    seed 0: 180 against 90 (+100%)\n"));
        report.lines().last().unwrap().to_owned()
    };
    let warning =
        "b.json)` lost over 15% on 1 of 3 inputs, most on seed 2: 157 against 136 (+15.4%)";
    let verdict = compared("157");
    assert!(verdict.contains("(score -") && verdict.contains(warning), "{verdict}");
    assert!(!compared("156").contains("b.json)` lost"));
}

#[test]
fn a_run_that_prints_nothing_leaves_the_kept_answer() {
    let folder = Folder::new();
    bench(&folder, &[QUICK, "--seeds", "0", "--keep", "k"]);
    let answer = folder.read("k/out/0000.txt");
    let report = folder.fails(BENCH, &["wallplan --tiem-limit 9", "--seeds", "0", "--keep", "k"]);
    assert!(report.contains("0000.txt is left from an earlier run"), "{report}");
    assert_eq!(folder.read("k/out/0000.txt"), answer);
    assert!(folder.read("k/err/0000.txt").contains("unknown argument"));
}

#[test]
fn seeds_that_leave_out_robot_counts_get_a_warning() {
    let folder = Folder::new();
    let warning = |seeds, robots| {
        folder.warnings(BENCH, &[QUICK, "--deadline", "600000", "--seeds", seeds, "-K", robots])
    };
    let expected = "warning: of 56-100 robots, these seeds give only 66-73, 76\n";
    assert_eq!(warning("1000-1007,1010", "56-100"), expected);
    assert_eq!([warning("7-9", "4-6"), warning("7", "4")], ["", ""]);
    folder.write("seeds.txt", "1000");
    let of_gen = folder.warnings(env!("CARGO_BIN_EXE_gen"), &["seeds.txt", "-K", "56-100"]);
    assert!(of_gen.ends_with("give only 66\n"), "{of_gen}");
}

/// util-linux's `script` provides the terminal, without which no bar is drawn.
#[test]
#[cfg(target_os = "linux")]
fn the_progress_bar_counts_finished_cases() {
    let folder = Folder::new();
    let run = format!("'{BENCH}' -j1 --seeds 0-2 'sh solver.sh'");
    folder.write("solver.sh", "sleep 0.2; echo warning: ends $$ >&2");
    let shown =
        folder.command("script", &["-qec", &run, "/dev/null"]).env("TERM", "xterm").output();
    let shown = String::from_utf8(shown.unwrap().stdout).unwrap();
    let cases_ended_before = |count| shown[..shown.find(count).unwrap()].matches(" ends ").count();
    assert_eq!(["1/3", "2/3"].map(cases_ended_before), [1, 2], "{shown}");
}

//! `bench --save`: which runs are saved, under what names, and what becomes of an earlier file.

use crate::bench::{BENCH, SAVED, bench, totals};
use crate::best::{answer_with, tiny_case};
use crate::folder::{Folder, utf16};

/// A solver that succeeds on the folder of `solved_case`.
const SOLVER: &str = "cat out.txt";

fn solved_case() -> Folder {
    let folder = tiny_case();
    folder.write("out.txt", answer_with(2));
    folder
}

/// Saves five repeats of the script `solver`, which gets the solver seed, over an earlier
/// `before.json`. Returns the folder and the bench's stderr.
fn save_over_a_baseline(solver: &str) -> (Folder, String) {
    let folder = solved_case();
    folder.write("before.json", SAVED);
    folder.write("s.sh", solver);
    let args = ["sh s.sh {solver-seed}", "--inputs=cases", "--repeats=5", "-j1"];
    let output = folder.run(BENCH, &[&args[..], &["--save=before.json"]].concat());
    assert!(folder.read("before.json").contains("sh s.sh"));
    (folder, String::from_utf8(output.stderr).unwrap())
}

const ENDS_EARLY: &str = "[ $1 = 3 ] && rm s.sh; cat out.txt";

#[test]
fn a_poor_run_sets_the_earlier_file_aside_and_any_other_replaces_it() {
    for (solver, is_poor) in
        [(ENDS_EARLY, true), ("false", true), ("[ $1 != 3 ] && cat out.txt", true), (SOLVER, false)]
    {
        let (folder, stderr) = save_over_a_baseline(solver);
        let aside = std::fs::read_to_string(folder.path("before.old1.json")).ok();
        assert_eq!(aside.as_deref(), is_poor.then_some(SAVED), "{solver}");
        assert_eq!(stderr.contains("before.json is kept as before.old1.json"), is_poor, "{stderr}");
    }
}

#[test]
fn a_poor_run_goes_to_the_temporary_folder_if_the_earlier_file_cannot_be_renamed() {
    let folder = solved_case();
    folder.write("locked/before.json", SAVED);
    let args = ["false", "--inputs=cases", "--save=locked/before.json"];
    let output = folder.run_with_modes(&[("locked", 0o555)], BENCH, &args);
    let message = String::from_utf8(output.stderr).unwrap();
    let spare = message.split_once("this run is saved as ").unwrap().1.split(';').next().unwrap();
    assert!(std::fs::read_to_string(spare).unwrap().contains("\"solver\": \"false\""));
    std::fs::remove_file(spare).unwrap();
    assert_eq!(folder.read("locked/before.json"), SAVED);
}

#[test]
fn a_run_that_ended_early_says_so_whenever_it_is_read() {
    let (folder, _) = save_over_a_baseline(ENDS_EARLY);
    let report = bench(&folder, &["before.json", "--save=again.json"]);
    assert!(report.contains("(saved in before.json, 3 of 5 cases)\n"), "{report}");
    assert!(bench(&folder, &["again.json"]).contains("again.json, 3 of 5 cases)\n"));
    assert!(folder.read("again.json").contains("\"format_version\": 3,"));
    let (folder, _) = save_over_a_baseline(SOLVER);
    assert!(bench(&folder, &["before.json"]).contains("(saved in before.json)\n"));
}

#[test]
fn a_solver_without_a_file_is_named_before_the_run() {
    let folder = solved_case();
    let talker = "sh -c 'echo warning: started >&2; cat out.txt'";
    let stderr = folder.warnings(BENCH, &[talker, SOLVER, "--inputs=cases", "--save=x.json"]);
    assert!(stderr.starts_with("note: `cat out.txt` will not be saved"), "{stderr}");
    assert_eq!(folder.warnings(BENCH, &["x.json", SOLVER, "--inputs=cases", "--save=y.json"]), "");
    assert_eq!(folder.warnings(BENCH, &[SOLVER, SOLVER, "--inputs=cases"]), "");
}

#[test]
fn a_run_is_saved_into_a_folder_that_the_run_makes() {
    for (flag, path) in [("--keep=d", "d/r.json"), ("--keep=d/e", "d/e/out/r"), ("--best=d", "d/r")]
    {
        let folder = solved_case();
        bench(&folder, &[SOLVER, "--inputs=cases", flag, "--save", path]);
        assert!(folder.read(path).contains("\"score\": 2"));
    }
}

#[test]
fn a_saved_run_is_read_under_any_name() {
    let folder = solved_case();
    for name in ["before", "my run", "RUN.JSON"] {
        bench(&folder, &[SOLVER, "--inputs=cases", "--save", name]);
        assert!(bench(&folder, &[name]).starts_with(&format!("{SOLVER} (saved in {name})\n")));
    }
    folder.write("wide", utf16(SAVED));
    assert!(totals(&bench(&folder, &["wide"]))[0].starts_with("all 3 "));
    folder.write("cut", &SAVED[..100]);
    assert!(folder.fails(BENCH, &["cut"]).contains("cut: not a saved run"));
}

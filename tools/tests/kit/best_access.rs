//! `bench --best` on files that it may not read or write.

use crate::bench::{BENCH, bench};
use crate::best::{ANSWER_FILE, INPUT_FILE, answer_with, offer, stored_answer, tiny_case};
use crate::folder::Folder;
use std::fs;

const OFFER: [&str; 5] = ["cat out.txt", "--inputs", "cases", "--best", "best"];

/// A store whose one answer has 4 commands, beside an `out.txt` that has `commands`.
fn store_and_answer_with(commands: usize) -> Folder {
    let folder = tiny_case();
    offer(&folder, answer_with(4));
    folder.write("out.txt", answer_with(commands));
    folder
}

/// Returns the exit code of a bench that the `modes` bind, and its stdout and stderr.
fn bench_with_modes(folder: &Folder, modes: &[(&str, u32)], args: &[&str]) -> (i32, String) {
    let output = folder.run_with_modes(modes, BENCH, args);
    let text = String::from_utf8([output.stdout, output.stderr].concat()).unwrap();
    (output.status.code().unwrap(), text)
}

#[test]
fn an_answer_that_may_not_be_read_stays_and_gives_no_figure() {
    for commands in [3, 9] {
        let folder = store_and_answer_with(commands);
        let (code, report) = bench_with_modes(&folder, &[(ANSWER_FILE, 0o000)], &OFFER);
        let cause = format!("cannot read {ANSWER_FILE}, which stays as it is: Permission denied");
        assert!(code == 1 && report.contains(&cause) && !report.contains("damaged"), "{report}");
        assert!(report.contains("       -  cat out.txt; inputs left out"), "{report}");
        assert_eq!(stored_answer(&folder), answer_with(4));
    }
}

#[test]
#[cfg(target_os = "linux")]
fn an_answer_behind_an_io_error_or_a_broken_link_stays() {
    // To read the start of a process's memory fails as a bad disk does.
    for (target, cause) in [("/proc/self/mem", "Input/output error"), ("lost", "No such file")] {
        let folder = store_and_answer_with(9);
        fs::remove_file(folder.path(ANSWER_FILE)).unwrap();
        std::os::unix::fs::symlink(target, folder.path(ANSWER_FILE)).unwrap();
        let report = folder.fails(BENCH, &OFFER);
        assert!(report.contains(&format!("which stays as it is: {cause}")), "{report}");
        assert!(folder.path(ANSWER_FILE).is_symlink());
    }
}

#[test]
fn an_input_that_may_not_be_read_is_not_taken_for_damaged() {
    let folder = store_and_answer_with(3);
    let (code, report) = bench_with_modes(&folder, &[(INPUT_FILE, 0o000)], &OFFER);
    assert!(code == 0 && report.contains(&format!("cannot read {INPUT_FILE}")), "{report}");
    assert_eq!(stored_answer(&folder), answer_with(3));
    assert_eq!(folder.path("best").read_dir().unwrap().count(), 3, "the pair, and the lock");
}

#[test]
fn a_second_user_stores_a_record_among_the_first_users_files() {
    let folder = store_and_answer_with(3);
    let first_users_files = ["best/.lock", INPUT_FILE, ANSWER_FILE].map(|name| (name, 0o444));
    let (code, report) = bench_with_modes(&folder, &first_users_files, &OFFER);
    assert!(code == 0 && report.contains("a.txt: 3, down from 4"), "{report}");
    assert_eq!(stored_answer(&folder), answer_with(3));
}

#[test]
fn a_read_only_store_refuses_a_solver_but_judges_a_saved_run() {
    let folder = store_and_answer_with(8);
    bench(&folder, &["cat out.txt", "--inputs", "cases", "--save", "a.json"]);
    for protected in [("best", 0o555), ("best/.lock", 0o000)] {
        let solver = ["touch ran", "--inputs", "cases", "--best", "best"];
        let (code, report) = bench_with_modes(&folder, &[protected], &solver);
        assert!(report.starts_with("error: cannot store records in best: "), "{report}");
        assert!(code == 1 && !folder.path("ran").exists());
        let (code, report) = bench_with_modes(&folder, &[protected], &["a.json", "--best", "best"]);
        assert!(code == 0 && report.contains("  0.5000  cat out.txt (saved"), "{report}");
    }
}

#[test]
fn a_new_record_keeps_the_permissions_of_the_answer_that_it_replaces() {
    use std::os::unix::fs::PermissionsExt;
    let folder = store_and_answer_with(3);
    folder.set_mode(ANSWER_FILE, 0o664);
    folder.succeeds("sh", &[&["-c", "umask 077; exec \"$0\" \"$@\"", BENCH], &OFFER[..]].concat());
    assert_eq!(stored_answer(&folder), answer_with(3));
    assert_eq!(folder.path(ANSWER_FILE).metadata().unwrap().permissions().mode() & 0o777, 0o664);
}

//! `bench --best`: which answers enter the store.

use crate::bench::{BENCH, bench};
use crate::folder::{Folder, utf16};
use crate::vis::VIS;
use std::fs;
use std::io::{BufRead, BufReader};
use std::process::Stdio;
use std::time::SystemTime;
use tools::grid::Walls;

/// The names are part of the stored format: they come from the input's SHA-256.
pub const INPUT_FILE: &str = "best/7ea84b67244736ad.in.txt";
pub const ANSWER_FILE: &str = "best/7ea84b67244736ad.out.txt";

/// One robot, a step from its goal, as `cases/a.txt`.
pub fn tiny_case() -> Folder {
    let folder = Folder::new();
    folder.write("cases/a.txt", format!("30 1\n0 0 0 1\n{}", Walls::default()));
    folder
}

/// A complete one of so many commands.
pub fn answer_with(commands: usize) -> String {
    format!("{}0\n{}i 0 R\n", Walls::default(), "i 0 U\n".repeat(commands - 1))
}

pub fn stored_answer(folder: &Folder) -> String {
    folder.read(ANSWER_FILE)
}

/// The stdout and stderr of a run whose solver prints this.
pub fn offer(folder: &Folder, answer: impl AsRef<[u8]>) -> String {
    folder.write("out.txt", answer);
    let output = folder.run(BENCH, &["cat out.txt", "--inputs", "cases", "--best", "best"]);
    String::from_utf8([output.stdout, output.stderr].concat()).unwrap()
}

/// Of the store's folder, and of all in it.
fn times_of_change(folder: &Folder) -> Vec<SystemTime> {
    let files = folder.path("best").read_dir().unwrap().map(|entry| entry.unwrap().path());
    files
        .chain([folder.path("best")])
        .map(|it| it.metadata().unwrap().modified().unwrap())
        .collect()
}

#[test]
fn only_a_legal_complete_and_shorter_answer_changes_a_file() {
    let folder = tiny_case();
    assert!(offer(&folder, answer_with(4)).contains("New records: 1, of which first answers: 1"));
    assert_eq!(folder.succeeds(VIS, &[INPUT_FILE, ANSWER_FILE]), "Score = 4\n");
    let before = times_of_change(&folder);
    for (answer, measure) in [
        (answer_with(5), "0.8000"),
        (answer_with(4).replace("i 0", "g 0"), "1.0000"),
        (answer_with(1).replace('R', "D"), "0.0000"),
        (answer_with(1).replace('R', "X"), "0.0000"),
        (format!("\u{feff}{}", answer_with(1)), "0.0000"),
    ] {
        let report = offer(&folder, answer);
        assert!(
            report.contains(&format!("  {measure}  cat out.txt\n  New records: 0,")),
            "{report}"
        );
    }
    assert_eq!(times_of_change(&folder), before);
    // The same input, under another name and in another encoding.
    folder.write("cases/b.txt", utf16(&folder.read("cases/a.txt")));
    fs::remove_file(folder.path("cases/a.txt")).unwrap();
    let record = format!("    b.txt: 3, down from 4, in {ANSWER_FILE}\n");
    assert!(offer(&folder, answer_with(3)).contains(&record));
    assert_eq!(stored_answer(&folder), answer_with(3));
}

#[test]
fn a_damaged_file_is_reported_and_never_deleted() {
    for (file, damage) in [
        (ANSWER_FILE, answer_with(2)[..999].to_owned()),
        (ANSWER_FILE, answer_with(1).replace('R', "D")),
        (INPUT_FILE, "30 1".into()),
        (INPUT_FILE, crate::folder::INPUT.into()),
    ] {
        let folder = tiny_case();
        offer(&folder, answer_with(4));
        folder.write(file, &damage);
        let report = offer(&folder, "no answer");
        assert_eq!(report.matches(&format!("damaged in the store: {file}")).count(), 1, "{report}");
        assert_eq!(folder.read(file), damage);
        offer(&folder, answer_with(3));
        assert_eq!(folder.read(&file.replace(".txt", ".damaged1.txt")), damage);
        assert_eq!(folder.succeeds(VIS, &[INPUT_FILE, ANSWER_FILE]), "Score = 3\n");
    }
}

#[test]
fn the_best_of_all_repeats_and_benches_at_once_stands() {
    let folder = tiny_case();
    // Each bench sets a record with every repeat, and the second bench has the best.
    for (bench, seed) in (0..4).flat_map(|bench| (0..10).map(move |seed| (bench, seed))) {
        folder.write(&format!("{bench}-{seed}"), answer_with(41 - 4 * seed - (bench + 2) % 4));
    }
    std::thread::scope(|scope| {
        for number in 0..4 {
            let (folder, solver) = (&folder, format!("cat {number}-{{solver-seed}}"));
            let options = ["--inputs", "cases", "--best", "best", "--repeats", "10"];
            scope.spawn(move || bench(folder, &[&[solver.as_str()], &options[..]].concat()));
        }
    });
    assert_eq!(stored_answer(&folder), answer_with(2));
    assert_eq!(folder.path("best").read_dir().unwrap().count(), 3, "the pair, and the lock");
}

#[test]
fn a_record_waits_for_the_lock_and_looks_again() {
    let folder = tiny_case();
    offer(&folder, answer_with(9));
    let lock = fs::File::open(folder.path("best/.lock")).unwrap();
    lock.lock().unwrap();
    folder.write("out.txt", answer_with(5));
    let mut bench = folder.command(BENCH, &["cat out.txt", "--inputs", "cases", "--best", "best"]);
    let mut bench = bench.stdout(Stdio::piped()).stderr(Stdio::piped()).spawn().unwrap();
    // The bench announces its wait only after its first look has found the answer to be a record.
    let first_message = BufReader::new(bench.stderr.take().unwrap()).lines().next();
    assert!(first_message.unwrap().unwrap().starts_with("note: waiting for another process"));
    folder.write(ANSWER_FILE, answer_with(2));
    drop(lock);
    let report = String::from_utf8(bench.wait_with_output().unwrap().stdout).unwrap();
    assert!(report.contains("New records: 0,"), "{report}");
    assert_eq!(stored_answer(&folder), answer_with(2));
}

#[test]
#[cfg(target_os = "linux")]
fn a_full_disk_leaves_the_record_and_the_report() {
    let folder = tiny_case();
    offer(&folder, answer_with(900));
    folder.write("out.txt", answer_with(800));
    // The input fits under this limit, and only the solver may lift it.
    let script = "exec prlimit --fsize=4000:unlimited \"$0\" \
                  'prlimit --fsize=unlimited cat out.txt' --inputs cases --best best";
    let report = folder.fails("sh", &["-c", script, BENCH]);
    assert!(report.contains("800 on a.txt is not stored") && report.contains("New records: 0"));
    assert_eq!(stored_answer(&folder), answer_with(900));
    assert_eq!(folder.path("best").read_dir().unwrap().count(), 3, "a draft is left");
}

#[test]
fn a_saved_run_is_judged_by_the_store_and_cannot_overwrite_it() {
    let folder = tiny_case();
    folder.write("out.txt", answer_with(8));
    bench(&folder, &["cat out.txt", "--inputs", "cases", "--save", "a.json"]);
    offer(&folder, answer_with(2));
    assert!(bench(&folder, &["a.json", "--best", "best"]).contains("  0.2500  cat out.txt (saved"));
    let args = ["true", "--inputs", "cases", "--best", "best", "--save", ANSWER_FILE];
    assert!(folder.fails(BENCH, &args).contains("would overwrite"));
}

#[test]
fn a_missing_input_is_written_again_without_a_record() {
    for answer in [answer_with(5), "no answer".into()] {
        let folder = tiny_case();
        offer(&folder, answer_with(4));
        fs::remove_file(folder.path(INPUT_FILE)).unwrap();
        assert!(offer(&folder, answer).contains("New records: 0,"));
        assert_eq!(folder.succeeds(VIS, &[INPUT_FILE, ANSWER_FILE]), "Score = 4\n");
    }
}

#[test]
fn a_saved_run_cannot_replace_the_lock() {
    let folder = tiny_case();
    offer(&folder, answer_with(4));
    let args = ["true", "--inputs", "cases", "--best", "best", "--save", "best/.lock"];
    assert!(folder.fails(BENCH, &args).contains("would overwrite best/.lock"));
}

#[test]
fn a_stored_answer_may_be_longer_than_the_viewer_takes() {
    let folder = tiny_case();
    folder.write(ANSWER_FILE, answer_with(2) + &" ".repeat(9 << 20));
    let report = offer(&folder, answer_with(4));
    assert!(report.contains("  0.5000  cat out.txt\n  New records: 0,"), "{report}");
}

//! `bench --inputs`, on one file and on folders that hold more than inputs.

use crate::bench::{BENCH, QUICK, bench, totals};
use crate::best::{ANSWER_FILE, INPUT_FILE, answer_with, offer, tiny_case};
use crate::folder::{ANSWER, Folder, INPUT};
use tools::checkout::built_from;

#[test]
fn the_samples_run_as_a_folder_and_one_at_a_time() {
    let folder = Folder::new();
    let samples = built_from().join("tests/samples");
    let sample_line = "  statement.txt: 59 robots, 1 walls, bound 90, score ";
    let report = bench(&folder, &[QUICK, "--cases", "--inputs", samples.to_str().unwrap()]);
    assert!(report.contains(sample_line) && report.contains("  robots90-walls2.txt: "), "{report}");
    let one_file = samples.join("statement.txt");
    let report = bench(&folder, &[QUICK, "--cases", "--inputs", one_file.to_str().unwrap()]);
    assert!(report.contains(sample_line) && totals(&report)[0].starts_with("all 1 "), "{report}");
}

#[test]
fn answers_and_ceilings_are_passed_over_and_counted() {
    let folder = Folder::new();
    for name in ["a.out", "b.OUT", "a.out.txt", "b.Out.TXT", "ceilings.tsv", ".hidden"] {
        folder.write(&format!("cases/{name}"), ANSWER);
    }
    let args = [QUICK, "--inputs", "cases", "--deadline", "600000", "--save", "run.json"];
    assert!(folder.fails(BENCH, &args).contains("cases: no inputs in the folder"));
    folder.write("cases/layout.txt", INPUT);
    let notes = folder.warnings(BENCH, &args);
    assert!(notes.starts_with("note: passed over 5 files in cases: "), "{notes}");
    assert_eq!(folder.read("run.json").matches("\"file\"").count(), 1);
    folder.write("cases/scores.tsv", "1");
    assert!(folder.fails(BENCH, &args).contains("cases/scores.tsv: line 1"));
}

#[test]
fn a_file_that_is_named_is_never_passed_over() {
    let folder = Folder::new();
    folder.write("odd.out", INPUT);
    assert!(totals(&bench(&folder, &[QUICK, "--inputs", "odd.out"]))[0].starts_with("all 1 "));
    assert!(folder.fails(BENCH, &[QUICK, "--inputs", "out.txt"]).contains("out.txt: line 1"));
}

#[test]
fn a_store_serves_as_the_inputs_even_after_damage() {
    let folder = tiny_case();
    offer(&folder, answer_with(5));
    folder.write(INPUT_FILE, "damaged");
    folder.write(ANSWER_FILE, "damaged");
    offer(&folder, answer_with(4));
    folder.write("out.txt", answer_with(3));
    let notes = folder.warnings(BENCH, &["cat out.txt", "--inputs", "best", "--best", "best"]);
    assert!(notes.starts_with("note: passed over 3 files in best: "), "{notes}");
    assert_eq!(folder.read(ANSWER_FILE), answer_with(3));
}

//! Tests of the scoring itself. Each fills a folder of its own, so that no file which a user adds
//! to `tests/samples/` can disturb them.

use crate::samples::CEILINGS;
use crate::scoring::judge;
use crate::table::Table;
use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;

/// The statement's sample, which is also the official input for seed 0.
const STATEMENT: &str = include_str!("../samples/statement.txt");
const STATEMENT_ANSWER: &str = include_str!("../samples/statement.out");
const SAMPLES: [&str; 7] = [
    "robots15-walls0.txt",
    "robots15-walls1.txt",
    "robots15-walls2.txt",
    "robots90-walls0.txt",
    "robots90-walls1.txt",
    "robots90-walls2.txt",
    "statement.txt",
];

/// Makes a folder with these files. Its ceilings' file is empty, unless that is one of them.
fn folder_with(name: &str, files: &[(&str, &str)]) -> PathBuf {
    let folder = Path::new(env!("CARGO_TARGET_TMPDIR")).join("score").join(name);
    let _ = fs::remove_dir_all(&folder);
    fs::create_dir_all(&folder).unwrap();
    for (name, text) in [(CEILINGS, "")].iter().chain(files) {
        fs::write(folder.join(name), text).unwrap();
    }
    folder
}

/// Scores a folder with no search. Returns the faults, and the printed rows with single spaces.
fn score(folder: &Path) -> (Vec<String>, Vec<String>) {
    let table = Table::of(folder, 0);
    (table.faults(), single_spaced(&table.to_string()).split_off(1))
}

fn single_spaced(text: &str) -> Vec<String> {
    text.lines().map(|line| Vec::from_iter(line.split_whitespace()).join(" ")).collect()
}

fn first_words(rows: &[String]) -> Vec<&str> {
    rows.iter().map(|row| row.split(' ').next().unwrap()).collect()
}

/// An input with no walls and one robot, whose best score is `distance`.
fn lone_robot(distance: usize) -> String {
    let wall_rows = |bits, count| format!("{}\n", "0".repeat(bits)).repeat(count);
    format!("30 1\n0 0 0 {distance}\n{}{}", wall_rows(29, 30), wall_rows(30, 29))
}

#[test]
fn the_seven_samples_get_a_row_each_and_an_added_input_gets_an_eighth() {
    let folder = folder_with("added", &[("statement.out", STATEMENT_ANSWER)]);
    for name in SAMPLES {
        fs::copy(Path::new("tests/samples").join(name), folder.join(name)).unwrap();
    }
    let (faults, rows) = score(&folder);
    assert_eq!((faults, first_words(&rows)), (vec![], [&SAMPLES[..], &["total"]].concat()));

    fs::write(folder.join("0000.txt"), STATEMENT).unwrap();
    let (faults, more_rows) = score(&folder);
    assert_eq!((faults, &more_rows[1..8]), (vec![], &rows[..7]));
    assert!(more_rows[0].starts_with("0000.txt 59 ") && more_rows[0].ends_with(" 90 -"));
    assert!(more_rows[8].starts_with("total of 8 "), "{more_rows:?}");
}

/// This runs the real test, as cargo does, from a folder that stands in for the repository.
#[test]
fn a_broken_input_fails_the_command_by_name_and_the_other_rows_are_printed() {
    let files = [("broken.txt", "30 x\n"), ("good.txt", &lone_robot(5))];
    let folder = folder_with("broken/tests/samples", &files);
    let mut test = Command::new(std::env::current_exe().unwrap());
    test.arg("every_sample_is_solved").current_dir(folder.join("../.."));
    let output = test.output().unwrap();
    let printed = single_spaced(&String::from_utf8(output.stdout).unwrap()).join("\n");
    let table = "file robots score lower bound ceiling\n\
        broken.txt FAILED: line 1: the robot count K must be a whole number: found \"x\"\n\
        good.txt 1 5 5 -\n\
        total of 1 5 5 quality 1.000\n";
    assert!(!output.status.success() && printed.contains(table), "{printed}");
}

#[test]
fn the_last_row_gives_the_total_score_and_the_mean_quality() {
    let (faults, rows) = score(&folder_with("total", &[("a", STATEMENT), ("b", &lone_robot(0))]));
    let score: usize = rows[0].split(' ').nth(2).unwrap().parse().unwrap();
    let quality = (90.0 / score as f64 + 1.0) / 2.0;
    assert_eq!(faults, [""; 0]);
    assert_eq!(rows[1..], ["b 1 0 0 -", &format!("total of 2 {score} 90 quality {quality:.3}")]);
}

#[test]
fn inputs_as_people_save_them_get_the_row_of_a_clean_one() {
    let crlf = STATEMENT.replace('\n', "\r\n");
    let marked = format!("\u{feff}{crlf}");
    let files = [("clean.txt", STATEMENT), ("CRLF.TXT", &crlf), ("marked.in", &marked)];
    let folder = folder_with("saved", &files);
    let utf16 = |unit: fn(u16) -> [u8; 2]| Vec::from_iter(marked.encode_utf16().flat_map(unit));
    fs::write(folder.join("little.txt"), utf16(u16::to_le_bytes)).unwrap();
    fs::write(folder.join("big.txt"), utf16(u16::to_be_bytes)).unwrap();
    let (faults, rows) = score(&folder);
    assert_eq!((faults, rows.len()), (vec![], 6));
    let figures = Vec::from_iter(rows[..5].iter().map(|row| row.split_once(' ').unwrap().1));
    assert_eq!(figures, [figures[0]; 5]);
}

#[test]
fn hidden_files_answers_and_folders_are_passed_over() {
    let others = [".DS_Store", "._a.txt", "a.out", "a.out.txt", "B.OUT", "Thumbs.db"];
    let folder = folder_with("others", &others.map(|name| (name, "no input")));
    fs::create_dir(folder.join("old")).unwrap();
    assert_eq!(score(&folder), (vec![format!("{} holds no input", folder.display())], vec![]));
}

#[test]
fn a_score_may_reach_its_ceiling_but_not_pass_it() {
    let ceilings = "\u{feff}file\tceiling\r\nat it.txt\t5\r\n\r\nover.txt  4\r\n";
    let input = lone_robot(5);
    let files = [(CEILINGS, ceilings), ("at it.txt", &input), ("over.txt", &input)];
    let (faults, rows) = score(&folder_with("over", &files));
    let fault = "the score 5 is over the ceiling 4";
    assert_eq!(faults, [format!("over.txt: {fault}")]);
    assert_eq!(rows[..2], ["at it.txt 1 5 5 5", &format!("over.txt 1 5 5 4 FAILED: {fault}")]);
}

#[test]
fn a_stale_or_broken_ceiling_is_a_fault_and_the_rows_are_printed() {
    for (ceilings, cause) in [
        ("a.txt\t5\ngone.txt\t5\n", "there is no input named gone.txt"),
        ("a.txt\t5\na.txt\t6\n", "line 2: a.txt has a ceiling already"),
        ("a.txt\n", "line 1: expected a file and a score: found \"a.txt\""),
        ("a.txt 5.5\n", "line 1: expected a file and a score: found \"a.txt 5.5\""),
    ] {
        let files = [(CEILINGS, ceilings), ("a.txt", &lone_robot(5))];
        let (faults, rows) = score(&folder_with("stale", &files));
        assert_eq!(faults, [format!("{CEILINGS}: {cause}")]);
        assert_eq!(first_words(&rows), ["a.txt", "total"]);
    }
}

#[test]
fn an_answer_must_be_legal_and_complete() {
    let illegal = format!("{STATEMENT_ANSWER}i 59 U\n");
    assert_eq!(judge(STATEMENT, &illegal).unwrap_err(), "the answer is illegal");
    let cause = judge(STATEMENT, STATEMENT_ANSWER).unwrap_err();
    assert_eq!(cause, "the robots end 1090 cells from their goals");
}

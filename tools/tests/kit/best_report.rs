//! What `bench --best` reports: the measure, the new records, and where to find them.

use crate::bench::{BENCH, QUICK, bench};
use crate::best::{ANSWER_FILE, INPUT_FILE, answer_with, offer, tiny_case};
use crate::folder::Folder;
use crate::vis::VIS;

/// Saves a run on the folder `cases` as `a.json`. Its solver's answer has so many `commands`.
fn save_run_with(folder: &Folder, commands: usize) {
    folder.write("out.txt", answer_with(commands));
    bench(folder, &["cat out.txt", "--inputs", "cases", "--save", "a.json"]);
}

/// Runs the `vis` command that ends a report, and returns what it prints.
fn view_last_line(folder: &Folder, report: &str) -> String {
    let (_, pair) = report.lines().last().unwrap().split_once("--bin vis -- ").expect(report);
    let pair = shell_words::split(pair).unwrap();
    folder.succeeds(VIS, &[&pair[0], &pair[1]])
}

#[test]
fn inputs_that_the_store_lacks_are_left_out_and_counted() {
    let folder = tiny_case();
    offer(&folder, answer_with(2));
    folder.write("cases/b.txt", folder.read("cases/a.txt").replace("0 0 0 1", "0 1 0 2"));
    save_run_with(&folder, 8);
    let left_out = "cat out.txt (saved in a.json); inputs left out, for want of a stored answer:";
    let report = bench(&folder, &["a.json", "--best", "best", "--cases"]);
    assert!(report.contains(&format!("\n  0.2500  {left_out} 1\n")), "{report}");
    assert!(report.contains("score 8 (no best known)\n"), "{report}");
    let report = bench(&folder, &["a.json", "--best", "empty"]);
    assert!(report.contains(&format!("\n       -  {left_out} 2\n")), "{report}");
}

#[test]
fn the_best_known_score_may_be_that_of_a_saved_run() {
    let folder = tiny_case();
    save_run_with(&folder, 2);
    folder.write("poor.txt", answer_with(20));
    let args = ["a.json", "cat poor.txt", "--inputs", "cases", "--best", "best", "--cases"];
    let report = bench(&folder, &args);
    let measures = "Mean of best known score / own score, with the answers in best (a failure is 0)
  1.0000  cat out.txt (saved in a.json)
  0.1000  cat poor.txt\n";
    assert!(report.contains(measures), "{report}");
    let remark = format!(" (best known 2; {ANSWER_FILE} scores 20)\n");
    assert_eq!(report.matches(&remark).count(), 3, "two summaries and a comparison: {report}");
    assert!(report.lines().last().unwrap().starts_with("`cat poor.txt` against "), "{report}");
}

#[test]
fn a_solver_that_fails_where_the_store_has_no_answer_gets_zero() {
    let report = offer(&tiny_case(), "no answer");
    assert!(report.contains("\n  0.0000  cat out.txt\n") && !report.contains("vis"), "{report}");
}

#[test]
fn an_answer_without_its_input_is_not_passed_over_in_silence() {
    let folder = tiny_case();
    save_run_with(&folder, 8);
    offer(&folder, answer_with(2));
    std::fs::remove_file(folder.path(INPUT_FILE)).unwrap();
    let warning = format!("warning: cannot score {ANSWER_FILE} without a sound {INPUT_FILE}\n");
    assert_eq!(folder.warnings(BENCH, &["a.json", "--best", "best"]), warning);
}

#[test]
fn an_answer_from_elsewhere_is_listed_and_the_last_line_opens_it() {
    let folder = tiny_case();
    let import = ["--inputs", "cases/a.txt", "--best", "my best", "cat out.txt", "--cases"];
    let stored = format!("my {ANSWER_FILE}");
    folder.write("out.txt", answer_with(4));
    let report = bench(&folder, &import);
    assert!(report.contains(&format!("    a.txt: 4, a first answer, in {stored}\n")), "{report}");
    assert_eq!(view_last_line(&folder, &report), "Score = 4\n");
    folder.write("out.txt", answer_with(6));
    let report = bench(&folder, &import);
    assert!(report.contains(&format!(", score 6 (best known 4, in {stored})\n")), "{report}");
    assert_eq!(view_last_line(&folder, &report), "Score = 4\n");
}

#[test]
fn past_twenty_records_only_cases_lists_them_all() {
    let folder = Folder::new();
    let listed_seeds = |report: &str| {
        let records = report.lines().filter(|line| line.contains(", a first answer, in "));
        Vec::from_iter(records.map(|line| line.split(':').next().unwrap().trim().to_owned()))
    };
    let seeds = |count| Vec::from_iter((0..count).map(|seed| format!("seed {seed}")));
    let run = [QUICK, "--seeds", "0-21", "-K", "1", "--best"];
    let report = bench(&folder, &[&run[..], &["a"]].concat());
    assert_eq!(listed_seeds(&report), seeds(20));
    assert!(report.contains("    ... and 2 more. --cases lists them all"), "{report}");
    let report = bench(&folder, &[&run[..], &["b", "--cases"]].concat());
    assert_eq!(listed_seeds(&report), seeds(22));
    assert!(!report.contains(" more. "), "{report}");
}

#[test]
fn a_failed_case_makes_no_score_known() {
    let folder = tiny_case();
    save_run_with(&folder, 8);
    let report = folder.fails(BENCH, &["a.json", "false", "--inputs", "cases", "--best", "empty"]);
    assert!(report.contains("\n       -  cat out.txt (saved in a.json); inputs left"), "{report}");
    assert!(report.contains("\n  0.0000  false\n"), "{report}");
}

//! The verdict and the ranking with which a comparison ends.

use crate::bench::{BENCH, SAVED};
use crate::folder::Folder;
use serde_json::json;

/// Writes a saved run with these `scores`, where `None` is a failure. Each input has so many `repeats`.
fn save(folder: &Folder, repeats: usize, name: &str, scores: &[Option<usize>]) {
    let case = |(place, score): (usize, &Option<usize>)| {
        json!({
            "seed": place / repeats, "solver_seed": place % repeats, "robots": 20, "walls": 0,
            "lower_bound": 100, "score": score, "seconds": 1.0,
            "failure": score.is_none().then_some("took 3 s")
        })
    };
    let cases = Vec::from_iter(scores.iter().enumerate().map(case));
    let run = json!({"format_version": 3, "solver": "s", "deadline_ms": 2000, "cases": cases});
    folder.write(name, run.to_string());
}

/// Returns the report on saved runs, of which one must have a failed case.
fn report_with_failure(folder: &Folder, names: &[&str]) -> String {
    let output = folder.run(BENCH, names);
    assert_eq!(output.status.code(), Some(1));
    String::from_utf8(output.stdout).unwrap()
}

#[test]
fn a_comparison_ends_with_its_verdict() {
    let folder = Folder::new();
    folder.write("a.json", SAVED);
    folder.write("noise.json", SAVED.replace("180", "90").replace("136", "102"));
    let mut doubled: serde_json::Value = serde_json::from_str(SAVED).unwrap();
    for case in doubled["cases"].as_array_mut().unwrap() {
        case["score"] = (2 * case["score"].as_u64().unwrap()).into();
    }
    folder.write("double.json", doubled.to_string());
    doubled["cases"][0]["failure"] = "took 3 s".into();
    folder.write("late.json", doubled.to_string());
    folder.write("failed.json", SAVED.replace("null", "\"took 3 s\""));
    for (files, verdict) in [
        (
            ["a.json", "noise.json"],
            "no difference shown (score -27.89%, 95% interval -69.64% to +71.28%)",
        ),
        (["a.json", "a.json"], "identical (every case has the same score on both sides)"),
        (["late.json", "late.json"], "identical (fails on 1 inputs against 1; score +0.00%, "),
        (
            ["failed.json", "failed.json"],
            "no difference shown (fails on 3 inputs against 3; no score to compare; best / own +0.0000, ",
        ),
        (["a.json", "double.json"], "worse (score +100.00%, 95% interval +100.00% to +100.00%)"),
        (["double.json", "a.json"], "better (score -50.00%, 95% interval -50.00% to -50.00%)"),
        (
            // The gains are -1, 0 and 0, and Student's t for two degrees of freedom is 4.303.
            ["double.json", "late.json"],
            "no difference shown (fails on 1 inputs against 0; score +0.00%, 95% interval \
             +0.00% to +0.00%; best / own -0.3333, 95% interval -1.7676 to +1.1009)",
        ),
    ] {
        let report = String::from_utf8(folder.run(BENCH, &files).stdout).unwrap();
        assert!(report.lines().last().unwrap().contains(&format!("`: {verdict}")), "{report}");
    }
}

#[test]
fn three_or_more_solvers_end_with_a_ranking_on_the_inputs_that_all_have() {
    let folder = Folder::new();
    save(&folder, 1, "a", &[Some(200), Some(200), Some(100)]);
    save(&folder, 1, "failing", &[Some(100), None, Some(100)]);
    save(&folder, 1, "worse", &[Some(500), Some(500)]);
    save(&folder, 1, "better", &[Some(125), Some(125), Some(900)]);
    let expected = "
Ranking, best first, on the inputs that all solvers have: 2
  best / own  failed  quality  score / first (95% interval)  solver
      0.9000       0   0.8000  0.6250 (0.6250 to 0.6250)     s (saved in better)
      0.5625       0   0.5000  1, the first                  s (saved in a)
      0.5000       1   0.5000  0.5000                        s (saved in failing)
      0.2250       0   0.2000  2.5000 (2.5000 to 2.5000)     s (saved in worse)
";
    let output = folder.run(BENCH, &["a", "failing", "worse", "better"]);
    let report = String::from_utf8(output.stdout).unwrap();
    assert!(report.ends_with(expected), "{report}");
    assert!(!folder.succeeds(BENCH, &["a", "better"]).contains("Ranking"));
}

#[test]
fn one_failure_does_not_outweigh_far_better_scores() {
    let folder = Folder::new();
    save(&folder, 1, "good", &[&[None], &[Some(100); 20][..]].concat());
    save(&folder, 1, "poor", &[Some(600); 21]);
    // `good` earns 20 / 21, and `poor` earns (1 + 20 / 6) / 21.
    for (names, verdict) in [
        (
            ["good", "poor"],
            "worse (fails on 0 inputs against 1; score +500.00%, 95% interval +500.00% to +500.00%; \
             best / own -0.7460, 95% interval -0.9281 to -0.5639)",
        ),
        (
            ["poor", "good"],
            "better (fails on 1 inputs against 0; score -83.33%, 95% interval -83.33% to -83.33%; \
             best / own +0.7460, 95% interval +0.5639 to +0.9281)",
        ),
    ] {
        let report = report_with_failure(&folder, &names);
        assert!(report.lines().last().unwrap().contains(verdict), "{report}");
    }
}

#[test]
fn a_failed_repeat_costs_only_its_own_share_of_an_input() {
    let folder = Folder::new();
    save(&folder, 4, "steady", &[Some(200); 8]);
    save(&folder, 4, "late", &[None, Some(100), Some(100), Some(100)].repeat(2));
    let report = report_with_failure(&folder, &["steady", "late"]);
    assert!(
        report.contains(
            "better (fails on 2 inputs against 0; no score to compare; best / own +0.2500,"
        ),
        "{report}"
    );
}

#[test]
fn the_ranking_counts_the_inputs_on_which_the_first_solver_fails() {
    let folder = Folder::new();
    save(&folder, 1, "first", &[Some(200), None]);
    save(&folder, 1, "poor", &[Some(199), Some(600)]);
    save(&folder, 1, "good", &[Some(200), Some(200)]);
    let report = report_with_failure(&folder, &["first", "poor", "good"]);
    let names = report.lines().rev().take(3).map(|row| row.rsplit(' ').next().unwrap());
    assert_eq!(Vec::from_iter(names), ["first)", "poor)", "good)"], "{report}");
}

/// Returns the last line of the report on two sides, from its verdict on.
fn verdict(folder: &Folder, args: &[&str]) -> String {
    let report = String::from_utf8(folder.run(BENCH, args).stdout).unwrap();
    report.lines().last().unwrap().split_once("`: ").unwrap().1.into()
}

/// Returns 100 equal scores, of which the first few are failures.
fn failing(failures: usize, score: usize) -> Vec<Option<usize>> {
    Vec::from_iter((0..100).map(|case| (case >= failures).then_some(score)))
}

#[test]
fn a_further_failure_of_the_loser_does_not_weaken_the_verdict() {
    let folder = Folder::new();
    for (new_failures, old_failures) in [(0, 0), (0, 1), (0, 2), (1, 1), (1, 2)] {
        save(&folder, 1, "new", &failing(new_failures, 169));
        save(&folder, 1, "old", &failing(old_failures, 170));
        for (names, word, ratio) in [
            (["old", "new"], "better (", "score -0.59%"),
            (["new", "old"], "worse (", "score +0.59%"),
        ] {
            let line = verdict(&folder, &names);
            assert!(line.starts_with(word) && line.contains(ratio), "{line}");
            for figure in ["fails on ", "best / own "] {
                assert_eq!(line.contains(figure), old_failures > 0, "{line}");
            }
        }
    }
}

#[test]
fn the_contests_measure_decides_if_the_side_with_better_scores_has_more_failed_cases() {
    let folder = Folder::new();
    // Both sides fail on the first input, but `new` in more of its repeats.
    save(&folder, 2, "new", &failing(2, 169));
    save(&folder, 2, "old", &failing(1, 170));
    for names in [["old", "new"], ["new", "old"]] {
        let line = verdict(&folder, &names);
        assert!(line.starts_with("no difference shown (fails on 1 inputs against 1; "), "{line}");
    }
}

#[test]
fn equal_scores_are_a_tie_with_any_numbers_of_repeats() {
    let folder = Folder::new();
    for score in [101, 137, 170, 233] {
        save(&folder, 1, "once", &[Some(score); 5]);
        for repeats in [3, 6, 7, 10] {
            save(&folder, repeats, "often", &vec![Some(score); 5 * repeats]);
            let line = verdict(&folder, &["once", "often"]);
            assert!(line.starts_with("no difference shown (score +0.00%, "), "{line}");
        }
    }
}

#[test]
#[cfg(unix)]
fn the_verdict_says_if_a_side_is_a_saved_run() {
    let folder = Folder::new();
    let command = "cat out.txt";
    let line = verdict(&folder, &[command, command, "--inputs=in.txt", "--save=a.json"]);
    assert!(!line.contains("side by side"), "{line}");
    for [first, rival] in [["a.json", command], [command, "a.json"], ["a.json", "a.json"]] {
        let line = verdict(&folder, &[first, rival, "--inputs=in.txt"]);
        assert!(line.contains("; not side by side") && line.contains("machine's speed"), "{line}");
    }
}

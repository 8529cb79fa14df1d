//! Tests what a long run shows on a terminal, which util-linux's `script` provides.

use crate::binary::{STATEMENT_INPUT, open_board, quick_or_full, run, scratch};
use crate::naive::judge;
use crate::running::BARELY_LONG;
use std::fs;
use std::process::Command;

/// Returns what a terminal is sent while a script runs, in which `SOLVE` stands for the solver with
/// these flags on the statement's input. The answer must be complete.
fn shown(name: &str, script: &str, flags: &str) -> String {
    fs::write(scratch(&format!("{name}.txt")), STATEMENT_INPUT).unwrap();
    let solver = format!("'{}' {name}.txt {flags} >{name}.out", env!("CARGO_BIN_EXE_wallplan"));
    let shown = on_a_terminal(name, &script.replace("SOLVE", &solver));
    let answer = fs::read_to_string(scratch(&format!("{name}.out"))).unwrap();
    assert_eq!(judge(STATEMENT_INPUT, &answer).distance, 0);
    shown
}

/// Runs a shell script on a terminal, and returns what the terminal is sent. That also goes to the
/// file `NAME.shown` as it comes.
fn on_a_terminal(name: &str, script: &str) -> String {
    let mut command = Command::new("timeout");
    command.args(["120", "script", "-qefc", script, &format!("{name}.shown")]);
    let output = command.env("SHELL", "/bin/sh").current_dir(scratch("")).output().unwrap();
    String::from_utf8(output.stdout).unwrap()
}

/// Returns a shell command that stops `process` as soon as `file` shows a sweep with `word`. In the
/// full tests it does nothing, and the solver runs to its limit.
fn stop_early(process: &str, word: &str, file: &str) -> String {
    let _ = fs::remove_file(scratch(file));
    // The brackets keep the pattern from matching itself in the heading that `script` writes.
    let (first, rest) = word.split_at(1);
    let wait = format!("until grep -qs '[{first}]{rest}' {file}; do sleep 0.05; done");
    quick_or_full(format!("{wait}; kill {process}"), "true".into())
}

fn has_line_with(shown: &str, parts: &[&str]) -> bool {
    shown.split('\r').any(|line| parts.iter().all(|part| line.contains(part)))
}

#[test]
fn only_a_long_run_shows_its_progress() {
    assert_eq!(shown("watched", "SOLVE", "--iterations 20000"), "");
    let stop = stop_early("$$", "conflicts", "watched.shown");
    let shown = shown("watched", &format!("({stop}) & exec SOLVE"), BARELY_LONG);
    let lines = Vec::from_iter(shown.split('\r').filter(|line| !line.is_empty()));
    assert!(has_line_with(lines[0], &[" s, best ", ", scout, bound 90"]), "{shown:?}");
    let parts = [" s, best ", ", now ", " conflicts, anneal ", "%, bound 90"];
    assert!(has_line_with(&shown, &parts), "{shown:?}");
    assert!(!shown.contains('\n') && lines.last().unwrap().trim().is_empty(), "{shown:?}");
}

#[test]
fn the_line_keeps_within_a_narrow_terminal() {
    let stop = stop_early("$$", ", now ", "narrow.shown");
    let shown = shown("narrow", &format!("stty cols 40; ({stop}) & exec SOLVE"), BARELY_LONG);
    assert!(shown.split('\r').all(|line| line.len() < 40), "{shown:?}");
    assert!(has_line_with(&shown, &[" s, best ", ", now "]), "{shown:?}");
}

#[test]
fn a_background_job_is_silent_and_is_not_stopped() {
    let stop = stop_early("$!", "sweep,", "behind.csv");
    let script = format!("set -m; stty tostop; SOLVE --journal behind.csv & {stop}; wait");
    assert!(!shown("behind", &script, BARELY_LONG).contains("best"));
}

#[test]
fn a_long_run_with_an_output_file_ends_with_its_score_in_the_foreground_only() {
    // The search ends at once here, since one group command meets the lower bound.
    let input = open_board(&["5 5 5 6", "9 9 9 10"]);
    fs::write(scratch("last.txt"), &input).unwrap();
    let solver = format!("'{}' last.txt --output last.out", env!("CARGO_BIN_EXE_wallplan"));
    let shown = |script: &str| on_a_terminal("last", &script.replace("SOLVE", &solver));
    let line = "wallplan: score 1, lower bound 1, written to \"last.out\"\r\n";
    for flags in ["", "--stats"] {
        let shown = shown(&format!("SOLVE {BARELY_LONG} {flags}"));
        assert!(shown.strip_suffix(line).is_some_and(|it| it.ends_with(['\r', '\n'])), "{shown:?}");
    }
    assert_eq!(shown("SOLVE --iterations 20000"), "");
    let behind = shown(&format!("set -m; stty tostop; SOLVE {BARELY_LONG} & wait $!; echo $?"));
    assert!(behind.starts_with("0\r\n") && !behind.contains("score"), "{behind:?}");
    assert_eq!(run(&format!("{BARELY_LONG} --output /dev/null"), input).stderr, "");
}

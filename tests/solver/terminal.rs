//! The progress line. These use util-linux's `script`.

use crate::binary::{STATEMENT_INPUT, scratch};
use crate::naive::judge;
use std::fs;
use std::process::Command;

const LONG: &str = "--iterations 300000";

/// What a terminal is sent while a script runs, in which `SOLVE` is the solver with these flags.
fn shown(name: &str, script: &str, flags: &str) -> String {
    fs::write(scratch(&format!("{name}.txt")), STATEMENT_INPUT).unwrap();
    let solver = format!("'{}' {name}.txt {flags} >{name}.out", env!("CARGO_BIN_EXE_wallplan"));
    let mut command = Command::new("timeout");
    command.args(["120", "script", "-qec", &script.replace("SOLVE", &solver), "/dev/null"]);
    let output = command.env("SHELL", "/bin/sh").current_dir(scratch("")).output().unwrap();
    let answer = fs::read_to_string(scratch(&format!("{name}.out"))).unwrap();
    assert_eq!(judge(STATEMENT_INPUT, &answer).distance, 0);
    String::from_utf8(output.stdout).unwrap()
}

fn has_line_with(shown: &str, parts: &[&str]) -> bool {
    shown.split('\r').any(|line| parts.iter().all(|part| line.contains(part)))
}

#[test]
fn only_a_long_run_shows_its_progress() {
    assert_eq!(shown("watched", "SOLVE", "--iterations 20000"), "");
    let shown = shown("watched", "SOLVE", LONG);
    let lines = Vec::from_iter(shown.split('\r').filter(|line| !line.is_empty()));
    assert!(has_line_with(lines[0], &[" s, best ", ", scout, bound 90"]), "{shown:?}");
    let parts = [" s, best ", ", now ", " conflicts, anneal ", "%, bound 90"];
    assert!(has_line_with(&shown, &parts), "{shown:?}");
    assert!(!shown.contains('\n') && lines.last().unwrap().trim().is_empty(), "{shown:?}");
}

#[test]
fn the_line_keeps_within_a_narrow_terminal() {
    let shown = shown("narrow", "stty cols 40; SOLVE", LONG);
    assert!(shown.split('\r').all(|line| line.len() < 40), "{shown:?}");
    assert!(has_line_with(&shown, &[" s, best ", ", now "]), "{shown:?}");
}

#[test]
fn a_background_job_is_silent_and_is_not_stopped() {
    assert!(!shown("behind", "set -m; stty tostop; SOLVE & wait", LONG).contains("best"));
}

//! The variables of the tuning build.

use crate::binary::{Run, STATEMENT_INPUT, command, finish, run};

fn run_with(variable: &str, value: &str) -> Run {
    let child = command("--iterations 3000 --stats").env(variable, value).spawn().unwrap();
    finish(child, STATEMENT_INPUT.as_bytes())
}

#[test]
fn a_misspelt_name_or_a_bad_value_is_refused() {
    for (variable, value, cause) in [
        ("WALLPLAN_PATIENSE", "0", "WALLPLAN_PATIENSE names no knob"),
        ("WALLPLAN_DRIFT_COST", "1", "WALLPLAN_DRIFT_COST names no knob"),
        ("WALLPLAN_PATIENCE", "none", "WALLPLAN_PATIENCE needs numbers"),
        ("WALLPLAN_SCHEDULE", "U30", "WALLPLAN_SCHEDULE needs up to 60 runs"),
    ] {
        let run = run_with(variable, value);
        assert_eq!(run.code, Some(2));
        assert!(run.stderr.contains(cause), "{}", run.stderr);
    }
}

#[test]
fn a_given_schedule_is_rated_and_annealed() {
    let schedule = "U8 L11 D12 R13 U14 R12 D11 L12";
    let stats = run_with("WALLPLAN_SCHEDULE", schedule).stderr;
    assert!(stats.contains("\nterms: 93 ") && stats.contains(&format!("\nschedule: {schedule}\n")));
}

#[test]
fn a_value_outside_its_range_gets_a_warning_with_the_range() {
    let warning = "wallplan: warning: WALLPLAN_TAIL is outside its range, 0 to 0.5\n";
    for (value, is_outside) in [("7", true), ("0.1,0.1,0.6", true), ("0.5", false)] {
        let run = run_with("WALLPLAN_TAIL", value);
        assert_eq!((run.code, run.stderr.starts_with(warning)), (Some(0), is_outside));
    }
}

#[test]
fn the_version_names_this_build() {
    assert!(run("--version", "").stdout.ends_with(" (tuning build)\n"));
}

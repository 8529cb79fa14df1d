//! `--journal`.

use crate::binary::{STATEMENT_INPUT, command, finish, run, scratch, stat, swapping_pair};
use crate::naive::judge;
use std::fs;

const FLAGS: &str = "--iterations 10000";

#[test]
fn it_records_the_phases_and_sweeps_and_changes_nothing() {
    let path = scratch("journal.csv");
    let child = command(FLAGS).arg("--journal").arg(&path).spawn().unwrap();
    let recorded = finish(child, STATEMENT_INPUT.as_bytes());
    assert_eq!(recorded, run(FLAGS, STATEMENT_INPUT));
    let text = fs::read_to_string(path).unwrap();
    let rows: Vec<Vec<&str>> = text.lines().map(|line| line.split(',').collect()).collect();
    assert!(rows.iter().all(|row| row.len() == 12));
    let mut events: Vec<&str> =
        rows.iter().map(|row| row[0]).filter(|&event| event != "mending").collect();
    events.dedup();
    assert_eq!(events, ["event", "last resort", "pattern", "patterns", "scout", "sweep", "anneal"]);
    let rating =
        |event| rows.iter().find(|row| row[0] == event).unwrap()[10].parse::<f64>().unwrap();
    assert!(90.0 < rating("scout") && rating("scout") <= rating("pattern"));
    assert!(rows[1..].iter().all(|row| row[11] == "90"));
    assert_eq!(
        rows[rows.len() - 1][4],
        judge(STATEMENT_INPUT, &recorded.stdout).score().to_string()
    );
}

#[test]
fn it_never_replaces_the_input() {
    let input = scratch("journal-input.txt");
    fs::write(&input, STATEMENT_INPUT).unwrap();
    let mut named = command(FLAGS);
    named.arg(&input);
    let mut redirected = command(FLAGS);
    redirected.stdin(fs::File::open(&input).unwrap());
    for mut command in [named].into_iter().chain(cfg!(target_os = "linux").then_some(redirected)) {
        let output = command.arg("--journal").arg(scratch("./journal-input.txt")).output().unwrap();
        assert_eq!(output.status.code(), Some(2));
        assert!(String::from_utf8(output.stderr).unwrap().contains("would overwrite the input"));
        assert_eq!(fs::read_to_string(&input).unwrap(), STATEMENT_INPUT);
    }
}

#[test]
#[ignore = "no quick run writes enough for rows to be left out"]
fn it_stays_under_ten_megabytes() {
    let path = scratch("thinned.csv");
    let mut solver = command("--iterations 600000 --stats");
    let child = solver.arg("--journal").arg(&path).spawn().unwrap();
    let stats = finish(child, swapping_pair().as_bytes()).stderr;
    let text = fs::read_to_string(path).unwrap();
    assert!((5_000_000..10_000_000).contains(&text.len()), "{}", text.len());
    let last = Vec::from_iter(text.lines().last().unwrap().split(','));
    assert_eq!((last[0], last[4]), ("anneal", &*stat(&stats, "score")));
}

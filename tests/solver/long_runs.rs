//! Tests how a run is stopped by a signal, what it holds by then, and how little stack it needs.

use crate::binary::{finish, quick_or_full, run, sample, scratch, stat, swapping_pair, wrapped};
use crate::naive::judge;
use crate::running::{AN_HOUR, BARELY_LONG, Running, WITH_DEFAULT_SIGNALS, wait_until};
use std::fs;
use std::time::Duration;

const ENDLESS: &str = "--iterations 1000000000";
const SIGNALS: [(&str, i32); 3] = [("HUP", 1), ("INT", 2), ("TERM", 15)];
/// A wait after which a signal no longer counts as the same request as the first one.
const LATER: Duration = Duration::from_millis(600);

#[test]
fn a_signal_ends_the_search_with_the_best_answer_the_stats_and_the_journal() {
    let input = sample("robots90-walls1");
    let [hangup, interrupt, terminate] = SIGNALS;
    let cases = [
        (AN_HOUR, hangup, "sweep"),
        (ENDLESS, interrupt, "patterns"),
        (AN_HOUR, interrupt, "patterns"),
        (AN_HOUR, terminate, "sweep"),
        (ENDLESS, hangup, "sweep"),
        (ENDLESS, terminate, "sweep"),
    ];
    for &(limit, (signal, number), event) in quick_or_full(&cases[..2], &cases) {
        let flags = format!("{limit} --stats");
        let mut solver = Running::until(event, WITH_DEFAULT_SIGNALS, &flags, "stopped.csv", &input);
        solver.send(signal);
        let run = solver.finish();
        let verdict = judge(&input, &run.stdout);
        assert_eq!((run.code, verdict.distance), (Some(128 + number), 0));
        assert_eq!(stat(&run.stderr, "score"), verdict.score().to_string());
        assert_eq!(stat(&run.stderr, "stopped"), "yes");
        assert!(!run.stderr.contains('\r'), "a pipe gets no progress");
        let journal = fs::read_to_string(scratch("stopped.csv")).unwrap();
        let last = Vec::from_iter(journal.lines().last().unwrap().split(','));
        assert_eq!((last.len(), last[4]), (12, &*verdict.score().to_string()));
    }
}

#[test]
fn the_stats_give_the_seed_and_when_the_best_was_found() {
    let stats = run("--iterations 20000 --seed 7 --stats", sample("statement")).stderr;
    assert_eq!([stat(&stats, "seed"), stat(&stats, "stopped")], ["7", "no"]);
    let [found, ended] =
        ["found after", "seconds"].map(|it| stat(&stats, it).parse::<f64>().unwrap());
    assert!(0.0 < found && found <= ended, "{stats}");
}

#[test]
fn ctrl_c_ends_it_at_once_while_it_waits_for_its_input() {
    let mut solver = Running::start(&mut wrapped(WITH_DEFAULT_SIGNALS, AN_HOUR), "");
    wait_until(|| solver.is_asleep());
    solver.send("INT");
    assert_eq!(solver.killed_by(), Some(2));
}

#[test]
fn signals_that_come_together_are_one_request_and_a_later_one_ends_the_process() {
    for (signal, number) in SIGNALS {
        // Nobody reads this journal, so the solver gets stuck on it.
        let mut command =
            wrapped(WITH_DEFAULT_SIGNALS, &format!("{AN_HOUR} --journal /dev/stderr"));
        let mut solver = Running::start(&mut command, &swapping_pair());
        let catches = |mask: String| u64::from_str_radix(&mask, 16).unwrap() >> 14 & 1 == 1;
        wait_until(|| catches(solver.status("SigCgt")) && solver.is_asleep());
        solver.send(&format!("{signal} {signal} HUP INT TERM"));
        wait_until(|| solver.status("ShdPnd").trim_matches('0').is_empty());
        std::thread::sleep(LATER);
        assert!(!solver.has_ended(), "{signal}");
        solver.send(signal);
        assert_eq!(solver.killed_by(), Some(number));
    }
}

#[test]
fn a_signal_that_was_ignored_stays_ignored() {
    let input = sample("robots90-walls1");
    let deaf = "env --default-signal=TERM --ignore-signal=HUP,INT";
    let mut solver = Running::until("patterns", deaf, AN_HOUR, "deaf.csv", &input);
    solver.send("HUP INT TERM INT");
    let run = solver.finish();
    assert_eq!((run.code, judge(&input, &run.stdout).distance), (Some(143), 0));
}

#[test]
fn a_long_run_holds_a_good_answer_after_the_work_of_a_default_run() {
    let input = sample("robots90-walls0");
    let limit = quick_or_full(BARELY_LONG, ENDLESS);
    let mut solver = Running::until("anneal", WITH_DEFAULT_SIGNALS, limit, "early.csv", &input);
    solver.send("TERM");
    assert!(judge(&input, &solver.finish().stdout).score() <= 135);
    let journal = fs::read_to_string(scratch("early.csv")).unwrap();
    let first = journal.lines().find(|row| row.starts_with("anneal,")).unwrap();
    assert!(first.split(',').nth(2).unwrap().parse::<u64>().unwrap() < 300_000, "{first}");
}

#[test]
fn a_small_stack_is_enough() {
    let names = ["robots90-walls2", "robots15-walls2", "statement"];
    for name in quick_or_full(&names[..1], &names) {
        for backend in ["--simd portable", ""] {
            let flags = format!("--iterations 9000 {backend}");
            let child = wrapped("prlimit --stack=262144", &flags).spawn().unwrap();
            assert_eq!(finish(child, sample(name).as_bytes()).code, Some(0), "{name} {backend}");
        }
    }
}

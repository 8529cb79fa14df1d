//! Watching a run and stopping it. These use `/proc`, GNU `env` and util-linux's `script`.

use crate::binary::{STATEMENT_INPUT, finish, sample, scratch, stat, wrapped};
use crate::naive::judge;
use std::fs;
use std::io::Write;
use std::os::unix::process::ExitStatusExt;
use std::process::{Child, Command};
use std::time::Duration;

const SIGINT: i32 = 2;
const AN_HOUR: &str = "--time-limit 3600000";
/// A shell's background job, as these tests may be, starts with Ctrl-C ignored.
const HEEDING: &str = "env --default-signal=INT";

fn send(signal: &str, child: &Child) {
    let kill = format!("kill -{signal} {}", child.id());
    assert!(Command::new("sh").args(["-c", &kill]).status().unwrap().success());
}

fn wait_until(holds: impl Fn() -> bool) {
    while !holds() {
        std::thread::sleep(Duration::from_millis(5));
    }
}

fn status(child: &Child, field: &str) -> String {
    stat(
        &fs::read_to_string(format!("/proc/{}/status", child.id())).unwrap().replace('\t', " "),
        field,
    )
}

fn catches_ctrl_c(child: &Child) -> bool {
    u64::from_str_radix(&status(child, "SigCgt"), 16).unwrap() >> (SIGINT - 1) & 1 == 1
}

/// Returns once the journal, which is written as the run goes, has this event.
fn run_until(event: &str, wrapper: &str, flags: &str, journal: &str, input: &str) -> Child {
    let journal = scratch(journal);
    let _ = fs::remove_file(&journal);
    let mut child = wrapped(wrapper, flags).arg("--journal").arg(&journal).spawn().unwrap();
    child.stdin.as_ref().unwrap().write_all(input.as_bytes()).unwrap();
    wait_until(|| {
        fs::read_to_string(&journal).is_ok_and(|text| text.contains(&format!("\n{event},")))
    });
    assert!(child.try_wait().unwrap().is_none());
    child
}

#[test]
fn a_signal_ends_the_search_with_the_best_answer_the_stats_and_the_journal() {
    let input = sample("robots90-walls1");
    for limit in [AN_HOUR, "--iterations 1000000000"] {
        for (signal, code, event) in [("INT", 130, "patterns"), ("TERM", 143, "sweep")] {
            let child =
                run_until(event, HEEDING, &format!("{limit} --stats"), "stopped.csv", &input);
            send(signal, &child);
            let run = finish(child, b"");
            let verdict = judge(&input, &run.stdout);
            assert_eq!((run.code, verdict.distance), (Some(code), 0));
            assert_eq!(stat(&run.stderr, "score"), verdict.score().to_string());
            assert!(!run.stderr.contains('\r'), "a pipe gets no progress");
            let journal = fs::read_to_string(scratch("stopped.csv")).unwrap();
            let last = Vec::from_iter(journal.lines().last().unwrap().split(','));
            assert_eq!((last.len(), last[4]), (12, &*verdict.score().to_string()));
        }
    }
}

#[test]
fn ctrl_c_ends_it_at_once_while_it_waits_for_its_input() {
    let mut child = wrapped(HEEDING, AN_HOUR).spawn().unwrap();
    let _open = child.stdin.take();
    wait_until(|| status(&child, "Name") == "wallplan" && status(&child, "State").starts_with('S'));
    send("INT", &child);
    assert_eq!(child.wait().unwrap().signal(), Some(SIGINT));
}

#[test]
fn a_second_ctrl_c_ends_it_at_once() {
    // Nobody reads this journal, so the solver gets stuck on it.
    let mut child = wrapped(HEEDING, &format!("{AN_HOUR} --journal /dev/stderr")).spawn().unwrap();
    child.stdin.take().unwrap().write_all(sample("robots90-walls1").as_bytes()).unwrap();
    wait_until(|| catches_ctrl_c(&child) && status(&child, "State").starts_with('S'));
    send("INT", &child);
    wait_until(|| !catches_ctrl_c(&child));
    assert!(child.try_wait().unwrap().is_none());
    send("INT", &child);
    assert_eq!(child.wait().unwrap().signal(), Some(SIGINT));
}

#[test]
fn a_background_job_goes_on_ignoring_ctrl_c() {
    let input = sample("robots90-walls1");
    let child = run_until("patterns", "env --ignore-signal=INT", AN_HOUR, "deaf.csv", &input);
    send("INT", &child);
    send("TERM", &child);
    assert_eq!(finish(child, b"").code, Some(143));
}

#[test]
fn a_long_run_holds_a_good_answer_after_the_work_of_a_default_run() {
    let input = sample("robots90-walls0");
    let child = run_until("anneal", HEEDING, "--iterations 1000000000", "early.csv", &input);
    send("TERM", &child);
    assert!(judge(&input, &finish(child, b"").stdout).score() <= 135);
    let journal = fs::read_to_string(scratch("early.csv")).unwrap();
    let first = journal.lines().find(|row| row.starts_with("anneal,")).unwrap();
    assert!(first.split(',').nth(2).unwrap().parse::<u64>().unwrap() < 300_000, "{first}");
}

#[test]
fn only_a_long_run_shows_its_progress_on_a_terminal() {
    fs::write(scratch("watched.txt"), STATEMENT_INPUT).unwrap();
    let on_a_terminal = |flags: &str| {
        let solver =
            format!("'{}' watched.txt {flags} >watched.out", env!("CARGO_BIN_EXE_wallplan"));
        let mut script = Command::new("script");
        script.args(["-qec", &solver, "/dev/null"]).current_dir(scratch(""));
        String::from_utf8(script.output().unwrap().stdout).unwrap()
    };
    assert_eq!(on_a_terminal("--iterations 20000"), "");
    let shown = on_a_terminal("--iterations 300000");
    let lines = Vec::from_iter(shown.split('\r').filter(|line| !line.is_empty()));
    let has_all = |line: &&str| {
        [" s, anneal ", "%: best ", ", bound 90, ", " conflicts"]
            .iter()
            .all(|part| line.contains(part))
    };
    assert!(lines[0].contains(" s, scout: best ") && lines.iter().any(has_all), "{shown:?}");
    assert!(!shown.contains('\n') && lines.last().unwrap().trim().is_empty(), "{shown:?}");
}

#[test]
fn a_small_stack_is_enough() {
    for name in ["robots15-walls2", "statement", "robots90-walls2"] {
        for backend in ["portable", "avx512"] {
            let flags = format!("--iterations 9000 --simd {backend}");
            let child = wrapped("prlimit --stack=262144", &flags).spawn().unwrap();
            assert_eq!(finish(child, sample(name).as_bytes()).code, Some(0), "{name} on {backend}");
        }
    }
}

//! Tests the flags that choose the search, `--stats`, `--help`, and the refusal of bad flags.

use crate::binary::{STATEMENT_INPUT, finish, open_board, quick_or_full, run, spawn, stat};
use crate::naive::judge;

#[test]
fn a_seed_and_an_iteration_count_fix_the_answer() {
    let answer = |flags| run(flags, STATEMENT_INPUT).stdout;
    let first = answer("--iterations 10000 --seed 7");
    assert_eq!(first, answer("--seed=7 --time-limit 1 --iterations=10000"));
    assert_ne!(first, answer("--iterations 10000 --seed 8"));
}

#[test]
fn every_back_end_gives_the_portable_answer() {
    let limit = quick_or_full("--iterations 6000", "--iterations 20000");
    let run_on = |backend| run(&format!("{limit} --simd {backend}"), STATEMENT_INPUT);
    let portable = run_on("portable");
    assert_eq!(judge(STATEMENT_INPUT, &portable.stdout).distance, 0);
    let avx2 = run_on("avx2");
    assert!(avx2 == portable || avx2.stderr.contains("this processor lacks avx2"));
}

#[test]
fn stats_go_to_stderr_and_are_true() {
    let run = run("--iterations 10000 --simd portable --stats", STATEMENT_INPUT);
    let score = judge(STATEMENT_INPUT, &run.stdout).score();
    assert!(run.stderr.starts_with(&format!("score: {score}\nlower bound: 90\nschedule: ")));
    assert!(run.stderr.contains("\niterations: 10"));
    assert_eq!(run.stderr.lines().nth(5), Some("back end: portable"));
    let number = |name| stat(&run.stderr, name).parse::<usize>().unwrap();
    let lines = Vec::from_iter(run.stdout.lines());
    let group_commands = lines.iter().filter(|line| line.starts_with('g')).count();
    assert_eq!(number("group commands"), group_commands);
    assert_eq!(number("steps") + number("hops"), score - group_commands);
    let given = STATEMENT_INPUT.lines().skip(60).flat_map(str::bytes);
    let added =
        lines[..59].concat().bytes().zip(given).filter(|&(added, given)| added > given).count();
    assert_eq!(number("added walls"), added);
    assert_eq!(number("parked robots"), lines[59].matches('1').count());
    assert!(stat(&run.stderr, "seconds").parse::<f64>().unwrap() > 0.0);
}

#[test]
fn the_stats_say_where_the_answer_came_from() {
    let source = |iterations: u32, input: &str| {
        stat(&run(&format!("--iterations {iterations} --stats"), input).stderr, "found by")
    };
    assert_eq!([0, 600].map(|it| source(it, STATEMENT_INPUT)), ["last resort", "mending"]);
    assert_eq!(source(1000, &open_board(&["0 0 0 9", "1 0 1 5"])), "anneal");
}

#[test]
#[cfg(not(feature = "tuning"))]
fn a_knob_that_this_build_cannot_read_gets_a_warning() {
    let child =
        crate::binary::command("--iterations 0").env("WALLPLAN_TAIL", "0.1").spawn().unwrap();
    let run = finish(child, STATEMENT_INPUT.as_bytes());
    let warning = "WALLPLAN_TAIL is ignored: only a build with `--features tuning` reads it";
    assert_eq!((run.code, run.stderr), (Some(0), format!("wallplan: warning: {warning}\n")));
}

#[test]
fn the_search_stops_at_the_lower_bound() {
    let input = include_str!("../samples/robots15-walls0.txt");
    let run = run("--iterations 300000 --stats", input);
    let score = judge(input, &run.stdout).score();
    assert!(run.stderr.starts_with(&format!("score: {score}\nlower bound: {score}\n")));
    let iterations = run.stderr.lines().find_map(|line| line.strip_prefix("iterations: "));
    assert!(iterations.unwrap().parse::<u64>().unwrap() < 250_000);
}

#[test]
fn help_and_version_need_no_input() {
    assert!(run("--help", "").stdout.contains("--time-limit MS"));
    let build = if cfg!(feature = "tuning") { " (tuning build)" } else { "" };
    let version = format!("wallplan {}{build}\n", env!("CARGO_PKG_VERSION"));
    assert_eq!(run("--version", "").stdout, version);
}

#[test]
fn help_says_that_the_output_holds_only_this_runs_best() {
    let help = run("--help", "").stdout;
    assert!(help.contains("this run's best") && help.contains("bench --best"));
}

#[test]
fn bad_flags_are_refused() {
    for (flags, cause) in [
        ("--fast", "unknown argument \"--fast\""),
        ("lost.txt", "cannot open \"lost.txt\""),
        ("Cargo.toml", "\"Cargo.toml\": line 1: the board size N"),
        ("in.txt out.txt", "one input at a time: \"out.txt\" is a second"),
        ("--stats=no", "unknown argument \"--stats=no\""),
        ("--seed", "--seed needs a value"),
        ("--seed -1", "--seed needs a whole number"),
        ("--time-limit 0", "--time-limit needs a whole number from 1"),
        ("--time-limit 1.5", "--time-limit needs a whole number"),
        ("--simd avx512", "--simd needs one of portable, avx2: found \"avx512\""),
    ] {
        let run = run(flags, STATEMENT_INPUT);
        assert_eq!((run.code, run.stdout.as_str()), (Some(2), ""), "{flags}");
        assert!(run.stderr.contains(cause), "{flags}: {}", run.stderr);
    }
}

#[test]
fn a_closed_stdout_is_no_panic() {
    let mut child = spawn("--iterations 100");
    drop(child.stdout.take());
    let run = finish(child, STATEMENT_INPUT.as_bytes());
    assert_eq!((run.code, run.stderr.as_str()), (Some(0), ""));
}

#[test]
fn help_names_every_line_of_the_stats() {
    let help = run("--help", "").stdout;
    let stats = run("--stats --iterations 0", STATEMENT_INPUT).stderr;
    assert_eq!(
        stats.lines().filter(|line| help.contains(line.split_once(':').unwrap().0)).count(),
        16
    );
    assert_eq!(stats.lines().count(), 16);
}

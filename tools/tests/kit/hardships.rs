//! bench under overruns, interrupts and failing writes.

use crate::bench::{BENCH, SAVED, totals};
use crate::best::{ANSWER_FILE, answer_with, offer, stored_answer, tiny_case};
use crate::folder::Folder;
use std::fs::File;
use std::io::{BufRead, BufReader, Read};
use std::process::{Child, Command, Stdio};

/// Each of its children holds the pipe open, in the process group or out of it.
const WRAPPER: &str = "exec 3> alive
env -i sleep 600 &
perl -e 'setpgrp; sleep 600' &
printf . >&3
wait";

/// Returns only once nobody holds the pipe open for writing.
fn wait_for_all_to_end(mut pipe: File) {
    pipe.read_to_end(&mut Vec::new()).unwrap();
}

/// With one signal heeded (`DEFAULT`) or ignored (`IGNORE`), whatever these tests have inherited.
fn spawn_with(folder: &Folder, signal: &str, action: &str, args: &[&str]) -> Child {
    folder.succeeds("mkfifo", &["alive"]);
    let mut bench = Command::new("perl");
    bench.args(["-e", &format!("$SIG{{{signal}}} = '{action}'; exec @ARGV"), BENCH]).args(args);
    bench.current_dir(folder.path("")).stdout(Stdio::piped()).stderr(Stdio::piped());
    bench.spawn().unwrap()
}

fn spawn(folder: &Folder, args: &[&str]) -> Child {
    spawn_with(folder, "INT", "DEFAULT", args)
}

fn send(folder: &Folder, signal: &str, bench: &Child) {
    folder.succeeds("sh", &["-c", &format!("kill -{signal} {}", bench.id())]);
}

#[test]
fn an_overrun_ends_a_wrappers_children() {
    let folder = Folder::new();
    folder.write("wrapper.sh", WRAPPER);
    let bench = spawn(&folder, &["sh wrapper.sh", "--seeds", "0", "--deadline", "1000"]);
    wait_for_all_to_end(File::open(folder.path("alive")).unwrap());
    let report = String::from_utf8(bench.wait_with_output().unwrap().stdout).unwrap();
    assert!(report.contains("FAILED: killed after"));
}

#[test]
fn an_interrupt_saves_what_is_done_and_ends_the_rest() {
    let folder = Folder::new();
    folder.write("wrapper.sh", format!("mkdir first && exec cat out.txt\n{WRAPPER}"));
    let bench =
        spawn(&folder, &["sh wrapper.sh", "-j1", "--deadline", "600000", "--save", "a.json"]);
    let mut pipe = File::open(folder.path("alive")).unwrap();
    pipe.read_exact(&mut [0]).unwrap();
    send(&folder, "INT", &bench);
    wait_for_all_to_end(pipe);
    let output = bench.wait_with_output().unwrap();
    assert_eq!(output.status.code(), Some(130));
    assert!(totals(&String::from_utf8(output.stdout).unwrap())[0].starts_with("all 1 "));
    assert_eq!(folder.read("a.json").matches("\"seed\"").count(), 1);
}

#[test]
fn a_failed_write_leaves_the_earlier_file() {
    let folder = Folder::new();
    folder.write("a.json", SAVED);
    folder.write("b.json", "earlier");
    let with_no_room = "ulimit -f 0; exec \"$0\" a.json --save b.json";
    let message = folder.fails("sh", &["-c", with_no_room, BENCH]);
    assert!(message.contains("cannot write b.json") && !totals(&message).is_empty(), "{message}");
    assert_eq!(folder.read("b.json"), "earlier");
}

#[test]
fn a_signal_that_was_ignored_stays_ignored() {
    for signal in ["HUP", "INT", "TERM"] {
        let folder = Folder::new();
        let solver = "sh -c 'mkdir first && cat alive; cat out.txt'";
        let args = [solver, "-j1", "--seeds", "0-2", "--deadline", "600000"];
        let bench = spawn_with(&folder, signal, "IGNORE", &args);
        let first_case = File::create(folder.path("alive")).unwrap();
        send(&folder, signal, &bench);
        drop(first_case);
        let report = String::from_utf8(bench.wait_with_output().unwrap().stdout).unwrap();
        assert!(totals(&report)[0].starts_with("all 3 "), "{signal}: {report}");
    }
}

/// Behind a wrapper that ends at once, it takes a moment to print its answer when asked to stop.
const PATIENT: &str = r#"sh -c 'trap "sleep 0.2; cat out.txt; exit 143" TERM
printf . > alive; sleep 600 & wait' &
wait"#;

#[test]
fn a_solver_is_asked_to_stop_and_what_it_prints_is_kept() {
    for (deadline, code) in [("1000", 1), ("600000", 130)] {
        let folder = tiny_case();
        folder.write("out.txt", answer_with(1));
        folder.write("patient.sh", PATIENT);
        folder.write("k/out/a.txt", answer_with(3));
        let options =
            ["--inputs", "cases", "--keep", "k", "--best", "best", "--deadline", deadline];
        let bench = spawn(&folder, &[&["sh patient.sh"], &options[..]].concat());
        wait_for_all_to_end(File::open(folder.path("alive")).unwrap());
        if code == 130 {
            send(&folder, "INT", &bench);
        }
        let output = bench.wait_with_output().unwrap();
        assert_eq!(output.status.code(), Some(code));
        assert_eq!(String::from_utf8(output.stdout).unwrap().contains("--deadline"), code == 1);
        assert_eq!([folder.read("k/out/a.txt"), stored_answer(&folder)], [1, 1].map(answer_with));
    }
}

/// Prints `out.txt` when it is asked to stop.
const ENDLESS: &str = r#"trap "cat out.txt; exit 143" TERM
printf . > alive
while :; do sleep 0.05; done"#;

#[test]
fn an_interrupt_before_any_case_gives_one_line_and_lists_the_record() {
    for solvers in [&["sh endless.sh"][..], &["sh endless.sh", "sh endless.sh"]] {
        let folder = tiny_case();
        folder.write("out.txt", answer_with(7));
        folder.write("endless.sh", ENDLESS);
        let options = ["--inputs", "cases", "--best", "best", "--deadline", "600000", "-j1"];
        let bench = spawn(&folder, &[solvers, &options].concat());
        wait_for_all_to_end(File::open(folder.path("alive")).unwrap());
        send(&folder, "INT", &bench);
        let output = bench.wait_with_output().unwrap();
        assert_eq!(output.status.code(), Some(130));
        let message = String::from_utf8(output.stderr).unwrap();
        assert_eq!(message, "error: interrupted before any case was done\n");
        let report = String::from_utf8(output.stdout).unwrap();
        assert!(
            report.contains(&format!("a.txt: 7, a first answer, in {ANSWER_FILE}")),
            "{report}"
        );
        assert!(!report.contains("NaN") && !report.contains("quality"), "{report}");
    }
}

#[test]
fn a_wait_for_the_lock_is_announced_and_an_interrupt_ends_it() {
    let folder = tiny_case();
    offer(&folder, answer_with(9));
    folder.write("out.txt", answer_with(5));
    let lock = File::open(folder.path("best/.lock")).unwrap();
    lock.lock().unwrap();
    let options = ["--inputs", "cases", "--best", "best", "--deadline", "600000", "--keep", "k"];
    let mut bench = spawn(&folder, &[&["cat out.txt"], &options[..]].concat());
    let mut messages = BufReader::new(bench.stderr.take().unwrap()).lines().map(Result::unwrap);
    let waiting = "note: waiting for another process to unlock best/.lock; Ctrl-C ends the wait";
    assert_eq!(messages.next().unwrap(), waiting);
    send(&folder, "INT", &bench);
    let loss =
        "warning: the score 5 on a.txt is not stored: interrupted while waiting for best/.lock";
    assert_eq!(messages.next().unwrap(), loss);
    assert_eq!(bench.wait_with_output().unwrap().status.code(), Some(130));
    assert_eq!([stored_answer(&folder), folder.read("k/out/a.txt")], [9, 5].map(answer_with));
}

#[test]
fn an_interrupt_between_two_solvers_reports_the_first_and_names_the_second() {
    let folder = tiny_case();
    folder.write("out.txt", answer_with(7));
    folder.write("endless.sh", ENDLESS);
    let args = ["cat out.txt", "sh endless.sh", "--inputs", "cases", "--deadline", "600000", "-j1"];
    let bench = spawn(&folder, &args);
    wait_for_all_to_end(File::open(folder.path("alive")).unwrap());
    send(&folder, "INT", &bench);
    let output = bench.wait_with_output().unwrap();
    let message = String::from_utf8(output.stderr).unwrap();
    assert_eq!(message, "error: interrupted: only the cases that were done count\n");
    let report = String::from_utf8(output.stdout).unwrap();
    assert!(matches!(&totals(&report)[..], [row] if row.starts_with("all 1 ")), "{report}");
    assert!(report.ends_with("sh endless.sh\n  interrupted before any case was done\n\n"));
}

/// Runs one case with a deadline of so many `seconds`. Its solver's first run suspends the bench for
/// longer, and ends meanwhile. Any later run does `later`. Returns the report and the saved case.
fn suspended_once(seconds: f64, later: &str) -> (String, serde_json::Value) {
    let folder = tiny_case();
    folder.write("out.txt", answer_with(2));
    let pause = format!("kill -STOP $PPID; (sleep {}; kill -CONT $PPID) &", seconds + 0.3);
    let deadline = format!("--deadline={}", 1000.0 * seconds);
    folder.write("s.sh", format!("if mkdir first; then {pause} else {later}; fi; cat out.txt"));
    let output = folder.run(BENCH, &["sh s.sh", "--inputs=cases", "--save=a.json", &deadline]);
    let run: serde_json::Value = serde_json::from_str(&folder.read("a.json")).unwrap();
    assert_eq!(run["cases"].as_array().unwrap().len(), 1);
    (String::from_utf8([output.stdout, output.stderr].concat()).unwrap(), run["cases"][0].clone())
}

#[test]
fn a_case_during_which_the_bench_was_suspended_is_run_again() {
    let (report, case) = suspended_once(2.0, ":");
    assert!(case["failure"].is_null() && case["score"] == 2, "{report}");
    assert!(report.contains("note: bench was suspended, so a.txt is run again\n"), "{report}");
}

#[test]
fn a_solver_that_overruns_after_a_pause_still_fails() {
    let (report, case) = suspended_once(0.5, "sleep 0.5");
    assert!(case["failure"].is_string() && report.matches("run again").count() == 1, "{report}");
}

/// Runs one case whose solver does `action` in each of its first nine runs. Returns the number of
/// its runs, and the bench's stderr.
fn runs_with(action: &str) -> (usize, String) {
    let folder = tiny_case();
    folder.write("out.txt", answer_with(2));
    let script =
        format!("echo >> runs; if [ $(wc -l < runs) -lt 10 ]; then {action}; fi; cat out.txt");
    folder.write("s.sh", script);
    let stderr = folder.warnings(BENCH, &["sh s.sh", "--inputs=cases", "--deadline=600000"]);
    (folder.read("runs").lines().count(), stderr)
}

#[test]
fn a_pause_is_noticed_by_its_length_and_not_by_a_signal() {
    assert_eq!(runs_with("kill -CONT $PPID"), (1, String::new()));
}

#[test]
fn a_machine_that_keeps_pausing_does_not_repeat_a_case_for_ever() {
    let (runs, stderr) = runs_with("kill -STOP $PPID; sleep 0.7; kill -CONT $PPID");
    assert_eq!((runs, stderr.matches("is run again").count()), (4, 3), "{stderr}");
    assert!(stderr.ends_with("so a.txt counts as it was timed\n"), "{stderr}");
}

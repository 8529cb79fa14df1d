//! `--output`, and the files that neither it nor the journal may take. The cases that the solver
//! shares with the tools are in one table, in `tools/tests/kit/outputs.rs`.

use crate::binary::{Run, STATEMENT_INPUT, finish, run, sample, scratch, wrapped};
use crate::naive::judge;
use crate::running::{AN_HOUR, Running, wait_until};
use std::fs;
use std::os::unix::fs::{MetadataExt, PermissionsExt, symlink};
use std::path::{Path, PathBuf};
use std::process::Command;
use std::sync::LazyLock;

const SHORT: &str = "--iterations 600";
/// A wrapper under which no file can grow to the size of an answer.
const FULL_DISK: &str = "prlimit --fsize=1000";

/// The answer of a short run on the statement's input.
static ANSWER: LazyLock<String> = LazyLock::new(|| run(SHORT, STATEMENT_INPUT).stdout);

/// Makes a fresh folder with the statement's input in `in.txt`, and the text `old` in `out.txt`.
fn folder(name: &str) -> PathBuf {
    let folder = scratch(name);
    let _ = fs::remove_dir_all(&folder);
    fs::create_dir(&folder).unwrap();
    fs::write(folder.join("in.txt"), STATEMENT_INPUT).unwrap();
    fs::write(folder.join("out.txt"), "old").unwrap();
    folder
}

fn run_in(folder: &Path, wrapper: &str, flags: &str) -> Run {
    let mut command = wrapped(wrapper, &format!("in.txt {SHORT} {flags}"));
    finish(command.current_dir(folder).spawn().unwrap(), b"")
}

/// Runs a shell script that must succeed. In it, `SOLVE` stands for a short run on `in.txt`.
fn script_in(folder: &Path, script: &str) {
    let solver = format!("'{}' in.txt {SHORT}", env!("CARGO_BIN_EXE_wallplan"));
    let mut shell = Command::new("sh");
    shell.arg("-ec").arg(script.replace("SOLVE", &solver)).current_dir(folder);
    let output = shell.output().unwrap();
    assert!(output.status.success(), "{script}: {output:?}");
}

/// Like `run_in`, but the solver may not write to the folder, even if the tests run as root.
fn run_in_locked(folder: &Path, wrapper: &str, flags: &str) -> Run {
    let is_root = folder.metadata().unwrap().uid() == 0;
    let unprivileged = if is_root { "setpriv --bounding-set=-all --inh-caps=-all" } else { "" };
    set_mode(folder, 0o555);
    let run = run_in(folder, &format!("{unprivileged} {wrapper}"), flags);
    set_mode(folder, 0o755);
    run
}

fn set_mode(path: &Path, mode: u32) {
    fs::set_permissions(path, PermissionsExt::from_mode(mode)).unwrap();
}

fn read(folder: &Path, name: &str) -> String {
    fs::read_to_string(folder.join(name)).unwrap()
}

#[test]
fn the_answer_goes_to_the_file_in_place_of_stdout() {
    let folder = folder("output");
    symlink("out.txt", folder.join("link")).unwrap();
    set_mode(&folder.join("out.txt"), 0o600);
    for (name, real) in [("new.txt", "new.txt"), ("link", "out.txt")] {
        let run = run_in(&folder, "", &format!("--output {name}"));
        assert_eq!((run.code, run.stdout + &run.stderr), (Some(0), String::new()));
        assert_eq!(read(&folder, real), *ANSWER);
    }
    assert_eq!(folder.join("out.txt").metadata().unwrap().permissions().mode() & 0o777, 0o600);
    for stream in ["-", "/dev/stdout"] {
        assert_eq!(run_in(&folder, "", &format!("--output {stream}")).stdout, *ANSWER);
    }
    assert_eq!(folder.read_dir().unwrap().count(), 4, "a draft is left");
}

#[test]
fn the_file_is_always_whole_and_improves_so_that_even_sigkill_leaves_an_answer() {
    let file = folder("killed").join("new.txt");
    let input = sample("robots90-walls0");
    let mut solver = Running::start(wrapped("", AN_HOUR).arg("--output").arg(&file), &input);
    let score = |answer: &str| {
        let verdict = judge(&input, answer);
        assert_eq!(verdict.distance, 0);
        verdict.score()
    };
    wait_until(|| file.exists());
    let first_file = fs::File::open(&file).unwrap();
    let first_answer = std::io::read_to_string(&first_file).unwrap();
    let ceiling = score(&first_answer).min(200);
    wait_until(|| score(&fs::read_to_string(&file).unwrap()) < ceiling);
    solver.send("KILL");
    assert_eq!(solver.killed_by(), Some(9));
    assert!(score(&fs::read_to_string(&file).unwrap()) < ceiling);
    // A write in place leaves the file empty for too short a time to be sure of seeing that. But it
    // would also have changed the file that is still open here.
    assert_eq!(first_file.metadata().unwrap().len(), first_answer.len() as u64);
}

#[test]
fn a_file_that_is_taken_or_cannot_be_written_is_refused_and_nothing_changes() {
    let folder = folder("refused");
    fs::hard_link(folder.join("in.txt"), folder.join("hard")).unwrap();
    symlink("in.txt", folder.join("soft")).unwrap();
    symlink("new.csv", folder.join("dangling")).unwrap();
    for (flags, cause) in [
        ("--output ./in.txt", "would overwrite the input"),
        ("--output hard --journal out.txt", "would overwrite the input"),
        ("--output soft", "would overwrite the input"),
        ("--output out.txt --journal ./out.txt", "would overwrite the journal"),
        ("--output dangling --journal new.csv", "would overwrite the journal"),
        ("--output new.csv --journal dangling", "would overwrite the journal"),
        ("--output no/folder --journal out.txt", "cannot write \"no/folder\""),
        ("--output .", "cannot write \".\""),
        ("--output /proc/version", "cannot write"),
        ("--output out.txt --journal no/folder", "cannot write \"no/folder\""),
        ("--output --stats", "--output needs a value"),
        ("--journal --stats", "--journal needs a value"),
        ("--output /dev/stdout --journal -", "would overwrite the journal"),
        ("--journal -", "would overwrite the answer"),
        ("--journal /dev/stdout", "would overwrite the answer"),
        ("--journal /proc/self/fd/1", "would overwrite the answer"),
    ] {
        let run = run_in(&folder, "", flags);
        assert!(run.code == Some(2) && run.stderr.contains(cause), "{flags}: {run:?}");
        assert_eq!([read(&folder, "in.txt"), read(&folder, "out.txt")], [STATEMENT_INPUT, "old"]);
        assert_eq!(folder.read_dir().unwrap().count(), 5, "{flags}");
    }
}

#[test]
fn a_failed_write_keeps_the_file_and_gives_the_answer_to_stdout() {
    let folder = folder("full");
    let run = run_in(&folder, FULL_DISK, "--output out.txt");
    assert_eq!((run.code, judge(STATEMENT_INPUT, &run.stdout).distance), (Some(1), 0));
    assert_eq!(run.stderr.matches("which stays as it was").count(), 2, "{}", run.stderr);
    assert_eq!((read(&folder, "out.txt"), folder.read_dir().unwrap().count()), ("old".into(), 2));
}

#[test]
fn a_log_that_the_shell_has_opened_gains_only_the_last_answer() {
    let folder = folder("answer-log");
    script_in(&folder, "SOLVE --output /dev/fd/3 3>> out.txt");
    assert_eq!(read(&folder, "out.txt"), format!("old{}", *ANSWER));
}

#[test]
fn the_journal_may_go_to_stdout_if_the_answer_does_not() {
    for journal in ["/dev/stderr", "/dev/stdout", "-"] {
        let folder = folder("journal-on-stdout");
        script_in(&folder, &format!("SOLVE --output out.txt --journal {journal} > log 2>&1"));
        assert_eq!(read(&folder, "out.txt"), *ANSWER);
        assert!(read(&folder, "log").starts_with("event,seconds,"), "{journal}");
    }
}

#[test]
fn a_name_after_an_equals_sign_is_taken_byte_for_byte() {
    for name in ["--stats", "a=b", r"$(printf 'caf\351')"] {
        let folder = folder("names");
        script_in(&folder, &format!("SOLVE --output={name}; mv -- {name} out.txt"));
        assert_eq!(read(&folder, "out.txt"), *ANSWER);
    }
}

#[test]
fn a_log_that_the_shell_has_opened_keeps_its_lines_and_gains_the_journal() {
    for script in [
        "SOLVE --stats --journal /dev/stderr 2>> out.txt",
        "SOLVE --stats --journal /dev/fd/3 3>> out.txt 2>&3",
        "SOLVE --journal /dev/fd/3 3>> out.txt; printf 'score: ' >> out.txt",
        "ln -s /dev/fd/3 link; SOLVE --stats --journal link 3>> out.txt 2>&3",
        "{ printf old >&2; SOLVE --stats --journal /dev/stderr; } 2> out.txt",
    ] {
        let folder = folder("journal-log");
        script_in(&folder, script);
        let log = read(&folder, "out.txt");
        let (journal, _) = log.split_once("\nscore: ").expect(script);
        assert!(journal.starts_with("oldevent,seconds,"), "{script}");
        assert!(journal.lines().last().unwrap().starts_with("anneal,"), "{script}");
    }
}

/// Solvers in two containers can have the same process id, and share a folder.
#[test]
fn the_draft_of_another_solver_with_the_same_process_id_is_left_alone() {
    let folder = folder("same-id");
    script_in(&folder, "printf other > .wallplan-$$; exec SOLVE --output out.txt");
    let names = folder.read_dir().unwrap().map(|entry| entry.unwrap().file_name());
    let drafts = names.filter_map(|name| name.into_string().ok()).filter(|it| it.starts_with('.'));
    assert_eq!(Vec::from_iter(drafts.map(|name| read(&folder, &name))), ["other"]);
    assert_eq!(read(&folder, "out.txt"), *ANSWER);
}

#[test]
fn a_writable_file_in_a_read_only_folder_is_written_in_place() {
    let folder = folder("locked");
    fs::write(folder.join("out.txt"), "longer than any answer\n".repeat(10_000)).unwrap();
    let run = run_in_locked(&folder, "", "--output out.txt");
    assert_eq!((run.code, run.stdout + &run.stderr), (Some(0), String::new()));
    assert_eq!(read(&folder, "out.txt"), *ANSWER);
}

#[test]
fn a_new_or_read_only_file_in_a_read_only_folder_is_refused() {
    let folder = folder("locked-refused");
    set_mode(&folder.join("out.txt"), 0o444);
    for name in ["new.txt", "out.txt"] {
        let run = run_in_locked(&folder, "", &format!("--output {name}"));
        assert!(run.code == Some(2) && run.stderr.contains("Permission denied"), "{run:?}");
    }
    assert_eq!(read(&folder, "out.txt"), "old");
}

#[test]
fn a_failed_write_in_place_does_not_claim_that_the_file_is_unchanged() {
    let run = run_in_locked(&folder("locked-full"), FULL_DISK, "--output out.txt");
    assert_eq!((run.code, &run.stdout), (Some(1), &*ANSWER));
    assert!(run.stderr.contains("cannot write") && !run.stderr.contains("stays"), "{}", run.stderr);
}

#[test]
#[ignore = "needs strace"]
fn only_the_last_answer_is_flushed_to_the_disk_and_before_its_rename() {
    let folder = folder("flushed");
    script_in(&folder, "strace -qq -o calls -e trace=fsync,/^rename SOLVE --output out.txt");
    let calls = read(&folder, "calls");
    let calls = Vec::from_iter(calls.lines().rev().map(|call| &call[..5]));
    assert_eq!(calls[..3], ["renam", "fsync", "renam"]);
    assert!(!calls[2..].contains(&"fsync"), "{calls:?}");
}

#[test]
#[ignore = "needs strace"]
fn a_new_file_first_appears_as_a_whole_answer() {
    let folder = folder("appears");
    script_in(&folder, "strace -qq -o calls -e trace=%file SOLVE --output new.txt");
    let calls = read(&folder, "calls");
    let creates = |call: &&str| call.contains("O_CREAT");
    assert!(calls.lines().filter(creates).all(|call| call.contains(".wallplan-")), "{calls}");
    assert_eq!(read(&folder, "new.txt"), *ANSWER);
}

//! A bench that cannot go on reports and saves what is done, and one that could show or save
//! nothing is refused before it starts.

use crate::bench::{BENCH, SAVED, totals};
use crate::best::{answer_with, tiny_case};
use crate::folder::Folder;

/// Runs `bench` on five repeats of one input, under `wrapper` and after the shell commands
/// `before`. Its solver `./a.out` does `mishap` in its third case. Asserts that the run fails, with
/// `done` cases reported and saved, and returns the folder and what the bench has printed.
fn run_with(wrapper: &[&str], before: &str, mishap: &str, done: usize) -> (Folder, String) {
    let folder = tiny_case();
    folder.write("out.txt", answer_with(2));
    folder.write("k/out/a.seed2.txt", "old answer");
    folder.write("script", format!("#!/bin/sh\nif [ $1 = 2 ]; then {mishap}; fi; cat out.txt"));
    let script = format!(
        "install script a.out; mkdir temp; export TMPDIR=temp; {before}
        exec \"$0\" './a.out {{solver-seed}}' --inputs cases --repeats 5 -j1 --save r.json --keep k"
    );
    let text = folder.fails("env", &[wrapper, &["sh", "-c", &script, BENCH]].concat());
    assert!(!text.contains("FAILED"), "{text}");
    if done > 0 {
        assert!(totals(&text)[0].starts_with(&format!("all {done} ")), "{text}");
        assert!(text.ends_with("; stopped: only the cases that were done count\n"), "{text}");
        assert_eq!(folder.read("r.json").matches("\"score\": 2").count(), done);
    }
    (folder, text)
}

#[test]
fn a_solver_that_is_removed_or_rebuilt_ends_the_run_with_the_finished_cases() {
    for mishap in ["rm a.out", "cp a.out new; echo >> new; mv new a.out"] {
        let (folder, text) = run_with(&[], "", mishap, 2);
        assert!(text.contains("error: ./a.out has changed"), "{text}");
        assert_eq!(folder.read("k/out/a.seed2.txt"), "old answer");
    }
}

#[test]
fn a_solver_that_cannot_start_any_more_ends_the_run_with_the_finished_cases() {
    let (_, text) = run_with(&[], "", "chmod -x a.out", 3);
    assert!(text.contains("error: cannot run ./a.out: Permission denied"), "{text}");
}

#[test]
fn a_missing_temporary_folder_is_named() {
    for (before, mishap, done) in [("rmdir temp", ":", 0), ("", "rmdir temp", 3)] {
        let (_, text) = run_with(&[], before, mishap, done);
        assert!(text.contains("error: cannot write to the temporary folder temp: "), "{text}");
    }
}

#[test]
fn a_full_temporary_folder_is_not_blamed_on_the_solver() {
    // A limit on the size of files acts like a full disk. A real one needs a namespace.
    let mut ways = vec![(&[][..], "ulimit -f 64", "yes ' ' | head -c 99999")];
    if Folder::new().run("env", &["unshare", "-rm", "true"]).status.success() {
        let mount = "mount -t tmpfs -o size=64k none temp";
        ways.push((
            &["unshare", "-rm"],
            mount,
            "echo 0; cat /dev/zero > temp/filler; cat /dev/zero",
        ));
    }
    for (wrapper, before, mishap) in ways {
        let (folder, text) = run_with(wrapper, before, mishap, 2);
        assert!(text.contains("error: cannot write to the temporary folder temp: "), "{text}");
        assert_eq!(folder.read("k/out/a.seed2.txt"), "old answer");
    }
}

#[test]
fn a_solver_that_prints_without_end_fails_its_case_and_the_run_goes_on() {
    for (solver, stream, kept) in [
        ("yes", "stdout", "k/out/a.txt"),
        ("sh -c 'trap \"\" TERM; yes >&2'", "stderr", "k/err/a.txt"),
    ] {
        let folder = tiny_case();
        // Without the limit on output, this one on the size of files would end the solver.
        let script = "ulimit -f 2000000; exec \"$0\" \"$1\" --inputs cases --repeats 2 --keep k --deadline 600000";
        let text = folder.fails("sh", &["-c", script, BENCH, solver]);
        let failure = format!("FAILED: printed more than 64 MiB on {stream}\n");
        assert!(text.contains(&failure) && text.ends_with("error: failed cases: 2\n"), "{text}");
        assert_eq!(folder.read(kept).len(), 1 << 20);
    }
}

#[test]
fn a_run_that_could_not_be_compared_or_saved_is_refused_before_it_starts() {
    let folder = tiny_case();
    folder.write("a.json", SAVED);
    folder.fails(BENCH, &["false", "--inputs", "cases", "--save", "files.json"]);
    for (args, cause) in [
        ("a.json --seeds 5-9", "`touch ran` and `a.json` have no input in common"),
        ("a.json --inputs cases", "no input in common"),
        ("a.json files.json", "`touch ran` and `files.json` have no input in common"),
        ("files.json", "ran on files: name them with --inputs"),
        ("--save results/", "cannot write results/: is a directory"),
        ("--keep y --save y", "y would overwrite y, which this command needs as a folder"),
        ("--keep y/z --save ./y", "which this command needs as a folder"),
        ("--best b --save b", "which this command needs as a folder"),
    ] {
        let message =
            folder.fails(BENCH, &Vec::from_iter(["touch ran"].into_iter().chain(args.split(' '))));
        assert!(message.contains(cause), "{args}: {message}");
        assert!(!folder.path("ran").exists() && !folder.path("y").exists(), "{args}");
    }
}

//! The rule for writing a file. One table of cases runs against everything that writes one: the
//! solver's `--output` and `--journal`, and each tool.

use crate::bench::{BENCH, SAVED};
use crate::bundle::BUNDLE;
use crate::folder::Folder;
use crate::form;
use crate::generate::GEN;
use crate::vis::VIS;

/// Each is the body of a shell function that writes the file `$1`. `$HERE` is the test's folder,
/// and `$UNDER` is a command to run the program under, or empty. `bundle` prints to stdout only.
const WRITERS: [&str; 6] = [
    r#"$UNDER "$SOLVER" "$SAMPLE.txt" --iterations 0 --output "$1""#,
    r#"$UNDER "$SOLVER" "$SAMPLE.txt" --iterations 0 --output /dev/null --journal "$1""#,
    r#"$UNDER "$VIS" "$SAMPLE.txt" "$SAMPLE.out" --html "$1""#,
    r#"$UNDER "$VIS" "$SAMPLE.txt" "$SAMPLE.out" --html /dev/null --svg "$1""#,
    r#"$UNDER "$BENCH" "$HERE/a.json" --save "$1""#,
    // `gen` names its files itself, so a link leads from its name to ours.
    r#"case $1 in /*) name=$1;; *) name=$PWD/$1;; esac; ln -sfn "$name" "$HERE/d/0000.txt"
    $UNDER "$GEN" "$HERE/seeds.txt" --dir "$HERE/d""#,
];

/// What must become of the file `log`, which holds the line `old` when a case begins.
#[derive(Clone, Copy)]
enum Fate {
    /// It keeps that line, gains the output, and ends with the line `end`.
    Grows,
    /// It holds the output and nothing else.
    Replaced,
    Unchanged,
}
use Fate::{Grows, Replaced, Unchanged};

/// Each case is a script that must succeed. In it, `write` is one of the `WRITERS`, `refuse` is the
/// same but must fail, and `bound` lets permissions bind the writer even if it runs as root.
const CASES: [(&str, Fate); 21] = [
    ("write /dev/stdout >> log; echo end >> log", Grows),
    ("write /dev/stderr 2>> log; echo end >> log", Grows),
    ("write log >> log; echo end >> log", Grows),
    ("write /dev/fd/5 5>> log; echo end >> log", Grows),
    ("ln -s /dev/stdout link; write link >> log; echo end >> log", Grows),
    ("ln -s /dev/fd/5 a; ln -s a b; write b 5>> log; echo end >> log", Grows),
    ("ln -s /dev/fd fds; write fds/5 5>> log; echo end >> log", Grows),
    ("ln -s /dev dev; ln -s ../dev/fd/5 d/link; write d/link 5>> log; echo end >> log", Grows),
    ("(cd /dev; write fd/5) 5>> log; echo end >> log", Grows),
    ("{ echo old; write /dev/stdout; echo end; } > log", Grows),
    ("{ echo old >&5; write /dev/fd/5; echo end >&5; } 5> log", Grows),
    ("refuse /dev/fd/5 5< log", Unchanged),
    ("write log", Replaced),
    ("ln -s log link; write link; test -L link", Replaced),
    ("rm log; ln -s log link; write link; test -L link", Replaced),
    ("ln -s later/file link; refuse link; test -L link", Unchanged),
    ("ln -s a b; ln -s b a; refuse a; test -L a; test -L b", Unchanged),
    ("mkdir e; refuse e; refuse missing/; refuse missing/.; test ! -e missing", Unchanged),
    ("chmod 664 log; umask 077; write log; ls -l log | grep -q '^-rw-rw-r--'", Replaced),
    ("chmod 444 log; bound; refuse log", Unchanged),
    ("mkdir r; ln log r/log; chmod 555 r; bound; write r/log; chmod 755 r", Replaced),
];

const HAS_STRACE: &str = "strace -o /dev/null true";

/// Cases that only some systems can run, each after a command that succeeds on those.
const CASES_IF: [(&str, &str, Fate); 8] = [
    ("test -d /proc/self", "write /proc/self/fd/5 5>> log; echo end >> log", Grows),
    ("test -d /proc/self", "{ echo old >&5; write /proc/$$/fd/5; echo end >&5; } 5> log", Grows),
    (
        "unshare -rm true",
        r#"echo 'mount --bind log mounted; exec "$@"' > mount.sh; touch mounted
        UNDER='unshare -rm sh -e mount.sh'; write mounted"#,
        Replaced,
    ),
    (
        HAS_STRACE,
        "UNDER='strace -f -o /dev/null -e inject=/chmod:error=EOPNOTSUPP'; write log",
        Replaced,
    ),
    (HAS_STRACE, "trace; write log; were_drafts_closed", Replaced),
    (HAS_STRACE, "trace -e inject=fsync:error=EOPNOTSUPP; write log", Replaced),
    (HAS_STRACE, "trace -e inject=fsync:error=ENOSYS; write log", Replaced),
    (HAS_STRACE, "trace -e inject=fsync:error=EINVAL; write log", Replaced),
];

/// The shell functions that the cases use, besides `write`. `trace` puts the writer under `strace`.
/// `were_drafts_closed` then fails if a draft was renamed or removed while it was open, which some
/// shared folders refuse.
const FUNCTIONS: &str = r#"
refuse() { if write "$1" 2> "$HERE/message"; then exit 1; fi; grep -q 'cannot write' "$HERE/message"; }
bound() { [ "$(id -u)" != 0 ] || UNDER='setpriv --bounding-set=-all --inh-caps=-all'; }
trace() { UNDER="strace -f -y -o calls -e trace=close,fsync,/^rename,/^unlink $*"; }
were_drafts_closed() {
    awk 'match($0, /[.]wallplan-[0-9a-f]+/) {
        draft = substr($0, RSTART, RLENGTH)
        if (/close[(]/) closed[draft] = 1; else if (!/fsync[(]/ && !closed[draft]) exit 1
    } END { if (!draft) exit 1 }' calls
}"#;

/// A folder with what the `WRITERS` read, and the empty folder `d`.
fn folder_for_writers() -> Folder {
    let folder = Folder::new();
    folder.write("seeds.txt", "0");
    folder.write("a.json", SAVED);
    std::fs::create_dir(folder.path("d")).unwrap();
    folder
}

/// Runs `script` in a fresh folder, and returns the file `log`. `None` if the script has failed.
fn log_after(writer: &str, script: &str) -> Option<String> {
    let folder = folder_for_writers();
    folder.write("log", "old\n");
    let script = format!("write() {{\n{writer}\n}}{FUNCTIONS}\nHERE=$PWD UNDER=\n{script}");
    let mut shell = folder.command("sh", &["-ec", &script]);
    shell.envs([("SOLVER", &*form::solver()), ("VIS", VIS), ("BENCH", BENCH), ("GEN", GEN)]);
    shell.env("SAMPLE", tools::checkout::built_from().join("tests/samples/statement"));
    let has_succeeded = shell.output().unwrap().status.success();
    let mut names = folder.path("").read_dir().unwrap().map(|entry| entry.unwrap().file_name());
    assert!(!names.any(|name| name.as_encoded_bytes()[0] == b'.'), "a draft is left: {script}");
    has_succeeded.then(|| folder.read("log"))
}

#[test]
fn every_writer_follows_the_one_rule() {
    let possible = CASES_IF.iter().filter(|(condition, ..)| log_after(":", condition).is_some());
    let cases = Vec::from_iter(possible.map(|&(_, script, fate)| (script, fate)).chain(CASES));
    let mut failures = Vec::new();
    for writer in WRITERS {
        let plain = log_after(writer, "rm log; write log").unwrap();
        // A journal's rows hold times, so only what comes before its first row is always the same.
        let output = plain.split("last resort,").next().unwrap();
        for &(script, fate) in &cases {
            let holds = log_after(writer, script).is_some_and(|log| match fate {
                Grows => log.starts_with("old\n") && log.contains(output) && log.ends_with("end\n"),
                Replaced => log.starts_with(output) && log.lines().count() == plain.lines().count(),
                Unchanged => log == "old\n",
            });
            failures.extend((!holds).then(|| format!("{script}\n    with {writer}")));
        }
    }
    assert!(failures.is_empty(), "{}", failures.join("\n"));
}

#[test]
fn a_failed_write_gives_exit_code_1_and_its_cause_and_leaves_the_old_file() {
    let mut mishaps = vec![("ulimit -f 1", "File too large", ":")];
    if log_after(":", HAS_STRACE).is_some() {
        mishaps.push((
            "trace -e inject=fsync:error=EIO",
            "Input/output error",
            "were_drafts_closed",
        ));
    }
    // The journal is written in place.
    for writer in WRITERS.into_iter().filter(|writer| !writer.contains("--journal")) {
        for (mishap, cause, check) in &mishaps {
            let script = format!(
                "{mishap}; message=$(write log 2>&1) || code=$?; test $code = 1
                echo \"$message\" | grep -q 'cannot write.*{cause}'; {check}"
            );
            // The solver flushes only its last write, by when the file holds its first answer.
            let has_written = writer.contains("$SOLVER") && mishap.contains("fsync");
            let before = log_after(writer, if has_written { "write log" } else { ":" });
            assert!(log_after(writer, &script) == before, "{mishap}: {writer}");
        }
    }
}

#[test]
fn a_bundle_that_the_size_limit_cuts_short_gives_an_error() {
    let folder = Folder::new();
    folder.write("main.rs", "// A line.\n".repeat(200));
    let message = folder.fails("sh", &["-c", "ulimit -f 1; exec \"$0\" main.rs > a.rs", BUNDLE]);
    let last_line = message.lines().last().unwrap();
    assert!(last_line.starts_with("error: cannot write to stdout: File too large"), "{message}");
}

#[test]
fn an_output_on_stdout_and_the_report_both_reach_a_file() {
    let folder = folder_for_writers();
    let piped = folder.succeeds(BENCH, &["a.json", "--save", "/dev/stdout"]);
    folder.succeeds("sh", &["-c", "\"$0\" a.json --save /dev/stdout > log", BENCH]);
    assert!(piped.starts_with('{') && piped.contains("Lowest quality"), "{piped}");
    assert_eq!(folder.read("log"), piped);
}

#[test]
fn a_dash_is_stdout_and_sends_the_report_to_stderr() {
    let folder = folder_for_writers();
    for (tool, args) in
        [(BENCH, "a.json --save"), (VIS, "in.txt out.txt --html"), (VIS, "in.txt out.txt --svg")]
    {
        let with = |name| Vec::from_iter(args.split(' ').chain([name]));
        let report = folder.succeeds(tool, &with("file"));
        let output = folder.run(tool, &with("-"));
        assert_eq!(output.stdout, folder.read("file").as_bytes(), "{args}");
        assert_eq!(output.stderr, report.as_bytes(), "{args}");
    }
    for (tool, args) in [
        (GEN, ["seeds.txt", "--dir=-"]),
        (BENCH, ["true", "--keep=-"]),
        (BENCH, ["true", "--best=-"]),
    ] {
        assert!(folder.fails(tool, &args).contains("`-` stands for stdout, which is no folder"));
    }
    assert!(!folder.path("-").exists());
    folder.succeeds(BENCH, &["a.json", "--save", "./-"]);
    assert!(folder.path("-").is_file());
}

#[test]
fn a_run_that_could_not_be_saved_is_refused_before_it_starts() {
    let folder = folder_for_writers();
    for (path, protected) in [("d/new.json", ("d", 0o555)), ("a.json", ("a.json", 0o444))] {
        let args = ["touch ran", "--seeds", "0", "--save", path];
        let output = folder.run_with_modes(&[protected], BENCH, &args);
        let message = String::from_utf8(output.stderr).unwrap();
        assert!(message.starts_with(&format!("error: cannot write {path}: Permission denied")));
        assert!(!folder.path("ran").exists());
    }
}

#[test]
#[ignore = "needs a namespace in which to mount a folder"]
fn a_dash_is_stdout_where_dev_is_an_ordinary_folder() {
    let folder = Folder::new();
    let solver = form::solver();
    for (command, start) in [
        (&[VIS, "in.txt", "out.txt", "--html=-"][..], "<!doctype html>"),
        (&[&solver, "--iterations=0", "--output=a.txt", "--journal=-"], "event,seconds,"),
    ] {
        let empty_dev = ["sh", "-c", "mount -t tmpfs none /dev && exec \"$@\"", "sh"];
        let args = [&[crate::users::namespace_flags()][..], &empty_dev, command].concat();
        assert!(folder.succeeds("unshare", &args).starts_with(start), "{command:?}");
    }
}

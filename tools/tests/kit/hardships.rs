//! bench under overruns, interrupts and failing writes.

use crate::bench::{BENCH, SAVED, totals};
use crate::folder::Folder;
use std::fs::File;
use std::io::Read;
use std::process::{Command, Stdio};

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

fn spawn(folder: &Folder, args: &[&str]) -> std::process::Child {
    folder.succeeds("mkfifo", &["alive"]);
    let mut bench = Command::new(BENCH);
    bench.args(args).current_dir(folder.path("")).stdout(Stdio::piped()).stderr(Stdio::null());
    bench.spawn().unwrap()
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
    folder.succeeds("sh", &["-c", &format!("kill -INT {}", bench.id())]);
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
    let with_no_room = "trap '' XFSZ; ulimit -f 0; exec \"$0\" a.json --save b.json";
    let message = folder.fails("sh", &["-c", with_no_room, BENCH]);
    assert!(message.contains("cannot write b.json") && !totals(&message).is_empty(), "{message}");
    assert_eq!(folder.read("b.json"), "earlier");
}

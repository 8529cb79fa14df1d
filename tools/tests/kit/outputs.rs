//! Outputs that are not plain, replaceable files: streams, links and mount points.

use crate::bench::{BENCH, SAVED};
use crate::folder::{Folder, INPUT};
use crate::generate::GEN;
use crate::vis::VIS;
use std::os::unix::fs::symlink;

/// For each tool that writes files: the arguments with which it writes `d/0000.txt`, and a text
/// that it writes there. `bundle` prints to stdout only.
const WRITERS: [(&str, &str, &str); 4] = [
    (VIS, "in.txt out.txt --html d/0000.txt", "</html>"),
    (VIS, "in.txt out.txt --svg d/0000.txt", "</svg>"),
    (GEN, "seeds.txt --dir d", INPUT),
    (BENCH, "a.json --save d/0000.txt", "\"format_version\": 1"),
];

/// A folder with what the `WRITERS` read, and the empty folder `d`.
fn folder_for_writers() -> Folder {
    let folder = Folder::new();
    folder.write("seeds.txt", "0");
    folder.write("a.json", SAVED);
    std::fs::create_dir(folder.path("d")).unwrap();
    folder
}

#[test]
fn a_log_that_a_stream_is_appended_to_keeps_its_lines() {
    for (tool, args, expected) in WRITERS {
        for (stream, descriptor) in [("/dev/stdout", 1), ("/dev/stderr", 2), ("/dev/fd/3", 3)] {
            let folder = folder_for_writers();
            folder.write("log", "old line\n");
            symlink(stream, folder.path("d/0000.txt")).unwrap();
            folder.succeeds("sh", &["-c", &format!("\"$0\" {args} {descriptor}>> log"), tool]);
            let log = folder.read("log");
            assert!(log.starts_with("old line\n") && log.contains(expected), "{args}, {stream}");
        }
    }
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
fn a_link_is_followed_and_outlives_a_write_that_fails() {
    for (tool, args, expected) in WRITERS {
        let folder = folder_for_writers();
        let args = Vec::from_iter(args.split(' '));
        symlink("../later/file", folder.path("d/0000.txt")).unwrap();
        assert!(folder.fails(tool, &args).contains("cannot write d/0000.txt"));
        assert!(folder.path("d/0000.txt").is_symlink(), "{args:?}");
        std::fs::create_dir(folder.path("later")).unwrap();
        folder.succeeds(tool, &args);
        assert!(folder.read("later/file").contains(expected), "{args:?}");
    }
}

#[test]
fn a_writable_file_that_cannot_be_replaced_is_written_in_place() {
    for (tool, args, expected) in WRITERS {
        let folder = folder_for_writers();
        folder.write("d/0000.txt", "old");
        let output = folder.run_with_modes(&[("d", 0o555)], tool, &Vec::from_iter(args.split(' ')));
        assert!(output.status.success(), "{output:?}");
        assert!(folder.read("d/0000.txt").contains(expected), "{args}");

        // A bind mount needs a namespace, which only Linux has, and not every container allows.
        if folder.command("unshare", &["-rm", "true"]).output().is_ok_and(|it| it.status.success())
        {
            let folder = folder_for_writers();
            folder.write("d/0000.txt", "mount point");
            folder.write("mounted", "old");
            let script = format!("mount --bind mounted d/0000.txt && \"$0\" {args}");
            folder.succeeds("unshare", &["-rm", "sh", "-c", &script, tool]);
            assert!(folder.read("mounted").contains(expected), "{args}");
        }
    }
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

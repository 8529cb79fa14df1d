//! `bench --keep` on files that it cannot read or write.

use crate::bench::{BENCH, bench, totals};
use crate::best::{answer_with, tiny_case};
use std::fs;

#[test]
fn a_file_that_cannot_be_kept_costs_only_that_file() {
    let kept = ["k/in/a.txt", "k/out/a.txt", "k/err/a.txt", "k/out/b.txt"];
    for blocked in &kept[..3] {
        let folder = tiny_case();
        folder.write("cases/b.txt", folder.read("cases/a.txt"));
        folder.write("out.txt", answer_with(2));
        fs::create_dir_all(folder.path(blocked)).unwrap();
        let args = ["cat out.txt", "--inputs", "cases", "--keep", "k", "--save", "a.json", "-j1"];
        let output = folder.run(BENCH, &args);
        assert_eq!(output.status.code(), Some(1));
        let warnings = String::from_utf8(output.stderr).unwrap();
        assert!(warnings.starts_with(&format!("warning: cannot write {blocked}: ")), "{warnings}");
        assert!(warnings.ends_with("error: files that could not be kept: 1\n"), "{warnings}");
        let report = String::from_utf8(output.stdout).unwrap();
        assert!(totals(&report)[0].starts_with("all 2 ") && !report.contains(blocked), "{report}");
        assert_eq!(folder.read("a.json").matches("\"file\"").count(), 2);
        assert!(kept.iter().all(|name| name == blocked || folder.path(name).is_file()));
    }
}

#[test]
fn a_kept_input_that_may_not_be_read_is_not_taken_for_another() {
    let folder = tiny_case();
    folder.write("out.txt", answer_with(2));
    let args = ["cat out.txt", "--inputs", "cases", "--keep", "k"];
    bench(&folder, &args);
    let output = folder.run_with_modes(&[("k/in/a.txt", 0o000)], BENCH, &args);
    assert_eq!(output.status.code(), Some(1));
    let warnings = String::from_utf8(output.stderr).unwrap();
    assert!(warnings.contains("cannot read k/in/a.txt: Permission denied"), "{warnings}");
    assert_eq!(folder.path("k/in").read_dir().unwrap().count(), 1);
}

//! No tool loses a user's file.

use crate::bench::{BENCH, QUICK, SAVED, bench};
use crate::folder::{ANSWER, Folder, INPUT};
use crate::generate::GEN;
use crate::vis::VIS;
use std::fs;
use std::os::unix::fs::symlink;

#[test]
fn an_output_never_replaces_what_the_command_reads_or_writes() {
    let folder = Folder::new();
    let originals = [
        ("in.txt", INPUT),
        ("out.txt", ANSWER),
        ("a.json", SAVED),
        ("k/in/0000.txt", "0"),
        ("k/out/x.txt", INPUT),
    ];
    originals.iter().for_each(|(name, text)| folder.write(name, text));
    symlink("out.txt", folder.path("soft")).unwrap();
    symlink("new.html", folder.path("dangling")).unwrap();
    fs::hard_link(folder.path("in.txt"), folder.path("hard")).unwrap();
    for (tool, args, written, other) in [
        (VIS, "in.txt out.txt --html out.txt", "out.txt", "out.txt"),
        (VIS, "in.txt out.txt --html k/../soft", "k/../soft", "out.txt"),
        (VIS, "in.txt out.txt --svg hard", "hard", "in.txt"),
        (VIS, "in.txt out.txt --html new.html --svg dangling", "dangling", "new.html"),
        (GEN, "k/in/0000.txt -d ./k/in", "./k/in/0000.txt", "k/in/0000.txt"),
        (GEN, "k/in/0000.txt -d k/new/../in", "k/new/../in/0000.txt", "k/in/0000.txt"),
        (BENCH, "a.json true --save ./a.json", "./a.json", "a.json"),
        (BENCH, "./soft --save out.txt", "out.txt", "./soft"),
        (BENCH, "true true --save b.json --save ./b.json", "./b.json", "b.json"),
        (BENCH, "true --seeds k/in/0000.txt --keep k", "k/in/0000.txt", "k/in/0000.txt"),
        (BENCH, "true --inputs k/out --keep k", "k/out/x.txt", "k/out/x.txt"),
        (BENCH, "true --inputs k/out --save k/out/x.txt", "k/out/x.txt", "k/out/x.txt"),
    ] {
        let message = folder.fails(tool, &Vec::from_iter(args.split(' ')));
        assert!(
            message.starts_with(&format!("error: {written} would overwrite {other},")),
            "{message}"
        );
    }
    originals.iter().for_each(|(name, text)| assert_eq!(folder.read(name), *text));
    assert!(["vis.html", "k/err", "k/new"].iter().all(|name| !folder.path(name).exists()));
    folder.succeeds(VIS, &["in.txt", "out.txt", "--html", "/dev/null", "--svg", "/dev/null"]);
}

#[test]
fn a_kept_input_that_differs_gets_another_name() {
    let folder = Folder::new();
    let keep = || {
        folder
            .warnings(BENCH, &[QUICK, QUICK, "--seeds", "0", "--keep", "k", "--deadline", "600000"])
    };
    for number in 1..=2 {
        folder.write("k/in/0000.txt", format!("input {number}"));
        let aside = format!("k/in/0000.old{number}.txt");
        assert_eq!(
            keep(),
            format!("warning: k/in/0000.txt held another input, which is now {aside}\n")
        );
        assert_eq!(
            [folder.read(&aside), folder.read("k/in/0000.txt")],
            [&format!("input {number}"), INPUT]
        );
    }
    assert_eq!(keep(), "");
}

#[test]
fn kept_inputs_can_be_run_where_they_are() {
    let (folder, spaced) = (Folder::new(), INPUT.replace('\n', " \n"));
    folder.write("k/in/a.txt", &spaced);
    bench(&folder, &[QUICK, "--inputs", "k/in", "--keep", "k"]);
    assert_eq!(
        (folder.read("k/in/a.txt"), folder.path("k/in").read_dir().unwrap().count()),
        (spaced, 1)
    );
}

#[test]
fn a_writable_page_in_a_read_only_folder_is_updated() {
    let folder = Folder::new();
    folder.write("locked/page.html", "old");
    let args = ["in.txt", "out.txt", "--html", "locked/page.html"];
    let output = folder.run_with_modes(&[("locked", 0o555)], VIS, &args);
    assert!(output.status.success(), "{output:?}");
    assert!(folder.read("locked/page.html").contains("</html>"));
}

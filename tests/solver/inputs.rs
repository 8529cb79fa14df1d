//! Tests where the input may come from, the forms that it may take, and the errors for bad ones.

use crate::binary::{STATEMENT_INPUT as CLEAN, run, spawn};
use std::io::Write;

const QUICK: &str = "--iterations 2000";

fn utf16(text: &str, unit: fn(u16) -> [u8; 2]) -> Vec<u8> {
    format!("\u{feff}{text}").encode_utf16().flat_map(unit).collect()
}

/// The clean input with one line, counted from 1, replaced.
fn with_line(number: usize, text: &str) -> String {
    let mut lines: Vec<&str> = CLEAN.lines().collect();
    lines[number - 1] = text;
    lines.join("\n") + "\n"
}

#[test]
fn inputs_as_people_save_them_give_the_same_answer() {
    let clean = run(QUICK, CLEAN);
    assert_eq!(clean.code, Some(0));
    let crlf = CLEAN.replace('\n', "\r\n");
    for (name, bytes) in [
        ("UTF-16 LE", utf16(&crlf, u16::to_le_bytes)),
        ("UTF-16 BE", utf16(CLEAN, u16::to_be_bytes)),
        ("UTF-8 BOM", format!("\u{feff}{CLEAN}").into()),
        ("CRLF", crlf.into()),
        ("CR", CLEAN.replace('\n', "\r").into()),
        ("tabs", CLEAN.replace(' ', "\t").into()),
        ("no-break spaces", CLEAN.replace(' ', "\u{a0}").into()),
        ("blank lines", format!("\n{}", CLEAN.replace('\n', " \n\n")).into()),
        ("no final newline", CLEAN.trim_end().into()),
    ] {
        assert_eq!(run(QUICK, bytes), clean, "{name}");
    }
}

#[test]
fn bad_inputs_get_their_line_and_cause() {
    let first_robot = CLEAN.lines().nth(1).unwrap().split(' ').collect::<Vec<_>>();
    let (start, goal) = (first_robot[..2].join(" "), first_robot[2..].join(" "));
    let first_lines = |count| CLEAN.lines().take(count).collect::<Vec<_>>().join("\n");
    let cases: [(Vec<u8>, &str); 19] = [
        (vec![], "line 1: the text is empty"),
        (" \n\n".into(), "line 1: the text is empty"),
        (first_lines(10).into(), "line 10: the text ends early: expected the start row of robot 9"),
        (first_lines(100).into(), "line 100: the text ends early: expected a wall row"),
        (
            with_line(3, "1 x 1 1").into(),
            "line 3: the start column of robot 1 must be a whole number",
        ),
        (with_line(1, "30 99999999999999999999").into(), "line 1: the robot count K is too large"),
        (with_line(1, "20 59").into(), "line 1: the board size N must be 30"),
        (with_line(1, "30 0").into(), "line 1: the robot count K must be from 1 to 100"),
        (with_line(1, "30 101").into(), "line 1: the robot count K must be from 1 to 100"),
        (with_line(2, "0 0 30 0").into(), "line 2: the goal row of robot 0 must be from 0 to 29"),
        (with_line(2, "-1 0 0 0").into(), "line 2: the start row of robot 0 must be from 0 to 29"),
        (with_line(3, &format!("{start} 0 0")).into(), "line 3: robots 0 and 1 share the start"),
        (with_line(3, &format!("0 0 {goal}")).into(), "line 3: robots 0 and 1 share the goal"),
        (with_line(61, "0101").into(), "line 61: this wall row needs 29 bits: found 4"),
        (with_line(62, &"2".repeat(29)).into(), "line 62: a wall row must hold only 0 and 1"),
        (with_line(119, &"1".repeat(30)).into(), "line 119: the board is disconnected"),
        (format!("{CLEAN}\nmore").into(), "line 121: text left over"),
        (b"30 1\n\xff".into(), "line 2: not UTF-8"),
        (b"\xff\xfe3\x000\x00\n\x001".into(), "line 2: not UTF-8"),
    ];
    for (input, cause) in cases {
        let run = run(QUICK, input);
        assert_eq!((run.code, run.stdout.as_str()), (Some(2), ""), "{cause}");
        assert!(run.stderr.starts_with(&format!("wallplan: {cause}")), "{cause}: {}", run.stderr);
        assert_eq!(run.stderr.lines().count(), 1);
    }
}

#[test]
fn an_endless_input_is_refused_without_waiting_for_its_end() {
    let mut child = spawn(QUICK);
    let mut open_stdin = child.stdin.take().unwrap();
    open_stdin.write_all(&vec![b' '; (1 << 20) + 1]).unwrap();
    let output = child.wait_with_output().unwrap();
    assert_eq!(output.status.code(), Some(2));
    assert_eq!(output.stderr, b"wallplan: line 1: the text is longer than 1 MiB\n");
}

#[test]
fn the_answer_comes_while_stdin_is_still_open() {
    let mut child = spawn(QUICK);
    let mut open_stdin = child.stdin.take().unwrap();
    open_stdin.write_all(CLEAN.as_bytes()).unwrap();
    let output = child.wait_with_output().unwrap();
    assert_eq!(String::from_utf8(output.stdout).unwrap(), run(QUICK, CLEAN).stdout);
}

#[test]
fn a_named_file_is_read_in_place_of_stdin() {
    assert_eq!(run(&format!("tests/samples/statement.txt {QUICK}"), "junk"), run(QUICK, CLEAN));
}

#[test]
fn a_dash_is_stdin_and_two_end_the_flags() {
    let expected = run(QUICK, CLEAN);
    for (words, stdin) in
        [("-", CLEAN), ("-- -", CLEAN), ("--", CLEAN), ("-- tests/samples/statement.txt", "junk")]
    {
        assert_eq!(run(&format!("{QUICK} {words}"), stdin), expected, "{words}");
    }
    assert!(run("-- --help", CLEAN).stderr.contains("cannot open \"--help\""));
}

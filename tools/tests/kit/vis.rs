use crate::bench::{BENCH, SAVED};
use crate::folder::{ANSWER, Folder, INPUT, utf16};

pub const VIS: &str = env!("CARGO_BIN_EXE_vis");

#[test]
fn the_statements_answer_scores_109100_however_it_is_saved() {
    let folder = Folder::new();
    folder.write("in16.txt", utf16(INPUT));
    folder.write("out16.txt", utf16(ANSWER));
    for files in [["in.txt", "out.txt"], ["in16.txt", "out16.txt"]] {
        assert_eq!(folder.succeeds(VIS, &files), "Score = 109100\n");
        let warning = String::from_utf8(folder.run(VIS, &files).stderr).unwrap();
        assert_eq!(
            warning.starts_with("warning: out16.txt would be illegal"),
            files[1] == "out16.txt"
        );
    }
    assert!(!folder.read("vis.html").contains("http"), "the page must work offline");
}

#[test]
fn an_illegal_answer_gets_its_line_and_reason() {
    let folder = Folder::new();
    let head = ANSWER.lines().take(60).collect::<Vec<_>>().join("\n");
    let walls = head.rsplit_once('\n').unwrap().0;
    for (answer, cause) in [
        (String::new(), "line 1: the text is empty"),
        (format!("{walls}\n59"), "line 60: the group of robot 0 must be from 0 to 58"),
        (format!("{head}\ng 0 U\nx 0 U"), "line 62: a command starts with g or i"),
        (format!("{head}\ni 59 U"), "line 61: the robot number must be from 0 to 58"),
        (format!("{head}\ng -1 U"), "line 61: the group number must be from 0 to 58"),
        (format!("{head}\ng -0 U"), "line 61: the group number must have no minus"),
        (format!("{head}\ni -00 U"), "line 61: the robot number must have no minus"),
        (format!("{walls}\n-0"), "line 60: the group of robot 0 must have no minus"),
        (format!("{head}\ng 0 UU"), "line 61: a direction is U, D, L or R"),
        (format!("{head}\ng 0"), "line 61: the text ends early: expected a direction"),
        (head.clone() + &"\ng 0 U".repeat(53_101), "line 53161: more than 53100 commands"),
    ] {
        folder.write("bad.txt", answer);
        let message = folder.fails(VIS, &["in.txt", "bad.txt"]);
        assert!(message.starts_with(&format!("Score = 0\nerror: bad.txt: {cause}")), "{message}");
        assert_eq!(folder.run(VIS, &["in.txt", "bad.txt"]).status.code(), Some(1));
        assert!(folder.read("vis.html").contains(&format!("role=\"alert\">bad.txt: {cause}")));
    }
    assert!(folder.fails(VIS, &["out.txt", "in.txt"]).starts_with("error: out.txt: line 1:"));
}

#[test]
#[cfg(unix)]
fn file_names_stay_text() {
    let (folder, name) = (Folder::new(), "</script><img src=x>{{ 7 * 6 }}");
    folder.write(name, ANSWER);
    folder.succeeds(VIS, &["in.txt", name]);
    let page = folder.read("vis.html");
    assert!(page.contains("&lt;img src=x&gt;{{ 7 * 6 }}") && !page.contains("<img"));
}

#[test]
fn the_picture_animates_every_robot() {
    let folder = Folder::new();
    folder.succeeds(VIS, &["in.txt", "out.txt", "--svg", "out.svg"]);
    assert_eq!(folder.read("out.svg").matches("<animateTransform").count(), 59);
    folder.fails(VIS, &["in.txt", "in.txt", "--svg", "out.svg"]);
    assert!(folder.read("out.svg").contains("in.txt: line 1: a wall row"));
}

#[test]
fn the_picture_of_the_longest_answer_stays_small() {
    let folder = Folder::new();
    folder.write("seeds.txt", "0");
    folder.succeeds(crate::generate::GEN, &["seeds.txt", "-K", "100"]);
    let walls = ANSWER.lines().take(59).collect::<Vec<_>>().join("\n").replace('1', "0");
    let dance = "g 0 U\ng 0 L\ng 0 D\ng 0 R\n".repeat(22_500);
    folder.write("long.txt", format!("{walls}\n{}\n{dance}", "0 ".repeat(100)));
    folder.succeeds(VIS, &["in/0000.txt", "long.txt", "--svg", "long.svg"]);
    let picture = folder.read("long.svg");
    assert!(picture.len() < 4_000_000, "{} bytes", picture.len());
    assert_eq!(picture.matches("<animateTransform").count(), 100);
}

#[test]
fn an_answer_may_have_8_mib() {
    let folder = Folder::new();
    let full = ANSWER.to_owned() + &" ".repeat((8 << 20) - ANSWER.len());
    folder.write("out.txt", &full);
    assert_eq!(folder.succeeds(VIS, &["in.txt", "out.txt"]), "Score = 109100\n");
    folder.write("out.txt", full + " ");
    assert_eq!(
        folder.fails(VIS, &["in.txt", "out.txt"]),
        "error: out.txt: line 161: the text is longer than 8 MiB\n"
    );
}

#[test]
#[cfg(target_os = "linux")]
fn a_huge_answer_is_refused_in_little_memory_and_stays_out_of_the_page() {
    let folder = Folder::new();
    folder.write("out.txt", ANSWER.to_owned() + &"g 0 U\n".repeat(10_000_000));
    let in_256_mib = "ulimit -v 262144; exec \"$0\" in.txt out.txt";
    let message = folder.fails("sh", &["-c", in_256_mib, VIS]);
    assert!(message.ends_with(": the text is longer than 8 MiB\n"), "{message}");
    let page = folder.read("vis.html");
    assert!(page.len() < 200_000 && page.contains("the text is longer than 8 MiB</p>"));
}

#[test]
fn a_saved_run_may_be_longer_than_an_answer() {
    let folder = Folder::new();
    folder.write("saved.json", SAVED);
    let report = folder.run(BENCH, &["saved.json"]);
    assert!(!report.stdout.is_empty(), "{report:?}");
    folder.write("saved.json", SAVED.to_owned() + &" ".repeat(9 << 20));
    assert_eq!(folder.run(BENCH, &["saved.json"]), report);
}

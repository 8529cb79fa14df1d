//! A refused text is named, and nothing that came with it is taken. These need a browser too.

use crate::browser::Page;
use crate::folder::{ANSWER, Folder, INPUT, utf16};
use crate::viewer_pairing::{case, verdict};

pub const SAMPLE_VERDICT: &str = "out.txt on in.txt: Score 109100";

#[test]
#[ignore = "needs a browser"]
fn a_refused_text_changes_nothing() {
    let page = Page::of(&Folder::new());
    page.press("ArrowRight");
    let [input, answer] = case(2);
    let size = "line 1: the board size N must be 30";
    let bits = "line 1: a wall row must hold only 0 and 1";
    for (text, as_input, as_answer) in [
        ("142", size, bits),
        ("30 5\n", "line 1: the text ends early", bits),
        (&input.replace("0 0 0 2", "0 0 0 30"), "line 2: the goal column of robot 0", bits),
        (&format!("{input}{answer}"), "line 62: text left over after the walls", bits),
        (&format!("30 90\n{answer}"), "line 7: robots 0 and 1 share", bits),
        (&answer.replace('0', "1 "), size, "line 1: this wall row needs 29 bits: found 1"),
    ] {
        page.paste(text);
        let refusal = page.text("refusal");
        let [name, first, second, advice] = Vec::from_iter(refusal.lines())[..] else {
            panic!("{refusal}");
        };
        assert!(page.is_drawn("refusal") && name == "Not opened: pasted text", "{refusal}");
        assert!(first.starts_with(&format!("As an input: {as_input}")), "{refusal}");
        assert!(second.starts_with(&format!("As an answer: {as_answer}")), "{refusal}");
        assert!(advice.contains("Use Open"), "{refusal}");
        assert_eq!(verdict(&page), SAMPLE_VERDICT);
        assert!(page.text("command").starts_with("Command 1 ") && !page.is_drawn("older"));
    }
}

#[test]
#[ignore = "needs a browser"]
fn a_text_that_begins_with_a_row_of_walls_is_the_answer_whatever_follows() {
    let page = Page::of(&Folder::new());
    let row = "0".repeat(29);
    for (rest, fault) in [(INPUT, "line 3: a wall row must hold"), ("\0", "line 3: not UTF-8")] {
        page.drop_files(&[("a", format!("\n{row}\n{rest}").as_bytes())]);
        assert_eq!(verdict(&page), "a on in.txt: Score 0");
        assert!(page.text("reason").starts_with(&format!("a: {fault}")), "{}", page.text("reason"));
    }
}

#[test]
#[ignore = "needs a browser"]
fn a_bad_file_is_named_and_the_good_ones_beside_it_are_not_taken() {
    let folder = Folder::new();
    let page = Page::of(&folder);
    let own_page = folder.read("vis.html");
    let quoting_page = format!("<pre>\n{INPUT}</pre><pre>\n{ANSWER}</pre>");
    let bad_files = [
        ("vis.html", own_page.as_bytes()),
        ("task.html", quoting_page.as_bytes()),
        ("cut.txt", &INPUT.as_bytes()[..900]),
        ("empty.txt", b""),
        ("photo.png", b"\x89PNG\0"),
    ];
    let [input, answer] = [("new.in", INPUT.as_bytes()), ("new.out", ANSWER.as_bytes())];
    let assert_refused = |files: &[(&str, &[u8])], names: &str| {
        page.drop_files(files);
        let refusal = page.shown_text("refusal");
        assert!(refusal.starts_with(&format!("Not opened: {names}")), "{refusal}");
        assert_eq!(verdict(&page), SAMPLE_VERDICT);
    };
    for bad in bad_files {
        for files in [&[bad][..], &[bad, answer], &[input, bad], &[input, answer, bad]] {
            assert_refused(files, bad.0);
        }
    }
    assert_refused(&[input, answer, ("other.out", answer.1)], "new.out, other.out");
    assert_refused(&[input, answer, ("other.in", input.1)], "new.in, other.in");
    page.drop_files(&bad_files);
    assert_eq!(page.text("refusal").matches("Not opened: ").count(), bad_files.len());
}

#[test]
#[ignore = "needs a browser"]
fn a_refusal_is_in_view_until_it_is_dismissed_or_a_good_text_comes() {
    let page = Page::of(&Folder::new());
    let endings: [&dyn Fn(); 3] =
        [&|| page.click("#dismiss"), &|| page.press("Escape"), &|| page.paste(ANSWER)];
    for (width, height) in [(800, 600), (844, 390), (390, 844), (1280, 620)] {
        page.resize(width, height);
        for end in endings {
            page.value("$$('html, main').forEach((it) => it.scrollTo(0, it.scrollHeight))");
            page.paste("142");
            assert!(page.is_in_view("#refusal"), "{width} × {height}");
            assert!(page.is_in_view("#dismiss"), "{width} × {height}");
            end();
            assert!(!page.is_drawn("banner"), "{width} × {height}");
        }
    }
    // The button that has gone must not keep Space for itself.
    page.paste("142");
    page.click("#dismiss");
    page.press("Space");
    assert!(page.text("play") == "Pause" || page.text("command").starts_with("Command 100 "));
}

#[test]
#[ignore = "needs a browser"]
fn the_page_reads_at_most_8_mib_of_an_answer() {
    let folder = Folder::new();
    let page = Page::of(&folder);
    let padded = |size: usize| ANSWER.to_owned() + &" ".repeat(size - ANSWER.len());
    folder.write("full.txt", padded(8 << 20));
    folder.write("over.txt", padded((8 << 20) + 1));
    // The limit counts bytes, and UTF-16 has two for each of these characters.
    folder.write("wide.txt", utf16(&padded(4 << 20)));
    page.press("o");
    for name in ["over.txt", "wide.txt"] {
        page.pick_file("answer", &folder.path(name));
        let refusal = format!("{name}: the text is longer than 8 MiB");
        assert_eq!([page.text("dialog-refusal"), verdict(&page)], [&refusal, SAMPLE_VERDICT]);
    }
    page.pick_file("answer", &folder.path("full.txt"));
    page.click("#load");
    assert_eq!(verdict(&page), "full.txt on in.txt: Score 109100");
    // WebKit hangs when a test pastes so long a text by the real keys, so this one is dropped.
    page.value(&format!(
        "((data) => {{
            data.setData('text/plain', {}.padEnd(8 * 2 ** 20 + 1));
            document.body.dispatchEvent(new DragEvent('drop', {{dataTransfer: data, bubbles: true}}));
        }})(new DataTransfer())",
        serde_json::json!(ANSWER)
    ));
    assert_eq!(page.text("reason"), "pasted answer: line 161: the text is longer than 8 MiB");
}

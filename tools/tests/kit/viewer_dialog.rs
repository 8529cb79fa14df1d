//! The Open dialog shows exactly what its two boxes hold. These need a browser too.

use crate::browser::Page;
use crate::folder::{ANSWER, Folder, INPUT, utf16};
use crate::viewer_pairing::{case, verdict};
use crate::viewer_refusals::SAMPLE_VERDICT;
use crate::vis::VIS;

/// Returns the texts in the boxes for the input and for the answer.
pub fn boxes(page: &Page) -> [String; 2] {
    serde_json::from_value(page.value("$$('textarea').map((it) => it.value)")).unwrap()
}

/// Returns a folder whose input and answer are one case, with the score 1.
fn first_case() -> Folder {
    let folder = Folder::new();
    let [input, answer] = case(1);
    folder.write("in.txt", input);
    folder.write("out.txt", answer);
    folder
}

#[test]
#[ignore = "needs a browser"]
fn the_boxes_open_with_what_the_page_holds_and_keep_its_names() {
    let page = Page::of(&first_case());
    page.click("#open");
    assert_eq!(boxes(&page), case(1));
    let labels = page.value("$$('textarea').map((it) => it.labels[0].textContent)");
    assert_eq!(labels, serde_json::json!(["Input", "Answer"]));
    page.click("#load");
    assert_eq!(verdict(&page), "out.txt on in.txt: Score 1");

    let [input, _] = case(2);
    page.paste(&input);
    page.click("#open");
    assert_eq!(boxes(&page), [input, case(1)[1].clone()]);
    assert_eq!([page.text("input-name"), page.text("answer-name")], ["pasted input", "out.txt"]);
}

#[test]
#[ignore = "needs a browser"]
fn each_box_takes_a_paste_a_dropped_file_or_a_picked_one() {
    let folder = Folder::new();
    let page = Page::of(&folder);
    let paste = |kind: &str, text: &str| page.fill_box(kind, text);
    let drop = |kind: &str, text: &str| {
        page.drop_files_on(
            &format!("#{kind}-text"),
            &[(&format!("dropped {kind}"), text.as_bytes())],
        );
    };
    let pick = |kind: &str, text: &str| {
        folder.write(&format!("picked {kind}"), text);
        page.pick_file(kind, &folder.path(&format!("picked {kind}")));
    };
    let ways = [("edited", &paste as &dyn Fn(&str, &str)), ("dropped", &drop), ("picked", &pick)];
    for ((name, give), cells) in ways.into_iter().zip(2..) {
        let (before, [input, answer]) = (verdict(&page), case(cells));
        page.click("#open");
        give("input", &input);
        give("answer", &answer);
        assert_eq!((boxes(&page), verdict(&page)), ([input, answer], before));
        page.click("#load");
        assert_eq!(verdict(&page), format!("{name} answer on {name} input: Score {cells}"));
        assert!(!page.is_drawn("dialog") && !page.is_drawn("banner"));
    }
}

#[test]
#[ignore = "needs a browser"]
fn a_faulty_input_stays_in_its_box_and_once_mended_meets_the_answer_beside_it() {
    let page = Page::of(&Folder::new());
    let [input, answer] = case(2);
    let cut_short = input.trim_end().strip_suffix('0').unwrap();
    page.click("#open");
    page.fill_box("input", cut_short);
    page.drop_files_on("#answer-text", &[("2.out", answer.as_bytes())]);
    page.click("#load");
    let fault = "edited input: line 61: this wall row needs 30 bits: found 29";
    assert_eq!([page.shown_text("dialog-refusal"), verdict(&page)], [fault, SAMPLE_VERDICT]);
    assert_eq!(boxes(&page), [cut_short, &answer]);

    page.click("#input-text");
    page.press("Control+End 0");
    page.click("#load");
    assert_eq!(verdict(&page), "2.out on edited input: Score 2");
}

#[test]
#[ignore = "needs a browser"]
fn any_text_in_the_answer_box_is_judged_as_vis_judges_it() {
    let folder = Folder::new();
    let page = Page::of(&folder);
    let spaced = ANSWER.replace('0', "0 ").replace('1', "1 ");
    let with_mark = format!("\u{feff}{ANSWER}");
    let texts = [&spaced, &format!("30 90\n{ANSWER}"), INPUT, "", &with_mark].map(Vec::from);
    for bytes in texts.into_iter().chain([utf16(ANSWER)]) {
        folder.write("a.out", &bytes);
        let output = folder.run(VIS, &["in.txt", "a.out", "--html=other.html"]);
        let [score, message] =
            [output.stdout, output.stderr].map(|it| String::from_utf8(it).unwrap());
        page.click("#open");
        page.drop_files_on("#answer-box", &[("a.out", &bytes)]);
        page.click("#load");
        assert_eq!(verdict(&page), format!("a.out on in.txt: {}", score.trim().replace(" =", "")));
        assert_eq!(page.text("reason"), message.trim().split_once(": ").unwrap().1);
    }
    // The warning about UTF-16 lasts until the text is edited.
    page.click("#open");
    page.click("#load");
    assert!(page.text("reason").contains("it is UTF-16"));
    page.click("#open");
    page.fill_box("answer", ANSWER);
    page.click("#load");
    assert_eq!(page.text("reason"), "");
}

#[test]
#[ignore = "needs a browser"]
fn an_empty_box_stands_for_no_text() {
    let page = Page::of(&Folder::new());
    for (kind, names) in [("answer", "no answer on in.txt"), ("input", "no answer on no input")] {
        page.click("#open");
        page.fill_box(kind, "");
        page.click("#load");
        assert_eq!(verdict(&page), format!("{names}: No score"));
    }
}

#[test]
#[ignore = "needs a browser"]
fn two_files_on_one_box_and_a_paste_outside_the_boxes_change_nothing() {
    let page = Page::of(&first_case());
    let [input, answer] = case(2);
    page.click("#open");
    page.click("#rule");
    page.paste(&answer);
    page.drop_files_on("#input-text", &[("a", input.as_bytes()), ("b", answer.as_bytes())]);
    assert_eq!(page.shown_text("dialog-refusal"), "Give one input at a time.");
    assert_eq!((boxes(&page), &*verdict(&page)), (case(1), "out.txt on in.txt: Score 1"));
}

#[test]
#[ignore = "needs a browser"]
fn cancel_and_escape_change_nothing() {
    let page = Page::of(&first_case());
    let endings: [&dyn Fn(); 2] = [&|| page.click("#load + button"), &|| page.press("Escape")];
    page.click("#open");
    for end in endings {
        page.fill_box("input", "to do");
        page.fill_box("answer", &case(5)[1]);
        page.click("#load");
        end();
        assert!(!page.is_drawn("dialog"));
        assert_eq!(verdict(&page), "out.txt on in.txt: Score 1");
        page.click("#open");
        assert_eq!((boxes(&page), page.text("dialog-refusal")), (case(1), String::new()));
    }
}

#[test]
#[ignore = "needs a browser"]
fn each_box_has_a_button_that_opens_its_own_picker() {
    let page = Page::of(&Folder::new());
    // No driver can close the system's file chooser, so it must not appear.
    page.value(
        "$$('[type=file]').forEach((it) => it.addEventListener('click', (event) => {
            event.preventDefault();
            window.picking = it.id;
        }))",
    );
    page.click("#open");
    for kind in ["input", "answer"] {
        page.click(&format!("#{kind}-pick"));
        assert_eq!(page.value("window.picking"), format!("{kind}-file"));
        assert!(page.is_drawn("dialog"));
    }
}

#[test]
#[ignore = "needs a browser"]
fn a_file_that_is_still_being_read_at_a_cancel_does_not_reach_the_next_dialog() {
    let folder = first_case();
    folder.write("2.out", &case(2)[1]);
    let page = Page::of(&folder);
    // The page can read no file until the test calls `finishReading`.
    page.value(
        "((read, reading) => void (File.prototype.arrayBuffer = async function () {
            await reading;
            return read.call(this);
        }))(File.prototype.arrayBuffer, new Promise((done) => (window.finishReading = done)))",
    );
    page.click("#open");
    page.start_picking_file("answer", &folder.path("2.out"));
    page.press("Escape");
    page.click("#open");
    page.value("finishReading()");
    page.wait_until("$('#answer-file').value === ''");
    assert_eq!((boxes(&page), &*verdict(&page)), (case(1), "out.txt on in.txt: Score 1"));
}
